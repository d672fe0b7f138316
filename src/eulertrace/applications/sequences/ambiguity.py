"""The sequences that have the same k-mer counts as a given one, on one strand.

They are the Eulerian trails of its de Bruijn graph, with the copies of a k-mer alike. By BEST
their number is arborescences * prod (out-degree - 1)! / prod (copies of a k-mer)!.
"""

import math
from typing import NamedTuple, Unpack

from eulertrace._native.kmers import Spectrum
from eulertrace.applications.sequences.letters import SequenceLike, as_sequence
from eulertrace.arguments import whole_number
from eulertrace.arithmetic.integers import exact_quotient, factorial_product, multiply
from eulertrace.counting.burnside import rotations
from eulertrace.runtime.resources import Limits, Resources
from eulertrace.runtime.runner import Runner
from eulertrace.signatures import keywords
from eulertrace.touring import Estimate

_BYTES_PER_LETTER = 100
_SECONDS_PER_LETTER = 5e-7
_SECONDS_PER_RESULT_BIT = 2e-7
_ADVICE = "Use --log10 (estimate_sequences) for its logarithm, or raise --max-time or --max-memory."


@keywords(Resources)
def count_sequences(
    sequence: SequenceLike, k: int, *, circular: bool = False, **limits: Unpack[Limits]
) -> int:
    """Count the sequences that have the same k-mers as this one, and the same first k - 1 letters.

    A *k-mer* is a run of k letters, and each must occur as often as in the given sequence. Case is
    ignored, N is a letter like any other, and reverse complements are not merged. Takes the shared
    [sequence keywords][] and [limit keywords][].

    Returns:
        The exact count, which includes the sequence itself.

    Raises:
        InputError: The sequence has a gap, a digit or another sign that is no letter.
        BudgetError: The count would pass the limits. `estimate_sequences` is far quicker.

    Examples:
        >>> et.count_sequences("ACCCACGATGATG", 2), et.count_sequences("ACCCACGATGATG", 3)
        (27, 1)
    """
    return Ambiguity(sequence, k, circular, **limits).count()


@keywords(Resources)
def estimate_sequences(
    sequence: SequenceLike,
    k: int,
    *,
    circular: bool = False,
    seed: int | None = None,
    **limits: Unpack[Limits],
) -> Estimate:
    """Estimate what `count_sequences` counts, where the exact count would take too long.

    Takes the shared [sequence keywords][], [limit keywords][] and [seed][]. `max_time` is the most
    effort, as in `estimate`.

    Returns:
        The count's logarithm with a 95% interval. Rely on the interval only if it is `trusted`.

    Examples:
        >>> round(10 ** et.estimate_sequences("ACCCACGATGATG", 2).log10)
        27
    """
    return Ambiguity(sequence, k, circular, **limits).estimate(seed)


class _Term(NamedTuple):
    """times * arborescences * factorials of ``above`` / (over * factorials of ``below``)."""

    times: int
    over: int
    above: list[int]
    below: list[int]


class Ambiguity:
    """One sequence at one k."""

    def __init__(
        self, sequence: SequenceLike, k: int, circular: bool, **limits: Unpack[Limits]
    ) -> None:
        k = whole_number(k, "k", 1)
        text = as_sequence(sequence, circular)
        self._resources = Resources(**limits)
        self._budget = self._resources.budget
        seconds, memory = _SECONDS_PER_LETTER * len(text), _BYTES_PER_LETTER * len(text)
        self._budget.require("finding the k-mers", seconds, memory)
        # Words longer than the sequence say no more.
        self._k = min(k, len(text) + 1)
        with Runner(1) as runner:
            self._spectrum = runner.call(
                lambda: Spectrum(text, self._k, bool(circular), runner.halt), seconds
            )
        self._degrees = self._spectrum.degrees()

    def _terms(self) -> tuple[list[_Term], int]:
        """Burnside's lemma over the rotations, and its divisor.

        A sequence that repeats d times is a walk on the graph with every multiplicity divided by
        d, which has d^(n-1) times fewer arborescences. A closing arc leaves only d = 1.
        """
        multiplicities = self._spectrum.multiplicities()
        segments, n = sum(self._degrees), len(self._degrees)
        terms = [
            _Term(
                maps * segments // d,
                d ** (n - 1),
                [degree // d - 1 for degree in self._degrees if degree > 2 * d],
                [copies // d for copies in multiplicities if copies > d],
            )
            for d, maps in rotations([self._spectrum.period_bound()])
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
            bits = sum(d * math.log2(d) for d in self._degrees)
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
        from eulertrace.touring.summands import log_factorials

        effort = self._budget.stated_seconds or estimation.DEFAULT_EFFORT
        stream = seeds.master_stream(seed)
        with self._resources.runner() as runner:
            trees = log_arborescences(self._spectrum.arcs(), stream, effort, self._budget, runner)
        terms, divisor = self._terms()
        logs = (
            math.log(term.times / divisor)
            - math.log(term.over)
            + log_factorials(term.above)
            - log_factorials(term.below)
            for term in terms
        )
        size = sum(d * math.log(d) for d in self._degrees)
        return estimation.total([estimation.scaled(trees, log, size) for log in logs])
