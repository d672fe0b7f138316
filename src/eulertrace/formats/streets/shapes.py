"""The lines that streets follow: reading them, their lengths, and their coordinate systems."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from eulertrace.errors import InputError

Point = tuple[float, float]
Line = Sequence[Point]

_EARTH_RADIUS = 6_371_009
_WKT = r"(?i)(?:SRID=\d+;)?\s*(?:MULTI)?LINESTRING\s*(?:ZM?|M)?\s*\(\s*\(?([^()]*)\)?\s*\)"
# WGS 84, and the systems of Europe, America and Australia that stay within 2 m of it.
_DEGREES = (
    r"(?i)(?:[\w+=:/.{}' ]*epsg[:/][\d.]*[:/]?)?(?:4326|4979|4258|4269|4283|7844)['}]*(?: .*)?"
    r"|.*crs:?84h?|wgs ?84|\+proj=(?:longlat|latlong) .*wgs84.*"
)


def point(x: Any, y: Any) -> Point:
    try:
        found = float(x), float(y)
    except (TypeError, ValueError, OverflowError):
        found = math.nan, math.nan
    if not math.isfinite(sum(found)) or isinstance(x, bool) or isinstance(y, bool):
        raise InputError(f"expected two finite coordinates, got {x!s:.30} and {y!s:.30}")
    return found


def points(shape: Any) -> Line | None:
    """A line from well-known text (WKT), a Shapely object or a list of positions; None if blank."""
    text = getattr(shape, "wkt", shape)
    if isinstance(text, list | tuple):
        positions = text
    elif text is None or str(text).strip().lower() in ("", "nan", "none", "linestring empty"):
        return None
    elif found := re.fullmatch(_WKT, str(text).strip()):
        positions = [position.split() for position in found[1].split(",")]
    else:
        raise InputError(f"expected a LINESTRING, got {text!r:.40}")
    if len(positions) < 2 or any(type(p) not in (list, tuple) or len(p) < 2 for p in positions):
        raise InputError("a line needs two or more positions, each with an x and a y")
    return [point(position[0], position[1]) for position in positions]


def in_degrees(crs: object, lines: Sequence[Line]) -> bool:
    """Whether x and y are longitude and latitude. Without a system, their range decides."""
    if crs is not None and not re.fullmatch(_DEGREES, str(crs).strip()):
        return False
    return all(abs(x) <= 360 and abs(y) <= 90 for line in lines for x, y in line)


def on_globe(crs: object, lines: Sequence[Line], purpose: str) -> Sequence[Line]:
    """The lines in longitude and latitude, which ``purpose`` needs."""
    if in_degrees(crs, lines):
        return lines
    if crs is None or in_degrees(crs, ()):
        raise InputError(
            f"{purpose} needs longitudes and latitudes, but the coordinates are out of their range"
            " and the input names no projection"
        )
    try:
        import pyproj
    except ImportError:
        raise InputError(
            f"{purpose} needs longitudes and latitudes, but the coordinates are in"
            f" {str(crs)!r:.60}; install 'eulertrace[geo]' to convert them"
        ) from None
    try:
        transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
        every = [each for line in lines for each in line]
        moved = iter([(x, y) for x, y in transformer.itransform(every, errcheck=True)])
    except pyproj.exceptions.ProjError:
        raise InputError(f"the coordinates cannot be converted from {str(crs)!r:.60}") from None
    return [[next(moved) for _ in line] for line in lines]


def flat_length(line: Line) -> float:
    return sum(math.dist(*step) for step in pairwise(line))


def metres(line: Line) -> float:
    """The length along great circles, on a sphere of the Earth's mean radius."""
    angle = 0.0
    for (x, y), (to_x, to_y) in pairwise((math.radians(x), math.radians(y)) for x, y in line):
        across = math.cos(y) * math.cos(to_y) * math.sin((to_x - x) / 2) ** 2
        angle += math.asin(math.sqrt(min(1.0, math.sin((to_y - y) / 2) ** 2 + across)))
    return 2 * _EARTH_RADIUS * angle
