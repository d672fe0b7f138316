"""The paper's sum of arborescences over the Eulerian orientations of an undirected graph.

It costs a determinant per orientation, in plain Python: a check on small graphs, which shares no
arithmetic with the other engines.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from eulertrace.engines.best.arborescences import Arcs, contract, dense_count
from eulertrace.engines.protocol import Job
from eulertrace.graph import Ends, Graph, degrees
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.runner import Runner
from eulertrace.runtime.tasks import RangeSum

Bundles = tuple[tuple[Ends, int], ...]
"""Parallel edges together: each pair of vertices, with its multiplicity."""

_MAX_TERMS = 1 << 14


def bundles_of(graph: Graph) -> Bundles:
    return tuple(sorted(Counter((min(ends), max(ends)) for ends in graph.ends).items()))


def eulerian_orientations(
    bundles: Bundles, fixed: tuple[int, ...] = (), halt: bytearray | None = None
) -> Iterator[tuple[int, Arcs]]:
    """Each balanced digraph on these edges, with the number of orientations that give it.

    ``fixed`` says how many edges of the first bundles point forward.
    """
    room: Counter[int] = Counter()  # arcs that a vertex may still send (v) or receive (~v)
    for (u, v), size in bundles:
        room.update({u: size, ~u: size})
        room.update({v: size, ~v: size})
    for key in room:
        room[key] //= 2

    def spend(level: int, forward: int, sign: int) -> None:
        (u, v), size = bundles[level]
        for key, used in ((u, forward), (~v, forward), (v, size - forward), (~u, size - forward)):
            room[key] -= sign * used

    chosen: list[int] = []
    forward = 0
    while not (halt and halt[0]):
        level = len(chosen)
        if level == len(bundles):
            yield _oriented(bundles, chosen)
        elif forward <= bundles[level][1]:
            u, v = bundles[level][0]
            spend(level, forward, 1)
            allowed = level >= len(fixed) or forward == fixed[level]
            if allowed and min(room[u], room[~u], room[v], room[~v]) >= 0:
                chosen.append(forward)
                forward = 0
            else:
                spend(level, forward, -1)
                forward += 1
            continue
        if not chosen:
            return
        forward = chosen.pop()
        spend(level - 1, forward, -1)
        forward += 1
    raise RuntimeError("halted")


def _oriented(bundles: Bundles, chosen: list[int]) -> tuple[int, Arcs]:
    ways = 1
    arcs: Counter[Ends] = Counter()
    for ((u, v), size), forward in zip(bundles, chosen, strict=True):
        ways *= math.comb(size, forward)
        arcs[u, v] += forward
        arcs[v, u] += size - forward
    return ways, +arcs


@dataclass(frozen=True)
class OrientationSum(RangeSum):
    """The arborescences of all Eulerian orientations. A term fixes the first few bundles."""

    bundles: Bundles
    depth: int

    @cached_property
    def _radices(self) -> list[int]:
        return [size + 1 for _, size in self.bundles[: self.depth]]

    @property
    def size(self) -> int:
        return math.prod(self._radices)

    def evaluate(self, start: int, stop: int, halt: bytearray) -> dict[int, int]:
        total = 0
        for term in range(start, stop):
            fixed = []
            for radix in self._radices:
                term, digit = divmod(term, radix)
                fixed.append(digit)
            for ways, arcs in eulerian_orientations(self.bundles, tuple(fixed), halt):
                factors, core = contract(arcs)
                total += ways * math.prod(factors.elements()) * dense_count(core)
        return {0: total}


def prepare(graph: Graph) -> Job:
    """A job that sums the arborescences alone."""
    bundles = bundles_of(graph)
    # Pauling's estimate: each vertex but one is balanced by chance, independently.
    log_balance = [
        math.lgamma(d + 1) - 2 * math.lgamma(d / 2 + 1) - d * math.log(2) for d in degrees(graph)
    ]
    log_count = sum(math.log(size + 1) for _, size in bundles) + sum(log_balance[1:])
    count = 2 * math.exp(min(600.0, max(0.0, log_count))) * graph.n**0.5
    seconds = count * (4e-5 + 1.5e-5 * len(bundles) + 1e-7 * min(graph.n, 2 * graph.genus) ** 3)
    depth, terms = 0, 1
    while depth < len(bundles) and terms < min(_MAX_TERMS, count / 100):
        terms *= bundles[depth][1] + 1
        depth += 1

    def total(runner: Runner) -> int:
        return runner.sum(OrientationSum(bundles, depth), seconds)[0]

    cost = Cost(seconds, 500 * graph.m, serial=seconds)
    return Job("best", cost, f"about {count:.1g} Eulerian orientations", total)
