"""Turns whatever the caller passed into a ``Graph``."""

import os
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.options import Column, Reading, ReadingOptions, require_one_direction
from eulertrace.formats.restating import restated, with_oneway_option
from eulertrace.graph import Graph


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
    options = ReadingOptions(
        directed=directed, undirected=undirected, both_ways=both_ways, weight=weight, oneway=oneway
    )
    if isinstance(source, Graph) and weight is None and oneway is None:
        graph = source
    elif isinstance(source, str | os.PathLike) and is_path(source):
        from eulertrace.formats.reading import read_graph

        return as_graph(read_graph(source, **options), rotation=rotation, mixed=mixed)
    else:
        from eulertrace.formats.objects.conversion import convert

        reading = Reading(**options)
        graph = with_oneway_option(convert(source, reading), reading)
    graph = restated(graph, directed, undirected, both_ways, rotation)
    if graph.mixed and not mixed:
        raise InputError(
            "this is a mixed graph, with both one-way and two-way edges, which only count, plan,"
            " list, sample and route take; --undirected drops the directions"
        )
    return graph


def is_path(source: str | os.PathLike[str]) -> bool:
    """A text that names no file is taken for graph6."""
    return not isinstance(source, str) or source == "-" or os.path.exists(source)
