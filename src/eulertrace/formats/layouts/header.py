"""Edges under a row that names the columns. A header taken for an edge would change the count."""

import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile

from eulertrace.formats.building.row_numbers import counts_rows, may_be_numbered
from eulertrace.formats.doubts import Doubt, use
from eulertrace.formats.layouts.fit import HEADED, Evidence, Fit, Text, declined
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Reading, column_number, remark
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.statements.column_names import is_default_header, vertex_columns
from eulertrace.formats.tables import edge_list
from eulertrace.formats.tables.bulk import cells_in, distinct_cells, widths_of
from eulertrace.formats.tables.cells import UNCLOSED, splitter
from eulertrace.formats.tables.columns import first_columns, index_width
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.graph import Graph

_MOST_TITLES = 20
_SAMPLE = 1000

_Found = tuple[int, Evidence, str]
"""The header's row, the evidence for it, and why it may be a header."""


def fits(text: Text) -> Iterator[Fit]:
    table, reading, rows = text.table, text.reading, text.table.rows
    if reading.header is False:
        return
    top = len(list(takewhile(lambda row: len(row) == 1, rows[: min(_MOST_TITLES, len(rows) - 1)])))
    indexed = _heads_row_names(table.below(top), reading)
    found = (top, Evidence.NAMES, "") if indexed else _named_row(table, reading)
    if not (found := found or _unknown_row(text)):
        return
    at, evidence, why = found
    row = f"{table.place(at)}: {table.shown(at)}"
    if evidence == Evidence.SECTIONS:
        sign = f"{row} looks like a header, but edges come before it; start titles with #"
        yield declined(evidence, sign, **HEADED)
    else:
        graphs = partial(_graphs, table, at, indexed or rows[at], reading)
        sign = f"{row} may be a header or an edge, since {why}"
        yield Fit("edges under a header", evidence, HEADED, graphs, sign)


def commented_names(table: Table, reading: Reading) -> Row:
    """NumPy and SNAP write the header as the last comment above the rows."""
    for text in [text for line, text in table.comments if line < table.lines[0]][-1:]:
        for line in (text.lstrip("#%/ "), text):
            names = tuple(splitter(table.delimiter)(line) or ())
            if len(names) == len(table.rows[0]) and _named_columns(names, reading):
                return names
    return ()


def _named_columns(row: Row, reading: Reading) -> Sequence[int]:
    """Where a row has the names that the user gave, or else a known pair of names."""
    given = [plain(str(name)) for name in reading.vertex_columns if column_number(name) is None]
    if not given:
        return next(iter(vertex_columns(row)), ())
    names = [plain(cell) for cell in row]
    return [names.index(name) for name in given] if set(given) <= set(names) else ()


def _graphs(table: Table, at: int, names: Row, reading: Reading) -> Iterator[Graph]:
    written, body = table.rows[at], table.below(at + 1)
    if written in body.rows and not all(map(is_number, written)) and not reading.header:
        # Joined files repeat their header.
        kept = [place for place, row in enumerate(body.rows) if row != written]
        lines = array("q", [body.lines[place] for place in kept])
        body = replace(body, rows=[body.rows[place] for place in kept], lines=lines)
    if not body.rows:
        cause = f"{table.place(at)}: no edges follow the header"
        raise Doubt(cause, use("it is an edge", header=False))
    numbered = reading.columns and all(map(column_number, reading.vertex_columns))
    if names != written and not (numbered or _is_quoted(table)):
        # Without R's quotation marks, it may as well be the last column that has no name.
        cause, rows = f"{table.place(at)}: the header has one name too few", body.rows[:_SAMPLE]
        known = is_default_header(written) or vertex_columns(written)
        if not known or (rows[0][0] in cells_in(rows, 1) and not may_be_numbered(rows)):
            row_names = use("the first column holds row names", columns="2,3")
            raise Doubt(cause, row_names, use("it holds vertices", columns="1,2"))
        remark(f"{cause}: column 1 is read as row names")
    reading.account.header = table.lines[at]
    yield edge_list.graph(table, replace(body, names=names), reading)


def _is_quoted(table: Table) -> bool:
    return table.opening.startswith(f'"{table.rows[0][0]}"')


def _heads_row_names(table: Table, reading: Reading) -> Row | None:
    """A name for each column, if the first row names all but the row names of pandas or R."""
    first, body = table.rows[0], table.rows[1 : _SAMPLE + 1]
    if not body or len(body[0]) < 3:
        return None
    if not first[0] and all(row[0] for row in body):
        names = first[index_width(first, body) :]
        strangers = not any(cell in names for row in body for cell in row)
        return first if names and names[0] and (is_default_header(names) or strangers) else None
    # R's write.table leaves out the heading of the row names.
    if not all(first) or any(len(row) != len(first) + 1 for row in body):
        return None
    default, index = is_default_header(first), cells_in(table.rows[1:], 0)
    if not default and any(is_number(name) or any(name in row for row in body) for name in first):
        return None
    meant = default or vertex_columns(first) or reading.header is None
    numbered = len(set(index)) == len(index) if _is_quoted(table) else meant and counts_rows(index)
    return ("", *first) if numbered else None


