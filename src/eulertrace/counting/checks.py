"""Arranges the second counts of ``verify``, and says what they show.

A count is verified when every part was counted by two routes, and every graph that the reductions
changed was also counted whole. The words for a check always come from the jobs that it compares.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from eulertrace.counting import planner
from eulertrace.counting.planner import Choice, for_another_engine, unrelated
from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Job, Request
from eulertrace.graph import Graph

# A check may take this many times as long as what it checks, or else one of the times below.
_SLOWDOWN = 20
_ANOTHER_ENGINE_SECONDS = 10.0
_LAST_RESORT_SECONDS = 60.0
_PLANNING_SECONDS_PER_EDGE = 5e-5

Wholes = Mapping[Graph, Sequence[Graph]]
"""Each graph that the reductions changed, with the parts that they left of it."""


@dataclass(frozen=True)
class Check:
    """A second count: of a part, or of a whole graph if ``unreduced``."""

    graph: Graph
    job: Job
    same_engine: bool = False
    unreduced: bool = False

    @property
    def description(self) -> str:
        """The check's name in a message about its result."""
        if self.same_engine:
            return f"a second count by the {self.job.method} engine"
        return f"the {self.job.method} engine" + " without reductions" * self.unreduced


class Verification:
    """The checks of one count. ``begun`` are those that its checkpoint already holds."""

    def __init__(
        self,
        choices: Sequence[Choice],
        wholes: Wholes,
        request: Request,
        begun: Sequence[Check] = (),
    ) -> None:
        self._first = {choice.graph: choice.job for choice in choices}
        self._wholes = wholes
        self._request = request
        self.checks: list[Check] = []
        self._words: list[str] = []
        self._checked_parts: set[Graph] = set()
        self._checked_wholes: set[Graph] = set()
        self._over_budget = False
        self._seconds = sum(job.cost.wall_seconds(request.workers) for job in self._first.values())
        for check in begun:
            self._add(check)
        for part in self._first:
            if part not in self._checked_parts:
                self._add_first_that_fits(self._second_counts(part))
        for whole in wholes:
            if whole not in self._checked_wholes:
                self._add_first_that_fits(self._unreduced_counts(whole))

    @property
    def verified_by(self) -> list[str]:
        """How the count is checked, or nothing if any of it is not."""
        return [] if self.gap else list(dict.fromkeys(self._words))

    @property
    def gap(self) -> str | None:
        """What goes unchecked, in words, or None."""
        unchecked = []
        if parts := len(self._first) - len(self._checked_parts):
            several = len(self._first) > 1
            unchecked.append(f"{parts} of the {len(self._first)} parts" if several else "the count")
        if len(self._checked_wholes) < len(self._wholes):
            unchecked.append("the reductions")
        if not unchecked:
            return None
        advice = "; raise --max-time or --max-memory" if self._over_budget else ""
        return f"no independent check of {' or of '.join(unchecked)} is affordable{advice}"

    def _add(self, check: Check) -> None:
        """A check that repeats the first count earns nothing. A checkpoint may hold such a one."""
        graph, job = check.graph, check.job
        self.checks.append(check)
        self._seconds += job.cost.wall_seconds(self._request.workers)
        name = f"the {job.method} engine"
        if check.unreduced:
            self._words.append(f"{name} without reductions")
            self._checked_wholes.add(graph)
            parts = self._wholes[graph]
            self._checked_parts.update(p for p in parts if _share_no_engine(self._first[p], job))
        elif unrelated(self._first[graph], job):
            self._words.append(name)
            self._checked_parts.add(graph)
        elif check.same_engine and (
            difference := planner.engine(job.method, graph).difference(
                graph, self._first[graph], job
            )
        ):
            self._words.append(f"{name} {difference}")
            self._checked_parts.add(graph)

    def _add_first_that_fits(self, candidates: Iterator[Check]) -> None:
        over_budget = False
        for check in candidates:
            cost = check.job.cost
            seconds = self._seconds + cost.wall_seconds(self._request.workers)
            if not self._request.budget.excess(seconds, cost.memory):
                self._add(check)
                return
            over_budget = True
        self._over_budget |= over_budget

    def _second_counts(self, graph: Graph) -> Iterator[Check]:
        """The affordable checks of a part, the most telling first."""
        first = self._first[graph]
        quick = max(_ANOTHER_ENGINE_SECONDS, _SLOWDOWN * first.cost.seconds)
        affordable = max(_LAST_RESORT_SECONDS, quick)
        for job in planner.second_jobs(graph, first, self._request, quick, affordable):
            yield Check(graph, job, same_engine=job.method == first.method)

    def _unreduced_counts(self, graph: Graph) -> Iterator[Check]:
        """The check of a graph's reductions, if it is affordable."""
        parts = self._wholes[graph]
        reduced = sum(self._first[part].cost.seconds for part in parts)
        # Where no part is left, this is the only check, and the budget alone limits it.
        affordable = max(_LAST_RESORT_SECONDS, _SLOWDOWN * reduced) if parts else math.inf
        if graph.m * _PLANNING_SECONDS_PER_EDGE > affordable:
            return
        plain = replace(for_another_engine(graph, self._request), rival_seconds=affordable)
        job = planner.choose(graph, Settings(), plain).job
        if job.runs and job.cost.seconds <= affordable:
            yield Check(graph, job, unreduced=True)


def _share_no_engine(one: Job, other: Job) -> bool:
    """A term of a whole graph's sum may be much like one of its parts."""
    ours, theirs = ({job.method: job for job in each.pieces}.values() for each in (one, other))
    return unrelated(one, other) and all(unrelated(a, b) for a in ours for b in theirs)
