"""The terms of a sum as they are planned: each reduced, and each distinct part given one job."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from eulertrace.arithmetic.integers import exact_quotient
from eulertrace.counting import reductions
from eulertrace.counting.obstacles import cycle_obstacle
from eulertrace.counting.reduced import Reduced
from eulertrace.counting.splitting.rejoining import DENOMINATOR
from eulertrace.engines.protocol import Job
from eulertrace.errors import VerificationError
from eulertrace.graph import Graph
from eulertrace.runtime.budget import Cost

# What the plan itself holds.
_BYTES_PER_TERM, _BYTES_PER_PART, _BYTES_PER_EDGE = 1000, 4000, 600

Source = Callable[[Graph], Job | int]
"""For a new part, a job, or the number of an earlier job that has the same count."""


class Ledger:
    def __init__(self, *, reducing: bool) -> None:
        self._shrink = reductions.reduce if reducing else reductions.unreduced
        self._terms: list[tuple[int, Reduced, list[int]]] = []
        self.jobs: list[Job] = []
        self.numbers: dict[Graph, int] = {}
        """For each part, in order of appearance, the number of its job."""
        self._work, self._held = Cost(1e-5), 0

    def add(self, weight: int, term: Graph, source: Source) -> None:
        if cycle_obstacle(term):
            return
        reduced = self._shrink(term)
        for part in reduced.parts:
            if part not in self.numbers:
                found = source(part)
                self.numbers[part] = found if isinstance(found, int) else self._enter(found)
                self._held += _BYTES_PER_PART + _BYTES_PER_EDGE * part.m
        numbers = [self.numbers[part] for part in reduced.parts]
        self._terms.append((weight, replace(reduced, parts=[]), numbers))
        self._held += _BYTES_PER_TERM + 8 * (len(reduced.above) + len(reduced.below))

    def _enter(self, job: Job) -> int:
        old, new = self._work, job.cost
        memory = max(old.memory, new.memory)
        self._work = Cost(old.seconds + new.seconds, memory, old.serial + new.serial)
        self.jobs.append(job)
        return len(self.jobs) - 1

    def cost(self, times: float = 1.0, planning: float = 0.0) -> Cost:
        """For that many times the terms so far, if their ``planning`` took this long."""
        work = self._work
        seconds, serial = (
            min(1e300, times * (each + planning)) for each in (work.seconds, work.serial)
        )
        return Cost(seconds, work.memory + times * self._held, serial)

    def total(self, counts: Sequence[int]) -> int:
        """The sum, from the counts of the jobs."""
        scaled = sum(
            weight * reduced.value([counts[number] for number in numbers])
            for weight, reduced, numbers in self._terms
        )
        if scaled < 0:
            raise VerificationError("the terms of a split count add up to less than 0")
        return exact_quotient(scaled, DENOMINATOR)
