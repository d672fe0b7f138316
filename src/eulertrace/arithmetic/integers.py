"""Integers of any size. Large ones go through FLINT, where Python's own take quadratic time."""

import math
from collections import Counter
from collections.abc import Iterable

from eulertrace.errors import VerificationError

# Below this many bits, importing FLINT costs more than it saves.
_LARGE_BITS = 200_000
# The interpreter's limit on str(int) is never below 640 digits.
_PRINTABLE_BITS = 2_000


def decimal(value: int) -> str:
    """All the digits of ``value``, whatever the interpreter's limit on str(int)."""
    if value.bit_length() <= _PRINTABLE_BITS:
        return str(value)
    from flint import fmpz

    return str(fmpz(value))


def multiply(a: int, b: int) -> int:
    if min(a.bit_length(), b.bit_length()) < _LARGE_BITS:
        return a * b
    from flint import fmpz

    return int(fmpz(a) * fmpz(b))


def product(values: Iterable[int]) -> int:
    """The product, taken in a balanced tree so that many factors stay cheap."""
    level = list(values)
    while len(level) > 1:
        odd_one = level[-1:] if len(level) % 2 else []
        level = [*map(multiply, level[::2], level[1::2]), *odd_one]
    return level[0] if level else 1


def factorial(n: int) -> int:
    if n * n.bit_length() < _LARGE_BITS:
        return math.factorial(n)
    from flint import fmpz

    return int(fmpz.fac_ui(n))  # type: ignore[arg-type]  # the stub lacks @staticmethod


def factorial_product(values: Iterable[int]) -> int:
    """The product of the factorials of ``values``."""
    return product(factorial(value) ** times for value, times in Counter(values).items())


def double_factorial(n: int) -> int:
    """n (n - 2) (n - 4) ..., and 1 for n < 2."""
    return product(range(n, 1, -2))


def exact_quotient(dividend: int, divisor: int) -> int:
    """A division that the mathematics says is exact. A remainder means that something failed."""
    if divisor.bit_length() < _LARGE_BITS:
        quotient, remainder = divmod(dividend, divisor)
    else:
        from flint import fmpz

        quotient, remainder = map(int, divmod(fmpz(dividend), fmpz(divisor)))
    if remainder:
        raise VerificationError("a division that must be exact left a remainder; no count is given")
    return quotient


def as_float(value: int) -> float:
    """``value`` for a cost model, held at 1e300 rather than overflowing."""
    return float(min(value, 10**300))
