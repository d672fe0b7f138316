"""Adjacency matrices, with or without labels along their sides. A text may hold several."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from eulertrace.formats.building.matrices import (
    from_entries,
    is_symmetric_or_loopless,
    looks_like_adjacency,
)
from eulertrace.formats.building.row_numbers import counts_rows
from eulertrace.formats.layouts.fit import Evidence, Fit, Text, declined
from eulertrace.formats.limits import require
from eulertrace.formats.numbers import as_float, is_number
from eulertrace.formats.options import Reading
from eulertrace.formats.statements import comments
from eulertrace.formats.statements.column_names import is_default_header, vertex_columns
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.graph import Graph

_MOST_TITLES = 3
_MOST_COLUMNS = 30
"""A square of numbers wider than this is not taken for edges with their attributes."""


class _Square(NamedTuple):
    """``table`` holds the entries alone. ``order`` gives the vertex of each column."""

    table: Table
    labels: Sequence[Hashable]
    order: Sequence[int]
    sides: int
    """How many sides have labels."""
    default: bool = False
    """The labels are those that pandas or R gives to any table."""


def fits(text: Text) -> Iterator[Fit]:
    table, reading = text.table, text.reading
    if told := reading.account.format == "matrix":
        reading.refuse("a matrix", "columns", "labels")
    elif reading.labels:
        return

    def fit(evidence: Evidence, squares: list[_Square]) -> Fit:
        sign = f"{squares[0].table.place(0)}: this may be a matrix or an edge list"
        graphs = (_graph(square, table, reading) for square in squares)
        return Fit("an adjacency matrix", evidence, {"format": "matrix"}, lambda: graphs, sign)

    for square in _squares(table, reading):
        if told or (evidence := _evidence(square, reading)) > Evidence.NONE:
            yield fit(Evidence.SQUARE if told else evidence, [square])
            return
    wide = told or max(map(len, table.rows[:1000])) > 2
    for pieces, apart in ((_between_gaps(table), True), (_stacked(table), False)) if wide else ():
        found, odd = _several(pieces, apart, told, reading)
        if odd and apart and any(len(each.labels) > 3 for each in found):
            cause = "a matrix stands above, but these rows are not one: the file is cut off"
            yield declined(Evidence.SQUARE, f"{odd.place(0)}: {cause}, or a row is missing")
            return
        if not odd and len(found) > 1 and (told or any(len(each.labels) > 2 for each in found)):
            yield fit(Evidence.SQUARE, found)
            return
    if flaw := _flaw(table, told):
        yield declined(Evidence.SECTIONS, flaw)


def _flaw(table: Table, told: bool) -> str | None:
    """A matrix that has lost or gained a row or a column would pass for an edge list."""
    rows, first, body = table.rows, table.rows[0], table.rows[1:]
    if told:
        at = next((at for at, row in enumerate(rows) if len(row) != len(rows)), 0)
        cause = f"{table.place(at)}: {len(rows[at])} cells in one of {len(rows)} rows"
        return f"{cause}; an adjacency matrix is square, with the same labels on both sides"
    if len(body) < 2 or len(body[-1]) < 3 or vertex_columns(first):
        return None
    across = {cell.casefold() for cell in first if cell and not is_number(cell)}
    if len(across) > 2 and not first[0] and len(across & {row[0].casefold() for row in body}) > 2:
        return f"{table.place(0)}: the labels above and beside this matrix differ"
    if all(cell in ("0", "1") for row in body for cell in row[len(row) > 3 :]):
        cause = "a table of zeros and ones that is not square is no adjacency matrix"
        return f"{table.place(0)}: {cause}"
    return None


def _graph(square: _Square, whole: Table, reading: Reading) -> Graph:
    table, top = square.table, zip(whole.lines[:_MOST_TITLES], whole.rows, strict=False)
    notes = [*whole.comments, *((at, " ".join(row)) for at, row in top if at < table.lines[0])]
    ends, cells = [], []
    for u, row in enumerate(table.rows):
        for v, cell in zip(square.order, row, strict=False):
            if cell and cell != "0":
                ends.append((u, v))
                cells.append(cell)
        require(len(ends) // 2, "edges", table.place(u))
    # Fractions are weights, once it is sure that the square is a graph's.
    sure = square.sides == 2 or any(" weighted" in text.lower() for _, text in notes[:20])
    values = {as_float(cell) for cell in set(cells) if sure and is_number(cell)}
    reading.account.format = "matrix"
    return from_entries(
        square.labels,
        ends,
        cells,
        lambda at: table.place(ends[at][0]),
        reading,
        stated=comments.direction(notes, reading),
        valued=any(value % 1 for value in values) and min(values) >= 0,
        commas=table.delimiter == ";",
    )


def _squares(table: Table, reading: Reading) -> Iterator[_Square]:
    """Each way in which the table has the shape of a matrix."""
    for top, row in enumerate(table.rows[: _MOST_TITLES + 1]):
        if len(row) + 1 >= len(table.rows) - top >= len(row) - 1:
            yield from _labellings(table.below(top), reading.header)
        # Only a title or the sizes are passed over, never an edge list's header or a row of data.
        data = len(row) > 1 and is_number(row[-1]) and row[0] != str(len(table.rows) - top - 1)
        if data or len(row) >= len(table.rows[-1]) or vertex_columns(row) or is_default_header(row):
            break


def _labellings(table: Table, header: bool | None) -> Iterator[_Square]:
    rows, n = table.rows, len(table.rows) - 1
    if header is not False and n and len(rows[0]) in (n, n + 1):
        across, down, body = rows[0][-n:], [row[0] for row in rows[1:]], table.below(1)
        default = is_default_header(across) and counts_rows(down)
        across = tuple(down) if default else across
        index = {label: at for at, label in enumerate(down)}
        # A bare matrix can have the same numbers down and across, but seldom all different.
        cornered = len(rows[0]) == n or not is_number(rows[0][0]) or header
        widths = set(map(len, body.rows))
        # Empty cells are zeros, which only a delimiter can hold in their place.
        sparse = max(widths) <= n + 1 == len(rows[0]) and not table.spaced
        same_labels = len(index) == n and index.keys() == set(across)
        if cornered and same_labels and (widths == {n + 1} or sparse):
            yield _Square(_unlabelled(body), down, [index[label] for label in across], 2, default)
        if widths == {n} == {len(rows[0])} and len(set(across) - {""}) == n:
            yield _Square(body, across, range(n), 1)
    n += 1
    if not header and all(len(row) == n for row in rows):
        yield _Square(table, range(n), range(n), 0)
    elif not header and all(len(row) == n + 1 for row in rows):
        down, body = [row[0] for row in rows], _unlabelled(table)
        numbered = n > 2 and counts_rows(down) and is_symmetric_or_loopless(body.rows)
        if numbered or (len(set(down)) == n and not any(map(is_number, down))):
            yield _Square(body, down, range(n), 1)


def _unlabelled(table: Table) -> Table:
    return replace(table, rows=[row[1:] for row in table.rows])


def _numbers(rows: Sequence[Row]) -> list[tuple[float, ...]] | None:
    cells = set(chain.from_iterable(rows))
    if not all(map(is_number, cells - {""})):
        return None
    value = {cell: as_float(cell or "0") for cell in cells}
    return [tuple(map(value.__getitem__, row)) for row in rows]


def _evidence(square: _Square, reading: Reading) -> Evidence:
    rows, n, sides = square.table.rows, len(square.labels), square.sides
    # pandas and R label two or three edges in the same way as a matrix.
    if sides == 2 and n > 2 + square.default:
        return Evidence.SQUARE
    if n < 2 or not (numbers := _numbers(rows)):
        return Evidence.NONE
    blanks = any(len(row) < n or "" in row for row in rows)
    if sides == 2 and (blanks or not square.default):
        return Evidence.SQUARE
    if blanks or (sides == 1 and (n == 2 or vertex_columns(list(map(str, square.labels))))):
        return Evidence.NONE
    adjacency, shaped = looks_like_adjacency(numbers), is_symmetric_or_loopless(rows)
    if square.default and n == 2:
        return Evidence.SQUARE if adjacency and numbers[0][1] > 1 else Evidence.NAMES
    if square.default:
        sure = adjacency or (shaped and any(row[0] == row[1] for row in rows))
        return Evidence.SQUARE if sure else Evidence.NAMES
    if n == 2:
        (a, b), (c, d) = numbers
        alike = b == c != 0 and a == d and (a == 0 or a == b == 1)
        return Evidence.PLAIN if alike else Evidence.CHANCE if b == c else Evidence.NONE
    unit_weights = n == 3 and not sides and all(row[2] == 1 for row in numbers)
    fractions = [any(row[at] % 1 for row in numbers) for at in range(n)]
    if (adjacency and not unit_weights) or (shaped and (n > 3 or any(fractions[:2]))):
        return Evidence.SQUARE
    if n > _MOST_COLUMNS:
        return Evidence.SIZES
    if numbers == list(zip(*numbers, strict=True)):
        return Evidence.CONTRAST if sides else Evidence.PLAIN
    # A weighted triangle is a square too: its first two columns hold each vertex twice.
    twice = set(Counter(cell for row in rows for cell in row[:2]).values()) == {2}
    triangle = twice and not shaped and all(u != v for u, v, *_ in rows)
    weighted = not any(fractions[:2]) if any(fractions) else triangle
    told = reading.weight is not None or reading.copies is not None
    return Evidence.NONE if sides or told or weighted else Evidence.PLAIN


def _several(
    pieces: Iterator[Table], apart: bool, told: bool, reading: Reading
) -> tuple[list[_Square], Table | None]:
    """The matrices up to the first piece that is none. ``apart``: gaps show where each ends."""
    found: list[_Square] = []
    for piece in pieces:
        numeric = (each for each in _squares(piece, reading) if _numbers(each.table.rows))
        square = next(numeric, None)
        if square and (told or square.sides == 2 or _is_plausible(square.table.rows, piece, apart)):
            found.append(square)
        elif not (apart and len(piece.rows) == 1 and not is_number(piece.rows[0][0])):  # a title
            return found, piece
    return found, None


def _is_plausible(rows: Sequence[Row], piece: Table, apart: bool) -> bool:
    numbers = _numbers(rows) or []
    # An incidence matrix, or a list of weighted edges, can be cut into squares too.
    if not apart and len(rows) == len(piece.rows):
        loopless = not any(row[at] for at, row in enumerate(numbers))
        return loopless and numbers == list(zip(*numbers, strict=True))
    if len(rows) == 3:
        return looks_like_adjacency(numbers) and not all(row[2] == 1 for row in numbers)
    return looks_like_adjacency(numbers) or is_symmetric_or_loopless(rows)


def _between_gaps(table: Table) -> Iterator[Table]:
    """Blank lines and comments leave gaps between the rows' line numbers."""
    lines, start = table.lines, 0
    for at in range(1, len(lines) + 1) if lines[-1] - lines[0] >= len(lines) else ():
        if at == len(lines) or lines[at] > lines[at - 1] + 1:
            yield table.part(start, at)
            start = at


def _stacked(table: Table) -> Iterator[Table]:
    """With no gaps, a matrix has as many rows as its first has cells. A title may precede it."""
    rows = table.rows
    start = int(len(rows) > 2 and len(rows[0]) == len(rows[1]) == 1)  # the number of matrices
    while start < len(rows):
        row, below = rows[start], rows[min(start + 1, len(rows) - 1)]
        titled = start + 1 < len(rows) and (row == (str(len(below)),) or not is_number(row[0]))
        stop = start + titled + len(rows[start + titled])
        yield table.part(start, stop)
        start = stop
