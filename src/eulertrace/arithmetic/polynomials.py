"""Polynomials with integer coefficients, as lists from the constant term up."""

from collections.abc import Sequence

from eulertrace.arithmetic.integers import multiply

# Longer polynomials are halved, since a step for each coefficient takes quadratic time.
_SHORT = 32


def value_at(coefficients: Sequence[int], x: int) -> int:
    if len(coefficients) > _SHORT:
        pairs = [coefficients[i : i + 2] for i in range(0, len(coefficients), 2)]
        return value_at([p[0] + multiply(x, sum(p[1:])) for p in pairs], multiply(x, x))
    value = 0
    for coefficient in reversed(coefficients):
        value = multiply(value, x) + coefficient
    return value


def digits(value: int, bits: int) -> list[int]:
    """The polynomial with coefficients in [0, 2^bits) that has this value at 2^bits."""
    return _digits(value, bits, max(1, -(-value.bit_length() // bits)))


def _digits(value: int, bits: int, count: int) -> list[int]:
    if count == 1:
        return [value]
    half = count // 2
    low, high = value & ((1 << half * bits) - 1), value >> half * bits
    return _digits(low, bits, half) + _digits(high, bits, count - half)
