"""Gives a graph that has been read the directions that the options ask for."""

from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.options import Reading
from eulertrace.formats.streets.network import carried_over
from eulertrace.graph import Graph, from_ends, rotation_of
from eulertrace.rotations import checked_rotation, doubled


def restated(
    graph: Graph, directed: bool, undirected: bool, both_ways: bool, rotation: Any = None
) -> Graph:
    if graph.mixed and not undirected and (directed or both_ways):
        from eulertrace.formats.statements.directions import against_mixed

        raise against_mixed(both_ways)
    vertices, ends, weights, around = graph.vertices, graph.ends, graph.weights, rotation_of(graph)
    if rotation is not None:
        around = checked_rotation(vertices, ends, rotation)
    if both_ways:
        arcs = (arc for u, v in ends for arc in ((u, v), (v, u)))
        weights = weights and tuple(each for each in weights for _ in range(2))
        around = around and doubled(around)
        new = from_ends(vertices, arcs, directed=True, weights=weights, rotation=around)
    elif undirected if graph.directed or graph.mixed else directed:
        new = from_ends(vertices, ends, directed=directed, weights=weights, rotation=around)
    elif rotation is not None:
        arcs_only, one_way = graph.directed, graph.one_way
        new = from_ends(
            vertices, ends, directed=arcs_only, weights=weights, one_way=one_way, rotation=around
        )
    else:
        return graph
    return carried_over(graph, new)


def with_oneway_option(graph: Graph, reading: Reading) -> Graph:
    """Applies ``oneway`` to an input that has no columns or attributes, such as a matrix."""
    if not reading.names_oneway or "direction" in reading.account.used:
        return graph
    if reading.oneway != "none":
        raise InputError(f"oneway: no edge has {reading.oneway!r:.40}")
    if not (graph.directed or graph.mixed):
        return graph
    from eulertrace.formats.objects.rereading import with_oneway

    return with_oneway(graph, Reading(oneway="none"))
