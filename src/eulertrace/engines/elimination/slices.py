"""Splits an elimination into independent ones, for workers that share no memory.

A slice fixes how the edge ends pair up at a few vertices, which leaves a smaller graph. The counts
of all slices add up to the count. Each is at most as wide as the whole, but often hardly narrower.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations

from eulertrace.engines.elimination import order
from eulertrace.engines.elimination.order import Stage
from eulertrace.engines.elimination.reference import pairings
from eulertrace.engines.elimination.tables import Elimination
from eulertrace.graph import Ends, Graph, component_roots, degrees, from_ends, incidences
from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.runner import Runner
from eulertrace.runtime.tasks import RangeSum

_MOST_DEGREE = 8
_MOST_CANDIDATES = 48
_MOST_SLICES = 729
_MOST_PRICED = 15

# A slice takes all of a worker's cores and may take its memory, so slices go one at a time.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Slices(RangeSum):
    """``sliced`` vertices have no loops and no edges between them."""

    ends: tuple[Ends, ...]
    directed: bool
    order: tuple[int, ...]
    sliced: tuple[int, ...]
    memory: int = field(default=1 << 62, compare=False)
    threads: int | None = field(default=None, compare=False)  # None: all of the worker's cores

    @cached_property
    def _choices(self) -> list[list[list[Ends]]]:
        return [list(self._bypasses(v)) for v in self.sliced]

    def _bypasses(self, v: int) -> Iterator[list[Ends]]:
        before = [a for a, b in self.ends if b == v]
        after = [b for a, b in self.ends if a == v]
        if not self.directed:
            return pairings(before + after)
        return (list(zip(before, heads, strict=True)) for heads in permutations(after))

    @property
    def size(self) -> int:
        return math.prod(map(len, self._choices))

    def piece(self, index: int) -> tuple[Graph, list[Stage]] | None:
        """One slice and its stages, or None if it falls apart and so has no cycle."""
        ends = [(u, v) for u, v in self.ends if u not in self.sliced and v not in self.sliced]
        for choices in self._choices:
            index, choice = divmod(index, len(choices))
            ends += choices[choice]
        place = {v: i for i, v in enumerate(v for v in self.order if v not in self.sliced)}
        placed = ((place[u], place[v]) for u, v in ends)
        graph = from_ends(range(len(place)), placed, directed=self.directed)
        if any(component_roots(graph.n, graph.ends)):
            return None
        return graph, order.following(graph, range(graph.n))

    def cost(self) -> Cost:
        """From a spread of the slices."""
        indices = range(0, self.size, self.size // _MOST_PRICED + 1)
        costs = [order.cost(piece[1]) for i in indices if (piece := self.piece(i))] or [Cost(0.0)]
        seconds = sum(cost.seconds for cost in costs) * self.size / len(indices)
        longest = max(cost.seconds for cost in costs)
        return Cost(seconds, max(cost.memory for cost in costs), serial=longest / 2)

    def evaluate(self, start: int, stop: int, halt: bytearray) -> dict[int, int]:
        def watch(_: float) -> None:
            if halt[0]:
                raise RuntimeError("halted")

        total = 0
        for graph, stages in filter(None, map(self.piece, range(start, stop))):
            with _ONE_AT_A_TIME, Runner(self.threads, progress=watch) as runner:
                total += Elimination(
                    graph, stages, Budget(None, self.memory).memory, runner
                ).count()
        return {0: total}


def choose(graph: Graph, vertices: Sequence[int], workers: int) -> tuple[int, ...]:
    """The vertices to slice, the cheapest first, until every worker has a slice."""
    around, degree = incidences(graph), degrees(graph)
    free = [v for v in vertices if 4 <= degree[v] <= _MOST_DEGREE]
    free = [v for v in free if all(w != v for w, _ in around[v])]
    most = max(1, min(_MOST_CANDIDATES, 5000 // graph.n))
    best = Slices(graph.ends, graph.directed, tuple(vertices), ())
    while free and best.size < min(workers, _MOST_SLICES):
        trials = (
            Slices(graph.ends, graph.directed, best.order, (*best.sliced, v))
            for v in free[:: len(free) // most + 1]
        )
        best = min(trials, key=lambda trial: trial.cost().seconds)
        taken = {best.sliced[-1], *(w for w, _ in around[best.sliced[-1]])}
        free = [v for v in free if v not in taken]
    return best.sliced
