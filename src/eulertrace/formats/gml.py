"""GML: nested lists of keys and values. Parallel edges need no ``multigraph 1``."""

import html
import re
from collections.abc import Hashable, Iterable, Iterator
from functools import partial

from eulertrace.errors import InputError
from eulertrace.formats.edges import Edges, named
from eulertrace.formats.limits import LIMITS, require
from eulertrace.formats.options import Reading
from eulertrace.formats.text import line_at
from eulertrace.graph import Graph, from_ends

_SPACE = r"(?:\s++|#[^\n]*+)*+"
_ITEM = re.compile(
    rf'{_SPACE}(?:([^\W\d][\w.-]*+){_SPACE}(\[|"[^"]*+"|[^\s\[\]"]++)|(\])|\Z|(?P<junk>.))'
)
_SINGLE = ("id", "source", "target", "directed")


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    text = "".join(blocks)
    place = partial(line_at, text)
    edges = Edges(reading, place)
    labels: dict[Hashable, Hashable] = {}
    # Each open list: its key, its offset, and the plain values of the list around it.
    lists: list[tuple[str, int, dict[str, str]]] = []
    values: dict[str, str] = {}
    found = False
    for match in _ITEM.finditer(text):
        key, value, closing, junk = match.groups()
        if value == "[":
            if len(lists) == LIMITS["levels of nesting"]:
                require(len(lists) + 1, "levels of nesting", place(match.end()))
            lists.append((key.lower(), match.end(), values))
            values = {}
        elif key:
            key = key.lower()
            if key in values and key in _SINGLE and len(lists) <= 2:
                raise InputError(f"{place(match.end())}: a second {key}")
            values[key] = value
        elif junk or (closing and not lists):
            got = text[match.end() - 1 : match.end() + 30].partition("\n")[0]
            raise InputError(f"{place(match.end())}: expected a key and its value, got {got!r}")
        elif closing:
            kind, offset, outer = lists.pop()
            if kind in ("node", "edge") and len(lists) == 1 and lists[0][0] == "graph":
                _add_item(edges, labels, kind, values, offset)
            elif kind == "graph" and not lists:
                yield _finished(edges, labels, _direction(edges, values, offset))
                edges, labels, found = Edges(reading, place), {}, True
            elif kind == "edge" and "source" in values:
                raise InputError(f"{place(offset)}: this edge is not directly inside a graph")
            values = outer
    if lists:
        raise InputError(f"{place(lists[-1][1])}: this [ is never closed: the file is cut off")
    if not found:
        raise InputError("the GML holds no 'graph [ ... ]'")


def _add_item(
    edges: Edges, labels: dict[Hashable, Hashable], kind: str, values: dict[str, str], offset: int
) -> None:
    try:
        if kind == "node":
            vertex = _id(values["id"])
            edges.declare(vertex, offset)
            if label := values.get("label", values.get("name")):
                labels[vertex] = _text(label)
            return
        u, v = _id(values["source"]), _id(values["target"])
    except KeyError as error:
        raise InputError(f"{edges.place(offset)}: this {kind} has no {error.args[0]}") from None
    attributes = {key: _text(values[key]) for key in values} if edges.needs_values else {}
    edges.join(u, v, offset, attributes)
    if "directed" in values:  # Gephi marks each edge
        edges.orient(_direction(edges, values, offset), offset)
    else:
        edges.unmarked = offset


def _direction(edges: Edges, values: dict[str, str], offset: int) -> bool | None:
    if "directed" not in values:
        return None
    value = _text(values["directed"]).lower()
    if value not in ("0", "1", "true", "false"):
        raise InputError(f"{edges.place(offset)}: directed: expected 0 or 1, got {value!r:.40}")
    return value in ("1", "true")


def _finished(edges: Edges, labels: dict[Hashable, Hashable], directed: bool | None) -> Graph:
    graph = edges.graph(directed=directed)
    vertices = named([labels.get(vertex) for vertex in graph.vertices], graph.vertices)
    return from_ends(vertices, graph.ends, directed=graph.directed, weights=graph.weights)


def _text(value: str) -> str:
    if value[0] != '"':
        return value
    try:
        return html.unescape(value[1:-1])
    except ValueError:  # a character number too long for int()
        return value[1:-1]


def _id(value: str) -> Hashable:
    value = _text(value)
    return int(value) if value.removeprefix("-").isdecimal() and len(value) < 100 else value
