"""Gives each cycle of a graph with rules a number, by going back through the elimination tables."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import islice

from eulertrace._native.hashed_tables import Allowance
from eulertrace._native.ruled_tables import Batch, Step
from eulertrace.engines.elimination.ruled import forecast_for
from eulertrace.engines.elimination.ruled.forecast import Forecast, refined
from eulertrace.engines.elimination.ruled.tables import Deadline, Tables, room_for_tables
from eulertrace.engines.elimination.tables import limit_for
from eulertrace.engines.protocol import Request
from eulertrace.errors import BudgetError
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.runner import Runner

_SECONDS_PER_DART = 4e-8
_DARTS_AT_A_TIME = 1 << 16
# Each batch pays for a pass over the tables. The first is small, for a reader who wants few cycles.
# They grow until their cycles take this many times as long as a pass.
_FIRST_BATCH, _LAST_BATCH, _GROWTH = 0.1, 8.0, 8
_AMPLE_BYTES = 1 << 27  # a batch takes more only if the tables do
_MOST_OF_FREE = 0.8  # the rest is for the steps' own buffers, and the numbers in Python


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
        self._limbs, self._pass_seconds, self._batch_bytes = 1, 0.0, 0

    @property
    def forecast(self) -> Forecast:
        """The rough one, which decides the order of listing and so never changes."""
        if not self._forecast:
            raise BudgetError("the graph is too wide for the tables that its tours are found in")
        return self._forecast

    @cached_property
    def _refined(self) -> Forecast:
        return refined(self.forecast, self._budget, keeping=True)

    def cost(self) -> Cost:
        """The seconds that ``build`` takes, and the least limit on memory that it fits in."""
        cost = self._refined.cost(keeping=True)
        return Cost(cost.seconds, limit_for(cost.memory), cost.serial)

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

    def build(self, runner: Runner, cap: int = 0, reserved: int = 0) -> int:
        """The number of cycles. With a ``cap`` on the states, only some cycles are numbered.

        The tables and the batches leave ``reserved`` bytes of the limit to the caller.
        """
        self._steps, forecast = [], self.forecast if cap else self._refined
        memory = max(0, room_for_tables(self._budget, runner) - reserved)
        began = time.perf_counter()
        allowance, deadline = Allowance(memory), Deadline.after(self._budget)
        total = Tables(forecast, allowance, runner, deadline, self._steps, cap).count()
        self._limbs = total.bit_length() // 64 + 1
        self._pass_seconds = time.perf_counter() - began
        ample = max(_AMPLE_BYTES, memory - allowance.free)
        self._batch_bytes = min(ample, int(_MOST_OF_FREE * allowance.free))
        return total

    def release(self) -> None:
        self._steps = []

    def cycles(
        self, numbers: Iterable[int], runner: Runner, first: int | None = None
    ) -> Iterator[bytes]:
        """The cycles with these numbers, some at a time, each as ``graph.m`` darts of 32 bits.

        They start with the edge ``first``, if it is given. The numbers are read ahead in batches.
        """
        width, unread, waiting = 8 * self._limbs, iter(numbers), bytearray()
        at_a_time = max(1, _DARTS_AT_A_TIME // self.graph.m)
        per_pass = self._pass_seconds / (_SECONDS_PER_DART * self.graph.m)
        fitting = self._batch_bytes // (4 * len(self._steps) + 8 * width)
        most = max(1, min(fitting, max(2 * at_a_time, int(_LAST_BATCH * per_pass))))
        wanted_whole = isinstance(numbers, list)
        size = most if wanted_whole else min(most, 1 + int(_FIRST_BATCH * per_pass))
        while True:
            for number in islice(unread, max(0, size - len(waiting) // width)):
                waiting += number.to_bytes(width, "little")
            if not (size := min(size, len(waiting) // width)):
                return
            if not (batch := self._batch(waiting, size, runner)):
                # How many moves the cycles share is known only by trying.
                size = most = size // 2
                continue
            del waiting[: size * width]
            for start in range(0, size, at_a_time):
                stop = min(size, start + at_a_time)
                seconds = _SECONDS_PER_DART * self.graph.m * (stop - start)
                yield runner.call(partial(batch.darts, start, stop, first, runner.halt), seconds)
            del batch
            size = min(most, _GROWTH * size)

    def _batch(self, numbers: bytearray, size: int, runner: Runner) -> Batch | None:
        """The first ``size`` numbers' cycles, or None if fewer must be taken."""
        program, allowance = self.forecast.program, Allowance(self._batch_bytes)
        make = partial(Batch, program, self._steps, numbers, self._limbs, size, allowance)
        try:
            return runner.call(partial(make, runner.halt), self._pass_seconds)
        except MemoryError:
            if size > 1:
                return None
            raise BudgetError("the tables leave no room for tours. Raise --max-memory.") from None
