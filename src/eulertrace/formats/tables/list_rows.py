"""The rows of an adjacency list: how they are split, and how they are told from edges."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eulertrace.errors import InputError
from eulertrace.formats.building.edges import Values
from eulertrace.formats.numbers import is_number
from eulertrace.formats.tables.cells import splitter
from eulertrace.formats.tables.lines import Line

ARROWS = ("-->", "->", "\u2192", "=>")
TITLE = re.compile(r"(?i)graph \d++(?:, order \d++)?[.:]?")
"""As nauty's showg writes it."""

_WEIGHTED = (
    r"""[(\[]['"]?(\w++)['"]?, *+([\d.]++)[)\]]|(\w++)(?::| ?\()([\d.]++)\)?"""
    r"|(?<![,\w])(\w++),([\d.]++)(?![,\w])"
)
_ITEM = r""""([^"]*+)"|'([^']*+)'(?!\w)|(\([^()]*+\)(?![^\s,;])|{})"""
_WORDS = re.compile(_ITEM.format(r"[^\s,;]++"))
_PHRASES = re.compile(_ITEM.format(r"[^\s,;][^,;\t]*+"))
_TWO_HEADS = re.compile(r"^[^:#>]*<(?:-++|=)>")
_SYNTAX = re.compile(r"->|=>|\u2192|^--$|[:=\[\]{}]|^[^(]++\(.*\)$|^\([^,]*\)$")


class Listing(NamedTuple):
    line: int
    vertex: str
    neighbours: Sequence[str]
    values: Sequence[Values] = ()
    commas: bool = False


def key_mark(lines: Sequence[str]) -> str | None:
    """What parts each vertex from its neighbours, if most rows have such a mark."""
    rows = [text for text in lines if not TITLE.fullmatch(text)]
    if any(_TWO_HEADS.search(text) for text in rows):
        return None
    marks = (*ARROWS, "--", ":")
    return next((mark for mark in marks if 2 * sum(mark in row for row in rows) > len(rows)), None)


def is_closed(rows: Sequence[Listing]) -> bool:
    """Whether each neighbour has a row of its own."""
    keys = {row.vertex for row in rows}
    return all(keys.issuperset(row.neighbours) for row in rows)


def _items(text: str, pattern: re.Pattern[str]) -> list[str]:
    return [(a or b or c).strip() for a, b, c in pattern.findall(text)]


def _uncommented(text: str) -> str:
    return re.split(r"\s#\s", text, maxsplit=1)[0] if "#" in text else text


def _split(lines: Sequence[Line], mark: str) -> Iterator[Listing]:
    parts = [_uncommented(text).partition(mark) for _, text in lines]
    # If a vertex's name has a space, only commas can part its neighbours.
    spaced = any(not key.isalnum() and len(_items(key, _WORDS)) > 1 for key, _, _ in parts)
    for (number, _), (key, _, rest) in zip(lines, parts, strict=True):
        listed = rest.strip().rstrip(";,")
        listed = listed[1:-1] if listed[:1] + listed[-1:] in ("[]", "{}") else listed
        others = _items(listed, _PHRASES if spaced else _WORDS)
        yield Listing(number, key.strip().strip("\"'"), others, (), "," in rest)


def keyed_rows(lines: Sequence[Line], mark: str) -> list[Listing]:
    rows = list(_split(lines, mark))
    keys = {row.vertex for row in rows}
    for row, (number, text) in zip(rows, lines, strict=True):
        if mark not in text or not row.vertex or _TWO_HEADS.search(text):
            raise InputError(
                f"line {number}: expected a vertex, {mark!r} and its neighbours, got {text!r:.40};"
                " if it is a title, start it with #"
            )
        for other in row.neighbours:
            joined = " " in other and keys.issuperset(other.split())
            if other not in keys and (joined or _SYNTAX.search(other)):
                raise InputError(
                    f"line {number}: {other!r:.40} is no neighbour: chains of arrows, and weights"
                    " on some neighbours only, are not read; write an edge to a line"
                )
    return rows


def plain_rows(lines: Sequence[Line], delimiter: str | None, by_networkx: bool) -> list[Listing]:
    """Rows of a vertex and its neighbours, with nothing to set the first apart."""
    if not by_networkx and all(re.match(r"\S++\s++[-=](?:\s|$)", text) for _, text in lines):
        lines = [(at, re.sub(r"\s++[-=]", "", text, count=1)) for at, text in lines]  # "a - b c"
    if delimiter:
        return _split_exactly(lines, delimiter)
    # The true delimiter leaves neighbours that all have rows of their own.
    sample = "".join(text for _, text in lines[:200])
    for each in (each for each in "\t;,| " if each in sample):
        rows = _split_exactly(lines, each)
        if any(row.neighbours for row in rows) and is_closed(rows):
            return rows
    if by_networkx:
        return _split_exactly(lines, next((each for each in " \t;,|" if each in sample), " "))
    return _split_loosely(lines)


