"""Finds the header of an edge list. A header taken for an edge would change the count."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import takewhile

from eulertrace.errors import InputError
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Reading, column_number, remark
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.statements.column_names import vertex_columns
from eulertrace.formats.tables.bulk import distinct_cells
from eulertrace.formats.tables.cells import UNCLOSED, splitter
from eulertrace.formats.tables.row_names import (
    has_row_numbers,
    index_width,
    indexed_header,
    is_default_header,
)
from eulertrace.formats.tables.rows import Row, Table

_MOST_TITLES = 20
_SAMPLE = 1000


def split_header(table: Table, reading: Reading) -> tuple[Row | None, Table]:
    """The column names, if there are any, and the rows below them."""
    if reading.header is False:
        return None, table
    titles = takewhile(
        lambda row: len(row) == 1, table.rows[: min(_MOST_TITLES, len(table.rows) - 1)]
    )
    top = len(list(titles))
    indexed = indexed_header(table.below(top) if top else table, reading)
    at = top if indexed else _named_row(table, reading)
    if at is None:
        commented = _commented_header(table, reading)
        at = _unknown_row(table, reading, _named_columns(commented or (), reading))
        if at is None:
            return commented, table
    reading.account.header = table.lines[at]
    names, body = table.rows[at], table.below(at + 1)
    if names in body.rows and not all(map(is_number, names)) and not reading.header:
        # Joined files repeat their header.
        kept = [place for place, row in enumerate(body.rows) if row != names]
        body.lines = type(body.lines)("q", [body.lines[place] for place in kept])
        body.rows = [body.rows[place] for place in kept]
    if not body.rows:
        raise InputError(
            f"{table.place(at)}: no edges follow the header; if it is an edge, use --no-header"
        )
    return indexed or names, body


def first_columns(rows: Sequence[Row], names: Row | None = None) -> tuple[int, int]:
    """The first two columns that hold anything: a spreadsheet's table need not start in A."""
    used = {at for row in rows[:_SAMPLE] for at, cell in enumerate(row[:100]) if cell}
    used -= set(range(index_width(names, rows)))
    first, second, *_ = (*sorted(used), *range(max(used, default=-1) + 1, 103))
    return first, second


def _named_columns(row: Row, reading: Reading) -> Sequence[int]:
    """Where a row has the names that the user gave, or else a known pair of names."""
    given = [plain(str(name)) for name in reading.vertex_columns if column_number(name) is None]
    if not given:
        return next(iter(vertex_columns(row)), ())
    names = [plain(cell) for cell in row]
    return [names.index(name) for name in given] if set(given) <= set(names) else ()


def _named_row(table: Table, reading: Reading) -> int | None:
    rows = table.rows
    found = [at for at, row in enumerate(rows[:_MOST_TITLES]) if _named_columns(row, reading)]
    # Between blanks, a title such as "Roads from A to B" has both names but not the width.
    if table.spaced:
        found = [at for at in found if len(rows[at]) == len(rows[-1])] or found
    if not found:
        return None
    at = found[0]
    names, columns = rows[at], _named_columns(rows[at], reading)
    below = rows[at + 1 :]
    if names in below:
        below = [row for row in below if row != names]
    labels, above = distinct_cells(below, columns), distinct_cells(rows[:at], columns)
    recurring = sum(name in labels or name in above for name in {names[each] for each in columns})
    # Letters such as u and v name vertices as often as columns.
    short = min(len(names[column]) for column in columns) == 1
    doubtful = recurring == len(columns) or (recurring and short)
    told = reading.header or any(column_number(name) is None for name in reading.vertex_columns)
    if _heads_numbers(names, below):
        doubtful = short = False
    elif doubtful and not told and (at or any(map(is_number, names))):
        return None
    for row in rows[:at]:
        shared = [row[column] for column in columns if column < len(row) and row[column] in labels]
        alike = _filled(row) == _filled(names) and (short or not all(map(is_number, shared)))
        if len(shared) == len(columns) or (alike and not told):
            raise InputError(
                f"{table.place(at)}: {table.shown(at)} looks like a header, but edges come before"
                " it; start titles with #, or use --no-header if it is an edge"
            )
    if doubtful and not told:
        raise _ambiguous(table, at, "its names are also vertices")
    return at


