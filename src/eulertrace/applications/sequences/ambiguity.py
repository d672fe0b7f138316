"""The sequences that have the same k-mer counts as a given one, on one strand.

They are the Eulerian trails of its de Bruijn graph, with the copies of a k-mer alike. By BEST
their number is arborescences * prod (out-degree - 1)! / prod (copies of a k-mer)!.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple, Unpack

from eulertrace.applications.sequences.fasta import letters
from eulertrace.arguments import whole_number
from eulertrace.arithmetic.integers import exact_quotient, factorial_product, multiply
from eulertrace.arithmetic.primes import divisors, totient
from eulertrace.errors import InputError
from eulertrace.runtime.resources import Limits, Resources
from eulertrace.touring import Estimate

if TYPE_CHECKING:
    from eulertrace.applications.sequences.spectrum import Spectrum

_SECONDS_PER_RESULT_BIT = 2e-7
_ADVICE = "Use --log10 (estimate_sequences) for its logarithm, or raise --max-time or --max-memory."


def count_sequences(
    sequence: str, k: int, *, circular: bool = False, **limits: Unpack[Limits]
) -> int:
    """The distinct sequences with the same k-mer counts and the same first (k-1)-mer.

    ``circular`` sequences have no first k-mer, and are counted up to rotation. Case is ignored,
    and N is a letter like any other. The limits are those of ``count_cycles``.

    >>> count_sequences("ACCCACGATGATG", 2)
    27
    """
    return Ambiguity(sequence, k, circular, **limits).count()


def estimate_sequences(
    sequence: str,
    k: int,
    *,
    circular: bool = False,
    seed: int | None = None,
    **limits: Unpack[Limits],
) -> Estimate:
    """The logarithm of ``count_sequences``, where the count itself is over budget."""
    return Ambiguity(sequence, k, circular, **limits).estimate(seed)


def shuffle_sequences(
    sequence: str,
    k: int,
    n: int = 1,
    *,
    circular: bool = False,
    seed: int | None = None,
    **limits: Unpack[Limits],
) -> list[str]:
    """``n`` independent draws, exactly uniform over what ``count_sequences`` counts.

    >>> shuffle_sequences("actgactgactg", 2)
    ['ACTGACTGACTG']
    """
    return list(Ambiguity(sequence, k, circular, **limits).shuffles(n, seed))


class _Term(NamedTuple):
    """times * arborescences * factorials of ``above`` / (over * factorials of ``below``)."""

    times: int
    over: int
    above: list[int]
    below: list[int]


class Ambiguity:
    """One sequence at one k."""

    def __init__(self, sequence: str, k: int, circular: bool, **limits: Unpack[Limits]) -> None:
        from eulertrace.applications.sequences.spectrum import (
            BYTES_PER_LETTER,
            SECONDS_PER_LETTER,
            Spectrum,
        )

        k = whole_number(k, "k", 1)
        self._sequence = letters(sequence)
        if not self._sequence:
            raise InputError("the sequence is empty")
        length = len(self._sequence)
        self._resources = Resources(**limits)
        self._budget = self._resources.budget
        needs = SECONDS_PER_LETTER * length, BYTES_PER_LETTER * length
        self._budget.require("finding the k-mers", *needs, "Raise --max-time or --max-memory.")
        self._circular = circular
        # A sequence shorter than k has no k-mers, and stands alone.
        self._k = k if circular else min(k, length + 1)
        self._spectrum: Spectrum = Spectrum(self._sequence, self._k, circular)

    def _terms(self) -> tuple[list[_Term], int]:
        """Burnside's lemma over the rotations, and its divisor.

        A sequence that repeats d times is a walk on the graph with every multiplicity divided by
        d, which has d^(n-1) times fewer arborescences. A closing arc leaves only d = 1.
        """
        spectrum = self._spectrum
        segments, n = len(spectrum.tails), len(spectrum.degrees)
        terms = [
            _Term(
                totient(d) * segments // d,
                d ** (n - 1),
                [degree // d - 1 for degree in spectrum.degrees if degree > 2 * d],
                [copies // d for copies in spectrum.multiplicities if copies > d],
            )
            for d in divisors(spectrum.period_bound)
        ]
        return terms, segments

    def count(self, *, patience: float = math.inf) -> int:
        """``patience`` lowers the time limit, for a caller that can do with the logarithm."""
        from eulertrace.engines.best import arborescences
        from eulertrace.engines.protocol import Request

        budget = self._budget.within(patience)
        arcs = self._spectrum.arcs()
        job = arborescences.prepare(arcs, Request(budget, self._resources.threads))
        with self._resources.runner(job.cost.seconds) as runner:
            bits = sum(d * math.log2(d) for d in self._spectrum.degrees)
            seconds = job.cost.wall_seconds(runner.workers) + bits * _SECONDS_PER_RESULT_BIT
            budget.require(f"the exact count at k = {self._k}", seconds, job.cost.memory, _ADVICE)
            trees = job.count(runner)
        terms, divisor = self._terms()
        fixed = (
            exact_quotient(
                multiply(term.times * trees, factorial_product(term.above)),
                multiply(term.over, factorial_product(term.below)),
            )
            for term in terms
        )
        return exact_quotient(sum(fixed), divisor)

    def estimate(self, seed: int | None) -> Estimate:
        from eulertrace.touring import estimation, seeds
        from eulertrace.touring.log_determinant import log_arborescences

        effort = self._budget.stated_seconds or estimation.DEFAULT_EFFORT
        stream = seeds.master_stream(seed)
        with self._resources.runner() as runner:
            trees = log_arborescences(self._spectrum.arcs(), stream, effort, self._budget, runner)
        terms, divisor = self._terms()
        logs = (
            math.log(term.times / divisor)
            - math.log(term.over)
            + estimation.log_factorials(term.above)
            - estimation.log_factorials(term.below)
            for term in terms
        )
        size = sum(d * math.log(d) for d in self._spectrum.degrees)
        return estimation.total([estimation.scaled(trees, log, size) for log in logs])

    def shuffles(self, n: int, seed: int | None) -> Iterator[str]:
        import numpy as np

        from eulertrace.touring import sampling, seeds

        n = whole_number(n, "the number of shuffles", 0)
        spectrum, master = self._spectrum, seeds.master_stream(seed)
        tails = np.column_stack([spectrum.tails, spectrum.heads]).astype(np.uint32).tobytes()
        seconds = 2e-7 * len(spectrum.tails)
        self._budget.require("shuffling", n * seconds, 0, "Ask for fewer, or raise --max-time.")
        with self._resources.runner(n * seconds) as runner:
            draw = sampling.walking_sampler(len(spectrum.degrees), tails, True, seconds, runner)
            most_repeats = spectrum.period_bound
            while n:
                stream = seeds.child_stream(master)
                segments = np.array(draw([stream])[0], dtype=np.int64) // 2
                if not self._circular:
                    text = self._sequence[: self._k - 1] + spectrum.spell(segments[1:])
                else:
                    text = spectrum.spell(segments)
                    # A sequence that repeats r times comes up r times less often.
                    repeats = len(text) // (text + text).index(text, 1)
                    if stream.randrange(most_repeats) >= repeats:
                        continue
                n -= 1
                yield text
