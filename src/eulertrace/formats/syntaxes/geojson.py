"""GeoJSON lines. They meet wherever they share a position, so a bridge is no junction."""

import decimal
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from eulertrace.errors import InputError
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.numbers import decimals
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.attributes import plain, stated_by
from eulertrace.formats.streets import shapes
from eulertrace.formats.streets.openings import keep_to_oneway, with_osm_tags
from eulertrace.formats.streets.shapes import Line, Point
from eulertrace.formats.syntaxes.json_dialects import documents
from eulertrace.graph import Graph

_PARTS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_NO_LINES = ("Point", "MultiPoint", "Polygon", "MultiPolygon")
_END_NAMES = (("u", "v"), ("source", "target"))
_EXACT = decimal.Context(prec=decimal.MAX_PREC)


class _Feature(NamedTuple):
    number: int
    properties: dict[str, Any]
    lines: list[Line]


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    yield network([document for document, _ in documents(blocks)], reading)


def network(objects: list[Any], reading: Reading) -> Graph:
    """One graph for all of a file's objects, which may be a feature to a line."""
    reading.account.format = "geojson"
    features = _features(objects)
    if not (reading.names_oneway or reading.chooses_direction):
        keep_to_oneway([each.properties for each in features], reading.weight)
    edges = Edges(replace(reading, oneway=reading.oneway or "auto"), "feature {}".format)
    assert edges.streets
    edges.streets.crs, edges.streets.measured = _crs(objects[0]), True
    if names := _end_names(features):
        for number, properties, (line,) in features:
            u, v = (properties.pop(name) for name in names)
            edges.join(u, v, number, properties | {"geometry": line})
        reading.account.used["vertices"] = list(names)
    else:
        junctions = _junctions([line for feature in features for line in feature.lines])
        on_globe = shapes.in_degrees(edges.streets.crs, [list(junctions)])
        measure = shapes.metres if on_globe else shapes.flat_length
        for number, properties, lines in features:
            pieces = [piece for line in lines for piece in _cut(line, junctions)]
            shared = [properties] * len(pieces)
            if reading.weight is not None and len(pieces) > 1:
                shared = _shares(properties, list(map(measure, pieces)), reading, number)
            for piece, values in zip(pieces, shared, strict=True):
                u, v = _label(piece[0]), _label(piece[-1])
                edges.join(u, v, number, values | {"geometry": piece})
    edges.attributes.pop("geometry", None)
    about = {key: value for key, value in objects[0].items() if key == "directed"}
    return edges.graph(stated=stated_by(about))


def _features(objects: list[Any]) -> list[_Feature]:
    found, skipped = [], 0
    items = (item for each in objects for item in _members(each, "features"))
    for number, item in enumerate(items):
        try:
            if not isinstance(item, dict):
                raise InputError("expected an object")
            is_feature = item.get("type") == "Feature"
            properties = (item.get("properties") or {}) if is_feature else {}
            if not isinstance(properties, dict):
                raise InputError('"properties" is no object')
            lines = list(_lines(item.get("geometry") if is_feature else item))
        except InputError as error:
            raise InputError(f"feature {number}: {error}") from None
        if lines:
            found.append(_Feature(number, with_osm_tags(properties), lines))
        skipped += not lines
    if not found:
        raise InputError("the GeoJSON has no LineString or MultiLineString")
    if skipped:
        remark(f"features that are no lines are left out ({skipped:,} in all)")
    return found


def _members(item: Any, key: str) -> list[Any]:
    if not (isinstance(item, dict) and _PARTS.get(str(item.get("type"))) == key):
        return [item]
    if not isinstance(members := item.get(key), list):
        raise InputError(f'a {item["type"]} needs an array "{key}"')
    return members


def _lines(geometry: Any) -> Iterator[Line]:
    for part in _members(geometry, "geometries") if geometry is not None else ():
        kind = part.get("type") if isinstance(part, dict) else None
        if kind in _NO_LINES:
            continue
        if kind not in ("LineString", "MultiLineString"):
            raise InputError(f"expected a geometry such as a LineString, got the type {kind!r:.40}")
        given = part.get("coordinates")
        for positions in given if kind != "LineString" and type(given) is list else [given]:
            if type(positions) is not list:
                raise InputError(f'a {kind} needs an array of "coordinates"')
            if positions and (line := shapes.points(positions)):
                steps = [after for before, after in pairwise(line) if after != before]
                yield [line[0], *(steps or line[:1])]


def _crs(document: dict[str, Any]) -> object:
    crs = document.get("crs")
    if not isinstance(crs, dict):
        return crs
    named = crs.get("properties")
    if isinstance(named, dict) and ("name" in named or "code" in named):
        return str(named["name"]) if "name" in named else f"EPSG:{named['code']}"
    return str(crs)


def _end_names(features: list[_Feature]) -> tuple[str, str] | None:
    """The properties that name each line's ends, as in what OSMnx and pgRouting export."""
    for names in _END_NAMES:
        if all(
            len(each.lines) == 1 and all(type(each.properties.get(n)) in (int, str) for n in names)
            for each in features
        ):
            return names
    return None


def _junctions(lines: list[Line]) -> set[Point]:
    """The lines' ends, and the positions where they part. Two that run together do not."""
    around: defaultdict[Point, set[Point]] = defaultdict(set)
    for line in lines:
        for before, at, after in zip(line, line[1:], line[2:], strict=False):
            around[at].update((before, after))
    forks = {at for at, neighbours in around.items() if len(neighbours) > 2}
    return forks.union(*({line[0], line[-1]} for line in lines))


def _cut(line: Line, junctions: set[Point]) -> list[Line]:
    stops = [at for at, position in enumerate(line) if position in junctions]
    return [line[first : last + 1] for first, last in pairwise(stops)]


def _shares(
    properties: dict[str, Any], lengths: list[float], reading: Reading, number: int
) -> list[dict[str, Any]]:
    """The properties of each piece. Its weights are in proportion, and add up to the feature's."""
    pieces = [dict(properties) for _ in lengths]
    reached = list(accumulate(lengths if any(lengths) else [1.0] * len(lengths), initial=0.0))
    weight = plain(str(reading.weight))
    for name in (name for name in properties if plain(name) in (weight, f"reverse{weight}")):
        if (cell := properties[name]) is None:
            continue
        (whole,) = decimals([cell], "weight", lambda _: f"feature {number}", signed=True)
        if whole < 0:
            continue
        step = Decimal(1).scaleb(min(int(whole.as_tuple().exponent), whole.adjusted() - 5))
        with decimal.localcontext(_EXACT):
            sums = [(whole * Decimal(each / reached[-1])).quantize(step) for each in reached]
            for piece, (before, after) in zip(pieces, pairwise(sums), strict=True):
                piece[name] = after - before
    return pieces


def _label(position: Point) -> Hashable:
    return ",".join(repr(each + 0.0).removesuffix(".0") for each in position)
