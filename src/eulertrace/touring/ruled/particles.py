"""The particle filter under turn rules. ``touring.particles`` explains the filter itself.

At each vertex a particle draws a pairing that the rules allow and that closes no circuit. Where
there are few it weighs them all, and otherwise it draws turn by turn.

Where tours cannot be reversed, a particle first gives each new edge a direction. Left to chance,
the directions would soon leave some later vertex unbalanced. So belief propagation guesses how many
ways each vertex has to go on, given the directions that it has so far, and particles follow those
odds. Like the look-ahead, the guesses are divided out again: they add no bias.

Closed trails are a sum over their starts, each with one more loop there. A particle draws its own
start, so one sweep gives the whole sum.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from eulertrace._native.particles import RuledSweep
from eulertrace.engines.protocol import cycle_bound_bits
from eulertrace.graph import incidences
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Cost
from eulertrace.touring.particles import Filter, breadth_first
from eulertrace.touring.ruled.forced import departures

if TYPE_CHECKING:
    from eulertrace._native.particles import Rules

_LEAVES, _ARRIVES, _EITHER = range(3)
_MOST_LISTED_TURNS = 3
_MOST_NODES = 4000  # as in directions.hpp


class RuledFilter(Filter):
    """Sweeps the vertices in ``order``, in which all but the last have a later neighbour."""

    def __init__(
        self, rules: _VertexRules, order: Sequence[int], levels: int, halt: bytearray
    ) -> None:
        graph, starts = rules.graph, rules.starts
        place = {v: i for i, v in enumerate(order)}
        ends = ((place[u], place[v]) for u, v in graph.ends)
        sweep = RuledSweep(
            sorted((min(u, v), max(u, v)) for u, v in ends if u != v),
            [rules.at(v, place) for v in order],
            {place[v]: rules.at(v, place, start=True) for v in starts},
            graph.neighbours_only,
            _orients(graph),
            halt,
        )
        # A trail is a cycle with one turn marked, and its added loop may run either way.
        self.log_pairings = cycle_bound_bits(graph) * math.log(2)
        self.log_pairings += math.log(2 * graph.m) if starts else 0
        self._log_factor = graph.reversible * math.log(2) - self.log_pairings
        if graph.neighbours_only and _orients(graph):
            # Such a start has too many pairings to list, so its directions are drawn blindly. About
            # half fail at each turn, and the other starts would hide that its tours are missing.
            turns = max((len(graph.ring(v)) // 2 for v in starts), default=0)
            self._fewest_anyway = 16 * 2.0 ** min(turns, 60) if turns > _MOST_LISTED_TURNS else 0
        self._adopt(sweep, levels, 1e-9 * sweep.particle_work)


def filters(graph: RuledGraph, starts: Collection[int], halt: bytearray) -> list[Filter]:
    """Two sweeps for the same count, from opposite ends of a graph that has no obstacle.

    With ``starts``, the count is the sum over them of the cycles of ``closed(graph, v, v)``.
    """
    around, rules = incidences(graph), _VertexRules(graph, starts)
    depths = breadth_first(around, next(reversed(breadth_first(around, graph.ends[0][0]))))
    orders = _compact(around, next(reversed(depths))), list(depths)
    return [RuledFilter(rules, order[::-1], max(depths.values()), halt) for order in orders]


def cost_of_filters(graph: RuledGraph, starts: Collection[int]) -> Cost:
    seconds = memory = 0.0
    for v, ends in enumerate(graph.ends_at):
        copies, degree = (2, len(ends) + 2) if v in starts else (1, len(ends))
        kinds = len({graph.labels[end] for end in ends}) if v in graph.barred_at else 1
        nodes = listed_nodes = 0.0
        if _orients(graph):
            nodes = degree * (1 + sum(not graph.one_way[end >> 1] for end in ends) / 4)
            if degree <= 6 or not graph.is_free(v):
                listed_nodes = min(2**degree, _MOST_NODES)
        seconds += copies * (1e-5 + 3e-6 * degree + 1e-7 * kinds**2 + 5e-7 * listed_nodes)
        seconds += 3e-7 * nodes
        memory += copies * (1500 + 200 * degree + 4 * min(degree, 128) ** 2 + 10 * kinds**2)
        memory += copies * 80 * max(nodes, listed_nodes)
    return Cost(2 * seconds, 2 * memory)


def _orients(graph: RuledGraph) -> bool:
    return not (graph.reversible or graph.directed)


def _compact(around: list[list[tuple[int, int]]], root: int) -> list[int]:
    """Grows a set from ``root``, each time by the neighbour that leaves it the fewest cut edges.

    A choice then meets its consequences soon, which matters most where degrees differ widely.
    """
    rank = {v: i for i, v in enumerate(breadth_first(around, root))}
    growth = [len(edges) for edges in around]
    queue, order = [(0, 0, root)], {}
    while queue:
        if (v := heapq.heappop(queue)[2]) not in order:
            order[v] = True
            for w in (w for w, _ in around[v] if w not in order):
                growth[w] -= 2
                heapq.heappush(queue, (growth[w], rank[w], w))
    return list(order)


class _VertexRules:
    """Writes the rules of one vertex for the kernel; see junction.hpp."""

    def __init__(self, graph: RuledGraph, starts: Collection[int]) -> None:
        self.graph, self.starts = graph, starts
        leaves = departures(graph)
        self._ways = [
            _ARRIVES if not leaves[end] else _EITHER if leaves[end ^ 1] else _LEAVES
            for end in range(2 * graph.m)
        ]
        self._bars = defaultdict(list)
        for bar in graph.barred:
            self._bars[graph.vertex_of[bar[0]]].append(bar)

    def at(self, v: int, place: dict[int, int], *, start: bool = False) -> Rules:
        graph, vertex_of = self.graph, self.graph.vertex_of
        loops = [end for end in graph.ends_at[v] if vertex_of[end ^ 1] == v]
        others = (end for end in graph.ends_at[v] if vertex_of[end ^ 1] != v)
        ends = sorted(others, key=lambda end: place[vertex_of[end ^ 1]]) + loops
        numbers: dict[int, int] = {}
        labels = (graph.labels[end] if v in graph.barred_at else 0 for end in ends)
        kinds = [numbers.setdefault(label, len(numbers)) for label in labels]
        ways = [self._ways[end] for end in ends]
        if start:
            kinds += [len(numbers)] * 2
            ways += [_EITHER, _EITHER] if graph.reversible else [_LEAVES, _ARRIVES]
        position = {end: i for i, end in enumerate(ends)}
        bars = [(numbers[a], numbers[b]) for a, b in self._bars[v]]
        return kinds, ways, bars, [position[end] for end in graph.ring(v)], len(loops) // 2 + start
