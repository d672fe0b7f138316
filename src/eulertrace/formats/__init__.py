"""Graphs from files and from other libraries."""

from eulertrace.formats.adapters import as_graph

__all__ = ["as_graph"]
