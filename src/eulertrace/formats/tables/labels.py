"""Labels in an edge list are text. Two spellings of one vertex would split it in two."""

import re
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal

from eulertrace.errors import InputError
from eulertrace.formats.numbers import NUMBER
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.tables.cells import UNCLOSED
from eulertrace.formats.tables.rows import Table

_NO_VERTEX = ("NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None", "Total", "TOTAL")


def checked_labels(
    labels: list[str], place: Callable[[str], str], table: Table, reading: Reading
) -> tuple[Sequence[Hashable], dict[str, int]]:
    """The vertices, and the place among them of each spelling."""
    if reading.labels == "number":
        numbers: dict[Hashable, int] = {}
        index = {text: numbers.setdefault(_integer(text, place), len(numbers)) for text in labels}
        return tuple(numbers), index
    index = {text: at for at, text in enumerate(labels)}
    for text in table.marked.keys() & index.keys():
        raise InputError(
            f"line {table.marked[text]}: this may be a comment, or an edge of the vertex"
            f" {text!r:.40}; put quotation marks around the label"
        )
    if reading.labels is None:
        # Plain whole numbers, the usual labels of a large file, cannot be at fault.
        unusual = [text for text in labels if not text.isdigit() or text[0] == "0"]
        _require_whole_cells(unusual, place)
        _require_one_spelling(unusual, index, place)
        _remark_on_strays(unusual, len(labels), place)
    return labels, index


def _integer(text: str, place: Callable[[str], str]) -> int:
    if not NUMBER.fullmatch(text) or (value := Decimal(text)) != value.to_integral_value():
        raise InputError(f"{place(text)}: the label {text!r:.40} is not a whole number")
    if value.adjusted() >= 4300:  # Python refuses to print it
        raise InputError(f"{place(text)}: the label {text!r:.40} is too long for a number")
    return int(value)


def _require_whole_cells(labels: list[str], place: Callable[[str], str]) -> None:
    """The signs of a line that was split in the wrong places."""
    suspect = re.compile(rf"[\0-\x1f]|{UNCLOSED}|^[^(\[{{]*[)\]}}]$|[,;:]$|^(?:<?-+>|--)$")
    for text in filter(suspect.search, labels):
        raise InputError(
            f"{place(text)}: {text!r:.40} looks like a piece of other syntax, not like a vertex;"
            " write two labels to a line, give --delimiter or --format, or use --labels text if"
            " it is a label"
        )


def _require_one_spelling(
    labels: list[str], index: dict[str, int], place: Callable[[str], str]
) -> None:
    seen: dict[object, str] = {}
    for text in labels:
        # Hexadecimal names such as 1e3 are not numbers, but 1e+03 is.
        if NUMBER.fullmatch(text) and not re.search(r"[eE]\d", text):
            value = Decimal(text)
            other = seen.setdefault(value, text)
            if other == text and value == value.to_integral_value() and len(text) < 100:
                other = bare if (bare := str(int(value))) in index else text
            if other != text:
                raise InputError(
                    f"{place(text)}: {other!r:.40} and {text!r:.40} may be one vertex or two;"
                    " use --labels number for one, or --labels text for two"
                )


def _remark_on_strays(labels: list[str], total: int, place: Callable[[str], str]) -> None:
    """Labels that may well be meant, but are more often a slip."""
    words = [text for text in labels if not NUMBER.fullmatch(text)]
    among_numbers = len(words) <= 2 < total - len(words)
    seen: dict[str, str] = {}
    for text in words:
        other = seen.setdefault(" ".join(text.casefold().split()), text)
        if among_numbers or text in _NO_VERTEX or " # " in text:
            return remark(f"{place(text)}: {text!r:.40} is read as a vertex")
        if other != text and len(text) > 1:
            return remark(f"{place(text)}: {other!r:.40} and {text!r:.40} are read as two vertices")
    return None
