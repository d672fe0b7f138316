"""From text to rows of cells, with comments and empty rows set aside."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from sys import intern
from typing import TYPE_CHECKING

from eulertrace.errors import InputError
from eulertrace.formats.limits import LIMITS, require
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Reading
from eulertrace.formats.statements.comments import Comment, konect_banner
from eulertrace.formats.tables.bulk import cells_in
from eulertrace.formats.tables.cells import BLANKS, find_delimiter, splitter, uncommented
from eulertrace.formats.tables.lines import COMMENT_MARKS, Line, Lines
from eulertrace.formats.tables.stored import StoredRows, stored

if TYPE_CHECKING:
    from eulertrace._native.bulk_tables import RowStore

Row = tuple[str, ...]

SAMPLE = 200
_LONG = 1000
"""From this many rows on, the kernel saves more time than it takes to load."""
_PRINTED_ROW = r"\s*+(?:[A-Za-z]\w*+ ?= ?)?[\[{]*+([\d\s.,eE+-]*+)[\]}]*+[;,]?\s*+"
_SPREADSHEET_ERROR = r"#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|SPILL|VALUE)!)"
_KERNEL_DELIMITERS = (BLANKS, "\t", ",", ";", "|")


@dataclass
class Table:
    """Rows without their empty last cells, and the line on which each starts."""

    delimiter: str
    rows: Sequence[Row] = field(default_factory=list)
    lines: "array[int]" = field(default_factory=lambda: array("q"))
    comments: list[Comment] = field(default_factory=list)
    names: Row = ()
    """Those of the columns, once a header is found."""
    opening: str = ""
    """The first row as it is written."""
    marked: dict[str, int] = field(default_factory=dict)
    """The first words of comments, if they could be labels such as #5, and their lines."""

    @property
    def spaced(self) -> bool:
        return self.delimiter.startswith(" ")

    def place(self, row: int) -> str:
        return f"line {self.lines[row]}"

    def shown(self, row: int) -> str:
        return f"{self.delimiter.join(self.rows[row][:20])!r:.60}"

    def title(self, column: int) -> str:
        return cells_in([self.names], column)[0] or f"column {column + 1}"

    def below(self, row: int) -> "Table":
        """The table from this row down."""
        return self.part(row, len(self.rows))

    def part(self, start: int, stop: int) -> "Table":
        return replace(self, rows=self.rows[start:stop], lines=self.lines[start:stop])


def read_table(blocks: Iterable[str], reading: Reading) -> Table:
    table = read_rows(blocks, reading)
    if not table.rows:
        raise InputError("the input has no rows, only comments or empty cells")
    refuse_spreadsheet_errors(table)
    return table


def refuse_spreadsheet_errors(table: Table) -> None:
    """A row that starts with one would pass for a comment, and be lost."""
    for label, line in table.marked.items():
        if re.fullmatch(_SPREADSHEET_ERROR, label):
            raise InputError(f"line {line}: expected a vertex, got a spreadsheet's {label}")


def read_rows(blocks: Iterable[str], reading: Reading) -> Table:
    """A table that may be empty."""
    lines = Lines(blocks)
    head: list[Line] = []
    sample: list[str] = []
    delimiter = reading.separator or {"tsv": "\t", "metis": BLANKS}.get(reading.format or "")
    for number, text in lines:
        if not head and (stated := re.fullmatch(r'"?sep=(.)"?[,; \t]*', text)):  # Excel's hint
            delimiter = delimiter or stated[1]
            continue
        head.append((number, text))
        if not text.lstrip().startswith(COMMENT_MARKS):
            sample.append(text[:20_000])
        if len(sample) == SAMPLE or len(head) == 500 * SAMPLE:
            break
    # KONECT mixes tabs with spaces.
    if konect_banner(head[:20]) and not any("," in text or ";" in text for text in sample):
        delimiter = delimiter or BLANKS
    # A pair in brackets on each line, as Python prints edges.
    if sample and all(_unbracketed(text) != text for text in sample):
        return _split(((i, _unbracketed(text)) for i, text in chain(head, lines)), delimiter or ",")
    if not delimiter and _is_printed_array(sample):
        return _split(((i, _bare_numbers(text)) for i, text in chain(head, lines)), BLANKS)
    return _split(iter(head), delimiter or find_delimiter(sample), lines)


def as_printed(sample: list[str]) -> bool:
    """Whether each line is one row, in brackets that ``read_rows`` passes over."""
    return all(_unbracketed(text) != text for text in sample) or _is_printed_array(sample)


