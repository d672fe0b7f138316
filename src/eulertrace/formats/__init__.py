"""Graphs from files and from other libraries."""

from eulertrace.formats.adapters import as_graph
from eulertrace.formats.reading import read_graph, read_graphs

__all__ = ["as_graph", "read_graph", "read_graphs"]
