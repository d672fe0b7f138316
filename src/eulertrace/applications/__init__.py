"""The counts put to use: sequences that share their k-mers, and routes that cover a network."""

from eulertrace.applications.fasta import read_fasta
from eulertrace.applications.routes import Route, route
from eulertrace.applications.sequences import count_sequences, estimate_sequences, shuffle_sequences

__all__ = [
    "Route",
    "count_sequences",
    "estimate_sequences",
    "read_fasta",
    "route",
    "shuffle_sequences",
]
