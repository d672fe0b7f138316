"""Labels in an edge list are text. Two spellings of one vertex would split it in two."""

import re
from collections.abc import Callable, Collection, Hashable, Sequence
from decimal import Decimal
from itertools import filterfalse

from eulertrace.errors import InputError
from eulertrace.formats.doubts import Doubt, use
from eulertrace.formats.numbers import NUMBER, is_number
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.tables.bulk import Pair, cells_in, first_row_with, sifted
from eulertrace.formats.tables.cells import UNCLOSED
from eulertrace.formats.tables.rows import Table
from eulertrace.graph import Ends

_Place = Callable[[str], str]
"""Names the first line that has a label."""

_ONE_LABEL = use("it is a label", labels="text")
_NO_VERTEX = ("NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None", "Total", "TOTAL")


def checked_labels(
    labels: Collection[str], ends: list[Ends], table: Table, columns: Pair, reading: Reading
) -> tuple[Sequence[Hashable], list[Ends]]:
    """The vertices, and the ends as places among them and no longer among the spellings."""

    def place(label: str) -> str:
        return table.place(first_row_with(label, table.rows, columns))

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
        unusual = [text for text in labels if not text.isdigit() or text < "1"]
        _require_whole_cells(unusual, place)
        numerals = list(filter(NUMBER.fullmatch, unusual))
        _require_one_spelling(numerals, labels, place)
        words = list(filterfalse(set(numerals).__contains__, unusual)) if numerals else unusual
        _remark_on_strays(words, labels, place)
    return tuple(labels), ends


def refuse_lists_in_cells(labels: Collection[str], table: Table, columns: Pair) -> None:
    """A label such as "b,c" beside the vertices b and c is a list that was not split."""
    rows, suspects = table.rows, list(filterfalse(str.isalnum, labels))
    if len(labels) < len(rows):
        # Some source repeats, so the rows are not keyed, and a label with a space needs an arrow.
        suspects = [text for text in suspects if " " not in text or "->" in text or "--" in text]
    marks = (*" ,;|", "->", "--")
    suspects = [text for text in sifted(suspects, marks) if re.search(r"[\s,;|]|-[->]", text)]
    firsts, seconds = (set(cells_in(rows, at) if suspects else ()) for at in columns)
    weighted = all(map(is_number, seconds))
    for text in (t for t in suspects if not (t in firsts and t in seconds) and t[0] != "("):
        keyed = len(firsts) == len(rows) and text in seconds
        pieces = [piece.strip("'\"") for piece in re.split(r"[\s,;|]++", text.strip("[]{}"))]
        known = sum(piece in labels for piece in pieces if piece != text)
        listed = known == len(pieces) and (keyed or " " not in text)
        arrow = weighted and re.search(r"\w *(?:->|--) *\w", text)
        if arrow or listed or (keyed and known and re.search("[,;|]", text)):
            at = first_row_with(text, rows, columns)
            cause = f"{table.place(at)}: {text!r:.40} looks like several vertices"
            lists = use("each row is a vertex and its neighbours", format="adjlist")
            raise Doubt(f"{cause}; write an edge to a line", *[lists] * keyed, _ONE_LABEL)


def _integer(text: str, place: _Place) -> int:
    if text.isascii() and text.isdigit() and len(text) < 100:
        return int(text)
    if not NUMBER.fullmatch(text) or (value := Decimal(text)) != value.to_integral_value():
        raise InputError(f"{place(text)}: the label {text!r:.40} is not a whole number")
    if value.adjusted() >= 4300:  # Python refuses to print it
        raise InputError(f"{place(text)}: the label {text!r:.40} is too long for a number")
    return int(value)


def _require_whole_cells(labels: list[str], place: _Place) -> None:
    """The signs of a line that was split in the wrong places."""
    suspect = re.compile(rf"[\0-\x1f]|{UNCLOSED}|^[^(\[{{]*[)\]}}]$|[,;:]$|^(?:<?-+>|--)$")
    # Every suspect has a control character or a bracket, or ends in punctuation.
    marks = (*"()[]{}", ",$", ";$", ":$", ">$", "-$")
    for text in filter(suspect.search, sifted(labels, marks)):
        cause = f"{place(text)}: {text!r:.40} looks like a piece of other syntax, not like a vertex"
        raise Doubt(f"{cause}; write two labels to a line", _ONE_LABEL)


def _require_one_spelling(numerals: list[str], labels: Collection[str], place: _Place) -> None:
    seen: dict[object, str] = {}
    for text in numerals:
        # Hexadecimal names such as 1e3 are not numbers, but 1e+03 is.
        if not re.search(r"[eE]\d", text):
            value = Decimal(text)
            other = seen.setdefault(value, text)
            if other == text and value == value.to_integral_value() and len(text) < 100:
                other = bare if (bare := str(int(value))) in labels else text
            if other != text:
                cause = f"{place(text)}: {other!r:.40} and {text!r:.40} may be one vertex or two"
                raise Doubt(cause, use("one", labels="number"), use("two", labels="text"))


def _remark_on_strays(words: list[str], labels: Collection[str], place: _Place) -> None:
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
