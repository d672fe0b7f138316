"""Counts the cheap parts of a graph exactly, so that only the others need to be estimated."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from eulertrace.counting import planner
from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Job, Request
from eulertrace.errors import BudgetError
from eulertrace.graph import Graph
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner
from eulertrace.touring.results import Estimate

# Each is asked by name, so that its search is cut short by the effort. Left to itself, the planner
# may search for longer than the whole estimate should take.
_METHODS: tuple[str, ...] = ("elimination", "dense")
RULED_SECONDS_PER_EDGE = 1e-4  # to reduce and plan a graph with rules
_QUICK_ENOUGH = 0.01  # seconds; no other engine can save what it takes to ask it


def count_affordable(
    parts: Sequence[Graph], effort: float, budget: Budget, runner: Runner
) -> tuple[dict[Graph, Estimate], float]:
    """The parts that were counted, and the predicted seconds that this took.

    If ``effort`` does not pay for all, the cheapest get up to half of it.
    """
    edges = sum(part.m for part in parts)
    jobs = {part: job for part in parts if (job := _job(part, effort * part.m / edges, budget))}
    if len(jobs) < len(parts) or sum(job.cost.seconds for job in jobs.values()) > effort:
        effort /= 2
    chosen, spent = [], 0.0
    for part, job in sorted(jobs.items(), key=lambda pair: pair[1].cost.seconds):
        if spent + job.cost.seconds <= effort:
            chosen.append((part, job))
            spent += job.cost.seconds
    runner.expect(spent)
    counted = {}
    for part, job in chosen:
        # Tables can outgrow their prediction, and then the part is left to be estimated.
        with suppress(BudgetError):
            count = job.count(runner)
            log = math.log10(count) if count else -math.inf
            counted[part] = Estimate(log, log, log, "exact count")
    return counted, spent


def is_affordable(part: Graph, effort: float, budget: Budget) -> bool:
    job = _job(part, effort, budget)
    return job is not None and job.cost.seconds <= effort


def _job(part: Graph, share: float, budget: Budget) -> Job | None:
    """The quickest job that fits in memory. It is planned for one thread, whatever will run it."""
    methods = _METHODS
    if isinstance(part, RuledGraph):
        if RULED_SECONDS_PER_EDGE * part.m > share:
            return None
        # Its tables would stop by the clock, and a seed's result must not depend on that.
        methods, budget = ("auto",), Budget(None, budget.memory)
    request, best = Request(budget, threads=1, rival_seconds=share), None
    for method in methods:
        job = planner.choose(part, Settings(method=method), request).job
        if budget.holds(job.cost.memory) and (best is None or job.cost.seconds < best.cost.seconds):
            best, request = job, replace(request, rival_seconds=min(share, job.cost.seconds))
            if job.cost.seconds < _QUICK_ENOUGH:
                break
    return best
