"""The circular genomes that fit an assembly graph.

Segment s has the ends 2s, its start, and 2s + 1. A dart is a segment with a direction: dart d
enters by end d and leaves by end d ^ 1. A link joins two ends, and a hairpin joins an end to
itself. A word is a circular list of darts, and a structure is a word up to rotation and reverse
complement.
"""