def _unbracketed(text: str) -> str:
    match = re.fullmatch(r"\s*+[(\[{]([^()\[\]{}]++)[)\]}][\s,]*+", text)
    return match[1] if match and "," in match[1] else text


def _is_printed_array(sample: list[str]) -> bool:
    """Whether the lines are numbers in the brackets of NumPy, Sage, MATLAB or Mathematica."""
    marked = any(text.rstrip().endswith(("]", "}", ";", "],", "},")) for text in sample)
    if not marked or any("=" in text for text in sample[1:]):
        return False
    # Beside blanks between the numbers, a comma is a decimal one.
    mixed = any(re.search(r"\d,\d", text) and re.search(r"\d\s+\d", text) for text in sample)
    return not mixed and all(re.fullmatch(_PRINTED_ROW, text) for text in sample)


def _bare_numbers(text: str) -> str:
    match = re.fullmatch(_PRINTED_ROW, text)
    return match[1].replace(",", " ") if match else text


def _split(lines: Iterator[Line], delimiter: str, rest: Lines | None = None) -> Table:
    """In a long table the kernel is offered the ``rest``, and takes the lines that are plain."""
    table = Table(delimiter)
    split, spaced = splitter(delimiter), table.spaced
    rows: list[Row] | RowStore = []
    hashed: list[int] = []
    size = 0
    most_rows, most_cells = LIMITS["edges"] + SAMPLE, LIMITS["cells"]

    def take(block: bytes, at: int, number: int) -> tuple[int, int]:
        nonlocal rows, size
        if isinstance(rows, list):
            if len(rows) < _LONG:
                return at, number
            rows = stored(rows, delimiter)
        at, number, cells, numbers = rows.take(block, at, number, most_rows, most_cells)
        size += cells
        table.lines.frombytes(numbers)
        return at, number

    left = rest.left_by(take if delimiter in _KERNEL_DELIMITERS else None) if rest else ()
    for number, text in chain(lines, left):
        if text.lstrip().startswith(COMMENT_MARKS):
            _note_comment(table, text.strip(), number)
            continue
        cells = split(text)
        if cells is None:
            cells = _continued(text, number, chain(lines, rest or ()), delimiter)
        if "#" in text or "//" in text:
            if spaced:
                cells = cells if '"#' in text else uncommented(cells)
            elif re.search(r"\s#", text) and '"' not in text.partition("#")[0]:
                hashed.append(len(rows))
        if cells:
            if not rows:
                table.opening = text
            # A label is stored once, however many rows hold it.
            rows.append(tuple(map(intern, cells)))
            table.lines.append(number)
            size += len(cells)
            if size > most_cells or len(rows) > most_rows:
                require(size, "cells", f"line {number}")
                require(len(rows), "edges", f"line {number}")
    table.rows = rows if isinstance(rows, list) else StoredRows(rows, range(len(rows)))
    if hashed:
        table.rows = _cut_comments(list(table.rows), hashed)
    return table


def _note_comment(table: Table, text: str, number: int) -> None:
    if len(table.comments) < LIMITS["vertices"]:
        table.comments.append((number, text))
    first = text.split(None if table.spaced else table.delimiter, 1)[0].strip()
    if first != text and len(table.marked) < LIMITS["vertices"]:
        table.marked.setdefault(first, number)


def _continued(text: str, number: int, lines: Iterator[Line], delimiter: str) -> list[str]:
    """A quoted cell in CSV may run over several lines."""
    if delimiter != BLANKS and text.count('"') % 2:
        parts = [text]
        for _, more in lines:
            parts.append(more)
            if more.count('"') % 2:
                break
        if cells := splitter(delimiter)("\n".join(parts)):
            return cells
    raise InputError(f"line {number}: a quotation mark is not closed at the end of its cell")


def _cut_comments(rows: list[Row], hashed: list[int]) -> list[Row]:
    """In "a,b # note" the # opens a comment, and in "a,Gate #2" it is part of a label."""
    cells = set(chain.from_iterable(rows))
    firsts = {row[0] for row in rows}
    for at in hashed:
        row = rows[at]
        for column in range(1, len(row)):
            before, *comment = re.split(r"(?:^|\s)#(?!\d)", row[column], maxsplit=1)
            before = before.rstrip()
            known = before in cells or is_number(before) if before else column > 1
            if comment and known and row[column] not in firsts:
                rows[at] = (*row[:column], before) if before else row[:column]
                break
    return rows
