"""Gives each cycle of a graph with rules a number, by going back through the elimination tables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain, islice
from typing import Any

from eulertrace._native.ruled_tables import Step
from eulertrace.engines.elimination.ruled import forecast_for
from eulertrace.engines.elimination.ruled.forecast import Forecast
from eulertrace.engines.elimination.ruled.tables import Tables
from eulertrace.engines.protocol import Request
from eulertrace.errors import BudgetError
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner
from eulertrace.touring.ruled.lifting import Lift, Move

_CLOSED = (0b11).to_bytes(8, "little")
"""The key of the last table's one state."""

Wanted = dict[bytes, list[tuple[int, int]]]
"""For some states of a table: numbers below the state's count, each with the cycle it is for."""


class Numbering:
    """Constructing it plans the tables, and ``build`` fills them.

    The planning is kept in proportion to work that takes at most ``seconds``.
    """

    def __init__(self, graph: RuledGraph, budget: Budget, seconds: float = math.inf) -> None:
        compact = graph.without_isolated_vertices()
        assert isinstance(compact, RuledGraph)
        self.graph, self._budget = compact, budget
        self._forecast = forecast_for(compact, Request(budget, rival_seconds=seconds))
        self._steps: list[Step] = []

    @property
    def forecast(self) -> Forecast:
        if not self._forecast:
            raise BudgetError("the graph is too wide for the tables that its tours are found in")
        return self._forecast

    def is_quicker_than(self, seconds: float) -> bool:
        """Whether the whole tables take less time than this, and fit in memory."""
        cost = self._forecast.cost(keeping=True) if self._forecast else None
        return bool(cost and cost.seconds < seconds and self._budget.holds(cost.memory))

    def affords(self, cap: int) -> bool:
        """Whether tables with this cap on their states are within the limits, and worth trying."""
        capped = self.forecast.capped(cap).cost(keeping=True)
        cheap = 10 * capped.seconds < self.forecast.cost().seconds
        fits = not self._budget.excess(capped.seconds, capped.memory)
        return fits and (cheap or not self.is_quicker_than(self._budget.seconds))

    def build(self, runner: Runner, cap: int = 0) -> int:
        """The number of cycles. With a ``cap`` on the states, only some cycles are numbered."""
        self._steps = []
        return Tables(self.forecast, self._budget.memory, runner, self._steps, cap).count()

    def release(self) -> None:
        self._steps = []

    def cycles(self, numbers: Sequence[int], runner: Runner) -> list[list[int]]:
        """One pass over the tables serves all the numbers."""
        moves: list[list[list[Move]]] = [[] for _ in numbers]
        choices = [(0, 1)] * len(numbers)
        last = len(self._steps) - 1
        waiting: dict[int, Wanted] = {last: {_CLOSED: [(n, i) for i, n in enumerate(numbers)]}}
        for index in range(last, -1, -1):
            outline, wanted = self.forecast.steps[index], waiting.pop(index)
            lefts = waiting[outline.left] = {}
            rights = waiting[outline.right] = {}
            wanted = {key: sorted(each) for key, each in wanted.items()}
            queues = list(map(iter, wanted.values()))
            for target, served, *bounds, left, right, made in self._sources(index, wanted, runner):
                start, stop = (int.from_bytes(bound, "little") for bound in bounds)
                left_count = int.from_bytes(left[1], "little")
                right_count = int.from_bytes(right[1], "little") if right else 1
                ways = (stop - start) // (left_count * right_count)
                for number, i in islice(queues[target], served):
                    number, way = divmod(number - start, ways)
                    in_right, in_left = divmod(number, left_count)
                    lefts.setdefault(left[0], []).append((in_left, i))
                    if right:
                        rights.setdefault(right[0], []).append((in_right, i))
                    if ways > 1:
                        choices[i] = choices[i][0] * ways + way, choices[i][1] * ways
                    moves[i].append(made)
        ports = self.forecast.program.ports
        return [
            Lift(self.graph, ports, *choice).cycle(chain.from_iterable(reversed(own)))
            for choice, own in zip(choices, moves, strict=True)
        ]

    def _sources(self, index: int, wanted: Wanted, runner: Runner) -> list[Any]:
        step = self._steps[index]
        requests = [
            (key, [number.to_bytes(8 * step.limbs, "little") for number, _ in numbers])
            for key, numbers in wanted.items()
        ]
        try:
            seconds = min(self.forecast.seconds[index], 1e-6 * step.slots)
            return runner.call(lambda: step.sources(requests, runner.halt), seconds)
        except MemoryError:
            raise BudgetError("the tables leave no room for tours. Raise --max-memory.") from None
