"""Several adjacency matrices in one file, as House of Graphs and nauty write them."""

from collections.abc import Iterator
from itertools import chain

from eulertrace.errors import InputError
from eulertrace.formats.building.matrices import looks_like_adjacency
from eulertrace.formats.numbers import as_float, is_number
from eulertrace.formats.options import Reading
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.formats.tables.square import Square, squares


def find(table: Table, reading: Reading) -> list[Square]:
    """The matrices, or none if the table is something else."""
    stated = reading.format == "matrix"
    if not stated and max(map(len, table.rows[:1000])) < 3:
        return []
    for pieces, apart in ((_between_gaps(table), True), (_stacked(table), False)):
        found = _matrices(pieces, apart, reading)
        if len(found) > 1 and (stated or any(len(each.labels) > 2 for each in found)):
            return found
    return []


def _matrices(pieces: Iterator[Table], apart: bool, reading: Reading) -> list[Square]:
    """``apart``: gaps show where each piece ends."""
    found: list[Square] = []
    for piece in pieces:
        square = next(filter(_is_numeric, squares(piece, reading)), None)
        if square and (reading.format == "matrix" or _is_plausible(square, piece, apart)):
            found.append(square)
        elif apart and len(piece.rows) == 1 and not is_number(piece.rows[0][0]):
            continue  # a title
        elif apart and any(len(each.labels) > 3 for each in found):
            raise InputError(
                f"{piece.place(0)}: a matrix stands above, but these rows are not one:"
                " the file is cut off, or a row is missing"
            )
        else:
            return []
    return found


def _between_gaps(table: Table) -> Iterator[Table]:
    """Blank lines and comments leave gaps between the rows' line numbers."""
    lines, start = table.lines, 0
    if lines[-1] - lines[0] < len(lines):
        return
    for at in range(1, len(lines) + 1):
        if at == len(lines) or lines[at] > lines[at - 1] + 1:
            yield table.part(start, at)
            start = at


def _stacked(table: Table) -> Iterator[Table]:
    """With no gaps, a matrix has as many rows as its first has cells. A title may precede it."""
    rows, start = table.rows, 0
    while start < len(rows):
        titled = start + 1 < len(rows) and _is_title(rows[start], rows[start + 1])
        stop = start + titled + len(rows[start + titled])
        yield table.part(start, stop)
        start = stop


def _is_title(row: Row, below: Row) -> bool:
    return row == (str(len(below)),) or not is_number(row[0])


def _is_numeric(square: Square) -> bool:
    return all(map(is_number, set(chain.from_iterable(square.table.rows)) - {""}))


def _is_plausible(square: Square, piece: Table, apart: bool) -> bool:
    rows = square.table.rows
    if square.sides == 2:
        return True
    values = [tuple(as_float(cell or "0") for cell in row) for row in rows]
    symmetric = values == list(zip(*values, strict=True))
    loopless = not any(row[at] for at, row in enumerate(values))
    # An incidence matrix, or a list of weighted edges, can be cut into squares too.
    if not apart and len(rows) == len(piece.rows):
        return symmetric and loopless
    if len(rows) == 3 and all(row[2] == 1 for row in values):
        return False
    return looks_like_adjacency(values) or (len(rows) != 3 and (symmetric or loopless))
