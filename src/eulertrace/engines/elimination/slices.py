"""Resumes the checkpoints that split an elimination into slices. New counts do not use them.

A slice fixes how the edge ends pair up at a few vertices, which leaves a smaller graph. The counts
of all slices add up to the count.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations

from eulertrace.engines.elimination import order
from eulertrace.engines.elimination.order import Stage
from eulertrace.engines.elimination.reference import pairings
from eulertrace.engines.elimination.tables import Elimination
from eulertrace.engines.elimination.tree import Tree
from eulertrace.engines.protocol import Job, Request
from eulertrace.graph import Ends, Graph, component_roots, from_ends
from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.runner import Runner, ThreadedSum

_MOST_PRICED = 15


@dataclass(frozen=True)
class Slices(ThreadedSum):
    """``sliced`` vertices have no loops and no edges between them."""

    ends: tuple[Ends, ...]
    directed: bool
    order: tuple[int, ...]
    sliced: tuple[int, ...]
    memory: int = field(default=1 << 62, compare=False)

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
        """Predicted from a few evenly spaced slices."""
        indices = range(0, self.size, self.size // _MOST_PRICED + 1)
        costs = [order.cost(piece[1]) for i in indices if (piece := self.piece(i))] or [Cost(0.0)]
        seconds = sum(cost.seconds for cost in costs) * self.size / len(indices)
        longest = max(cost.seconds for cost in costs)
        return Cost(seconds, max(cost.memory for cost in costs), serial=longest / 2)

    def term(self, index: int, runner: Runner) -> dict[int, int]:
        if not (piece := self.piece(index)):
            return {0: 0}
        return {0: Elimination(Tree(*piece), Budget(None, self.memory).memory, runner).count()}


def recalled(graph: Graph, request: Request) -> Job:
    recipe = request.recipe
    choices = tuple(recipe["order"]), tuple(recipe["sliced"])
    task = Slices(graph.ends, graph.directed, *choices, request.budget.memory)
    cost, detail = task.cost(), f"in {task.size} slices"
    return Job("elimination", cost, detail, lambda run: run.sum(task, cost.seconds)[0], recipe)
