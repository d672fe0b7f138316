"""From residues to exact values: integers, or sums of roots of unity."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eulertrace._native.twisted_traces import inverse_transform
from eulertrace.arithmetic.integers import decimal
from eulertrace.arithmetic.primes import reconstruct, root_of_unity
from eulertrace.errors import VerificationError

INTEGRAL_MODULI = (2, 3, 4, 6)
"""For these t, a real sum of t-th roots of unity is an integer."""
# Short enough that Ctrl-C is seen between NumPy's loops over Python integers.
_RESIDUES_AT_ONCE = 1 << 16


@dataclass(frozen=True)
class Cyclotomic:
    """An exact real number that is not an integer, as a sum of powers of a root of unity.

    Traces can be such numbers unless the modulus is 2, 3, 4 or 6. `float` gives the value, and
    `str` a polynomial in z = exp(2 pi i / modulus).

    Attributes:
        modulus: The order of z.
        coefficients: The integer multiples of 1, z, z^2, and so on. There are at most
            phi(modulus) of them, for Euler's phi, so equal numbers of one modulus have equal
            coefficients.

    Examples:
        >>> trace = et.homology.twisted_trace(et.families.cycle(3), {0: 1}, length=3, modulus=5)
        >>> trace
        Cyclotomic(modulus=5, coefficients=(-3, 0, -3, -3))
        >>> print(trace, round(float(trace), 4))
        -3-3*z^2-3*z^3 1.8541
    """

    modulus: int
    coefficients: tuple[int, ...]

    def __float__(self) -> float:
        from flint import arb, ctx, fmpq

        # The terms may cancel by any amount, so the precision grows until the value shows.
        bits = 64
        while True:
            with ctx.workprec(bits):
                value = arb(0)
                for j, c in enumerate(self.coefficients):
                    value += c * arb.cos_pi_fmpq(fmpq(2 * j, self.modulus))
                if value.rel_accuracy_bits() >= 60:
                    return float(value)
            bits *= 2

    def __str__(self) -> str:
        text = ""
        for j, c in enumerate(self.coefficients):
            if c:
                power = "" if j == 0 else "*z" if j == 1 else f"*z^{j}"
                text += f"{'-' if c < 0 else '+'}{decimal(abs(c))}{power}"
        return text.removeprefix("+")


Exact = int | Cyclotomic


def integers(residues: NDArray[np.int64], primes: Sequence[int], low: int, high: int) -> list[int]:
    """For each column, the integer with those residues from ``low`` <= 0 to ``high``."""
    if residues.shape[1] <= len(primes):
        return [
            low + reconstruct([r - low for r in column], primes, high - low)
            for column in residues.T.tolist()
        ]
    whole = math.prod(primes)
    if whole <= high - low:
        raise VerificationError("too few primes were used to determine the counts")
    units = np.array([whole // p * pow(whole // p, -1, p) for p in primes], object)
    values: list[int] = []
    width = _RESIDUES_AT_ONCE // len(primes) ** 2 + 1
    for start in range(0, residues.shape[1], width):
        block = residues[:, start : start + width]
        # Often half of the classes are empty, by parity.
        nonzero, found = block.any(axis=0), np.zeros(block.shape[1], object)
        sums = units @ block[:, nonzero].astype(object)
        found[nonzero] = (sums - low) % whole + low if low else sums % whole
        values += found.tolist()
    if max(values) > high:
        raise VerificationError("the residues give a value above its proven bound")
    return values


def integers_seconds(count: float, primes: float) -> float:
    return min(1e300, count * (1e-7 + primes * (1.2e-7 + 5e-9 * primes)))


def image_count(modulus: int) -> int:
    """At how many powers of the root a value must be known."""
    return 1 if modulus in INTEGRAL_MODULI else modulus


def exact_values(
    images: NDArray[np.int64], primes: Sequence[int], modulus: int, bound: int, halt: bytearray
) -> list[Exact]:
    """Real values, each a signed sum of at most ``bound`` roots of unity.

    A row of ``images`` belongs to a prime. It has, for each value in turn, its residues with
    z = root^0, root^1, ..., root^(t-1), or only with z = root where the values are integers.
    """
    if modulus in INTEGRAL_MODULI:
        return list(integers(images, primes, -bound, bound))
    from flint import fmpz_poly

    for row, prime in zip(images, primes, strict=True):
        inverse_transform(row, modulus, 1, prime, root_of_unity(modulus, prime), halt)
    terms = integers(images, primes, -bound, bound)
    minimal = fmpz_poly.cyclotomic(modulus)
    values: list[Exact] = []
    for start in range(0, len(terms), modulus):
        rest = tuple(map(int, (fmpz_poly(terms[start : start + modulus]) % minimal).coeffs()))
        values.append(Cyclotomic(modulus, rest) if len(rest) > 1 else sum(rest))
    return values


def exact_values_seconds(count: float, primes: float, modulus: int) -> float:
    images = image_count(modulus)
    transform = 0 if images == 1 else count * (1e-5 + 3e-9 * primes * images**2)
    return min(1e300, transform + integers_seconds(count * images, primes))
