"""The trace formula under turn rules: the edge matrix W has a 0 for each turn that is forbidden.

A closed walk of length m that is odd on every cotree edge is odd on all edges, and so Eulerian,
whatever the rules. Each cycle has one rotation that starts with edge 0, so with twists over the
cotree of the other edges, and with W on those edges alone,

    ec = mean over twists of (-1)^(twisted edges) * (the walks of m - 1 steps that close edge 0).

That is about 2^g m^2 additions. It is taken modulo primes whose product exceeds ``cycle_bound``.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from eulertrace._native.masked_walks import TERM_BITS, MaskedWalks
from eulertrace.arithmetic import simd
from eulertrace.arithmetic.integers import as_float
from eulertrace.arithmetic.primes import LANE_BITS, primes_exceeding, reconstruct
from eulertrace.engines.protocol import (
    Job,
    Recount,
    Request,
    cycle_bound,
    cycle_bound_bits,
    hopeless,
)
from eulertrace.graph import breadth_first_tree, from_ends
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.runner import Runner
from eulertrace.runtime.tasks import RangeSum

Dart = tuple[int, int, int]
"""The port that it leaves by, the port that it arrives by, and its bit of the twist or -1."""

_MAX_TWIST_BITS = 63
_SECONDS_PER_ADDITION = 3.5e-8  # for one term of twists


def prime_bits(degree: int) -> int:
    """A step adds up to ``degree`` entries of at most p/2 + 1, and must stay within 2^52."""
    return min(LANE_BITS, 52 - degree.bit_length())


@dataclass(frozen=True)
class MaskedSum(RangeSum):
    """Per prime, the signed sum of the walks. A term is 128 twists."""

    feeders: tuple[tuple[int, ...], ...]
    """For each port, the ports whose arrivals may leave by it."""
    firsts: tuple[Dart, ...]
    darts: tuple[Dart, ...]
    length: int
    bits: int
    primes: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        return 1 << max(0, self.bits - TERM_BITS)

    @cached_property
    def _kernel(self) -> MaskedWalks:
        return MaskedWalks(
            self.feeders, self.firsts, self.darts, self.length, self.bits, self.primes
        )

    def evaluate(self, start: int, stop: int, halt: bytearray) -> dict[int, int]:
        return dict(enumerate(self._kernel.sum_terms(start, stop, simd.level(), halt)))


def _walks(graph: RuledGraph) -> MaskedSum:
    _, cotree = breadth_first_tree(from_ends(range(graph.n), graph.ends[1:]))
    bit = {edge + 1: place for place, edge in enumerate(cotree)}
    index: dict[int, int] = {}
    port = [index.setdefault(graph.port(end), len(index)) for end in range(2 * graph.m)]
    own = [dict.fromkeys(map(graph.port, ends)) for ends in graph.ends_at]
    feeders = tuple(
        tuple(index[x] for x in own[graph.vertex_of[y]] if graph.allows(x, y)) for y in index
    )
    darts = [
        (port[end], port[end ^ 1], bit.get(end >> 1, -1))
        for end in range(2 * graph.m)
        if graph.leaves[end]
    ]
    ways = 1 + graph.leaves[1]
    firsts = darts[: 1 if graph.reversible else ways]
    return MaskedSum(feeders, tuple(firsts), tuple(darts[ways:]), graph.m, len(cotree))


def prepare(graph: RuledGraph, request: Request) -> Job:
    if graph.m - graph.n > _MAX_TWIST_BITS:
        return hopeless("trace", f"2^{graph.m - graph.n} twists")
    walks = _walks(graph)
    bits = prime_bits(max(map(len, graph.ends_at)))
    additions = len(walks.darts) + sum(len(feeders) + 3 for feeders in walks.feeders)
    passes = len(walks.firsts) * (cycle_bound_bits(graph) // bits + 1)
    one_term = passes * graph.m * additions * _SECONDS_PER_ADDITION * simd.slowdown()
    seconds = as_float(walks.size) * one_term

    def total(runner: Runner) -> int:
        bound = cycle_bound(graph)
        primes = primes_exceeding(bound, bits=bits, fresh=request.second_opinion)
        sums = runner.sum(replace(walks, primes=primes), seconds)
        # The other direction of edge 0 has as many cycles if they can all be reversed.
        factors = (pow(2, graph.reversible - walks.bits, prime) for prime in primes)
        return reconstruct([sums[i] * f for i, f in enumerate(factors)], primes, bound)

    cost = Cost(seconds, request.threads * 400 * graph.m, serial=one_term)
    return Job("trace", cost, f"2^{walks.bits} twists of the masked edge matrix", total, "masked")


def recount(graph: RuledGraph, first: Job, request: Request) -> Recount | None:
    return Recount(prepare(graph, replace(request, second_opinion=True)), "with other primes")


def difference(graph: RuledGraph, first: Job, again: Job) -> str | None:
    return "with other primes"
