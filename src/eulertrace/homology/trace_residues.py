"""Tr(A^L) and Tr(B^L) for many twists at once, modulo primes in which t-th roots of unity exist.

Both come from n by n matrices. With U_0 = I and U_k = A U_(k-1) - Q U_(k-2), the vertex trace is
Tr(U_L) for Q = 0. For Q = D - I the U_k are the coefficients of (I - uA + u^2 Q)^-1, and the
logarithmic derivative of the Ihara-Bass identity gives

    Tr(B^L) = Tr(U_L) - Tr(Q U_(L-2)) + (m - n)(1 + (-1)^L).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from eulertrace._native.twisted_traces import EXACT_HALVES, HALVES, NEWTON, WHOLE, TwistedTraces
from eulertrace.arithmetic import simd
from eulertrace.arithmetic.primes import LANE_BITS, primes_exceeding, root_of_unity
from eulertrace.graph import Ends, degrees, from_ends
from eulertrace.homology.twist_space import Twists
from eulertrace.runtime.budget import Cost

Residues = NDArray[np.int64]

BLOCK = 8
"""The twists in the widest vector. Fewer take as long."""
_DOUBLE_BITS = 52  # one less than a double holds, as Field::reduce needs
_SECONDS_PER_ADDITION = 9e-11  # for one twist of a block
_SECONDS_PER_PRIME = 3e-4


def stays_exact(degree: int, recoil: int, steps: int) -> bool:
    """Whether this many steps with signs for phases keep every partial sum within 2^52.

    A step adds ``degree`` entries of the last column and ``recoil`` times one of the column before.
    """
    before, largest = 0, 1
    for _ in range(min(steps, _DOUBLE_BITS + 1)):  # it doubles each time, or never grows
        before, largest = largest, degree * largest + recoil * before
    return largest <= 1 << _DOUBLE_BITS


def prime_bits(degree: int) -> int:
    """The size of primes for which a step is exact: its terms add up to less than 2 degree p."""
    return min(LANE_BITS, _DOUBLE_BITS - (2 * degree).bit_length())


@dataclass(frozen=True)
class Traces:
    """A graph, a power, and the edges that a twist has coefficients for.

    ``ceiling`` is a proven bound on the result, where the caller knows a better one than the
    number of all walks. ``fresh`` takes other primes.
    """

    n: int
    ends: tuple[Ends, ...]
    twisted: tuple[int, ...]
    modulus: int
    length: int
    circuits: bool
    ceiling: int | None = None
    fresh: bool = False

    @cached_property
    def degree(self) -> int:
        return max([1, *degrees(from_ends(range(self.n), self.ends))])

    def _choices(self) -> tuple[int, int]:
        """At most how many ways a walk has to start, and to take each step."""
        if self.circuits:
            return 2 * len(self.ends), max(1, self.degree - 1)
        return self.n, self.degree

    @cached_property
    def bound(self) -> int:
        """At least the number of walks, and so any count of them and any twisted trace."""
        if self.ceiling is not None:
            return self.ceiling
        starts, turns = self._choices()
        return int(starts * turns**self.length)

    @property
    def bits(self) -> float:
        """About log2 of ``bound``, without the large number."""
        if self.ceiling is not None:
            return self.ceiling.bit_length()
        starts, turns = self._choices()
        return math.log2(starts + 1) + self.length * math.log2(turns)

    @property
    def prime_count(self) -> float:
        return (self.bits + 1) // prime_bits(self.degree) + 1

    @cached_property
    def primes(self) -> tuple[int, ...]:
        """Enough to tell apart the integers from -bound to bound."""
        bits = prime_bits(self.degree)
        return primes_exceeding(2 * self.bound, order=self.modulus, bits=bits, fresh=self.fresh)

    @cached_property
    def roots(self) -> tuple[int, ...]:
        return tuple(root_of_unity(self.modulus, prime) for prime in self.primes)

    def ways(self) -> dict[int, float]:
        """The kernel's methods that apply, with their cost in additions for one twist."""
        n, primes, half = self.n, self.prime_count, (self.length + 1) // 2
        columns, order = n + -n % 4, n * (1 + self.circuits)
        products = 2 * len(self.twisted) if self.modulus > 2 else 0
        exact_step = columns * (2 * len(self.ends) + 2 * n + 4)
        step = exact_step + columns * (2 * n + 3 * products)
        meeting = 6 * columns * n * (4 if self.circuits else 1)
        ways = {
            WHOLE: primes * self.length * step,
            NEWTON: primes * order * (step + 14 * (order + 4) * self.length.bit_length()),
        }
        if self.modulus == 2:
            ways[HALVES] = primes * (half * step + meeting)
            if stays_exact(self.degree, (self.degree - 1) * self.circuits, half):
                ways[EXACT_HALVES] = half * exact_step + primes * meeting
        return ways

    def cost(self, twists: float, threads: int) -> Cost:
        """Of the kernel on this many twists, and of finding the primes."""
        primes = self.prime_count
        additions = min(self.ways().values()) * simd.slowdown()
        overhead = 100 * (primes + 1) * (len(self.twisted) + 10)
        each = (additions + overhead) * _SECONDS_PER_ADDITION
        setup = primes * (_SECONDS_PER_PRIME + 5e-9 * primes)
        memory = threads * (1200 * self.n + 200 * len(self.ends) + 400 * primes + 2e6)
        seconds = min(1e300, setup + max(twists, BLOCK) * each)
        return Cost(seconds, memory, serial=setup + BLOCK * each)

    @property
    def batch(self) -> int:
        """How many twists to hand over at once. So few residues also add up within 63 bits."""
        return BLOCK * max(1, min(512, 10_000 // (len(self.primes) + len(self.twisted))))

    def evaluate(self, twists: Twists, halt: bytearray, way: int | None = None) -> Residues:
        """A row per prime, with a residue per twist."""
        if way is None:
            ways = self.ways()
            way = min(ways, key=ways.__getitem__)
        kernel = TwistedTraces(
            self.n,
            self.ends,
            self.twisted,
            self.modulus,
            self.length,
            self.circuits,
            way,
            self.primes,
            self.roots,
        )
        residues = np.empty((len(self.primes), len(twists)), np.int64)
        kernel.evaluate(twists, residues, simd.level(), halt)
        return residues
