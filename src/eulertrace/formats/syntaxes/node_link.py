"""JSON: node-link objects and their kin, or bare arrays of edges or matrix rows."""

import json
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.building import neighbours
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.building.graphs import is_bipartite
from eulertrace.formats.building.matrices import from_entries, looks_like_adjacency
from eulertrace.formats.building.row_numbers import may_be_numbered
from eulertrace.formats.limits import require
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.attributes import as_attributes
from eulertrace.formats.statements.directions import Mark, mark
from eulertrace.formats.syntaxes.json_dialects import NodeLink, graphs_in, has_links
from eulertrace.formats.text.decoding import line_at
from eulertrace.graph import Graph

_SPACE = re.compile(r"\s*")
_END_KEYS = (("source", "target"), ("from", "to"), ("u", "v"), ("v", "w"), ("src", "dst"))
_NESTED = ("attributes", "metadata", "value", "data", "properties")
"""Where libraries keep an edge's own attributes."""


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    found = documents(blocks)
    for document, place in found:
        if isinstance(document, dict) and _is_geojson(document):
            from eulertrace.formats.syntaxes import geojson

            yield geojson.network([document, *(each for each, _ in found)], reading)
            return
        try:
            if isinstance(document, list) and _is_square(document):
                yield _matrix(document, reading)
            else:
                yield from (_graph(each, reading) for each in graphs_in(document, reading))
        except InputError as error:
            if place is None:
                raise
            raise InputError(f"{place()}: {error}") from None


def _is_geojson(document: dict[str, Any]) -> bool:
    parts = {"features", "geometry", "geometries", "coordinates"}
    return (
        isinstance(document.get("type"), str)
        and not parts.isdisjoint(document)
        and not has_links(document)
    )


def documents(blocks: Iterable[str]) -> Iterator[tuple[Any, Callable[[], str] | None]]:
    """Each JSON value in the text, with what names its line if there are several."""
    text = "".join(blocks).rstrip()
    decoder = json.JSONDecoder(parse_float=Decimal)
    start = 0
    while space := _SPACE.match(text, start):
        start = space.end()
        if start == len(text):
            return
        try:
            document, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            cause = f"the JSON is malformed or cut off ({error.msg})"
            raise InputError(f"line {error.lineno}: {cause}") from None
        except RecursionError:
            raise InputError(
                f"{line_at(text, start)}: the JSON passes the limit of nesting"
            ) from None
        except (ValueError, ArithmeticError):
            raise InputError(f"{line_at(text, start)}: the JSON has a number too large") from None
        yield document, partial(line_at, text, start) if start or end < len(text) else None
        start = end


def _graph(document: NodeLink, reading: Reading) -> Graph:
    nodes, links, stated = document.nodes, document.links, document.stated
    edges = Edges(reading, lambda at: f"edge {at}" if at >= 0 else f"node {~at}")
    for at, node in enumerate(nodes):
        values = node if isinstance(node, dict) else {}
        if isinstance(node, dict):
            node = node.get("id", node.get("key", node.get("name", node.get("v", at))))
        edges.declare(label := _label(node, edges, ~at), ~at)
        if edges.streets:
            edges.streets.note_place(label, values)
    # D3 refers to nodes by their place, unless their ids are numbers.
    places = list(edges.index) if all(isinstance(each, str) for each in edges.index) else []
    for at, link in enumerate(links):
        u, v, values, own = _parts(link, edges, at)
        if type(u) is type(v) is int and min(u, v) >= 0 and max(u, v) < len(places):
            u, v = places[u], places[v]
        edges.join(u, v, at, values, own)
    if not nodes and len(set(map(str, edges.index))) < len(edges.index):
        raise InputError('a vertex is written both as a number and as text, like 1 and "1"')
    if document.bipartite and not is_bipartite(len(edges.index), edges.ends):
        raise InputError(
            '"bipartite" is true, and as labelled the graph is not; if each side numbers its own'
            " vertices, give the two sides different labels"
        )
    if document.listed:
        stated = neighbours.interpret(edges, stated, keyed=True)
    elif not (nodes or edges.needs_values) and _may_be_numbered(links):
        raise InputError(
            "the first item of each edge may be a row's number or a vertex; write pairs, or objects"
            ' with "source" and "target"'
        )
    graph = edges.graph(stated=stated)
    if document.simple:
        pairs = edges.ends if graph.directed else map(frozenset, edges.ends)
        if len(set(pairs)) < len(edges.ends):
            remark('"multigraph" is false, but edges repeat; they are read as parallel edges')
    return graph


def _may_be_numbered(links: list[Any]) -> bool:
    return all(
        type(link) is list and len(link) == 3 and all(type(item) in (int, str) for item in link)
        for link in links
    ) and may_be_numbered(links)


def _parts(link: Any, edges: Edges, at: int) -> tuple[Any, Any, Any, Mark | None]:
    """An edge's two labels, its attributes or further items, and its stated direction."""
    if isinstance(link, dict):
        for first, second in _END_KEYS:
            if first in link and second in link:
                u, v = _label(link.pop(first), edges, at), _label(link.pop(second), edges, at)
                if not link:
                    return u, v, link, None
                own = _direction(link, at)
                for key in _NESTED:
                    if isinstance(link.get(key), dict):
                        link = link.pop(key) | link
                return u, v, link, own
    elif isinstance(link, list) and len(link) in (2, 3):
        values = (
            link[2] if len(link) == 3 and isinstance(link[2], dict) else as_attributes(link[2:])
        )
        return _label(link[0], edges, at), _label(link[1], edges, at), values, None
    raise InputError(f'edge {at}: expected a pair, or an object with "source" and "target"')


def _direction(link: dict[str, Any], at: int) -> Mark | None:
    value = link.pop("directed", None)
    if value not in (None, True, False):
        raise InputError(f'edge {at}: "directed" is neither true nor false')
    return None if value is None else mark(bool(value), f'"directed": {json.dumps(bool(value))}')


def _label(value: Any, edges: Edges, at: int, depth: int = 1) -> Hashable:
    if type(value) in (int, str, Decimal):
        return value  # type: ignore[no-any-return]
    if isinstance(value, list):  # a tuple, as in networkx's grids
        require(depth, "levels of nesting", edges.place(at))
        return tuple(_label(item, edges, at, depth + 1) for item in value)
    if isinstance(value, dict) and depth == 1 and "id" in value:  # D3 puts the node itself here
        return _label(value["id"], edges, at, 2)
    raise InputError(f"{edges.place(at)}: a vertex is a string, a number or an array of them")


def _is_square(rows: list[Any]) -> bool:
    return len(rows) > 1 and all(
        isinstance(row, list)
        and len(row) == len(rows)
        and all(type(entry) in (int, Decimal) for entry in row)
        for row in rows
    )


def _matrix(rows: list[Any], reading: Reading) -> Graph:
    if len(rows) == 2 or (len(rows) == 3 and not looks_like_adjacency(rows)):
        raise InputError(
            'this may be a matrix or an array of edges; write {"edges": [...]} for edges,'
            " or the matrix without brackets"
        )
    ends = [(u, v) for u, row in enumerate(rows) for v, entry in enumerate(row) if entry]
    cells = [rows[u][v] for u, v in ends]
    return from_entries(range(len(rows)), ends, cells, lambda at: f"entry {ends[at]}", reading)
