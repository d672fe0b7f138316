"""Adjacency lists: "u: v w", "u -> v,w", and the two forms that networkx writes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from eulertrace.errors import InputError
from eulertrace.formats.building import neighbours
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.building.matrices import is_symmetric_or_loopless
from eulertrace.formats.doubts import Doubt, use
from eulertrace.formats.layouts.fit import Evidence, Fit, Text
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Reading
from eulertrace.formats.statements import comments
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.statements.directions import Mark, agreed
from eulertrace.formats.tables import list_rows
from eulertrace.formats.tables.bulk import widths_of
from eulertrace.formats.tables.cells import dict_items
from eulertrace.formats.tables.lines import Line
from eulertrace.formats.tables.list_rows import ARROWS, TITLE, Listing, keyed_rows
from eulertrace.formats.tables.rows import SAMPLE, Row
from eulertrace.graph import Graph

_HEADING = r"(?:node|vertex|source|from)?(?:id)?|neighbou?rs|adjacen(?:t|cy)|successors|targets"
_DEGREE = r"[ \t,;][1-9]\d*+$"
_ENTRY = r"""(?:\([^()]*+\)|[^\s,;]++)[ \t,;]\{(?:['"].*)?\}"""
_NOT_VERTICES = (
    *("nodes", "vertices", "edges", "arcs", "links", "graph", "name", "type", "order", "size"),
    *("directed", "undirected"),
)


def fits(text: Text) -> Iterator[Fit]:
    reading, options = text.reading, {"format": "adjlist"}
    if reading.account.format == "adjlist" or (not text.is_table and _are_marked(text.sample)):
        reading.refuse("adjlist files", "columns", "labels")
        yield Fit("lists of neighbours", Evidence.MARKS, options, lambda: _graphs(text))
        return
    table = text.table
    first = [row[0] for row in table.rows[:SAMPLE]]
    if reading.account.format == "edgelist" or text.has_columns or len(set(first)) < len(first):
        return
    rows = _split_further(table.rows) or table.rows

    def graphs() -> Iterator[Graph]:
        found = [Listing(at, row[0], row[1:]) for row, at in zip(rows, table.lines, strict=True)]
        yield graph_of(found, reading, comments.direction(table.comments, reading), "plain")

    # A vertex without successors may have no row.
    vertices = {cell for row in rows[:SAMPLE] for cell in row[:2]}
    linked = rows is not table.rows or any(vertices.intersection(r[2:]) for r in rows[:SAMPLE])
    widths = widths_of(table.rows)
    split = rows is not table.rows and not table.spaced and " " in "".join(first)
    evidence = Evidence.PLAIN if linked and (split or len(widths) > 1) else Evidence.NONE
    if linked and answer_one_another(rows):
        evidence = Evidence.PLAIN if is_symmetric_or_loopless(table.rows) else Evidence.SYMMETRY
    if linked or len(widths) > 2:
        sign = f"{table.place(0)}: each row may be one edge, or a vertex and its neighbours"
        yield Fit("lists of neighbours", evidence, options, graphs, sign)


def _are_marked(lines: list[str]) -> bool:
    # networkx's multiline form: a vertex and its degree, then a lone neighbour with a dict.
    for above, below in pairwise(lines[:20]):
        if below[-1] == "}" and re.fullmatch(_ENTRY, below) and re.search(_DEGREE, above[-20:]):
            return True
    text = "".join(lines)
    may_be_keyed = any(mark in text for mark in (":", ">", "--", "\u2192"))
    if may_be_keyed and list_rows.are_keyed_lists(lines):
        return True
    may_be_weighted = (" " in text or "\t" in text) and any(mark in text for mark in ",:(")
    return may_be_weighted and bool(list_rows.weighted_rows([*enumerate(lines)]))


def _has_a_row_per_vertex(rows: Sequence[Row]) -> bool:
    keys = {row[0] for row in rows}
    once_each = 1 < len(keys) == len(rows)
    return once_each and max(widths_of(rows)) > 2 and all(map(keys.issuperset, rows))


def _split_further(rows: Sequence[Row]) -> list[Row] | None:
    """Lists such as "a b,c" use two delimiters. Split at both, they have a row per vertex."""
    words = (re.findall(r"[^\s,;|'\[\]{}]++", " ".join(row)) or [""] for row in rows)
    split = (tuple(row[:1] + row[2:] if row[1:2] in (["-"], ["="]) else row) for row in words)
    found = list(islice(split, SAMPLE))
    if found == rows[:SAMPLE] or len({row[0] for row in found}) < len(found):
        return None
    found += split
    labels = {row[0] for row in rows} - {row[0] for row in found}
    no_label_cut = all(labels.isdisjoint(row[1:]) for row in rows)
    return found if no_label_cut and _has_a_row_per_vertex(found) else None


def answer_one_another(rows: Sequence[Row]) -> bool:
    """Whether the rows can only be lists: symmetric, or each edge once as networkx has them."""
    if len(rows) < 3 or not _has_a_row_per_vertex(rows):
        return False
    pairs = Counter((row[0], other) for row in rows for other in row[1:])
    if all(u != v and pairs[v, u] == times for (u, v), times in pairs.items()):
        return True
    order = {row[0]: at for at, row in enumerate(rows)}
    return len(rows[-1]) == 1 and all(order[u] <= order[v] for u, v in pairs)


def _graphs(text: Text) -> Iterator[Graph]:
    reading, notes = text.reading, text.comments()
    lines = list(text.lines())[bool(reading.header) :]
    if not lines:
        raise InputError("the input has no rows, only comments")
    by_networkx = any(note.startswith("# GMT ") for _, note in notes[:3])
    stated = comments.direction(notes[3 * by_networkx :], reading)
    if multiline := _multiline(lines, reading):
        yield graph_of(multiline, reading, stated, "networkx")
        return
    weighted = None if by_networkx or reading.separator else list_rows.weighted_rows(lines)
    # The colon in "1 2:7" is no key's.
    sample = [re.sub(r"(?<=\s)\w+:", "", line) if weighted else line for _, line in lines[:SAMPLE]]
    mark = None if by_networkx or reading.separator else list_rows.key_mark(sample)
    if mark not in (None, ":"):
        stated = agreed([Mark(mark in ARROWS, f"{mark!r}"), stated])
    if weighted or mark is None:
        rows = weighted or list_rows.plain_rows(lines, reading.separator, by_networkx)
        headed = reading.header is None and not by_networkx and _is_header(rows[0], rows[1:])
        form = "networkx" if by_networkx else "keyed" if mark else "plain"
        yield graph_of(rows[headed:], reading, stated, form)
        return
    for part in _parts(lines, mark):
        rows = keyed_rows(part, mark)
        _require_neighbours(rows, mark, reading)
        yield graph_of(rows, reading, stated, "keyed")


def _is_header(first: Listing, rest: Sequence[Listing]) -> bool:
    names = {first.vertex, *first.neighbours}
    if not rest or any(row.vertex in names or not names.isdisjoint(row.neighbours) for row in rest):
        return False
    above_numbers = all(is_number(row.vertex) for row in rest) and not any(map(is_number, names))
    return above_numbers or any(re.fullmatch(_HEADING, plain(name)) for name in names)


def graph_of(rows: Sequence[Listing], reading: Reading, stated: Mark | None, form: str) -> Graph:
    """The ``form`` of the rows is "plain", "keyed" as in "u: v w", or "networkx"."""
    edges, by_networkx = Edges(reading), form == "networkx"
    edges.index = {label: at for at, label in enumerate(dict.fromkeys(row.vertex for row in rows))}
    listed = len(edges.index)
    for row in rows:
        for at, other in enumerate(row.neighbours):
            edges.join(row.vertex, other, row.line, row.values[at] if row.values else ())
    if by_networkx and not len(rows) == listed == len(edges.index):
        cause = "a vertex has two rows"
        if listed == len(rows):
            place = edges.edge_place([v for _, v in edges.ends].index(listed))
            cause = f"{place}: {list(edges.index)[listed]!r:.40} has no row of its own"
        raise InputError(
            f"{cause}, though networkx writes one for each vertex: the file is cut off,"
            " or its labels hold the delimiter"
        )
    if not (by_networkx or edges.needs_values):  # two listings with different weights are two arcs
        edges.weights = [weight for row in rows for weight in row.values]
    reading.account.format = "adjlist"
    stated = neighbours.interpret(edges, stated, keyed=form == "keyed", by_networkx=by_networkx)
    return edges.graph(stated=stated)


def _parts(lines: list[Line], mark: str) -> Iterator[list[Line]]:
    """A new graph starts at a title, or where the first vertex comes again after a gap."""
    part: list[Line] = []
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


def _once_each(part: list[Line], mark: str) -> bool:
    """Whether these rows are a whole graph, and not the first of some rows with a gap between."""
    rows = keyed_rows(part, mark)
    return len({row.vertex for row in rows}) == len(rows) and list_rows.is_closed(rows)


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
            place = f"line {rows[0].line}: {rows[0].neighbours[1]!r:.40}"
            ways = use("it is a neighbour", format="adjlist"), use("it is a weight", columns="1,3")
            raise Doubt(f"{place} may be a neighbour or a weight", *ways)


def _multiline(lines: list[Line], reading: Reading) -> list[Listing] | None:
    """networkx's second form: "vertex degree", then a line with a dict for each neighbour."""
    ending = (text for _, text in lines if text[-1] == "}")
    if not any(re.search(r"(?<![:>]).\{(?:\}|'[^']*+':)", text) for text in ending):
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
