"""Turns whatever the caller passed into a ``Graph``."""

import sys
from collections.abc import Iterable

from eulertrace.errors import InputError
from eulertrace.graph import Graph, from_ends


def as_graph(source: object, *, directed: bool = False, both_ways: bool = False) -> Graph:
    """With ``both_ways``, edge i becomes arc 2i as written and arc 2i + 1 back."""
    graph = _convert(source)
    if both_ways:
        arcs = (arc for u, v in graph.ends for arc in ((u, v), (v, u)))
        return from_ends(graph.vertices, arcs, directed=True)
    if directed and not graph.directed:
        return from_ends(graph.vertices, graph.ends, directed=True, weights=graph.weights)
    return graph


def _convert(source: object) -> Graph:
    if isinstance(source, Graph):
        return source
    networkx = sys.modules.get("networkx")
    if networkx and isinstance(source, networkx.Graph):
        return Graph(source.edges(), directed=source.is_directed(), vertices=source.nodes)
    if isinstance(source, str | bytes) or not isinstance(source, Iterable):
        raise InputError(f"expected a graph or an iterable of edges, got {type(source).__name__}")
    return Graph(source)
