"""Tables that are adjacency matrices, with or without labels along their sides."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from eulertrace.errors import InputError
from eulertrace.formats.building.matrices import from_entries, looks_like_adjacency
from eulertrace.formats.building.row_numbers import counts_rows, is_traversable
from eulertrace.formats.limits import require
from eulertrace.formats.numbers import as_float, is_number
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements import comments
from eulertrace.formats.statements.column_names import vertex_columns
from eulertrace.formats.tables.recognition import has_a_row_per_vertex
from eulertrace.formats.tables.row_names import is_default_header
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.graph import Graph

_CHOICE = "use --format matrix or --format edgelist"
_MOST_TITLES = 3
_MOST_COLUMNS = 30
"""A square of numbers wider than this is not taken for edges with their attributes."""


class Square(NamedTuple):
    """``table`` holds the entries alone. ``order`` gives the vertex of each column."""

    table: Table
    labels: Sequence[Hashable]
    order: Sequence[int]
    sides: int
    """How many sides have labels."""
    default: bool = False
    """The labels are those that pandas or R gives to any table."""


def find(table: Table, reading: Reading) -> Square | None:
    """The one matrix that a table is, if it is one."""
    stated = reading.format == "matrix"
    return next((s for s in squares(table, reading) if stated or _is_matrix(s, reading)), None)


def is_symmetric_or_loopless(table: Table) -> bool:
    """Whether a bare square has the looks of an adjacency matrix."""
    rows = table.rows
    if any(len(row) != len(rows) for row in rows) or not all(map(is_number, rows[0])):
        return False
    return rows == list(zip(*rows, strict=True)) or all(
        _is_zero(r[at]) for at, r in enumerate(rows)
    )


def _is_zero(cell: str) -> bool:
    return is_number(cell) and not as_float(cell)


def refuse_broken_matrix(table: Table, reading: Reading) -> None:
    """A matrix that has lost or gained a row or a column would pass for an edge list."""
    if reading.format == "matrix":
        rows = table.rows
        at = next((at for at, row in enumerate(rows) if len(row) != len(rows)), 0)
        raise InputError(
            f"{table.place(at)}: {len(rows[at])} cells in one of {len(rows)} rows;"
            " an adjacency matrix is square, with the same labels on both sides"
        )
    first, body = table.rows[0], table.rows[1:]
    if len(body) < 2 or len(body[-1]) < 3 or vertex_columns(first):
        return
    across = {cell.casefold() for cell in first if cell and not is_number(cell)}
    if len(across) > 2 and not first[0] and len(across & {row[0].casefold() for row in body}) > 2:
        cause = "the labels above and beside this matrix differ"
    elif all(cell in ("0", "1") for row in body for cell in row[len(row) > 3 :]):
        cause = "a table of zeros and ones that is not square is no adjacency matrix"
    else:
        return
    raise InputError(f"{table.place(0)}: {cause}; if it lists edges, use --format edgelist")


def graph(square: Square, whole: Table, reading: Reading) -> Graph:
    table = square.table
    reading.account.format = "matrix"
    titles = [
        (line, " ".join(row))
        for line, row in zip(whole.lines[:_MOST_TITLES], whole.rows, strict=False)
        if line < table.lines[0]
    ]
    ends, cells = [], []
    for u, row in enumerate(table.rows):
        for v, cell in zip(square.order, row, strict=False):
            if cell and cell != "0":
                ends.append((u, v))
                cells.append(cell)
        require(len(ends) // 2, "edges", table.place(u))
    return from_entries(
        square.labels,
        ends,
        cells,
        lambda at: table.place(ends[at][0]),
        reading,
        stated=comments.direction([*whole.comments, *titles], reading),
        commas=table.delimiter == ";",
    )


def squares(table: Table, reading: Reading) -> Iterator[Square]:
    """Each way in which the table has the shape of a matrix."""
    for top, row in enumerate(table.rows[: _MOST_TITLES + 1]):
        if len(row) + 1 >= len(table.rows) - top >= len(row) - 1:
            yield from _layouts(table.below(top), reading.header)
        # Only a title is passed over, never an edge list's header or a row of data.
        wide = len(row) >= len(table.rows[-1]) or (len(row) > 1 and is_number(row[-1]))
        if wide or vertex_columns(row) or is_default_header(row):
            break


def _layouts(table: Table, header: bool | None) -> Iterator[Square]:
    rows = table.rows
    n = len(rows) - 1
    if header is not False and n and len(rows[0]) in (n, n + 1):
        across, down = rows[0][-n:], [row[0] for row in rows[1:]]
        default = is_default_header(across) and counts_rows(down)
        across = tuple(down) if default else across
        index = {label: at for at, label in enumerate(down)}
        body = table.below(1)
        # A bare matrix can have the same numbers down and across, but seldom all different.
        cornered = len(rows[0]) == n or not is_number(rows[0][0]) or header
        widths = set(map(len, body.rows))
        # Empty cells are zeros, which only a delimiter can hold in their place.
        sparse = max(widths) <= n + 1 == len(rows[0]) and not table.spaced
        same = len(index) == n and index.keys() == set(across)
        if cornered and same and (widths == {n + 1} or sparse):
            yield Square(_unlabelled(body), down, [index[label] for label in across], 2, default)
        if widths == {n} == {len(rows[0])} and len(set(across) - {""}) == n:
            yield Square(body, across, range(n), 1)
    n = len(rows)
    if not header and all(len(row) == n for row in rows):
        yield Square(table, range(n), range(n), 0)
    elif not header and all(len(row) == n + 1 for row in rows):
        down = [row[0] for row in rows]
        numbered = n > 2 and counts_rows(down) and is_symmetric_or_loopless(_unlabelled(table))
        if numbered or (len(set(down)) == n and not any(map(is_number, down))):
            yield Square(_unlabelled(table), down, range(n), 1)


def _unlabelled(table: Table) -> Table:
    return Table(table.delimiter, [row[1:] for row in table.rows], table.lines)


def _is_matrix(square: Square, reading: Reading) -> bool:
    rows = square.table.rows
    n = len(rows)
    cells = set(chain.from_iterable(rows))
    if square.default and n <= 3:
        return _settle_default_labels(square.table, cells)
    if square.sides == 2:
        return n > 2 or (n == 2 and all(map(is_number, cells - {""})))
    if n < 2 or not all(map(is_number, cells)):
        return False
    if square.sides and (n == 2 or vertex_columns([str(label) for label in square.labels])):
        return False
    value = {cell: as_float(cell) for cell in cells}
    numbers = [[value[cell] for cell in row] for row in rows]
    if n == 2:
        return _settle_two_rows(square.table, numbers)
    symmetric = numbers == [list(column) for column in zip(*numbers, strict=True)]
    loopless = not any(row[at] for at, row in enumerate(numbers))
    unit_weights = n == 3 and not square.sides and all(row[2] == 1 for row in numbers)
    if looks_like_adjacency(numbers) and not unit_weights:
        return True
    if (n > 3 and (symmetric or loopless)) or n > _MOST_COLUMNS:
        return True
    if not symmetric and (square.sides or _lists_edges(rows, value, reading)):
        return False
    indexed = ", or --columns 2,3 if the first column numbers the rows"
    advice = _CHOICE + indexed * counts_rows([row[0] for row in rows])
    if has_a_row_per_vertex(rows):
        advice += ", or --format adjlist if each row is a vertex and its neighbours"
    raise InputError(f"{square.table.place(0)}: this may be a matrix or an edge list; {advice}")


def _settle_default_labels(table: Table, cells: set[str]) -> bool:
    """pandas and R label two or three edges in the same way as a matrix."""
    if not all(map(is_number, cells - {""})):
        return False
    rows = table.rows
    sparse = "" in cells or any(len(row) < len(rows) for row in rows)
    if sparse:
        return True
    numbers = [[as_float(cell) for cell in row] for row in rows]
    if len(rows) == 3:
        # The weighted triangle 1 2 3, 2 3 1, 3 1 2 is symmetric too.
        edges = all(row[0] != row[1] for row in rows) and is_traversable([r[:2] for r in rows])
        if looks_like_adjacency(numbers) or (is_symmetric_or_loopless(table) and not edges):
            return True
    elif len(rows) == 2 and looks_like_adjacency(numbers) and numbers[0][1] > 1:
        remark("the two rows are read as a matrix; --format edgelist reads them as edges")
        return True
    raise InputError(f"{table.place(0)}: this may be a matrix or an edge list; {_CHOICE}")


def _lists_edges(rows: Sequence[Row], value: dict[str, float], reading: Reading) -> bool:
    """Whether a small square that is not symmetric is plainly edges with their weights."""
    if reading.weight is not None or reading.copies is not None:
        return True
    if any(number % 1 for number in value.values()):
        return not any(value[cell] % 1 for row in rows for cell in row[:2])
    degrees = Counter(cell for row in rows for cell in row[:2])
    has_diagonal = any(value[row[at]] for at, row in enumerate(rows))
    return has_diagonal and set(degrees.values()) == {2} and all(u != v for u, v, *_ in rows)


def _settle_two_rows(table: Table, numbers: list[list[float]]) -> bool:
    (a, b), (c, d) = numbers
    if b == c != 0 and a == d and (a == 0 or a == b == 1):
        raise InputError(f"{table.place(0)}: this may be a 2x2 matrix or two edges; {_CHOICE}")
    if b == c:
        remark("the two rows are read as edges; --format matrix reads them as a matrix")
    return False
