"""Carries out the steps of a program, and saves their tables in a checkpoint."""

from __future__ import annotations

import math
import time
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from eulertrace._native.hashed_tables import Allowance
from eulertrace._native.ruled_tables import Step, Table
from eulertrace.engines.elimination.order import USUAL_LOAD
from eulertrace.engines.elimination.ruled.forecast import Forecast, rough
from eulertrace.engines.elimination.tables import limit_for, outgrown, room_within
from eulertrace.engines.protocol import Job, Request
from eulertrace.errors import BudgetError
from eulertrace.runtime.budget import Budget, describe_time
from eulertrace.runtime.runner import Runner, worker_count

if TYPE_CHECKING:
    from eulertrace.runtime.journal import Journal

_MOST_OF_FREE = 0.9
_THREAD_BYTES, _MOST_FOR_THREADS = 1_500_000, 0.15


class Deadline(NamedTuple):
    """A forecast under rules rests on samples and may be low, so a stated limit is also watched."""

    seconds: float = math.inf
    began: float = 0.0

    @classmethod
    def after(cls, budget: Budget) -> Deadline:
        return cls(budget.stated_seconds or math.inf, time.monotonic())

    def check(self) -> None:
        if time.monotonic() - self.began > self.seconds:
            raise BudgetError(
                f"the elimination tables were not done in {describe_time(self.seconds)},"
                " though they were predicted to be. Raise --max-time."
            )


def room_for_tables(budget: Budget, runner: Runner) -> int:
    """Each thread's heap keeps some of what it frees. Python's share allows for two threads."""
    room = room_within(budget.memory)
    return room - min(_THREAD_BYTES * max(0, runner.threads - 2), int(_MOST_FOR_THREADS * room))


def job(forecast: Forecast, request: Request, deadline: Deadline) -> Job:
    cost = forecast.cost()
    cost = replace(cost, memory=limit_for(cost.memory))
    if request.remote_workers:  # the tables stay in this process
        cost = replace(cost, serial=cost.wall_seconds(worker_count(request.threads)))

    def count(runner: Runner) -> int:
        allowance = Allowance(room_for_tables(request.budget, runner))
        return Tables(forecast, allowance, runner, deadline).count()

    detail = f"up to {max(forecast.states):.2g} states under the rules"
    recipe = {"order": list(forecast.order), "orients": forecast.orients}
    return Job("elimination", cost, detail, count, recipe)


class Tables:
    """With ``history``, every step is kept there with its inputs, so that tours can be found.

    With a ``cap``, each step reads only about so many states, and only some tours are counted.
    """

    def __init__(
        self,
        forecast: Forecast,
        allowance: Allowance,
        runner: Runner,
        deadline: Deadline,
        history: list[Step] | None = None,
        cap: int = 0,
    ) -> None:
        self._forecast, self._allowance, self._runner = forecast, allowance, runner
        self._deadline, self._history, self._cap = deadline, history, cap
        self._memory = allowance.free
        # Only the ratios of its sizes are used, and a higher bias would magnify their noise.
        self._sizes = rough(forecast.order, forecast.orients, forecast.rehearsal)
        self._waiting: dict[int, Table] = {}

    def count(self) -> int:
        journal, steps = self._runner.journal, len(self._forecast.steps)
        try:
            for index in range(self._restore(journal) if journal else 0, steps):
                self._run(index)
                if journal and journal.tables_are_due:
                    self._save(journal, index + 1)
            return int.from_bytes(self._waiting[steps - 1].total(), "little")
        except MemoryError:
            raise outgrown(self._memory, "Raise --max-memory.") from None
        finally:
            self._waiting = {}  # a traceback that is kept should not keep the tables

    def _run(self, index: int) -> None:
        forecast, halt = self._forecast, self._runner.halt
        outline, program = forecast.steps[index], forecast.program
        left = self._waiting.pop(outline.left, None) or Table.unit(self._allowance)
        right = self._waiting.pop(outline.right, None)
        step = Step(program, index, left, right, self._cap, 0)
        # The output is taken to miss its prediction by as much as the inputs did.
        pairs = left.states * (right.states if right else 1)
        pairs = min(pairs, 4 * self._cap) if self._cap else pairs
        wanted = self._sizes.states[index] * self._sizes.share(index, pairs) / USUAL_LOAD
        room = min(_MOST_OF_FREE * self._allowance.free, self._memory / 2)
        slots = min(wanted, room / (8 * (program.words(index) + step.limbs)))
        output = Table(program.words(index), step.limbs, int(slots), self._allowance)

        def work(start: int, stop: int) -> None:
            step.run(output, start, stop, halt)

        share = forecast.share(index, pairs)
        for _ in self._runner.map(work, step.slots, forecast.seconds[index] * share):
            self._deadline.check()
        self._runner.advance(forecast.seconds[index] * max(0.0, 1 - share))
        self._waiting[index] = output
        if self._history is not None:
            self._history.append(step)

    def _save(self, journal: Journal, steps_done: int) -> None:
        from eulertrace.engines.elimination import saving

        tables = [({"step": i, "limbs": table.limbs}, table) for i, table in self._waiting.items()]
        saving.save(journal, {"steps_done": steps_done}, tables)

    def _restore(self, journal: Journal) -> int:
        """Load the tables of a checkpoint, and return the number of steps that made them."""
        from eulertrace.engines.elimination import saving

        if not journal.tables:
            return 0
        done: int = journal.tables["steps_done"]
        read = {i for step in self._forecast.steps[:done] for i in (step.left, step.right)}
        if [each["step"] for each in journal.tables["waiting"]] != sorted({*range(done)} - read):
            raise journal.mismatch()
        for stored in journal.tables["waiting"]:
            words, slots = self._forecast.program.words(stored["step"]), stored["states"] * 5 // 4
            table = Table(words, stored["limbs"], slots, self._allowance)
            saving.load(journal, stored, table)
            self._waiting[stored["step"]] = table
        self._runner.advance(sum(self._forecast.seconds[:done]))
        return done
