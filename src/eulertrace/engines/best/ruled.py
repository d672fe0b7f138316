"""BEST for a digraph with forbidden turns, by inclusion and exclusion over one matrix.

Let the vertex v have h_v passes. With M as in ``couplings``, the count is BEST's times

    the sum over sets F of forbidden turns of  (-1)^|F| det(M on F) prod_v (h_v-1-k_v)! / (h_v-1)!

where F has k_v turns at v. No two turns of F share an arrival or a departure. Where k_v = h_v, the
last turn follows from the others, and is left out of the minor and of k_v.

A turn is lone if its vertex has no other and h_v > 1. Its factor is then always -1 / (h_v - 1), so
the sets with and without it add up to one minor, with h_v - 1 taken off its diagonal. Lone turns
thus cost one determinant in all, and each other turn at most doubles the work.

A pivot is a ratio of two counts, and is 0 if the turns taken cut the graph apart. Its row is then
0 too: the null vector is the indicator of a piece, and a turn that can still be taken has both its
arcs in one piece. The kernel skips a turn only if it sees the whole row vanish, which is right
modulo any prime. A prime that divides any other pivot is reported, and replaced by the next.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, islice

from eulertrace.arithmetic import simd
from eulertrace.arithmetic.integers import as_float, factorial_product, multiply, product
from eulertrace.arithmetic.primes import LANE_BITS
from eulertrace.engines.best.arborescences import BATCH, Laplacian, Price, from_residues
from eulertrace.engines.best.couplings import Turn
from eulertrace.engines.forbidden import forbidden_turns
from eulertrace.engines.protocol import Job, Recount, Request, hopeless
from eulertrace.rules import RuledGraph, ruled_vertices
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.runner import Runner
from eulertrace.runtime.tasks import RangeSum

_MOST_TURNS = 20_000  # M then takes 50 GB
_MOST_SETS = 1 << 60
_SETS_PER_TERM = 1 << 17
# For one batch of primes.
_SECONDS_PER_SET = 7e-8
_SECONDS_PER_SOLVED_ENTRY = 1.5e-8
_SECONDS_PER_UPDATE = 8e-9
_DIFFERENCE = "with other primes and every arc reversed"

Group = tuple[Turn, ...]
"""Turns that share an arrival, or share a departure. A set has at most one of them."""


@dataclass(frozen=True)
class MinorSum(RangeSum):
    """The arborescences times the sum of the minors, keyed by the prime.

    A term is a batch of primes, with one choice from each of the first ``fixed`` groups. The key
    -p counts the chunks in which p divided a pivot.
    """

    laplacian: Laplacian
    lone: tuple[Turn, ...]
    groups: tuple[Group, ...]
    fixed: int
    primes: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        return -(-len(self.primes) // BATCH) * _sets(self.groups[: self.fixed])

    def evaluate(self, start: int, stop: int, halt: bytearray) -> dict[int, int]:
        fixed = self.groups[: self.fixed]
        *firsts, first_free = accumulate(map(len, fixed), initial=len(self.lone))
        turns, each = [*self.lone, *(s for group in self.groups for s in group)], _sets(fixed)

        def prefix(number: int) -> Iterator[int]:
            for first, group in zip(firsts, fixed, strict=True):
                number, digit = divmod(number, len(group) + 1)
                if digit:
                    yield first + digit - 1

        totals: dict[int, int] = {}
        for batch in range(start // each, -(-stop // each)):
            numbers = range(max(0, start - batch * each), min(each, stop - batch * each))
            primes = self.primes[batch * BATCH : (batch + 1) * BATCH]
            sets = len(self.lone), [list(prefix(number)) for number in numbers], first_free
            residues = self.laplacian.pattern.minors(turns, *sets, primes, simd.level(), halt)
            for prime, residue in zip(primes, residues, strict=True):
                totals |= {-prime: 1} if residue < 0 else {prime: residue}
        return totals

    def scaled(self, bits: int, runner: Runner, seconds: float, prime_bits: int = LANE_BITS) -> int:
        """The sum times ``orders``, if the arborescences are at most 2^bits.

        That is a whole number, and no more than it would be without rules.
        """
        orders = self.orders

        def usable(primes: tuple[int, ...]) -> dict[int, int]:
            found = runner.sum(replace(self, primes=primes), seconds)
            return {p: found[p] * orders % p for p in primes if -p not in found}

        return from_residues(usable, bits + orders.bit_length(), prime_bits)

    @property
    def most_taken(self) -> Counter[tuple[int, int]]:
        """For each vertex with its passes, a bound on k_v."""
        firsts = (*self.lone, *(group[0] for group in self.groups))
        groups = Counter((s.via, s.passes) for s in firsts)
        return Counter({(v, h): min(k, h - 1) for (v, h), k in groups.items()})

    @property
    def orders(self) -> int:
        """A multiple of every denominator in the sum."""
        return product(math.perm(h - 1, k) for (_, h), k in self.most_taken.items())


def _sets(groups: tuple[Group, ...]) -> int:
    return math.prod(len(group) + 1 for group in groups)


def minor_sum(graph: RuledGraph, *, backwards: bool = False) -> MinorSum | None:
    """With no group fixed, or None if there are too many turns."""
    lone: list[Turn] = []
    groups: list[Group] = []
    room = _MOST_TURNS
    for v in sorted(ruled_vertices(graph)):
        pairs = list(islice(forbidden_turns(graph, v), room + 1))
        if (room := room - len(pairs)) < 0:
            return None
        turns = [Turn.of(graph, *(pair[::-1] if backwards else pair)) for pair in pairs]
        if len(turns) == 1 and turns[0].passes > 1:
            lone += turns
        else:
            groups += min(_grouped(turns, 0), _grouped(turns, 1), key=_sets)
    arcs = Counter((v, u) if backwards else (u, v) for u, v in graph.ends if u != v)
    laplacian = Laplacian(graph.n, tuple((u, v, k) for (u, v), k in arcs.items()))
    return MinorSum(laplacian, tuple(lone), tuple(groups), 0)


def _grouped(turns: list[Turn], side: int) -> tuple[Group, ...]:
    sharing: dict[int, list[Turn]] = {}
    for turn in turns:
        sharing.setdefault(turn[side], []).append(turn)
    return tuple(map(tuple, sharing.values()))


def prepare(graph: RuledGraph, request: Request) -> Job:
    minors = minor_sum(graph, backwards=request.second_opinion)
    if not minors or (sets := _sets(minors.groups)) > _MOST_SETS:
        return hopeless("best", "too many forbidden turns")
    groups, laplacian, lone = minors.groups, minors.laplacian, len(minors.lone)
    others = sum(map(len, groups))
    k, solved = lone + others, 2 * laplacian.pattern.entries + laplacian.n
    setup = k * solved * _SECONDS_PER_SOLVED_ENTRY + (k**3 - others**3) / 3 * _SECONDS_PER_UPDATE
    search = as_float(sets) * _SECONDS_PER_SET
    # Each chunk makes M afresh, so a term must be long beside that.
    longest = max(_SETS_PER_TERM, 4 * (setup + laplacian.batch_seconds) / _SECONDS_PER_SET)
    fixed = next(i for i in range(len(groups) + 1) if _sets(groups[i:]) <= longest)
    recipe = request.recipe or {"fixed": fixed}
    task = replace(minors, fixed=recipe["fixed"])
    memory = 64 * (laplacian.pattern.entries + 2 * k**2 + (1 + len(groups)) * others**2)
    work = Cost((setup + search) * simd.slowdown(), memory)
    terms, further_bits = _sets(groups[: task.fixed]), task.orders.bit_length()
    price = Price(laplacian, request.threads, work, terms, further_bits)

    def count(runner: Runner) -> int:
        prime_bits = LANE_BITS - request.second_opinion
        scaled = task.scaled(price.bits(runner), runner, price.sum_seconds, prime_bits)
        taken, passes = task.most_taken, (len(ends) // 2 for ends in graph.ends_at)
        rest = factorial_product(h - 1 - taken[v, h] for v, h in enumerate(passes))
        return multiply(scaled, rest)

    minor_count = "one minor" if sets == 1 else f"{sets:.3g} minors"
    detail = f"{minor_count} for the forbidden turns, modulo {price.primes:.0f} primes"
    return Job("best", price.cost, detail, count, recipe)


def recount(graph: RuledGraph, first: Job, request: Request) -> Recount | None:
    return Recount(prepare(graph, replace(request, second_opinion=True)), _DIFFERENCE)


def difference(graph: RuledGraph, first: Job, again: Job) -> str | None:
    return _DIFFERENCE
