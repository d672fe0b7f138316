"""Sums an even form's terms in the kernel, in parts of about equal cost that can run anywhere."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from eulertrace._native.even_terms import LEDGER_MODULUS, EvenSum
from eulertrace.arithmetic import simd
from eulertrace.engines.dense.even.forms import Form
from eulertrace.errors import VerificationError
from eulertrace.runtime.tasks import RangeSum

_AT_THE_LEAVES = 2**32 - 1


@dataclass(frozen=True)
class TermSum(RangeSum):
    """Keyed by the prime, and by ``LEDGER_MODULUS`` for the sizes of the orbits.

    The search has 2^bits parts. The first bits are fixed at ``depths``, and the rest at the leaves;
    see native/dense/even/share.hpp.
    """

    form: Form
    primes: tuple[int, ...]
    bits: int = 0
    depths: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        return 1 << self.bits

    @property
    def all_depths(self) -> tuple[int, ...]:
        return self.depths + (_AT_THE_LEAVES,) * (self.bits - len(self.depths))

    @cached_property
    def _kernel(self) -> EvenSum:
        form = self.form
        values = [form.values(prime) for prime in self.primes]
        weights = [
            [weight for rule in form.rules for weight in form.weights(rule, own, prime)]
            for own, prime in zip(values, self.primes, strict=True)
        ]
        return EvenSum(form.search(), self.primes, values, weights)

    def evaluate(self, start: int, stop: int, halt: bytearray) -> dict[int, int]:
        residues, ledger = self._kernel.sum_terms(self.all_depths, start, stop, simd.level(), halt)
        return {**dict(zip(self.primes, residues, strict=True)), LEDGER_MODULUS: ledger}

    def residues(self, totals: Mapping[int, int]) -> dict[int, int]:
        """T modulo each prime, from the total of all the parts."""
        form, swaps = self.form, self.form.swaps
        if (totals[LEDGER_MODULUS] * swaps - form.axis_assignments) % LEDGER_MODULUS:
            raise VerificationError("the sizes of the orbits do not add up; no count is given")
        return {
            p: totals[p] * swaps * (pow(form.roots, -1, p) if form.roots else 2) % p
            for p in self.primes
        }
