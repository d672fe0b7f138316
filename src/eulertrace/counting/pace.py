"""Holds the planning of many terms to the limits.

A question may have a term for each vertex, or more. Planning them all can take far longer than the
limit allows for the count, so the limits are also checked between one term and the next.
"""

from __future__ import annotations

import time

from eulertrace.errors import BudgetError
from eulertrace.graph import Graph
from eulertrace.runtime.budget import RAISE_THE_LIMITS, Budget

# Planning that takes less than the first is never cut short, so that a refusal gives the whole
# cost. After the second, it ends as soon as the limit is certain to be passed.
_SHORTEST_SECONDS, _LONGEST_SECONDS = 0.1, 5.0
# What a planned term holds: its graph, its parts and their jobs.
_BYTES_PER_TERM, _BYTES_PER_EDGE = 20_000, 1500


class Pace:
    def __init__(self, budget: Budget) -> None:
        self._budget, self._began = budget, time.monotonic()
        self._predicted, self._held = 0.0, 0

    def add(self, graph: Graph, seconds: float) -> None:
        """Note a graph that was planned, and the time that its work is predicted to take."""
        self._predicted += seconds
        self._held += _BYTES_PER_TERM + _BYTES_PER_EDGE * graph.m

    def excess(self) -> str | None:
        """Which limits are passed already, in words, if that is a reason to plan no more."""
        spent = time.monotonic() - self._began
        if spent < _SHORTEST_SECONDS:
            return None
        patient = spent < min(self._budget.seconds, _LONGEST_SECONDS)
        return self._budget.excess(0.0 if patient else spent + self._predicted, self._held)

    def require(self, work: str, advice: str = RAISE_THE_LIMITS) -> None:
        if excess := self.excess():
            raise refusal(work, excess, advice)


def refusal(work: str, excess: str, advice: str) -> BudgetError:
    return BudgetError(f"{work} is predicted to take at least {excess}. {advice}")
