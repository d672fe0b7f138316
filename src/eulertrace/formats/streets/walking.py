"""``oneway="none"`` for a graph that has already been read."""

from dataclasses import replace

from eulertrace.errors import InputError
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.options import Reading
from eulertrace.formats.statements.directions import Mark
from eulertrace.formats.streets.network import details_of
from eulertrace.graph import Graph


def for_walkers(graph: Graph, reading: Reading) -> Graph:
    """Every street two-way. In a digraph, two opposite arcs that are alike are one street."""
    if reading.oneway != "none":
        raise InputError(
            f"oneway: a Graph has no attributes; pass oneway={reading.oneway!r:.40} to read_graph"
        )
    reading = replace(reading, weight=reading.weight or ("weight" if graph.weights else None))
    details, edges = details_of(graph), Edges(reading, "edge {}".format)
    assert edges.streets
    edges.index = {label: at for at, label in enumerate(graph.vertices)}
    for at, (u, v) in enumerate(graph.ends):
        edges.add(u, v, at, graph.weights[at : at + 1] if graph.weights else ())
    if details.shapes:
        edges.streets.columns["geometry"] = list(details.shapes)
    edges.streets.places = {graph.vertices[v]: at for v, at in (details.places or {}).items()}
    edges.streets.crs, edges.streets.measured = details.crs, details.measured
    stated = Mark(True, "the graph's type") if graph.directed else None
    return edges.graph(stated=stated, in_memory=True)
