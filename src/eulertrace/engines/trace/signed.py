"""The trace formula for undirected graphs, in its cheapest form: about 2^(g-2) m^2 additions.

The signed sum over twists keeps only the walks that use every edge an odd number of times. So
with one edge uv deleted, and twists over the cotree of what is left, one entry replaces the trace:

    ec = 2 * mean over twists of (-1)^(twisted edges) * (A^(m-1))[u, v]

Negating every edge changes the entry and the sign alike. On a non-bipartite graph that pairs
each twist with another, and one cotree edge can stay untwisted (antisymmetry).

Shorter walks cancel too, so any monic polynomial of degree m - 1 may replace the power. A product
of two Dickson polynomials, D_(k+1) = x D_k - r^2 D_(k-1), is a dot product of two half walks whose
entries are at most 2r^k, where the power's would be (2r)^k. Most steps then fit in 16 or 32 bits.

The sum is taken modulo primes whose product exceeds ``cycle_bound``.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import count

from eulertrace._native.signed_walks import TERM_BITS, SignedWalks
from eulertrace.arithmetic import simd
from eulertrace.arithmetic.integers import as_float, exact_quotient
from eulertrace.arithmetic.primes import LANE_BITS, primes_exceeding, reconstruct
from eulertrace.engines.protocol import Job, Request, cycle_bound, cycle_bound_bits
from eulertrace.graph import Ends, Graph, breadth_first_tree, degrees, from_ends
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.runner import Runner
from eulertrace.runtime.tasks import RangeSum

_DOUBLE_BITS = 52  # one less than a double holds, as Field::reduce needs
_MAX_TWIST_BITS = 63
_SECONDS_PER_ARC = 7.0e-9  # one arc, one step in integers, one term of twists


def radius(degree: int) -> int:
    """An r such that no twisted matrix of this greatest degree has an eigenvalue past 2r."""
    return (degree + 1) // 2


def last_steps(degree: int) -> tuple[int, int, int]:
    """The last step that is sure to be exact in 16 bits, in 32 bits, and in doubles.

    Step k gives entries of at most 2r^k. Integers may wrap on the way there, but doubles must hold
    the partial sums: ``degree`` entries of at most 2r^(k-1), and r^2 times one of 2r^(k-2).
    """
    r = radius(degree)

    def last(factor: int, limit: int) -> int:
        return next(k for k in count(1) if factor * r**k > limit) if r > 1 else 2**30

    return last(2 * r, 2**15 - 1), last(2 * r, 2**31 - 1), last(2 * (degree + r), 2**_DOUBLE_BITS)


def prime_bits(degree: int) -> int:
    """The size of primes for which a step on reduced entries, at most p/2 + 1, is exact."""
    return min(LANE_BITS, _DOUBLE_BITS - (degree + radius(degree) ** 2).bit_length())


@dataclass(frozen=True)
class SignedSum(RangeSum):
    """Per prime, the sum of (-1)^(twisted edges) * P(A)[source, target]. A term is 128 twists."""

    n: int
    ends: tuple[Ends, ...]
    twisted: tuple[int, ...]
    source: int
    target: int
    primes: tuple[int, ...]

    @property
    def size(self) -> int:
        return 1 << max(0, len(self.twisted) - TERM_BITS)

    @cached_property
    def _kernel(self) -> SignedWalks:
        degree = max(degrees(from_ends(range(self.n), self.ends)))
        return SignedWalks(
            self.n,
            self.ends,
            self.twisted,
            self.source,
            self.target,
            len(self.ends),
            radius(degree) ** 2,
            last_steps(degree),
            self.primes,
        )

    def evaluate(self, start: int, stop: int, halt: bytearray) -> dict[int, int]:
        return dict(enumerate(self._kernel.sum_terms(start, stop, simd.level(), halt)))


def _clustered(graph: Graph, edges: list[int]) -> list[int]:
    """Edges that share vertices first: the kernel is slower at the ends of the first few."""
    first: list[int] = []
    touched: set[int] = set()
    others = list(edges)
    while others and len(first) < TERM_BITS:
        first.append(min(others, key=lambda edge: len(set(graph.ends[edge]) - touched)))
        others.remove(first[-1])
        touched.update(graph.ends[first[-1]])
    return first + others


def prepare(graph: Graph, request: Request) -> Job:
    deleted = graph.m - 1 if request.second_opinion else 0
    source, target = graph.ends[deleted]
    rest = from_ends(range(graph.n), graph.ends[:deleted] + graph.ends[deleted + 1 :])
    depth, twisted = breadth_first_tree(rest)
    odd_edge = next((e for e in twisted if depth[rest.ends[e][0]] == depth[rest.ends[e][1]]), None)
    if odd_edge is not None and request.symmetry != "none":
        twisted.remove(odd_edge)
    degree = max(degrees(rest))
    if len(twisted) <= _MAX_TWIST_BITS:
        twisted = _clustered(rest, twisted)

    steps = graph.m // 2
    _, int_steps, double_steps = last_steps(degree)
    passes = 1.0 if steps <= int_steps else 3 - 1.7 * int_steps / steps
    if steps > double_steps:
        passes *= 1.4 * (cycle_bound_bits(graph) // max(1, prime_bits(degree)) + 1)
    terms = as_float(1 << max(0, len(twisted) - TERM_BITS))
    arcs = 2 * rest.m * (rest.m / 2 if odd_edge is None else rest.m) + 10 * graph.n
    seconds = min(1e300, terms * passes * arcs * _SECONDS_PER_ARC * simd.slowdown())
    if len(twisted) > _MAX_TWIST_BITS:
        seconds = max(seconds, 1e16)

    def total(runner: Runner) -> int:
        bound = exact_quotient(cycle_bound(graph), 2)
        primes = primes_exceeding(bound, bits=prime_bits(degree), fresh=request.second_opinion)
        task = SignedSum(rest.n, rest.ends, tuple(twisted), source, target, primes)
        sums = runner.sum(task, seconds)
        means = [sums[i] * pow(2, -len(twisted), prime) for i, prime in enumerate(primes)]
        return 2 * reconstruct(means, primes, bound)

    memory = request.threads * (3000 * graph.n + 100 * graph.m)
    cost = Cost(seconds, memory, serial=seconds / terms)
    recipe = "none" if request.symmetry == "none" else "antisymmetry"
    return Job("trace", cost, f"2^{len(twisted)} twists", total, recipe)
