"""JSON: node-link objects as networkx and D3 write them, or bare arrays of edges or matrix rows."""

import json
import re
from collections.abc import Hashable, Iterable, Iterator
from decimal import Decimal
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.edges import Edges
from eulertrace.formats.limits import require
from eulertrace.formats.matrices import from_entries, looks_like_adjacency
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.text import line_at
from eulertrace.graph import Graph

_SPACE = re.compile(r"\s*")
_END_KEYS = (("source", "target"), ("from", "to"), ("u", "v"))
_FOREIGN = {"adjacency": "networkx's adjacency JSON", "elements": "Cytoscape's JSON"}


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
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
        try:
            graph = _graph(document, reading)
        except InputError as error:
            if not start and end == len(text):
                raise
            raise InputError(f"{line_at(text, start)}: {error}") from None
        yield graph
        start = end


def _graph(document: Any, reading: Reading) -> Graph:
    if isinstance(document, list):
        if _is_square(document):
            return _matrix(document, reading)
        document = {"edges": document}
    if not isinstance(document, dict):
        raise InputError("expected a node-link object or an array of edges")
    lists = [document[key] for key in ("links", "edges") if key in document]
    nodes = document.get("nodes", [])
    if len(lists) != 1 or not isinstance(lists[0], list) or not isinstance(nodes, list):
        known = next((f"this is {_FOREIGN[key]}; " for key in _FOREIGN if key in document), "")
        raise InputError(f'{known}expected node-link JSON: "nodes", and either "links" or "edges"')
    links = lists[0]
    edges = Edges(reading, lambda at: f"edge {at}" if at >= 0 else f"node {~at}")
    for at, node in enumerate(nodes):
        if isinstance(node, dict):
            node = node.get("id", node.get("key", node.get("name", at)))
        edges.declare(_label(node, edges, ~at), ~at)
    # D3 refers to nodes by their place, unless their ids are numbers.
    places = list(edges.index) if all(isinstance(each, str) for each in edges.index) else []
    for at, link in enumerate(links):
        u, v, values = _parts(link, edges, at)
        if type(u) is type(v) is int and min(u, v) >= 0 and max(u, v) < len(places):
            u, v = places[u], places[v]
        edges.join(u, v, at, values)
    if not nodes and len(set(map(str, edges.index))) < len(edges.index):
        raise InputError('a vertex is written both as a number and as text, like 1 and "1"')
    graph = edges.graph(directed=_flag(document, "directed", "the graph"))
    if document.get("multigraph") is False:
        pairs = edges.ends if graph.directed else map(frozenset, edges.ends)
        if len(set(pairs)) < len(edges.ends):
            remark('"multigraph" is false, but edges repeat; they are read as parallel edges')
    return graph


def _parts(link: Any, edges: Edges, at: int) -> tuple[Any, Any, Any]:
    """An edge's two labels, and its attributes or further items."""
    if isinstance(link, dict):
        for first, second in _END_KEYS:
            if first in link and second in link:
                if "directed" in link:
                    edges.orient(_flag(link, "directed", f"edge {at}"), at)
                else:
                    edges.unmarked = at
                return _label(link[first], edges, at), _label(link[second], edges, at), link
    elif isinstance(link, list) and len(link) in (2, 3):
        edges.unmarked = at
        values = link[2] if len(link) == 3 and isinstance(link[2], dict) else link[2:]
        return _label(link[0], edges, at), _label(link[1], edges, at), values
    raise InputError(f'edge {at}: expected a pair, or an object with "source" and "target"')


def _flag(item: dict[str, Any], key: str, place: str) -> bool | None:
    value = item.get(key)
    if value not in (None, True, False):
        raise InputError(f'{place}: "{key}" is neither true nor false')
    return None if value is None else bool(value)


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
