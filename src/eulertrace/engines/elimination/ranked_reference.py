"""Ranked tables in plain Python, as one sweep of an undirected graph: the twin of the kernel.

A table is a list with a count for every multigraph on the boundary, loops allowed, in order. The
vertex to remove comes first, so the states that share its row lie together, as a piece. An outcome
adds the same paths to every state of a piece, which keeps their order. So going through the output
in order reads each piece in order too, once for each outcome, and no state is ever looked up.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from math import prod

from eulertrace.engines.elimination.reference import pairings
from eulertrace.graph import Ends, Graph, degrees

State = tuple[Ends, ...]


def states(ends: list[int]) -> Iterator[State]:
    """Each multigraph on these sorted ends, as a sorted list of paths, in lexicographic order."""
    if not ends:
        yield ()
    for other in dict.fromkeys(ends[1:]):
        rest = ends[1:]
        rest.remove(other)
        path = (ends[0], other)
        yield from ((path, *later) for later in states(rest) if not later or path <= later[0])


def tables(graph: Graph) -> Iterator[list[int]]:
    """The table after each vertex but the last is removed, in the order 0, 1, ..."""
    table, boundary = [1], list[int]()
    for v, degree in enumerate(degrees(graph)[:-1]):
        direct = [max(ends) for ends in graph.ends if min(ends) == v < max(ends)]
        streams, start = [], 0
        for row, piece in groupby(states(boundary), lambda s: [b for a, b in s if a == v]):  # noqa: B023
            counts = table[start : (start := start + len(list(piece)))]
            ends = direct + [b for b in row if b != v]
            # A loop at v goes into any pass here, in either direction.
            loop_ways = prod(range(len(ends), degree, 2))
            for pairs in pairings(ends) if ends else ():
                added = Counter((min(pair), max(pair)) for pair in pairs)
                streams.append((added, loop_ways, iter(counts)))
        boundary = sorted([b for b in boundary if b != v] + direct)
        table = [
            sum(ways * next(stream) for added, ways, stream in streams if added <= state)
            for state in map(Counter, states(boundary))
        ]
        yield table


def count_cycles(graph: Graph) -> int:
    """For a connected Eulerian graph."""
    *_, (total,) = [1], *tables(graph)
    return total * 2 * prod(range(2, degrees(graph)[-1], 2))
