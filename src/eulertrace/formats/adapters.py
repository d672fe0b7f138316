"""Turns whatever the caller passed into a ``Graph``."""

from eulertrace.formats.options import Column, Reading, require_one_direction
from eulertrace.graph import Graph, from_ends


def as_graph(
    source: object,
    *,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    weight: Column | None = None,
) -> Graph:
    """With ``both_ways``, edge i becomes arc 2i as written and arc 2i + 1 back.

    With ``undirected``, each arc becomes an edge of its own.

    ``weight`` names the edge attribute that fills ``Graph.weights`` with exact decimals. The
    third items of triples, a matrix's entries and a ``Graph``'s own weights answer to any name.
    """
    require_one_direction(directed, undirected)
    if isinstance(source, Graph) and weight is None:
        graph = source
    else:
        from eulertrace.formats.objects.conversion import convert

        reading = Reading(
            directed=directed, undirected=undirected, both_ways=both_ways, weight=weight
        )
        graph = convert(source, reading)
    if both_ways:
        arcs = (arc for u, v in graph.ends for arc in ((u, v), (v, u)))
        weights = graph.weights and tuple(each for each in graph.weights for _ in range(2))
        return from_ends(graph.vertices, arcs, directed=True, weights=weights)
    if undirected if graph.directed else directed:
        return from_ends(graph.vertices, graph.ends, directed=directed, weights=graph.weights)
    return graph
