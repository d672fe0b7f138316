"""Where the streets lie, and a route as a GPX track."""

from __future__ import annotations

import math
import os
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from decimal import Decimal
from html import escape

from eulertrace.counting.obstacles import name
from eulertrace.errors import InputError
from eulertrace.formats.options import remark
from eulertrace.formats.streets import shapes
from eulertrace.formats.streets.network import details_of
from eulertrace.formats.streets.shapes import Line, Point
from eulertrace.graph import Graph
from eulertrace.touring import Tour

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


def check_target(path: str) -> None:
    """Fail now, and not after the work, if no track can be written there."""
    if os.path.isdir(path):
        raise InputError(f"gpx: {path!r} is a folder")
    if not path.lower().endswith(".gpx"):
        raise InputError(f"gpx: {path!r} must end in .gpx")
    if not os.path.isdir(folder := os.path.dirname(path) or "."):
        raise InputError(f"gpx: there is no folder {folder!r}")


def as_text(label: object) -> str:
    """A label with the characters spelled out that XML cannot hold."""
    return re.sub(
        r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", lambda c: repr(c[0])[1:-1], str(label)
    )


def write_gpx(path: str, tour: Tour, lines: Sequence[Line]) -> None:
    """One track of one segment, in which each junction is a point that bears its label."""

    def entry(position: Point, label: object = None) -> str:
        x, y = round(position[0], 7), position[1]
        inside = "" if label is None else f"<name>{escape(as_text(label), quote=False)}</name>"
        return f'<trkpt lat="{y:.7f}" lon="{(x + 180) % 360 - 180:.7f}">{inside}</trkpt>\n'

    first, last = (escape(as_text(tour.vertices[at]), quote=False) for at in (0, -1))
    with open(path, "w", encoding="utf-8") as file:
        file.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            '<gpx version="1.1" creator="eulertrace" xmlns="http://www.topografix.com/GPX/1/1">\n'
            f"<trk><name>Route from {first} to {last}</name><trkseg>\n"
        )
        file.write(entry(lines[tour.edges[0]][0 if tour.forward[0] else -1], tour.vertices[0]))
        for edge, ahead, label in zip(tour.edges, tour.forward, tour.vertices[1:], strict=True):
            line = lines[edge] if ahead else lines[edge][::-1]
            file.writelines(map(entry, line[1:-1]))
            file.write(entry(line[-1], label))
        file.write("</trkseg></trk>\n</gpx>\n")
