"""Where the streets lie: their lines, their lengths, and the junction nearest to a place."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from decimal import Decimal

from eulertrace.counting.obstacles import name
from eulertrace.errors import InputError
from eulertrace.formats.options import remark
from eulertrace.formats.streets import shapes
from eulertrace.formats.streets.network import details_of
from eulertrace.formats.streets.shapes import Line, Point
from eulertrace.graph import Graph

_FARTHEST_IN_WIDTHS = 10  # of the network, from a place to its nearest junction


def lines_of(graph: Graph, purpose: str) -> list[Line]:
    """Each edge's line, from its first end to its second. One without a shape is straight."""
    details = details_of(graph)
    given: list[Line | None] = []
    try:
        for at, shape in enumerate(details.shapes or [None] * graph.m):
            line = shapes.points(shape)
            given.append(line[::-1] if line and details.turned and details.turned[at] else line)
    except InputError as error:
        raise InputError(f"{purpose}: edge {len(given)}: {error}") from None
    places = _places(graph, given, purpose)
    lines = []
    for (u, v), line in zip(graph.ends, given, strict=True):
        if missing := [each for each in (u, v) if each not in places]:
            raise InputError(
                f"{purpose}: {name(graph, missing[0])} has no coordinates; they come from GeoJSON,"
                " from the vertices' x and y, or from the edges' geometry"
            )
        line = line or (places[u], places[v])
        # An undirected graph may hold an edge the other way round than its shape.
        ahead = math.dist(line[0], places[u]) + math.dist(line[-1], places[v])
        behind = math.dist(line[0], places[v]) + math.dist(line[-1], places[u])
        lines.append(line[::-1] if behind < ahead else line)
    return lines


def _places(graph: Graph, lines: Sequence[Line | None], purpose: str) -> dict[int, Point]:
    """A junction without coordinates lies where most of its streets end."""
    places = {}
    for v, place in (details_of(graph).places or {}).items():
        try:
            places[v] = shapes.point(*place)
        except InputError as error:
            raise InputError(f"{purpose}: vertex {name(graph, v)}: {error}") from None
    votes: defaultdict[int, Counter[Point]] = defaultdict(Counter)
    for (u, v), line in zip(graph.ends, lines, strict=True):
        for vertex, near, far in ((u, 0, -1), (v, -1, 0)):
            if line and vertex not in places:
                votes[vertex][line[near]] += graph.m + 2
                votes[vertex][line[far]] += graph.m + 1
    places |= {v: max(each, key=each.__getitem__) for v, each in votes.items()}
    # Both ends of its one street tie at a dead end, which lies where its neighbour does not.
    for (u, v), line in zip(graph.ends, lines, strict=True):
        if line and u != v and (u in votes or v in votes) and places[u] == places[v]:
            lone = min((w for w in (u, v) if w in votes), key=lambda w: votes[w].total())
            places[lone] = line[-1] if places[lone] == line[0] else line[0]
    return places


def measured(graph: Graph) -> list[Decimal]:
    """The lengths of the shapes in metres, to the millimetre."""
    crs = details_of(graph).crs
    lines = [shapes.points(shape) or () for shape in details_of(graph).shapes or ()]
    if crs is None and not shapes.in_degrees(crs, lines):
        remark("the coordinates are no longitudes and latitudes, so lengths are in their own unit")
        return [Decimal(f"{min(shapes.flat_length(line), 1e300):.3f}") for line in lines]
    lines = list(shapes.on_globe(crs, lines, "without --weight, measuring the streets"))
    return [Decimal(f"{shapes.metres(line):.3f}") for line in lines]


def nearest(graph: Graph, label: Hashable, among: list[int]) -> int | None:
    """The junction nearest to a place written "x,y", if that is what the label is."""
    details = details_of(graph)
    if not (
        isinstance(label, str) and label.count(",") == 1 and (details.shapes or details.places)
    ):
        return None
    try:
        target, lines = shapes.point(*label.split(",")), lines_of(graph, "")
    except InputError:
        return None
    places = {
        v: line[-at]
        for ends, line in zip(graph.ends, lines, strict=True)
        for at, v in enumerate(ends)
    }
    measure = shapes.metres if shapes.in_degrees(details.crs, lines) else shapes.flat_length
    best = min(among, key=lambda v: measure((target, places[v])))
    width = max(measure((places[best], places[v])) for v in among)
    if width and measure((target, places[best])) > _FARTHEST_IN_WIDTHS * width:
        raise InputError(f"{label!r:.60} lies far outside the network; give x or longitude first")
    return best
