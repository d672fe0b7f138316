"""Exact numbers from a column of cells, whichever decimal separator it uses."""

import re
from collections.abc import Callable, Sequence
from decimal import Context, Decimal, Inexact
from numbers import Integral, Rational

from eulertrace.errors import InputError
from eulertrace.formats.limits import LIMITS, require

Place = Callable[[int], str]
"""Names the line or edge that an index stands for."""

NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = r"(?a)[+-]?[1-9]\d{0,2}(?:,\d{3})++(?:\.\d*+)?"
_SPACED = r"(?a)[+-]?[1-9]\d{0,2}(?:[ \xa0\u202f'\u2019]\d{3})++(?:[.,]\d++)?"
_SWAP = str.maketrans(",.", ".,")


def is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(text.replace(",", ".")))


def as_float(text: str) -> float:
    """The rough value of a text that ``is_number``, for judging a table's shape."""
    return float(text.replace(",", "."))


def whole(word: str, place: str) -> int:
    """A size or a vertex number in a file's own syntax."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"{place}: expected a whole number, got {word!r:.40}")
    # Longer numbers pass every limit anyway, and int() refuses the longest.
    return int(word.lstrip("0")[:30] or 0)


def vertex_pair(words: Sequence[str], n: int, line: int) -> tuple[int, int]:
    """The first two words, which number vertices from 1, as places counted from 0."""
    try:
        u, v = int(words[0]), int(words[1])
        if 0 < u <= n and 0 < v <= n:
            return u - 1, v - 1
    except (ValueError, IndexError):
        pass
    got = " ".join(words)
    raise InputError(f"line {line}: expected two vertices from 1 to {n}, got {got!r:.40}")


def decimals(
    cells: Sequence[object], what: str, place: Place, *, commas: bool = False, signed: bool = False
) -> list[Decimal]:
    """``commas`` says that a decimal comma is the likelier, as it is between semicolons."""
    texts = [cell if type(cell) is str else _spelled(cell) for cell in cells]

    def refuse(text: str, cause: str) -> InputError:
        shown = f" {text!r:.40}" if text else ""
        return InputError(f"{place(texts.index(text))}: the {what}{shown} {cause}")

    readings = {text: _readings(text.strip()) for text in dict.fromkeys(texts)}
    settled: int | None = None
    for text, both in readings.items():
        if both == (None, None):
            raise refuse(text, "is not a finite decimal number" if text else "is missing")
        if None in both:
            style = both[0] is None
            if settled not in (None, style):
                raise refuse(text, "has another decimal separator than the values before it")
            settled = style
    values = {}
    for text, both in readings.items():
        if settled is None and both[0] != both[1] and ("." if commas else ",") in text:
            bare, fraction = re.sub("[.,]", "", text), text.translate(_SWAP)
            raise refuse(text, f"is ambiguous: write {bare} or {fraction}")
        value = both[commas if settled is None else settled]
        assert value is not None
        if value < 0 and not signed:
            raise refuse(text, "is negative")
        values[text] = value if value else Decimal(0)
    return [values[text] for text in texts]


def multiplicities(values: Sequence[Decimal], place: Place, advice: str = "") -> list[int]:
    counts = {}
    for value in dict.fromkeys(values):
        count = counts[value] = int(min(value, Decimal(LIMITS["copies of one edge"] + 1)))
        if count > LIMITS["copies of one edge"]:
            require(count, "copies of one edge", place(values.index(value)))
        if count != value or count < 0:
            where = place(values.index(value))
            raise InputError(f"{where}: {value!s:.40} is no number of edges{advice}")
    return [counts[value] for value in values]


def _readings(text: str) -> tuple[Decimal | None, Decimal | None]:
    """The value if the decimal separator is a point, and if it is a comma."""
    if text.isascii() and text.isdigit():
        return (Decimal(text),) * 2
    whole, _, fraction = text.partition(".")
    # Only before three digits can a point also group thousands.
    if text.isascii() and whole.isdigit() and fraction.isdigit() and len(fraction) != 3:
        return Decimal(text), None
    if re.fullmatch(_SPACED, text):
        text = re.sub(r"[^\d.,+-]", "", text)
    return _with_point(text), _with_point(text.translate(_SWAP))


def _with_point(text: str) -> Decimal | None:
    if NUMBER.fullmatch(text) or re.fullmatch(_GROUPED, text):
        return Decimal(text.replace(",", ""))
    return None


def _spelled(value: object) -> str:
    """A float is spelled as Python prints it, so 0.1 is one tenth."""
    if value is None:
        return ""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return str(Decimal(int(value)))
    text = str(value)
    if isinstance(value, Rational) and "/" in text:
        context = Context(prec=4 * len(text), traps=[], flags=[])
        quotient = context.divide(*map(Decimal, text.split("/")))
        return text if context.flags[Inexact] else str(quotient)
    return text
