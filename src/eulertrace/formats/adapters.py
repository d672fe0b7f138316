"""Turns whatever the caller passed into a ``Graph``."""

from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.options import Column, Reading, require_one_direction
from eulertrace.formats.streets.network import carried_over
from eulertrace.graph import Graph, from_ends, rotation_of
from eulertrace.rotations import checked_rotation, doubled


def as_graph(
    source: object,
    *,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    weight: Column | None = None,
    oneway: Column | None = None,
    rotation: Any = None,
    mixed: bool = False,
) -> Graph:
    """With ``both_ways``, edge i becomes arc 2i as written and arc 2i + 1 back.

    With ``undirected``, each arc becomes an edge of its own.

    ``weight`` names the edge attribute that fills ``Graph.weights`` with exact decimals. The
    third items of triples, a matrix's entries and a ``Graph``'s own weights answer to any name.

    A mixed graph is refused unless ``mixed`` says that the caller honours its one-way edges.
    """
    require_one_direction(directed, undirected)
    if isinstance(source, Graph) and weight is None and oneway is None:
        graph = source
    else:
        from eulertrace.formats.objects.conversion import convert

        reading = Reading(
            directed=directed,
            undirected=undirected,
            both_ways=both_ways,
            weight=weight,
            oneway=oneway,
        )
        graph = convert(source, reading)
        if reading.names_oneway and "direction" not in reading.account.used:
            graph = without_oneway_column(graph, oneway)
    if graph.mixed and not undirected:
        _require_mixed(mixed, "--both-ways" if both_ways else "--directed" if directed else None)
    return carried_over(graph, _restated(graph, directed, undirected, both_ways, rotation))


def _restated(
    graph: Graph, directed: bool, undirected: bool, both_ways: bool, rotation: Any
) -> Graph:
    vertices, ends, weights, around = graph.vertices, graph.ends, graph.weights, rotation_of(graph)
    if rotation is not None:
        around = checked_rotation(vertices, ends, rotation)
    if both_ways:
        arcs = (arc for u, v in ends for arc in ((u, v), (v, u)))
        weights = weights and tuple(each for each in weights for _ in range(2))
        around = around and doubled(around)
        return from_ends(vertices, arcs, directed=True, weights=weights, rotation=around)
    if undirected if graph.directed or graph.mixed else directed:
        return from_ends(vertices, ends, directed=directed, weights=weights, rotation=around)
    if rotation is not None:
        return from_ends(vertices, ends, weights=weights, one_way=graph.one_way, rotation=around)
    return graph


def without_oneway_column(graph: Graph, oneway: Column | None) -> Graph:
    """For an input that has no columns or attributes, such as a matrix."""
    if oneway != "none":
        raise InputError(f"oneway: no edge has {oneway!r:.40}")
    if not (graph.directed or graph.mixed):
        return graph
    return as_graph(graph, oneway=oneway)


def _require_mixed(honoured: bool, flag: str | None) -> None:
    if flag:
        from eulertrace.formats.statements.mixed import against_mixed

        raise InputError(against_mixed(flag))
    if not honoured:
        raise InputError(
            "this is a mixed graph, with both one-way and two-way edges, which only count, plan,"
            " list, sample and route take; --undirected drops the directions"
        )
