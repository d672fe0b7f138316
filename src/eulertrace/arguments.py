"""Checks of the arguments that several layers take."""

import operator
from numbers import Real
from typing import Any

from eulertrace.errors import InputError
from eulertrace.wording import option

MATRICES = ("vertex", "edge")
TURNS = ("no-u-turn", "a-trail", "non-crossing")
SYMMETRIES = ("auto", "none", "antisymmetry", "automorphisms", "all")


def whole_number(value: Any, role: str, least: int | None = None, most: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{option(role)}: expected a whole number, got {value!r:.80}") from None
    if least is not None and number < least:
        raise InputError(f"{option(role)}: expected a whole number from {least} up, got {number}")
    if most is not None and number > most:
        raise InputError(f"{option(role)}: the greatest supported value is {most}")
    return number


def positive_number(value: Any, role: str) -> float:
    number: Any = value
    if not (isinstance(value, Real) and number > 0):
        raise InputError(f"{option(role)}: expected a positive number, got {value!r:.80}")
    return float(min(number, 1e300))


def one_of(value: str, role: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise InputError(f"{option(role)}: expected one of {', '.join(choices)}, got {value!r:.80}")
    return value
