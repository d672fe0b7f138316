"""Labels in an edge list are text. Two spellings of one vertex would split it in two."""

import re
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal

from eulertrace.errors import InputError
from eulertrace.formats.numbers import NUMBER
from eulertrace.formats.options import Reading, remark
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
    return labels, index


def _integer(text: str, place: Callable[[str], str]) -> int:
    if not NUMBER.fullmatch(text) or (value := Decimal(text)) != value.to_integral_value():
        raise InputError(f"{place(text)}: the label {text!r:.40} is not a whole number")
    return int(value)


def _require_whole_cells(labels: list[str], place: Callable[[str], str]) -> None:
    """The signs of a line that was split in the wrong places."""
    suspect = re.compile(r"\n|^[(\[{][^)\]}]*+$|^[^(\[{]*[)\]}]$|[,;:]$|^(?:<?-+>|--)$")
    for text in filter(suspect.search, labels):
        raise InputError(
            f"{place(text)}: {text!r:.40} looks like a piece of other syntax, not like a vertex;"
            " give --delimiter or --format, or --labels text if it is a label"
        )


def _require_one_spelling(
    labels: list[str], index: dict[str, int], place: Callable[[str], str]
) -> None:
    seen: dict[object, str] = {}
    doubts = []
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
        elif text in _NO_VERTEX or " # " in text:
            doubts.append((text, f"{text!r:.40} is read as a vertex"))
        elif len(text) > 1:
            other = seen.setdefault(" ".join(text.casefold().split()), text)
            if other != text:
                doubts.append((text, f"{other!r:.40} and {text!r:.40} are read as two vertices"))
    for text, doubt in doubts[:1]:
        remark(f"{place(text)}: {doubt}")
