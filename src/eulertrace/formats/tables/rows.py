"""From text to rows of cells, with comments and empty rows set aside."""

import re
import unicodedata
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from sys import intern

from eulertrace.errors import InputError
from eulertrace.formats.limits import LIMITS, require
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Reading
from eulertrace.formats.statements.comments import Comment, konect_banner
from eulertrace.formats.tables.cells import BLANKS, find_delimiter, splitter, uncommented
from eulertrace.formats.text.decoding import lines_of

Row = tuple[str, ...]

_SAMPLE = 200
_COMMENT_MARKS = ("#", "%", "//")
_PRINTED_ROW = r"\s*+(?:[A-Za-z]\w*+ ?= ?)?[\[{]*+([\d\s.,eE+-]*+)[\]}]*+[;,]?\s*+"
_INVISIBLE = {0xA0: " ", 0x202F: " ", 0x200B: None, 0x200E: None, 0x200F: None, 0x2060: None}
_FULL_WIDTH_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)}
_RESPELLED = _INVISIBLE | _FULL_WIDTH_DIGITS


@dataclass
class Table:
    """Rows without their empty last cells, and the line on which each starts."""

    delimiter: str
    rows: list[Row] = field(default_factory=list)
    lines: "array[int]" = field(default_factory=lambda: array("q"))
    comments: list[Comment] = field(default_factory=list)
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

    def below(self, row: int) -> "Table":
        """The table from this row down."""
        return self.part(row, len(self.rows))

    def part(self, start: int, stop: int) -> "Table":
        return replace(self, rows=self.rows[start:stop], lines=self.lines[start:stop])


def read_table(blocks: Iterable[str], reading: Reading) -> Table:
    table = read_rows(blocks, reading)
    if not table.rows:
        raise InputError("the input has no rows, only comments or empty cells")
    return table


def read_rows(blocks: Iterable[str], reading: Reading) -> Table:
    """A table that may be empty."""
    lines = _filled_lines(blocks)
    head: list[tuple[int, str]] = []
    sample: list[str] = []
    delimiter = reading.separator or {"tsv": "\t", "metis": BLANKS}.get(reading.format or "")
    for number, text in lines:
        if not head and (stated := re.fullmatch(r'"?sep=(.)"?[,; \t]*', text)):  # Excel's hint
            delimiter = delimiter or stated[1]
            continue
        head.append((number, text))
        if not text.lstrip().startswith(_COMMENT_MARKS):
            sample.append(text[:20_000])
        if len(sample) == _SAMPLE or len(head) == 500 * _SAMPLE:
            break
    # KONECT mixes tabs with spaces.
    if konect_banner(head[:20]) and not any("," in text or ";" in text for text in sample):
        delimiter = delimiter or BLANKS
    # A pair in brackets on each line, as Python prints edges.
    if sample and all(_unbracketed(text) != text for text in sample):
        return _split(((i, _unbracketed(text)) for i, text in chain(head, lines)), delimiter or ",")
    if not delimiter and _is_printed_array(sample):
        return _split(((i, _bare_numbers(text)) for i, text in chain(head, lines)), BLANKS)
    return _split(chain(head, lines), delimiter or find_delimiter(sample))


def _filled_lines(blocks: Iterable[str]) -> Iterator[tuple[int, str]]:
    # macOS stores an accent apart from its letter, and the two spellings look the same.
    clean = (
        block if block.isascii() else unicodedata.normalize("NFC", block.translate(_RESPELLED))
        for block in blocks
    )
    for number, text in enumerate(lines_of(clean), 1):
        if text and not text.isspace() and not (text[0] in "-=|+" and _is_rule(text)):
            yield number, text


def _is_rule(text: str) -> bool:
    return not text.strip("-=|+: \t") and ("---" in text or "===" in text)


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


def _split(lines: Iterator[tuple[int, str]], delimiter: str) -> Table:
    table = Table(delimiter)
    split, spaced, rows = splitter(delimiter), table.spaced, table.rows
    hashed: list[int] = []
    size = 0
    most_rows, most_cells = LIMITS["edges"] + _SAMPLE, LIMITS["cells"]
    for number, text in lines:
        if text.lstrip().startswith(_COMMENT_MARKS):
            _note_comment(table, text.strip(), number)
            continue
        cells = split(text)
        if cells is None:
            cells = _continued(text, number, lines, delimiter)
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
    if hashed:
        _cut_comments(rows, hashed)
    return table


def _note_comment(table: Table, text: str, number: int) -> None:
    if len(table.comments) < LIMITS["vertices"]:
        table.comments.append((number, text))
    first = text.split(None if table.spaced else table.delimiter, 1)[0].strip()
    if first != text and len(table.marked) < LIMITS["vertices"]:
        table.marked.setdefault(first, number)


def _continued(
    text: str, number: int, lines: Iterator[tuple[int, str]], delimiter: str
) -> list[str]:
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


def _cut_comments(rows: list[Row], hashed: list[int]) -> None:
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
