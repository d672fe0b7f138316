"""The counts put to use: sequences that share their k-mers, assembly graphs, and routes."""

from eulertrace.applications.routes.api import Route, route
from eulertrace.applications.sequences.ambiguity import count_sequences, estimate_sequences
from eulertrace.applications.sequences.reading import read_fasta
from eulertrace.applications.sequences.shuffles import shuffle_many, shuffle_sequences
from eulertrace.applications.structures.api import AssemblyComponent, read_assembly

__all__ = [
    "AssemblyComponent",
    "Route",
    "count_sequences",
    "estimate_sequences",
    "read_assembly",
    "read_fasta",
    "route",
    "shuffle_many",
    "shuffle_sequences",
]
