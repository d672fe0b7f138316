"""Labels in an edge list are text. Two spellings of one vertex would split it in two."""

import re
from collections.abc import Callable, Collection, Hashable, Sequence
from decimal import Decimal
from itertools import filterfalse

from eulertrace.errors import InputError
from eulertrace.formats.numbers import NUMBER
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.tables.bulk import sifted
from eulertrace.formats.tables.cells import UNCLOSED
from eulertrace.formats.tables.rows import Table
from eulertrace.graph import Ends

_NO_VERTEX = ("NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None", "Total", "TOTAL")


def checked_labels(
    labels: Collection[str],
    ends: list[Ends],
    place: Callable[[str], str],
    table: Table,
    reading: Reading,
) -> tuple[Sequence[Hashable], list[Ends]]:
    """The vertices, and the ends as places among them and no longer among the spellings."""
    if reading.labels == "number":
        numbers: dict[Hashable, int] = {}
        index = [numbers.setdefault(_integer(text, place), len(numbers)) for text in labels]
        merged = len(numbers) < len(labels)
        return tuple(numbers), [(index[u], index[v]) for u, v in ends] if merged else ends
    for text in filter(labels.__contains__, table.marked):
        raise InputError(
            f"line {table.marked[text]}: this may be a comment, or an edge of the vertex"
            f" {text!r:.40}; put quotation marks around the label"
        )
    if reading.labels is None:
        # Plain whole numbers, the usual labels of a large file, cannot be at fault.
        unusual = [text for text in labels if not text.isdigit() or text[0] == "0"]
        _require_whole_cells(unusual, place)
        numerals = list(filter(NUMBER.fullmatch, unusual))
        _require_one_spelling(numerals, labels, place)
        words = list(filterfalse(set(numerals).__contains__, unusual)) if numerals else unusual
        _remark_on_strays(words, labels, place)
    return tuple(labels), ends


def _integer(text: str, place: Callable[[str], str]) -> int:
    if text.isascii() and text.isdigit() and len(text) < 100:
        return int(text)
    if not NUMBER.fullmatch(text) or (value := Decimal(text)) != value.to_integral_value():
        raise InputError(f"{place(text)}: the label {text!r:.40} is not a whole number")
    if value.adjusted() >= 4300:  # Python refuses to print it
        raise InputError(f"{place(text)}: the label {text!r:.40} is too long for a number")
    return int(value)


def _require_whole_cells(labels: list[str], place: Callable[[str], str]) -> None:
    """The signs of a line that was split in the wrong places."""
    suspect = re.compile(rf"[\0-\x1f]|{UNCLOSED}|^[^(\[{{]*[)\]}}]$|[,;:]$|^(?:<?-+>|--)$")
    # Every suspect has a control character or a bracket, or ends in punctuation.
    marks = (*"()[]{}", ",$", ";$", ":$", ">$", "-$")
    for text in filter(suspect.search, sifted(labels, marks)):
        raise InputError(
            f"{place(text)}: {text!r:.40} looks like a piece of other syntax, not like a vertex;"
            " write two labels to a line, give --delimiter or --format, or use --labels text if"
            " it is a label"
        )


def _require_one_spelling(
    numerals: list[str], labels: Collection[str], place: Callable[[str], str]
) -> None:
    seen: dict[object, str] = {}
    for text in numerals:
        # Hexadecimal names such as 1e3 are not numbers, but 1e+03 is.
        if not re.search(r"[eE]\d", text):
            value = Decimal(text)
            other = seen.setdefault(value, text)
            if other == text and value == value.to_integral_value() and len(text) < 100:
                other = bare if (bare := str(int(value))) in labels else text
            if other != text:
                raise InputError(
                    f"{place(text)}: {other!r:.40} and {text!r:.40} may be one vertex or two;"
                    " use --labels number for one, or --labels text for two"
                )


def _remark_on_strays(
    words: list[str], labels: Collection[str], place: Callable[[str], str]
) -> None:
    """Labels that may well be meant, but are more often a slip."""
    among_numbers = len(words) <= 2 < len(labels) - len(words)
    if not (among_numbers or any(text in labels for text in _NO_VERTEX)) and _all_plain(words):
        return None
    seen: dict[str, str] = {}
    for text in words:
        other = seen.setdefault(" ".join(text.casefold().split()), text)
        if among_numbers or text in _NO_VERTEX or " # " in text:
            return remark(f"{place(text)}: {text!r:.40} is read as a vertex")
        if other != text and len(text) > 1:
            return remark(f"{place(text)}: {other!r:.40} and {text!r:.40} are read as two vertices")
    return None


def _all_plain(words: list[str]) -> bool:
    """True only if no word holds a comment or looks like another. It reads all words at once."""
    spaced = " ".join(words)
    # The space is the only white space that is printable. So no word here needs its spaces evened.
    if not spaced.isprintable() or "  " in f" {spaced} " or " # " in spaced:
        return False
    if spaced.isascii() and spaced.islower():
        return True
    return len(set(map(hash, map(str.casefold, words)))) == len(words)
