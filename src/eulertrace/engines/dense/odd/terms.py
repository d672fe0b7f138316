"""Sums an odd form's terms in the kernel, a block of assignments at a time.

The kernel works on several lanes at once. A lane is a prime, with its own table of values.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count, product
from typing import NamedTuple

from eulertrace._native.odd_terms import Problem
from eulertrace.arithmetic import simd
from eulertrace.arithmetic.primes import root_of_unity
from eulertrace.engines.dense.odd.forms import LESS_A_ZERO, LESS_AN_EDGE, ROTATING, Family, Form
from eulertrace.engines.dense.sums import scales
from eulertrace.runtime.tasks import RangeSum

_TERMS_PER_BLOCK = 2048


class Lane(NamedTuple):
    prime: int
    values: list[int]
    weight: int


@dataclass(frozen=True)
class TermSum(RangeSum):
    """The form's mean modulo each prime, keyed by the prime. A term is a block of assignments."""

    form: Form
    primes: tuple[int, ...]

    @cached_property
    def _assignments(self) -> int:
        return math.prod(family.assignments for family in self.form.enumerated)

    @property
    def _block(self) -> int:
        return _TERMS_PER_BLOCK * self.form.symmetries

    @property
    def size(self) -> int:
        return -(-self._assignments // self._block)

    @cached_property
    def _stride(self) -> int:
        """The assignments that stand for their orbits lie in clumps. Striding spreads them out."""
        return next(s for s in count(self.size * 618 // 1000) if math.gcd(s, self.size) == 1)

    @cached_property
    def _lanes(self) -> list[Lane]:
        return [lane for prime in self.primes for lane in _lanes(self.form, prime)]

    @cached_property
    def _kernel(self) -> Problem:
        form, lanes = self.form, self._lanes
        primes, values = [lane.prime for lane in lanes], [lane.values for lane in lanes]
        rotate = form.kind == ROTATING
        return Problem(form.enumerated, form.links, rotate, form.reflect, primes, values)

    def evaluate(self, start: int, stop: int, halt: bytearray) -> dict[int, int]:
        firsts = (term * self._stride % self.size * self._block for term in range(start, stop))
        runs = [
            (assignment(self.form.enumerated, first), min(self._block, self._assignments - first))
            for first in firsts
        ]
        sums = dict.fromkeys(self.primes, 0)
        residues = self._kernel.sum_terms(runs, simd.level(), halt)
        for lane, residue in zip(self._lanes, residues, strict=True):
            sums[lane.prime] += residue * lane.weight % lane.prime
        return sums


def _lanes(form: Form, prime: int) -> Iterator[Lane]:
    weight = 2 if form.kind == LESS_AN_EDGE else 1
    divisor = (1 + form.reflect) * (form.families[0].vertices if form.kind == ROTATING else 1)
    unity = root_of_unity(form.common_order, prime)
    constants = scales(prime, form.common_order)
    rings = []
    for i, f in enumerate(form.families):
        weight = (
            weight * math.factorial(f.classes) * pow(math.factorial(f.members), f.classes, prime)
        )
        divisor = divisor * pow(f.order, f.vertices, prime) % prime
        scale = 1 if form.root in (None, i) else next(constants)
        step = form.common_order // f.order
        rings.append([scale * pow(unity, step * a, prime) % prime for a in range(f.order)])
    weight = weight * pow(divisor, -1, prime) % prime

    directions = (1, -1) if form.reflect else (1,)
    root_values = (1, 0) if form.kind == LESS_A_ZERO else (1,)
    for way, at_root, *picked in product(directions, root_values, *(rings[i] for i in form.spread)):
        fixed = dict(zip((form.root, *form.spread), (at_root, *picked), strict=True))
        values: list[int] = []
        for i, ring in enumerate(rings):
            values += [fixed[i]] if i in fixed else [ring[way * a] for a in range(len(ring))]
        yield Lane(prime, values, weight if at_root else -weight)


def assignment(families: tuple[Family, ...], rank: int) -> list[int]:
    """The tallies of the assignment at this place in the kernel's order."""
    tallies = []
    for family in families:
        rank, own = divmod(rank, family.assignments)
        for class_rank in _multiset(own, family.tallies, family.classes):
            tally = [0] * family.order
            for value in _multiset(class_rank, family.order, family.members):
                tally[value] += 1
            tallies += tally
    return tallies


def _multiset(rank: int, kinds: int, size: int) -> Iterator[int]:
    """The ascending sequence over range(kinds) at this place in lexicographic order."""
    after = math.comb(kinds + size - 1, size) - 1 - rank
    for left in range(size, 0, -1):
        # The most kinds above the next element such that their sequences all come after this one.
        low, high = 0, kinds - 1
        while low < high:
            middle = (low + high + 1) // 2
            if math.comb(middle + left - 1, left) <= after:
                low = middle
            else:
                high = middle - 1
        after -= math.comb(low + left - 1, left)
        yield kinds - 1 - low
