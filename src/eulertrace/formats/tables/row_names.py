"""The column of row names that pandas and R save in front of a table."""

import re
from collections.abc import Sequence

from eulertrace.errors import InputError
from eulertrace.formats.building.row_numbers import counts_rows, is_traversable
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Reading, column_number, remark
from eulertrace.formats.statements.column_names import vertex_columns
from eulertrace.formats.tables.rows import Row, Table

_SAMPLE = 1000


def is_default_header(names: Sequence[str]) -> bool:
    """Whether these are the names that pandas (0, 1) or R (V1, V2 or X1, X2) gives to columns."""
    span = range(len(names))
    return len(names) > 1 and any(
        all(names[at] == f"{prefix}{at + first}" for at in span)
        for prefix, first in (("", 0), ("V", 1), ("X", 1))
    )


def has_row_numbers(rows: Sequence[Row]) -> bool:
    """Whether numbers stand before two columns of names, as pandas saves them without a header."""
    if len(rows[0]) < 3 or is_number(rows[0][1]) or not counts_rows([row[0] for row in rows]):
        return False
    second, third = ({row[at] for row in rows if len(row) > at} for at in (1, 2))
    return not any(map(is_number, second | third)) and not second.isdisjoint(third - {""})


def index_width(names: Row | None, rows: Sequence[Row]) -> int:
    """How many columns at the front hold row names, by their empty or telling headings."""
    width = 0
    for name in (names or ())[:-2]:
        if not re.fullmatch(r"|Unnamed: \d+(?:\.\d+)?|index|level_\d|\.\.\.1|row\.?names?", name):
            break
        width += 1
    if not width or not any(len(row) > width and row[width - 1] for row in rows[:_SAMPLE]):
        return 0
    index = {row[width - 1] for row in rows if len(row) >= width}
    # A frame may also be indexed by one of its two columns of vertices.
    vertices = not all(map(str.isdigit, index)) and any(
        row[width] in index for row in rows if len(row) > width
    )
    return 0 if vertices else width


def indexed_header(table: Table, reading: Reading) -> Row | None:
    """The first row, if it names all columns but the row names, with a name for each column."""
    first, body = table.rows[0], table.rows[1 : _SAMPLE + 1]
    if not body or len(body[0]) < 3:
        return None
    if not first[0] and all(row[0] for row in body):
        names = first[index_width(first, body) :]
        labels = {cell for row in body for cell in row}
        if names and names[0] and (is_default_header(names) or labels.isdisjoint(names)):
            return first
    # R's write.table leaves out the heading of the row names.
    if not all(first) or any(len(row) != len(first) + 1 for row in body):
        return None
    default = is_default_header(first)
    if any(map(is_number, first)) and not default:
        return None
    index = [row[0] for row in table.rows[1:]]
    quoted = table.opening.startswith(f'"{first[0]}"')
    if len(set(index)) < len(index) or not (quoted or all(map(str.isdigit, index))):
        return None
    if not default and any(cell in first for row in body for cell in row):
        return None
    known = default or bool(vertex_columns(first))
    if not (quoted or ((known or reading.header is None) and counts_rows(index))):
        return None
    numbered = reading.columns and all(map(column_number, reading.vertex_columns))
    if not (quoted or numbered):
        # Without R's quotation marks, it may as well be the last column that has no name.
        plain = is_traversable([row[:2] for row in body]) and index[0] in {row[1] for row in body}
        if plain or not known:
            raise InputError(
                f"{table.place(0)}: the header has one name too few; use --columns 2,3 if the"
                " first column holds row names, or --columns 1,2 if it holds vertices"
            )
        remark(f"{table.place(0)}: the header has one name too few: column 1 is read as row names")
    return ("", *first)
