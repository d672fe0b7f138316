"""Edges under their sizes, as courses and contests write them.

A graph is a head such as "n m", and then its edges. A text may hold several graphs, with their
number above them or an end mark below.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import product, takewhile
from typing import NamedTuple

from eulertrace.formats.building.edges import Edges
from eulertrace.formats.building.row_numbers import counts_rows
from eulertrace.formats.layouts.bare_edges import END_MARKS
from eulertrace.formats.layouts.fit import HEADED, Evidence, Fit, Text, declined
from eulertrace.formats.limits import require
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import column_number, remark
from eulertrace.formats.statements.column_names import vertex_columns
from eulertrace.formats.statements.directions import ARROWS
from eulertrace.formats.tables import edge_list
from eulertrace.formats.tables.bulk import cells_in, distinct_cells, widths_of
from eulertrace.formats.tables.rows import SAMPLE, Row, Table
from eulertrace.graph import Graph

_NAME = "edges under their sizes"
_HEADS = ("n m", "n / m", "n n m", "m n", "n")
"""A slash is the end of a line. Further numbers, such as a start, may follow "n m"."""
_MOST_CELLS = 6
_GLANCE = 20


class _Block(NamedTuple):
    """A graph's head, and its edges, as places among the rows."""

    head: int
    n: int
    rows: range
    labels: Collection[str]
    vertices: range = range(0)
    """Those that the head declares, if they are numbers."""


def fits(text: Text) -> Iterator[Fit]:
    table, rows = text.table, text.table.rows
    top = next((at for at, row in enumerate(rows[:_GLANCE]) if is_number(row[0].split(" ")[0])), 0)
    numbers, titled = _numbers(rows[top]), table.spaced or all(len(r) == 1 for r in rows[:top])
    # A title as wide as an edge may be a header, so the sizes below it must be beyond doubt.
    headed = any(len(row) == len(rows[-1]) > 1 for row in rows[:top])
    if text.reading.header is False or not (numbers and titled) or vertex_columns(rows[0]):
        return
    for head, counted in product(_HEADS, (True, False) if len(numbers) == 1 else (False,)):
        blocks = _blocks(text, top + counted, head)
        # Only a number of cases tells "5 0", a graph without edges, from an edge.
        if blocks and (len(blocks) == numbers[0] if counted else all(b.rows for b in blocks)):
            evidence, sign = _evidence(text, blocks, head), f"{table.place(top)} may give sizes"
            if headed and (text.reading.header or not _beyond_doubt(rows, blocks)):
                return
            if evidence > Evidence.CHANCE or len(blocks) == 1:
                yield Fit(_NAME, evidence, HEADED, partial(_graphs, text, blocks), sign)
            return
    if not headed:
        yield from _misfit(text, top)


def _numbers(row: Row) -> list[int]:
    """A head has blanks between its numbers, even where the edges have commas."""
    words = " ".join(row[: _MOST_CELLS + 1]).split()
    found = [int(word) for word in words if word.isascii() and word.isdigit() and len(word) < 20]
    return found if len(found) == len(words) <= _MOST_CELLS else []


def _sizes(rows: Sequence[Row], at: int, head: str) -> tuple[int, int, int] | None:
    """n, m and the next row, if a head of this form stands here."""
    start = at + 1
    match head, _numbers(rows[at]):
        case ("n m", [n, m, *_]) | ("m n", [m, n, *_]):
            return n, m, start
        case "n n m", [n, again, m] if n == again:
            return n, m, start
        case "n / m", [n] if start < len(rows) and len(below := _numbers(rows[start])) == 1:
            return n, below[0], start + 1
        case "n", [n]:
            wide = takewhile(lambda at: len(rows[at]) > 1, range(start, len(rows)))
            m = len(rows) - start if not at and 1 not in widths_of(rows[1:]) else len(list(wide))
            if m > 1 and (last := rows[at + m]) in END_MARKS:
                m -= last[0] not in distinct_cells(rows[start : at + m], (0, 1))
            return (n, m, start) if m else None
    return None


def _blocks(text: Text, at: int, head: str) -> list[_Block]:
    """The graphs, if heads of this form account for all rows from here on."""
    rows, found = text.table.rows, list[_Block]()
    while at < len(rows):
        if found and rows[at] in END_MARKS and (at + 1 == len(rows) or head == "n"):
            at += 1
        elif (sizes := _sizes(rows, at, head)) and (block := _block(text, at, *sizes)):
            found.append(block)
            at = block.rows.stop
            # A value for each vertex may stand below the edges.
            valued = len(found) == 1 and 3 < len(rows) - at == block.n == len(block.labels)
            if valued and head != "n" and counts_rows(cells_in(rows[at:], 0)):
                break
        else:
            second = sizes and at + 1 < len(rows) and len(rows[at + 1]) == len(rows[at - 1])
            single = len(found) == 1 and head != "n" and not second
            return found if single and _is_appendix(text.table, found[0], head) else []
    return found


def _is_appendix(table: Table, block: _Block, head: str) -> bool:
    """Whether the rows below the edges are queries."""
    rest, edge = table.rows[block.rows.stop :], len(table.rows[block.rows.stop - 1])
    apart = len(rest[0]) < edge or edge != len(rest[0]) == len(rest)
    return apart and table.spaced and head != "m n" and bool(_numbers(rest[0]))


