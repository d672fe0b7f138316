"""Writes a route as a GPX track."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from html import escape

from eulertrace.errors import InputError
from eulertrace.formats.streets.shapes import Line, Point
from eulertrace.touring import Tour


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