def _commented_header(table: Table, reading: Reading) -> Row | None:
    """NumPy and SNAP write the header as the last comment above the rows."""
    for text in [text for line, text in table.comments if line < table.lines[0]][-1:]:
        for line in (text.lstrip("#%/ "), text):
            names = tuple(splitter(table.delimiter)(line) or ())
            if len(names) == len(table.rows[0]) and _named_columns(names, reading):
                return names
    return None


def _unknown_row(table: Table, reading: Reading, columns: Sequence[int]) -> int | None:
    """A header that is known only by how it differs from the rows below it."""
    rows = table.rows
    if len(rows) == 1:
        return 0 if reading.header else None
    width = Counter(map(_filled, rows[-_SAMPLE:][::-1])).most_common(1)[0][0]
    # Titles above it have another width.
    at = next((at for at, row in enumerate(rows[:_MOST_TITLES]) if _filled(row) == width), 0)
    if at and is_number(rows[0][-1]) and _filled(rows[0]) > 1:
        at = 0
    first, below = rows[at], rows[at + 1 :]
    numbers = [number - 1 for name in reading.vertex_columns if (number := column_number(name))]
    columns = numbers or columns or ((1, 2) if has_row_numbers(rows) else first_columns(below))
    names = [first[column] for column in columns if column < len(first)]
    labels = distinct_cells(below, columns)
    strangers = bool(below) and not any(name in labels for name in names)
    if reading.header:
        return at if strangers else 0
    asked = {plain(str(name)) for name in (reading.weight, reading.copies) if name is not None}
    if any(plain(cell) in asked and not is_number(cell) for cell in first) and strangers:
        return at
    # R's V1 and V2 are no header among vertices such as V3.
    default = strangers and is_default_header(first) and first[0] != "0"
    if default and not any(label[:1] == first[0][0] and label[1:].isdigit() for label in labels):
        return at
    if strangers and _heads_numbers(first, below):
        remark(f"{table.place(at)}: {table.shown(at)} is read as a header; see --no-header")
        return at
    if _counts_the_rest(table, first, len(below), labels):
        raise _ambiguous(table, at, "it may give the numbers of vertices and edges")
    if at or len(names) < 2:
        return None
    if strangers and re.match(UNCLOSED, names[0]):
        return None  # it is neither a header nor an edge, and is refused for its labels
    if strangers and not (all(map(is_number, names)) and any(map(is_number, labels))):
        raise _ambiguous(table, at, "its names occur in no other row")
    if _heads_numbers(first[2:], [row[2:] for row in below[:_SAMPLE]]):
        raise _ambiguous(table, at, "it has text above a column of numbers")
    return None


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _heads_numbers(first: Row, below: Sequence[Row]) -> bool:
    """Whether a row of text stands above a column of numbers."""
    if any(map(is_number, first)) or not below:
        return False
    return any(
        name and all(at < len(row) and is_number(row[at]) for row in below[:_SAMPLE])
        for at, name in enumerate(first[:100])
    )


def _counts_the_rest(table: Table, first: Row, m: int, labels: Collection[str]) -> bool:
    """Whether the first row can be "n m", as programming contests and textbooks write it."""
    # Matrix Market without its banner has "n n m".
    if len(first) not in (2, 3) or first[-2:] != (first[0], str(m)) or m < 2 or not table.spaced:
        return False
    n = column_number(first[0])
    numbers = {column_number(label) for label in labels}
    if n is None or len(labels) > n:
        return False
    if None in numbers:
        return len(labels) == n
    return max(filter(None, numbers), default=0) <= n - (0 in numbers)


def _ambiguous(table: Table, at: int, cause: str) -> InputError:
    return InputError(
        f"{table.place(at)}: {table.shown(at)} may be a header or an edge, since {cause};"
        " use --header or --no-header"
    )
