"""The counts put to use: sequences that share their k-mers, and routes that cover a network."""

from eulertrace.applications.routes.api import Route, route
from eulertrace.applications.sequences.ambiguity import count_sequences, estimate_sequences
from eulertrace.applications.sequences.reading import read_fasta
from eulertrace.applications.sequences.shuffles import shuffle_many, shuffle_sequences

__all__ = [
    "Route",
    "count_sequences",
    "estimate_sequences",
    "read_fasta",
    "route",
    "shuffle_many",
    "shuffle_sequences",
]