def _block(text: Text, head: int, n: int, m: int, start: int) -> _Block | None:
    rows = text.table.rows
    # The vertices' weights or places may stand above the edges, in one row or in a row each.
    for about in dict.fromkeys((0, 1, n) if m else (0,)):
        span = range(start + about, start + about + m)
        edges, above = rows[span.start : span.stop], rows[start : span.start]
        if len(edges) < m or (m and not 1 < len(edges[0]) <= _MOST_CELLS):
            continue
        if about and (len(above[0]) == len(edges[0]) or n not in (about, len(above[0]))):
            continue
        columns = text.numbered_columns or [0, 1 + bool(m and edges[0][1] in ARROWS)]
        if len(widths_of(edges)) > 1 or len(widths_of(above)) > 1:
            continue
        # A first row as wide as an edge is no head above larger numbers. Seeing that early spares a
        # long list of edges a search for each form of head.
        like_edge = not head and m > SAMPLE and len(rows[0]) == len(edges[0])
        glance = filter(None, map(column_number, distinct_cells(edges[:_GLANCE], columns)))
        if like_edge and span.stop + 1 < len(rows) and max(glance, default=0) > n:
            continue
        labels = distinct_cells(edges, columns)
        if n == m and start == head + 1 and len(rows[head]) == 1:  # the number may be m alone
            return _Block(head, len(labels), span, labels)
        if len(labels) <= n:
            vertices = range(n) if "0" in labels else range(1, n + 1)
            if all(each is not None and each in vertices for each in map(column_number, labels)):
                return _Block(head, n, span, labels, vertices)
            if len(labels) == n or not any(map(column_number, labels)):
                return _Block(head, n, span, labels)
    return None


def _are_like_edges(rows: Sequence[Row], blocks: list[_Block]) -> bool:
    """Whether each head joins two of its graph's vertices, if it is taken for an edge."""
    heads = ((rows[each.head], each.labels) for each in blocks)
    return all(len({cell for cell in row[:2] if cell in labels}) == 2 for row, labels in heads)


def _beyond_doubt(rows: Sequence[Row], blocks: list[_Block]) -> bool:
    full = all(len(each.labels) == len(each.vertices) > 3 for each in blocks)
    return full and not _are_like_edges(rows, blocks)


def _evidence(text: Text, blocks: list[_Block], head: str) -> Evidence:
    """Where each head is as wide as an edge, the sizes may fit by chance."""
    rows, spaced = text.table.rows, text.table.spaced
    tight = all(len(block.labels) == block.n for block in blocks)
    widths = {len(rows[block.rows[0]]) for block in blocks if block.rows}
    if widths != {len(rows[blocks[0].head])} or blocks[0].head:
        return Evidence.SIZES if tight or max(widths, default=2) < 4 else Evidence.PLAIN
    for block in (each for each in blocks if not each.vertices):
        # Numbers out of their range confirm nothing, unless the head is none of them.
        named = len(blocks) == 1 < block.n and not any(c in block.labels for c in rows[0][:2])
        if not named and any(map(str.isdigit, block.labels)):
            return Evidence.NONE
    unlike, fewest = not _are_like_edges(rows, blocks), min(len(block.rows) for block in blocks)
    if tight and unlike and fewest > (2 if head == "m n" else 0 if spaced else 1):
        return Evidence.SIZES
    if head == "m n" or fewest < 2:
        return Evidence.CHANCE if tight else Evidence.NONE
    if len(blocks) == 1 and spaced and (head == "n n m" or widths == {2}):
        return Evidence.SIZES
    return Evidence.PLAIN if tight or (unlike and spaced) else Evidence.CHANCE


def _misfit(text: Text, top: int) -> Iterator[Fit]:
    """A head that is plainly one, above more or fewer edges than it declares."""
    table, rows = text.table, text.table.rows
    n, m, start = _sizes(rows, top, "n m") or _sizes(rows, top, "n / m") or (0, 0, len(rows))
    found = len(rows) - start
    wide = found and len(rows[top]) != len(rows[start])
    if not (wide or n + 1 < m < 2 * found) or not (block := _block(text, top, n, found, start)):
        return
    # As an edge, the head would lead to a lone vertex far beyond the others.
    if wide or (len(block.labels) == n > 3 and block.vertices):
        cause = "the file is cut off" if found < m else "some are no edges, or the size is wrong"
        sign = f"{table.place(start - 1)}: {m} edges seem to be declared, and {found} rows follow"
        yield declined(Evidence.CONTRAST, f"{sign}: {cause}", header=None)
        if start == 1:
            yield Fit(_NAME, Evidence.NONE, HEADED, partial(_graphs, text, [block]))


def _graphs(text: Text, blocks: list[_Block]) -> Iterator[Graph]:
    table, reading, rows, end = text.table, text.reading, text.table.rows, blocks[-1].rows.stop
    if end < len(rows) and rows[end] not in END_MARKS:
        remark(f"{table.place(end)}: the edges end above this line, so the rest is not read")
    if not reading.header and len(rows[0]) == len(rows[-1]) and _are_like_edges(rows, blocks):
        remark(f"{table.place(0)} is read as sizes; use --no-header if it is an edge")
    for block in blocks:
        require(block.n, "vertices", table.place(block.head))
        reading.account.header = table.lines[block.head]
        # With --header, the row is passed over, so the vertices are only those of the edges.
        declared = range(0) if reading.header else block.vertices
        if span := block.rows:
            yield edge_list.graph(table, table.part(span.start, span.stop), reading, declared)
        else:
            yield Edges(reading).graph([*map(str, block.vertices)])