def _named_row(table: Table, reading: Reading) -> _Found | None:
    rows = table.rows
    found = [at for at, row in enumerate(rows[:_MOST_TITLES]) if _named_columns(row, reading)]
    # Between blanks, a title such as "Roads from A to B" has both names but not the width.
    if table.spaced:
        found = [at for at in found if len(rows[at]) == len(rows[-1])] or found
    if not found:
        return None
    at = found[0]
    names, columns, below = rows[at], _named_columns(rows[at], reading), rows[at + 1 :]
    if names in below:
        below = [row for row in below if row != names]
    labels, above = distinct_cells(below, columns), distinct_cells(rows[:at], columns)
    recurring = sum(name in labels or name in above for name in {names[each] for each in columns})
    # Letters such as u and v name vertices as often as columns.
    contrast = _heads_numbers(names, below)
    short = not contrast and min(len(names[column]) for column in columns) == 1
    told = reading.header or any(column_number(name) is None for name in reading.vertex_columns)
    doubtful = not (contrast or told) and (recurring == len(columns) or (recurring and short))
    if doubtful and (at or any(map(is_number, names))):
        return None
    for row in rows[:at]:
        shared = [row[column] for column in columns if column < len(row) and row[column] in labels]
        alike = _filled(row) == _filled(names) and (short or not all(map(is_number, shared)))
        if len(shared) == len(columns) or (alike and not told):
            return at, Evidence.SECTIONS, ""
    return at, Evidence.PLAIN if doubtful else Evidence.NAMES, "its names are also vertices"


def _unknown_row(text: Text) -> _Found | None:
    """A header that is known only by how it differs from the rows below it."""
    table, reading, rows = text.table, text.reading, text.table.rows
    width = Counter(map(_filled, rows[-_SAMPLE:][::-1])).most_common(1)[0][0]
    # Titles above it have another width.
    at = next((at for at, row in enumerate(rows[:_MOST_TITLES]) if _filled(row) == width), 0)
    widest = not table.spaced and _filled(rows[0]) == max(widths_of(rows))
    if at and (widest or is_number(rows[0][-1])) and _filled(rows[0]) > 1:
        at = 0
    first, below = rows[at], rows[at + 1 :]
    columns = text.numbered_columns or _named_columns(commented_names(table, reading), reading)
    columns = columns or first_columns(rows if counts_rows(cells_in(rows[:9], 0)) else below)
    names = [first[column] for column in columns if column < len(first)]
    labels = distinct_cells(below, columns)
    strangers = bool(below) and not any(name in labels for name in names)
    asked = {plain(str(name)) for name in (reading.weight, reading.copies) if name is not None}
    default = is_default_header(first)
    # R's V1 and V2 are no header among vertices such as V3.
    namesakes = (label for label in labels if re.fullmatch(rf"{first[0][0]}\d+", label))
    by_r = default and first[0] != "0" and not any(namesakes)
    named = any(plain(cell) in asked and not is_number(cell) for cell in first)
    if strangers and (reading.header or named or by_r or _heads_numbers(first, below)):
        return at, Evidence.CONTRAST, "it has text above numbers"
    if not at and len(names) > 1 and not re.match(UNCLOSED, names[0]):
        if strangers and not (all(map(is_number, names)) and any(map(is_number, labels))):
            return 0, Evidence.PLAIN, "its names occur in no other row"
        if _heads_numbers(first[2:], [row[2:] for row in below[:_SAMPLE]]):
            return 0, Evidence.PLAIN, "it has text above a column of numbers"
        if default and first[0] == "0" and not table.spaced and _stands_out(below, columns):
            return 0, Evidence.CHANCE, "it is the header that pandas writes"
    odd = _filled(rows[0]) != width and len(rows[1]) == len(rows[-1]) > 1
    return (0, Evidence.NONE, "") if reading.header or odd else None


def _stands_out(below: Sequence[Row], columns: Sequence[int]) -> bool:
    """Whether an edge 0,1 above these would be the only repeat, or give both ends odd degrees."""
    sources, targets = (cells_in(below, at) for at in columns)
    if sources and not any((sources.count(v) + targets.count(v)) % 2 for v in "01"):
        return True
    repeated = ("0", "1") in zip(sources, targets, strict=True)
    return repeated and len(set(zip(sources, targets, strict=True))) == len(sources) > 1


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _heads_numbers(first: Row, below: Sequence[Row]) -> bool:
    """Whether a row of text stands above a column of numbers."""
    columns = (cells_in(below[:_SAMPLE], at) for at, name in enumerate(first[:100]) if name)
    worded = bool(below) and not any(map(is_number, first))
    return worded and any(all(map(is_number, cells)) for cells in columns)
