"""Holds the planning of many terms to the limits.

A question may have a term for each vertex, or more. Planning them all can take far longer than the
limit allows for the count, so the limits are also checked between one term and the next.
"""

from __future__ import annotations

import time

from eulertrace.errors import BudgetError
from eulertrace.runtime.budget import RAISE_THE_LIMITS, Budget

# Planning that takes less than the first is never cut short, so that a refusal gives the whole
# cost. After the second, it ends as soon as the limit is certain to be passed.
_SHORTEST_SECONDS, _LONGEST_SECONDS = 0.1, 5.0
_BYTES_PER_TERM = 10_000


class Pace:
    def __init__(self, budget: Budget) -> None:
        self._budget, self._began = budget, time.monotonic()
        self._predicted, self._held = 0.0, 0

    def add(self, seconds: float, held: int) -> None:
        """Note a graph that was planned: its predicted time, and the bytes that its plan holds."""
        self._predicted += seconds
        self._held += _BYTES_PER_TERM + held

    def excess(self) -> str | None:
        """Which limits are passed already, in words, if that is a reason to plan no more."""
        spent = time.monotonic() - self._began
        if spent < _SHORTEST_SECONDS:
            return None
        from eulertrace.engines.elimination.tables import limit_for

        patient = spent < min(self._budget.seconds, _LONGEST_SECONDS)
        seconds = 0.0 if patient else spent + self._predicted
        return self._budget.excess(seconds, limit_for(self._held))

    def require(self, work: str, advice: str = RAISE_THE_LIMITS) -> None:
        if excess := self.excess():
            raise refusal(work, excess, advice)


def refusal(work: str, excess: str, advice: str) -> BudgetError:
    return BudgetError(f"{work} is predicted to take at least {excess}. {advice}")