def _split_exactly(lines: Sequence[Line], delimiter: str) -> list[Listing]:
    split = splitter(delimiter)
    cells = ((number, split(_uncommented(text)) or [text]) for number, text in lines)
    return [Listing(number, row[0], list(filter(None, row[1:]))) for number, row in cells]


def _split_loosely(lines: Sequence[Line]) -> list[Listing]:
    """Rows such as 'a b,c' and 'a,"b c"' use two delimiters."""
    texts = [re.sub(r"""["'\[\]{}]""", "", _uncommented(text)) for _, text in lines]
    phrases = [_items(text, _PHRASES) for text in texts]
    keys = {cell for row in phrases for cell in row[:1]}
    # A space parts labels, unless some label with a space is both a vertex and a neighbour.
    whole = any(" " in cell and cell in keys for row in phrases for cell in row[1:])
    cells = phrases if whole else [_items(text, _WORDS) for text in texts]
    return [Listing(at, row[0], row[1:]) for (at, _), row in zip(lines, cells, strict=True) if row]


def weighted_rows(lines: Sequence[Line]) -> list[Listing] | None:
    """Rows in which a weight follows each neighbour, as in 2:7, 2(7), (2, 7) or "2,7 3,4"."""
    rows, sure = [], False
    for number, text in lines:
        row = re.fullmatch(r"(\w++)(?: *+(?::|-+>|\u2192)|\s|$)(.*)", text)
        if not row or re.sub(_WEIGHTED, "", row[2]).strip(" \t,;[]{}"):
            return None
        found = re.findall(_WEIGHTED, row[2])
        sure = sure or len(found) > 1 or not all(each[-1] for each in found)
        pairs = [list(filter(None, each)) for each in found]
        rows.append(Listing(number, row[1], [v for v, _ in pairs], [[w] for _, w in pairs]))
    keys = {row.vertex for row in rows}
    linked = any(not keys.isdisjoint(row.neighbours) for row in rows)
    return rows if sure and linked and len(keys) == len(rows) else None


def are_keyed_lists(lines: Sequence[str]) -> bool:
    """Whether the first lines of a file are lists of neighbours, and no table of edges."""
    if (mark := key_mark(lines)) is None:
        return False
    lines = [text for text in lines if mark in text and not TITLE.fullmatch(text)]
    rows = list(_split(list(enumerate(lines)), mark))
    if any(re.search(r"[,;\t]", row.vertex) and row.vertex[0] != "(" for row in rows):
        return False
    keys = {row.vertex for row in rows}
    later = [other for row in rows for other in row.neighbours[1:]]
    linked = any(other in keys for row in rows for other in row.neighbours)
    if mark == ":":
        if all(re.search(r":(?:\s|$)", text) for text in lines):
            return linked or all(map(str.isdigit, keys))
        # Labels such as chr1:5 and 12:30 have colons too.
        single = all(text.count(":") == 1 for text in lines)
        return single and linked and bool(later) and len(keys) == len(rows)
    if any(text.count(mark) > 1 for text in lines):
        # Unless labels hold the mark, this is a chain, which the reader refuses by name.
        return any(text.split().count(mark) > 1 or len(text.split()) == 1 for text in lines)
    if not all(mark in text.split() for text in lines):
        return linked or (not later and "," not in "".join(lines))
    if all(text.endswith(";") for text in lines) and not later:
        return True
    if any(row.commas for row in rows):
        lists = (_uncommented(text).partition(mark)[2] for text in lines)
        if all(re.fullmatch(r"\s*+[^\s,]*+(?:,\s*+[^\s,]*+)*+\s*+", rest) for rest in lists):
            return bool(later)
    if any(" " in key and key[0] != "(" for key in keys):
        return linked and not any('"' in text or "\t" in text or "  " in text for text in lines)
    if len(keys) < len(rows):
        return False
    return not all(row.neighbours for row in rows) or _later_cells_are_vertices(rows, later)


def _later_cells_are_vertices(rows: list[Listing], later: list[str]) -> bool:
    """In "1 -> 2 3", the 3 is a second neighbour or a weight."""
    vertices = {label for row in rows for label in (row.vertex, *row.neighbours[:1])}
    if not later or not vertices.issuperset(later):
        return False
    if len({len(row.neighbours) for row in rows}) > 1 or not all(map(is_number, later)):
        return True
    arrivals = Counter(other for row in rows for other in row.neighbours)
    return all(arrivals[row.vertex] == len(row.neighbours) for row in rows)
