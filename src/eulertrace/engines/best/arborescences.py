"""The arborescences of an Eulerian digraph, whose number is the same for every root.

Vertices with one successor are contracted. The determinant of the rest of the Laplacian is taken
by sparse elimination in Markowitz order, modulo one prime per SIMD lane. The same elimination in
floating point gives a logarithm with a proven error, and so the least number of primes.

The cost is at most about n^3 / 3 operations for each prime, and far less if the matrix stays
sparse.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from eulertrace._native.arborescences import Pattern
from eulertrace.arithmetic import simd
from eulertrace.arithmetic.determinant import determinant
from eulertrace.arithmetic.integers import multiply, product
from eulertrace.arithmetic.primes import LANE_BITS, primes, reconstruct
from eulertrace.engines.protocol import Job, Request
from eulertrace.graph import Ends
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.runner import Runner
from eulertrace.runtime.tasks import RangeSum

Arcs = Mapping[Ends, int]
"""The multiplicity of each (tail, head)."""

# A job's recipe is one of these, or None for the sparse elimination of what contraction leaves.
DENSE, UNCONTRACTED = "dense", "uncontracted"

BATCH = 8  # primes to a term: the widest vector
_SMALL = 8  # vertices, up to which Python's integers are quicker than finding primes
_ORDER_EFFORT = 5e8  # updates, after which the rest of the matrix is taken as dense
_QUICK_UPDATES = 4e8  # up to here the logarithm is worth having for the prediction
_SECONDS_PER_UPDATE = 4e-9
_SECONDS_PER_REAL_UPDATE = 3.5e-10
_SECONDS_PER_PIVOT = 9e-7
_SECONDS_PER_PRIME = 2.5e-4
_NOTHING = Cost(0.0)


def dense_count(arcs: Arcs) -> int:
    """The matrix-tree theorem as it is written: the twin of the sparse kernel."""
    index = {v: i for i, v in enumerate(dict.fromkeys(v for ends in arcs for v in ends))}
    laplacian = [[0] * len(index) for _ in index]
    for (u, v), multiplicity in arcs.items():
        laplacian[index[u]][index[u]] += multiplicity
        laplacian[index[u]][index[v]] -= multiplicity
    return determinant([row[1:] for row in laplacian[1:]])


def contract(arcs: Arcs) -> tuple[Counter[int], Arcs]:
    """Drop loops, and merge each vertex that has a single successor into it.

    Returns the multiplicities of the merged arcs, which multiply the count, and the arcs left.
    """
    factors: Counter[int] = Counter()
    left = {(u, v): multiplicity for (u, v), multiplicity in arcs.items() if u != v}
    while left:
        successors = Counter(u for u, _ in left)
        root = next(iter(successors))  # never merged, so the merges form no cycle
        merged = {u: v for u, v in left if successors[u] == 1 and u != root}
        # A round is linear in the whole graph, so it must remove a fair part of it.
        if 20 * len(merged) < len(successors):
            break
        factors.update(left[ends] for ends in merged.items())
        for u in merged:
            chain = []
            while u in merged:
                chain.append(u)
                u = merged[u]
            merged.update(dict.fromkeys(chain, u))
        following: dict[Ends, int] = {}
        for (u, v), multiplicity in left.items():
            if u not in merged and (head := merged.get(v, v)) != u:
                following[u, head] = following.get((u, head), 0) + multiplicity
        left = following
    return factors, left


@dataclass(frozen=True)
class Laplacian:
    """A loopless Eulerian digraph on range(n), as (tail, head, multiplicity)."""

    n: int
    arcs: tuple[tuple[int, int, int], ...]

    @classmethod
    def of(cls, arcs: Arcs, *, backwards: bool = False) -> Laplacian:
        """Reversing every arc of an Eulerian digraph keeps the count and changes the work."""
        index = {v: i for i, v in enumerate(dict.fromkeys(u for u, _ in arcs))}
        if backwards:
            return cls(len(index), tuple((index[v], index[u], k) for (u, v), k in arcs.items()))
        return cls(len(index), tuple((index[u], index[v], k) for (u, v), k in arcs.items()))

    @cached_property
    def pattern(self) -> Pattern:
        with Runner(1) as runner:
            return runner.call(
                lambda: Pattern(self.n, self.arcs, _ORDER_EFFORT, runner.halt), 1e-6 * self.n
            )

    @property
    def log2_cost(self) -> Cost:
        seconds = self.pattern.updates * _SECONDS_PER_REAL_UPDATE + self.n * 2e-7
        return Cost(seconds, 8 * self.pattern.entries + 200 * self.n, serial=seconds)

    def log2(self, halt: bytearray) -> tuple[float, float]:
        """log2 of the count, and a proven bound on its error.

        The count is a polynomial in the arc weights with positive coefficients, linear in the
        weights out of each vertex, and the elimination never subtracts. Passing a row through a
        pivot of k arcs changes that row's weights by a factor within (1 + 2^-53)^(k + 3), and so
        the count too. That is at most 4 roundings an update, and 2 an entry for the pivots.
        The n logarithms, each below 512 in size, and their running sum are rounded as well.
        """
        value = self.pattern.log2(simd.level(), halt)
        roundings = 4 * (self.pattern.updates + self.pattern.entries)
        return value, 2.0**-51 * (roundings + 512 * self.n * (self.n + 2))

    def proven_bits(self, halt: bytearray) -> int:
        # Whole multiples of 8 keep the choice of primes the same from machine to machine.
        return 8 * math.ceil((sum(self.log2(halt)) + 0.5) / 8)

    @property
    def batch_seconds(self) -> float:
        seconds = self.pattern.updates * _SECONDS_PER_UPDATE + self.n * _SECONDS_PER_PIVOT
        return seconds * simd.slowdown()

    def degree_bits(self) -> float:
        """A bound that costs nothing: an arborescence takes one arc out of each vertex."""
        out_degrees = [0] * self.n
        for tail, _, multiplicity in self.arcs:
            out_degrees[tail] += multiplicity
        return math.fsum(map(math.log2, out_degrees))

    def __getstate__(self) -> dict[str, object]:
        return {"n": self.n, "arcs": self.arcs}


@dataclass(frozen=True)
class Residues(RangeSum):
    """The count modulo each prime, or 0 where a pivot vanished, keyed by the prime."""

    laplacian: Laplacian
    primes: tuple[int, ...]

    @property
    def size(self) -> int:
        return -(-len(self.primes) // BATCH)

    def evaluate(self, start: int, stop: int, halt: bytearray) -> dict[int, int]:
        batch = self.primes[start * BATCH : stop * BATCH]
        residues = self.laplacian.pattern.residues(batch, simd.level(), halt)
        return dict(zip(batch, residues, strict=True))


def from_residues(
    usable: Callable[[tuple[int, ...]], Mapping[int, int]], bits: int, prime_bits: int
) -> int:
    """A number of at most 2^bits. A prime that ``usable`` leaves out is replaced by the next."""
    supply = primes(bits=prime_bits)
    residues: dict[int, int] = {}
    while (missing := bits + 1 - math.fsum(map(math.log2, residues))) > 0:
        residues |= usable(tuple(islice(supply, int(missing / (prime_bits - 0.01)) + 1)))
    return reconstruct(list(residues.values()), list(residues), 1 << bits)


def sparse_count(
    laplacian: Laplacian, bits: int, runner: Runner, seconds: float, *, prime_bits: int = LANE_BITS
) -> int:
    """The count, which must be at most 2^bits."""

    def usable(batch: tuple[int, ...]) -> dict[int, int]:
        found = runner.sum(Residues(laplacian, batch), seconds)
        return {prime: found[prime] for prime in batch if found[prime]}

    return from_residues(usable, bits, prime_bits)


class Price:
    """The cost of an elimination for each batch of primes, and the bound that sets their number.

    A batch may have ``further`` work in that many ``terms``, for a result of ``further_bits`` more.
    """

    def __init__(
        self,
        laplacian: Laplacian,
        threads: int,
        further: Cost = _NOTHING,
        terms: int = 1,
        further_bits: int = 0,
    ) -> None:
        self._laplacian, pattern = laplacian, laplacian.pattern
        self._bits = laplacian.proven_bits(bytearray(1)) if pattern.updates <= _QUICK_UPDATES else 0
        self.primes = ((self._bits or laplacian.degree_bits()) + further_bits) // LANE_BITS + 1
        batches = math.ceil(self.primes / BATCH)
        batch_seconds = laplacian.batch_seconds + further.seconds
        self.sum_seconds = batches * batch_seconds
        serial = self.primes * _SECONDS_PER_PRIME + (not self._bits) * laplacian.log2_cost.seconds
        memory = 64 * pattern.entries + 700 * laplacian.n + further.memory
        memory *= min(threads, batches * terms)
        self.cost = Cost(serial + self.sum_seconds, memory, serial + batch_seconds / terms)

    def bits(self, runner: Runner) -> int:
        """The arborescences are at most 2^bits."""
        laplacian = self._laplacian
        return self._bits or runner.call(
            lambda: laplacian.proven_bits(runner.halt), laplacian.log2_cost.seconds
        )


def prepare(arcs: Arcs, request: Request) -> Job:
    """A job that counts the arborescences alone."""
    factors, core = contract(arcs)
    # Where contraction does all the work, a second opinion must do without it.
    recipe = request.recipe or (UNCONTRACTED if request.second_opinion and not core else None)
    if recipe == UNCONTRACTED:
        factors, core = Counter(), {(u, v): k for (u, v), k in arcs.items() if u != v}
    laplacian = Laplacian.of(core, backwards=request.second_opinion)

    def with_factors(count: int) -> int:
        return multiply(count, product(k**times for k, times in factors.items()))

    detail = f"a determinant on {laplacian.n} vertices"
    small = recipe == DENSE or (laplacian.n <= _SMALL and not request.second_opinion)
    if not core or small:
        job = Job("best", Cost(1e-4), detail, lambda _: with_factors(dense_count(core)), DENSE)
        return replace(job, same_work_as=("dense",))

    price = Price(laplacian, request.threads)

    def count(runner: Runner) -> int:
        bits, prime_bits = price.bits(runner), LANE_BITS - request.second_opinion
        trees = sparse_count(laplacian, bits, runner, price.sum_seconds, prime_bits=prime_bits)
        return with_factors(trees)

    return Job("best", price.cost, f"{detail}, modulo {price.primes:.0f} primes", count, recipe)
