"""Adjacency lists: "u: v w", "u -> v,w", and the two forms that networkx writes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from eulertrace.errors import InputError
from eulertrace.formats.building import neighbours
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Reading
from eulertrace.formats.statements import comments
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.statements.comments import Comment
from eulertrace.formats.statements.directions import Mark, agreed
from eulertrace.formats.tables.cells import dict_items
from eulertrace.formats.tables.list_rows import (
    ARROWS,
    TITLE,
    Listing,
    key_mark,
    keyed_rows,
    plain_rows,
)
from eulertrace.formats.text.decoding import lines_of
from eulertrace.graph import Graph

_NOT_VERTICES = (
    *("nodes", "vertices", "edges", "arcs", "links", "graph", "name", "type", "order", "size"),
    *("directed", "undirected"),
)


@dataclass(frozen=True)
class Style:
    key_mark: str | None = None
    by_networkx: bool = False


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    notes: list[Comment] = []
    lines: list[tuple[int, str]] = []
    for number, text in enumerate(lines_of(blocks), 1):
        if text := text.strip():
            (notes if text.startswith(("#", "%", "//")) else lines).append((number, text))
    if not lines:
        raise InputError("the input has no rows, only comments")
    by_networkx = any(text.startswith("# GMT ") for _, text in notes[:3])
    mark = (
        None
        if by_networkx or reading.separator or _has_dicts(lines)
        else key_mark([t for _, t in lines[:200]])
    )
    stated = comments.direction(notes[3:] if by_networkx else notes, reading)
    if mark is None:
        multiline = _multiline(lines, reading)
        rows = multiline or plain_rows(lines, reading.separator, by_networkx)
        yield graph(rows, reading, stated, Style(None, by_networkx or bool(multiline)))
        return
    if mark != ":":
        stated = agreed([Mark(mark in ARROWS, f"{mark!r}"), stated])
    for part in _parts(lines, mark):
        rows = keyed_rows(part, mark)
        _require_neighbours(rows, mark, reading)
        yield graph(rows, reading, stated, Style(mark))


def graph(rows: Sequence[Listing], reading: Reading, stated: Mark | None, style: Style) -> Graph:
    edges = Edges(reading)
    for row in rows:
        edges.index.setdefault(row.vertex, len(edges.index))
    listed = len(edges.index)
    for row in rows:
        for at, other in enumerate(row.neighbours):
            edges.join(row.vertex, other, row.line, row.values[at] if row.values else ())
    if style.by_networkx and listed < len(rows):
        raise InputError(_spaces("a vertex has two rows"))
    if style.by_networkx and listed < len(edges.index):
        at = next(at for at, (_, v) in enumerate(edges.ends) if v >= listed)
        label = list(edges.index)[listed]
        raise InputError(_spaces(f"{edges.edge_place(at)}: {label!r:.40} has no row of its own"))
    reading.account.format = "adjlist"
    keyed = style.key_mark is not None
    stated = neighbours.interpret(edges, stated, keyed=keyed, by_networkx=style.by_networkx)
    return edges.graph(stated=stated)


def _spaces(cause: str) -> str:
    return (
        f"{cause}, though networkx writes one for each vertex: the file is cut off,"
        " or its labels hold the delimiter"
    )


def _parts(lines: list[tuple[int, str]], mark: str) -> Iterator[list[tuple[int, str]]]:
    """A new graph starts at a title, or where the first vertex comes again after a gap."""
    part: list[tuple[int, str]] = []
    first, repeated = "", False
    for number, text in lines:
        key = text.partition(mark)[0].strip()
        title = TITLE.fullmatch(text)
        again = key == first and bool(part)
        apart = again and not repeated and number > part[-1][0] + 1 and _once_each(part, mark)
        repeated = repeated or again
        if part and (title or apart):
            yield part
            part, repeated = [], False
        if not title:
            first = first if part else key
            part.append((number, text))
    if part:
        yield part


def _once_each(part: list[tuple[int, str]], mark: str) -> bool:
    """Whether these rows are a whole graph, and not the first of some rows with a gap between."""
    rows = keyed_rows(part, mark)
    keys = {row.vertex for row in rows}
    return len(keys) == len(rows) and all(keys.issuperset(row.neighbours) for row in rows)


def _require_neighbours(rows: Sequence[Listing], mark: str, reading: Reading) -> None:
    """Settings and weights can be written in the same way as neighbours."""
    keys = Counter(row.vertex for row in rows)
    others = {other for row in rows for other in row.neighbours}
    words = [row for row in rows if not is_number(row.vertex)]
    # House of Graphs can write invariants, such as "Girth: 3", below the numbered rows.
    apart = len(words) <= 2 or others.isdisjoint(row.vertex for row in words)
    stray = apart and len(rows) - len(words) > 2
    for row in words:
        if row.vertex not in others and (stray or plain(row.vertex) in _NOT_VERTICES):
            raise InputError(
                f"line {row.line}: {row.vertex!r:.40} seems to be a heading or a setting, not a"
                " vertex; start the line with # if so, and otherwise write an edge to a line"
            )
    widths = {len(row.neighbours) for row in rows}
    repeats = any(len(set(row.neighbours)) < len(row.neighbours) for row in rows)
    if reading.format or len(widths) > 1 or not (widths == {2} or repeats):
        return
    if all(is_number(row.neighbours[1]) for row in rows):
        spaced = mark in ARROWS and not any(row.commas for row in rows)
        if spaced or len(keys) < len(rows) or len(words) == len(rows):
            raise InputError(
                f"line {rows[0].line}: {rows[0].neighbours[1]!r:.40} may be a neighbour or a"
                " weight; use --format adjlist for a neighbour, and for a weight write rows"
                " such as 'a -> b 5' and use --columns 1,3"
            )


def _has_dicts(lines: list[tuple[int, str]]) -> bool:
    ending = (text for _, text in lines if text[-1] == "}")
    return any(re.search(r"(?<![:>]).\{(?:\}|'[^']*+':)", text) for text in ending)


def _multiline(lines: list[tuple[int, str]], reading: Reading) -> list[Listing] | None:
    """networkx's second form: "vertex degree", then a line with a dict for each neighbour."""
    if not _has_dicts(lines):
        return None
    between = re.escape(reading.separator) if reading.separator else r"[\s,;|]"
    rows = []
    rest = iter(lines)
    for number, text in rest:
        head = re.fullmatch(rf"(.+){between}([0-9]{{1,9}})", text)
        if not head:
            raise InputError(f"line {number}: expected a vertex and its degree, got {text!r:.40}")
        others, values = [], []
        for _ in range(int(head[2])):
            at, entry = next(rest, (number, ""))
            found = re.fullmatch(rf"""(.+?){between}(\{{(?:['"].*)?\}})""", entry)
            if not found:
                cause = "a neighbour and its dict are missing" if entry else "the file is cut off"
                raise InputError(f"line {at}: {head[1]!r:.40} has degree {head[2]}, but {cause}")
            others.append(found[1].strip())
            values.append(dict(dict_items(found[2])))
        rows.append(Listing(number, head[1].strip(), others, values))
    return rows
