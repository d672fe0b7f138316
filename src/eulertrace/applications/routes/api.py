"""Shortest routes that cover every edge of a network, and their number."""

from __future__ import annotations

import os
from collections.abc import Hashable
from dataclasses import replace
from typing import Any, Unpack

from eulertrace.applications.routes.results import Route
from eulertrace.counting.settings import Options, Settings
from eulertrace.errors import BudgetError
from eulertrace.formats import as_graph, read_graph
from eulertrace.formats.streets.network import StreetGraph, details_of
from eulertrace.graph import Graph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import thread_count, worker_count
from eulertrace.touring import Tour

Path = str | os.PathLike[str]


def route(
    graph: object,
    *,
    weight: str | int | None = None,
    start: Hashable | None = None,
    end: Hashable | None = None,
    oneway: str | int | None = None,
    largest_part: bool = False,
    gpx: Path | None = None,
    plot: Path | None = None,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    **options: Unpack[Options],
) -> Route:
    """Solve the Chinese postman problem, and count the routes.

    Args:
        graph: Anything that ``count_cycles`` takes, or the path of a file.
        weight: The edge attribute with the lengths. Without it they are the graph's own
            ``weights``, or else the lengths of GeoJSON's lines in metres, or else all 1.
        start: The first edge's first vertex by default.
        end: The start by default.
        oneway: The edge attribute that tells one-way streets from two-way ones, or "none" to take
            all as two-way. Either way, a street that is listed in both directions is covered once.
        largest_part: Cover only the most streets that can all be reached from one another.
        gpx: A file for the route as a track.
        plot: A PNG, SVG or PDF file for a map.
        options: Those of ``count_cycles``. ``max_time`` is also the time to search for a shorter
            route, where the first is not proven shortest.

    >>> found = route([("a", "b", 2), ("b", "c", 0.5)], weight="length", start="b")
    >>> found.length, found.repeated, found.count
    (Decimal('5.0'), (0, 1), 2)
    >>> found = route(Graph([(1, 2), (2, 3), (1, 3)], one_way=[False, False, True]), end=3)
    >>> found.tour.vertices, found.proven
    ((1, 3, 2, 1, 3), True)
    """
    settings = Settings(**options)
    direction: dict[str, Any] = {
        "directed": directed,
        "undirected": undirected,
        "both_ways": both_ways,
    }
    if isinstance(graph, str | os.PathLike):
        network = read_graph(graph, weight=weight, oneway=oneway or "auto", **direction)
    else:
        if isinstance(graph, StreetGraph) and graph.weights:
            weight = None  # its own answer to any name
        if isinstance(graph, Graph):
            oneway = None if oneway == "auto" else oneway
        elif oneway is None:
            oneway = "auto"
        network = as_graph(graph, weight=weight, oneway=oneway, mixed=True, **direction)
    found = cover(network, start, end, largest_part, gpx, plot, settings)
    # A Graph's ids are its own, whatever file it came from.
    own = isinstance(graph, Graph) and (oneway is None or network is graph)
    return found if own else as_written(network, found)


def cover(
    graph: Graph,
    start: Hashable | None,
    end: Hashable | None,
    largest_part: bool,
    gpx: Path | None,
    plot: Path | None,
    settings: Settings,
) -> Route:
    """``route`` for a graph that has been read, with that graph's edge ids."""
    from eulertrace import plots
    from eulertrace.applications.routes import geometry, maps, tracks
    from eulertrace.applications.routes.network import network_of
    from eulertrace.applications.routes.solving import shortest_walk
    from eulertrace.applications.routes.tally import count_routes
    from eulertrace.formats.streets.shapes import on_globe

    budget = Budget(settings.max_time, settings.max_memory)
    threads = worker_count(thread_count(settings.threads))
    network = network_of(graph, start, end, largest_part)
    if gpx is not None:
        tracks.check_target(os.fspath(gpx))
    if plot is not None:
        plots.check_target(os.fspath(plot))
    lines = geometry.lines_of(graph, "gpx" if gpx else "plot") if gpx or plot else []
    track = on_globe(details_of(graph).crs, lines, "gpx: a track") if gpx else []

    walk = shortest_walk(network, budget, threads)
    tour = walk.tour
    dropped = tuple(sorted(set(range(graph.m)).difference(network.streets)))
    found = Route(walk.length, walk.repeated, tour, None, None, (), walk.lower_bound, dropped)
    if gpx:
        tracks.write_gpx(os.fspath(gpx), tour, track)
    if plot:
        maps.draw(os.fspath(plot), graph, found, lines)
    try:
        count, checks = count_routes(network, tour, settings)
    except BudgetError as error:
        return replace(found, reason=str(error))
    return replace(found, count=count, verified_by=checks)


def as_written(graph: Graph, found: Route) -> Route:
    """The route in terms of the input's rows, where reading merged, dropped or turned some."""
    rows, turned = details_of(graph).rows or range(graph.m), details_of(graph).turned
    tour = found.tour
    forward = tour.forward
    if turned:
        forward = tuple(ahead != turned[at] for at, ahead in zip(tour.edges, forward, strict=True))
    edges, repeated, dropped = (
        tuple(rows[edge] for edge in each) for each in (tour.edges, found.repeated, found.dropped)
    )
    return replace(
        found, tour=Tour(tour.vertices, edges, forward), repeated=repeated, dropped=dropped
    )
