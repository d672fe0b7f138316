"""The counts put to use: sequences that share their k-mers, and routes that cover a network."""

from eulertrace.applications.routes.api import Route, route
from eulertrace.applications.sequences.ambiguity import (
    count_sequences,
    estimate_sequences,
    shuffle_sequences,
)
from eulertrace.applications.sequences.fasta import read_fasta

__all__ = [
    "Route",
    "count_sequences",
    "estimate_sequences",
    "read_fasta",
    "route",
    "shuffle_sequences",
]
