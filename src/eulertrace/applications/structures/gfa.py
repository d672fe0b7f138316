"""Reads GFA 1: its segments, their depths, and its links."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from eulertrace.applications.structures.assembly import Assembly, Link, Segment, in_words
from eulertrace.errors import InputError
from eulertrace.formats.options import remark
from eulertrace.formats.text.decoding import Path, naming, read_lines

DEPTH_TAGS = ("DP", "dp", "SC", "ll", "rd")
TOTAL_TAGS = ("KC", "RC", "FC")
"""These are depths once they are divided by the length."""

# Headers, paths, walks, and the layout of reads by hifiasm and miniasm, say nothing of links.
_SILENT = "HPWAax"
_NOT_LINKS = {"J": "jumps", "C": "containments"}
_GFA_2 = "this is GFA 2, and only GFA 1 is read"
_TAG = re.compile(r"[A-Za-z][A-Za-z0-9]:[AifZJHB]:")
_NUMBER = re.compile(r"\+?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_CIGAR = re.compile(r"\*|(?:[0-9]{1,12}[MIDNSHPX=])+")
_LONGEST = 1e18


def read_gfa(path: Path, encoding: str | None) -> Assembly:
    with naming(path):
        return _Reader().read(read_lines(path, encoding=encoding))


class _Reader:
    def __init__(self) -> None:
        self._segments: list[Segment] = []
        self._index: dict[str, int] = {}
        # Links may come before their segments, so they are kept as text until the end.
        self._links: list[tuple[list[str], int]] = []
        self._ignored: dict[str, int] = {}
        self._depth_tags: dict[str, int] = {}

    def read(self, lines: Iterable[str]) -> Assembly:
        for number, raw in enumerate(lines, 1):
            line = raw.strip()
            if not line or line[0] == "#":
                continue
            cells = [cell.strip() for cell in line.split("\t")] if "\t" in line else line.split()
            try:
                self._take(cells, number)
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None
        if not self._segments:
            raise InputError("there is no segment (S line), so this is no assembly graph in GFA 1")
        links = [self._link(*each) for each in self._links]
        for kind, number in self._ignored.items():
            what = _NOT_LINKS.get(kind, "lines of this unknown type")
            remark(f"line {number}: {what} ({kind}) are ignored; only L lines are links")
        if len(self._depth_tags) > 1:
            tags = in_words(f"{tag} (line {number})" for tag, number in self._depth_tags.items())
            remark(f"depths come from several tags, whose scales may differ: {tags}")
        return Assembly(self._segments, links)

    def _take(self, cells: list[str], number: int) -> None:
        kind = cells[0]
        if kind == "S":
            self._segment(cells, number)
        elif kind == "L":
            self._links.append((_link_cells(cells), number))
        elif kind in ("E", "F", "G", "O", "U") or (
            kind == "H" and any(cell.startswith("VN:Z:2") for cell in cells)
        ):
            raise InputError(_GFA_2)
        elif not re.fullmatch(r"[A-Za-km-rt-z]", kind):
            raise InputError(_what_else(" ".join(cells)[:10_000]))
        elif kind not in _SILENT:
            self._ignored.setdefault(kind, number)

    def _segment(self, cells: list[str], number: int) -> None:
        if len(cells) < 3 or not cells[1]:
            raise InputError("a segment needs a name, and a sequence or *")
        name, sequence = cells[1:3]
        if sequence.isdigit() and len(cells) > 3 and not _TAG.match(cells[3]):
            raise InputError(_GFA_2)
        if name in self._index:
            first = self._segments[self._index[name]].line
            raise InputError(f"the segment {name!r:.60} is already on line {first}")
        if sequence != "*" and re.search(r"[^A-Za-z=.]", sequence):
            raise InputError(f"expected a sequence of letters, or *, got {sequence[:40]!r}")
        tags = _numeric_tags(cells[3:])
        length = None if sequence == "*" else len(sequence)
        if "LN" in tags:
            stated = int(_number("LN", tags))
            if length not in (None, stated):
                raise InputError(f"LN says {stated}, but the sequence has {length} letters")
            length = stated
        self._index[name] = len(self._segments)
        depth = self._depth(tags, length, number)
        self._segments.append(
            Segment(name, None if sequence == "*" else sequence, length, depth, number)
        )

    def _depth(self, tags: dict[str, str], length: int | None, number: int) -> float | None:
        for tag in (*DEPTH_TAGS, *(TOTAL_TAGS if length else ())):
            if tag in tags:
                self._depth_tags.setdefault(tag, number)
                return _number(tag, tags) / (length if length and tag in TOTAL_TAGS else 1)
        return None

    def _link(self, cells: list[str], number: int) -> Link:
        darts = []
        for name, sign in (cells[0:2], cells[2:4]):
            if name not in self._index:
                raise InputError(f"line {number}: the link names {name!r:.60}, which has no S line")
            darts.append(2 * self._index[name] + (sign == "-"))
        return Link(darts[0], darts[1], cells[4], number)


def _link_cells(cells: list[str]) -> list[str]:
    if len(cells) < 5 or not {cells[2], cells[4]} <= {"+", "-"}:
        shown = " ".join(cells[1:6])
        raise InputError(f"expected a link such as 'a + b - 0M', got {shown!r:.80}")
    overlap = cells[5] if len(cells) > 5 and not _TAG.match(cells[5]) else "*"
    if not _CIGAR.fullmatch(overlap := overlap or "*"):
        raise InputError(f"expected an overlap such as 55M, or *, got {overlap!r:.40}")
    # Two lines that have run together would lose a link.
    _numeric_tags(cells[6:])
    return [*cells[1:5], overlap]


def _numeric_tags(cells: list[str]) -> dict[str, str]:
    tags: dict[str, str] = {}
    for cell in filter(None, cells):
        if cell[0] == "#":
            break
        if not re.match(r"\w+:\w:", cell):
            raise InputError(f"expected a tag such as DP:f:12.5, got {cell[:40]!r}")
        name, kind, value = cell.split(":", 2)
        if kind in "if" and tags.setdefault(name, value) != value:
            raise InputError(f"the tag {name!r:.20} has two values")
    return tags


def _number(tag: str, tags: dict[str, str]) -> float:
    value = float(tags[tag]) if _NUMBER.fullmatch(tags[tag]) else math.inf
    if value > _LONGEST:
        raise InputError(f"{tag}: expected a number from 0 to {_LONGEST:g}, got {tags[tag]!r:.40}")
    return value


def _what_else(line: str) -> str:
    if re.match(r">.*;$|#?FASTG", line):
        return "this is FASTG, and only GFA 1 is read; give the assembler's .gfa file"
    if line[0] in ">@":
        kind = "FASTA" if line[0] == ">" else "FASTQ or SAM"
        return f"this is {kind}, which has no links; give the assembler's .gfa file"
    return f"expected a line of GFA 1, which starts with S, L or the like, got {line[:40]!r}"
