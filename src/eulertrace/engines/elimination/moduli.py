"""The primes of a pass over ranked tables, and how many of them a table needs.

A record holds a count's residue modulo each of several primes, and each such place is a lane. A
table has a lane for each prime that its counts need so far, and gains lanes as they grow. A new
lane is derived from the old ones, which is exact while their product is more than twice the counts
(``native/elimination/ranked/residues.hpp``). Once a pass has used all its primes, the counts go on
modulo their product, and the other passes make up the rest.
"""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from eulertrace._native.ranked_tables import MODULUS_BITS
from eulertrace.arithmetic.primes import primes
from eulertrace.engines.elimination.tree import UNITS_PER_BIT, log_below


@dataclass(frozen=True)
class Moduli:
    """If ``spare``, the first prime is in every table but helps to derive no lane."""

    primes: tuple[int, ...] = ()
    spare: bool = False

    @cached_property
    def _log_products(self) -> list[int]:
        return list(accumulate(map(log_below, self.primes[self.spare :])))

    def lanes(self, log_bound: int) -> int:
        needed = bisect_left(self._log_products, log_bound + UNITS_PER_BIT) + 1
        return min(len(self.primes), self.spare + needed)


def enough_primes(log_bound: int, *, spare: bool, fresh: bool = False) -> tuple[int, ...]:
    """Primes whose product is over twice the bound, and a spare one. ``fresh`` gives others."""
    supply = primes(bits=MODULUS_BITS - fresh)
    chosen = [next(supply)] if spare else []
    missing = log_bound + UNITS_PER_BIT
    while missing > 0:
        chosen.append(next(supply))
        missing -= log_below(chosen[-1])
    return tuple(chosen)


def rough_lanes(log_bound: int) -> float:
    """About how many lanes a bound needs, for a choice that is made before the primes are known."""
    return 1 + log_bound / UNITS_PER_BIT / MODULUS_BITS
