"""The number of walks in one class: the mean over twists of z^-<twist, class> times the trace."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from eulertrace.arithmetic.primes import reconstruct
from eulertrace.homology import orbit_search
from eulertrace.homology.options import Route
from eulertrace.homology.orbit_search import Orbits, Words
from eulertrace.homology.trace_residues import BLOCK, Traces
from eulertrace.homology.twist_space import Space, digits
from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.runner import Runner
from eulertrace.runtime.tasks import RangeSum
from eulertrace.symmetry.groups import Group

_COVERED = -1  # the key, beside the primes' places, for the number of twists accounted for
_MAX_TWISTS = 2.0**62


def _character_sums(
    traces: Traces, target: Sequence[int], orbits: Orbits, halt: bytearray
) -> Counter[int]:
    """Per prime, the sum of orbit size times character times trace."""
    t, totals = traces.modulus, Counter[int]()
    for start in range(0, len(orbits.twists), traces.batch):
        twists = orbits.twists[start : start + traces.batch]
        phases = (twists * np.array(target, np.int64) % t).sum(axis=1) % t
        # Terms with equal factors are added up first.
        keys = orbits.kinds[start : start + traces.batch].astype(np.int64) * t + phases
        order = np.argsort(keys)
        distinct, firsts = np.unique(keys[order], return_index=True)
        sums = np.add.reduceat(traces.evaluate(twists, halt)[:, order], firsts, axis=1).tolist()
        for place, (prime, root) in enumerate(zip(traces.primes, traces.roots, strict=True)):
            for key, total in zip(distinct.tolist(), sums[place], strict=True):
                totals[place] += orbits.sizes[key // t] * pow(root, -key % t, prime) * total
    return totals


def _mean(traces: Traces, sums: Mapping[int, int], terms: int) -> int:
    means = [sums[place] * pow(terms, -1, prime) for place, prime in enumerate(traces.primes)]
    return reconstruct(means, traces.primes, traces.bound)


@dataclass(frozen=True)
class TwistSum(RangeSum):
    """Over every twist whose coefficients are below ``radices``. A term is a block of them."""

    traces: Traces
    target: tuple[int, ...]
    radices: tuple[int, ...]

    @property
    def size(self) -> int:
        return -(-math.prod(self.radices) // BLOCK)

    def evaluate(self, start: int, stop: int, halt: bytearray) -> Counter[int]:
        totals, end = Counter[int](), min(stop * BLOCK, math.prod(self.radices))
        for first in range(start * BLOCK, end, self.traces.batch):
            twists = digits(np.arange(first, min(end, first + self.traces.batch)), self.radices)
            singles = Orbits(twists, np.zeros(len(twists), np.int32), [1])
            totals.update(_character_sums(self.traces, self.target, singles, halt))
        return totals


@dataclass(frozen=True)
class OrbitSum(RangeSum):
    """Over the canonical twists. A term is all of them that start with one prefix."""

    traces: Traces
    target: tuple[int, ...]
    words: Words
    prefixes: bytes
    shape: tuple[int, int]
    # It guards memory and changes no term.
    limit: int = field(compare=False, repr=False)

    @property
    def size(self) -> int:
        return self.shape[0]

    def evaluate(self, start: int, stop: int, halt: bytearray) -> Counter[int]:
        prefixes = np.frombuffer(self.prefixes, np.int32).reshape(self.shape)[start:stop]
        orbits = self.words.extend(prefixes, len(self.target), self.limit, halt)
        totals = _character_sums(self.traces, self.target, orbits, halt)
        totals[_COVERED] = orbits.covered()
        return totals


def cancels(space: Space, target: Sequence[int], length: int) -> bool:
    """Whether each twist's term and its negated partner's cancel. If not, they are equal."""
    return bool(space.negation) and (sum(target[i] for i in space.negation) + length) % 2 == 1


def over_twists(
    space: Space, traces: Traces, target: tuple[int, ...], antisymmetry: bool, threads: int
) -> Route[int]:
    """The plain sum. With ``antisymmetry``, the terms must not cancel."""
    halved = antisymmetry and bool(space.negation)
    cost = traces.cost(space.size / (1 + halved), threads)
    if space.size > _MAX_TWISTS:
        cost = replace(cost, seconds=max(cost.seconds, 1e12))

    def run(runner: Runner) -> int:
        task = TwistSum(traces, target, space.radices(halved))
        _ = traces.roots  # found once, before the threads need them
        return _mean(traces, runner.sum(task, cost.seconds), math.prod(task.radices))

    return Route(cost, f"{space.modulus}^{len(target)}{' / 2' if halved else ''} twists", run)


def class_group(space: Space, target: Sequence[int]) -> tuple[Group, list[int]]:
    """The automorphisms that keep a class of H_1, and so its character; and the whole class."""
    t = space.modulus
    whole = space.basis.extend(dict(zip(space.edges, target, strict=True)), modulus=t)
    return Group(space.graph, [(c, -c % t) for c in whole.values()]), list(whole.values())


def over_orbits(
    space: Space,
    traces: Traces,
    target: tuple[int, ...],
    antisymmetry: bool,
    threads: int,
    budget: Budget,
) -> Route[int] | None:
    """The sum over canonical twists, where the space is all of H^1. None if there is no group."""
    graph, t = space.graph, space.modulus
    group, whole = class_group(space, target)
    if group.order == 1:
        return None
    antisymmetric = antisymmetry and bool(space.negation)
    count = min(space.size, orbit_search.orbit_count(group, t, antisymmetric))
    search, kernel = orbit_search.search_cost(group, count), traces.cost(count, threads)
    seconds = search.seconds + kernel.seconds

    def run(runner: Runner) -> int:
        words = orbit_search.spell(group, t, antisymmetric)
        each = traces.cost(2e9, 1).seconds / 2e9
        limit = orbit_search.room(budget, threads, each, threads * (16 * graph.m + 8))
        prefixes = words.prefixes(count, limit, runner)
        respelled = replace(traces, ends=words.oriented_ends(graph), twisted=tuple(range(graph.m)))
        _ = respelled.roots  # found once, before the threads need them
        spelled = tuple(way * whole[edge] % t for edge, way in words.slots)
        shape = len(prefixes), prefixes.shape[1]
        sums = runner.sum(
            OrbitSum(respelled, spelled, words, prefixes.tobytes(), shape, limit), seconds
        )
        orbit_search.check_cover(sums[_COVERED], graph, t)
        return _mean(respelled, sums, sums[_COVERED])

    memory = search.memory + kernel.memory + 16 * graph.m * min(count, 1e6)
    cost = Cost(seconds, memory, search.serial + kernel.serial)
    return Route(cost, f"about {count:.2g} orbits of twists", run)
