"""The stages of an order as a tree, in which a stage's children are those whose tables it joins.

For each stage, the tree also gives the table's boundary and a proven bound on its counts.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property

from eulertrace.arithmetic.integers import double_factorial
from eulertrace.engines.elimination.order import Stage
from eulertrace.engines.weights import CYCLES, Weights
from eulertrace.graph import Ends, Graph, degrees

Cut = tuple[tuple[int, int], ...]
"""A table's boundary: each port with its cut edges, in order of removal."""

UNITS_PER_BIT = 1 << 20
"""Logarithms are kept as whole numbers of these units, so that their sums are exact."""

# To convert a state between a ranked and a hashed table. Where weights add lanes, it also takes
# a division for each lane and limb.
_CONVERSION_SECONDS, _DIVISION_SECONDS = 1.5e-7, 2e-8


def log_above(value: int) -> int:
    """More than log2(value), in units. The extra unit is far more than ``log2`` can be off."""
    return math.ceil(math.log2(value) * UNITS_PER_BIT) + 1


def log_below(value: int) -> int:
    """Less than log2(value), in units."""
    return math.floor(math.log2(value) * UNITS_PER_BIT) - 1


def ports(graph: Graph) -> list[Ends]:
    """Each edge's ends as ports: vertices or, in a digraph, 2v for a tail and 2v + 1 for a head."""
    return [(2 * u, 2 * v + 1) for u, v in graph.ends] if graph.directed else list(graph.ends)


class Tree:
    """Its lists have an item for each stage, and name a stage by its place in the order."""

    def __init__(self, graph: Graph, stages: Sequence[Stage], weights: Weights = CYCLES) -> None:
        self.graph = graph
        self.stages = stages
        self.weights = weights

    @property
    def vertices(self) -> tuple[int, ...]:
        return tuple(stage.vertex for stage in self.stages)

    def describe(self, most_states: float) -> str:
        width = max(stage.width for stage in self.stages)
        return f"up to {width} boundary vertices and {most_states:.2g} states"

    @cached_property
    def degrees(self) -> list[int]:
        by_vertex = degrees(self.graph)
        return [by_vertex[stage.vertex] for stage in self.stages]

    @cached_property
    def _place(self) -> dict[int, int]:
        return {stage.vertex: i for i, stage in enumerate(self.stages)}

    @cached_property
    def direct(self) -> list[Counter[int]]:
        """The edges to later ports. An edge enters with whichever end goes first; a loop never."""
        place = self._place
        result: list[Counter[int]] = [Counter() for _ in self.stages]
        for (u, v), (p, q) in zip(self.graph.ends, ports(self.graph), strict=True):
            if place[u] < place[v]:
                result[place[u]][q] += 1
            elif u != v:
                result[place[v]][p] += 1
        return result

    @cached_property
    def children(self) -> list[list[int]]:
        """The stages whose tables are joined here. The first is the one that may be ranked."""
        waiting: list[int] = []
        result = []
        for i, stage in enumerate(self.stages):
            result.append(waiting[len(waiting) - stage.children :])
            waiting[len(waiting) - stage.children :] = [i]
        return result

    def waiting_after(self, stages_done: int) -> list[int]:
        """The stages whose tables are yet to be joined."""
        joined = {child for children in self.children[:stages_done] for child in children}
        return [i for i in range(stages_done) if i not in joined]

    def streamed_into(self, ranked: frozenset[int]) -> dict[int, int]:
        """For each table that a ranked step reads as streams, the stage of that step."""
        return {self.children[i][0]: i for i in ranked}

    @cached_property
    def cuts(self) -> list[Cut]:
        result: list[Cut] = []
        for stage, direct, children in zip(self.stages, self.direct, self.children, strict=True):
            cut = self.joined([*(result[child] for child in children), tuple(direct.items())])
            result.append(tuple(p for p in cut if p[0] >> self.graph.directed != stage.vertex))
        return result

    def joined(self, cuts: Sequence[Cut]) -> Cut:
        edges: dict[int, int] = {}
        for cut in cuts:
            for port, count in cut:
                edges[port] = edges.get(port, 0) + count
        place, directed = self._place, self.graph.directed
        return tuple(sorted(edges.items(), key=lambda item: place[item[0] >> directed]))

    @cached_property
    def _new_circuits(self) -> list[int]:
        """The powers of x that each stage adds to the bound."""
        if self.weights.x <= 1:
            return [0] * len(self.stages)
        from eulertrace.engines.elimination.circuits import most_new_circuits

        return most_new_circuits(self.graph, self.vertices, self.children)

    def growth(self, stage: int) -> int:
        """A table's counts sum to at most the product of this over its subtree.

        They are the ways to pair the ends at its vertices, each times x for a closed circuit.
        """
        weight: int = self.weights.x ** self._new_circuits[stage]
        return double_factorial(self.degrees[stage] - 1) * weight

    @cached_property
    def _log_weights(self) -> list[int]:
        log_x = log_above(max(1, self.weights.x))
        return self._over_subtrees([log_x * circuits for circuits in self._new_circuits])

    @cached_property
    def log_bounds(self) -> list[int]:
        """More than the logarithm of that product."""
        log_pairings = cache(lambda degree: log_above(double_factorial(degree - 1)))
        ways = self._over_subtrees(list(map(log_pairings, self.degrees)))
        return [one + other for one, other in zip(ways, self._log_weights, strict=True)]

    def _over_subtrees(self, own: list[int]) -> list[int]:
        for stage, children in enumerate(self.children):
            own[stage] += sum(own[child] for child in children)
        return own

    def conversion_seconds(self, stage: int) -> float:
        """From a ranked table to a hashed one, or back."""
        limbs = self._log_weights[stage] / UNITS_PER_BIT / 64
        each = _CONVERSION_SECONDS + _DIVISION_SECONDS * 2 * limbs * (limbs + 2)
        return each * self.stages[stage].all_states
