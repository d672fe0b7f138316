"""Chooses an engine for each part of a graph, by predicted cost."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from importlib import import_module
from typing import cast

from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Engine, Job, Request
from eulertrace.graph import Graph

# In order of the cost of planning, so that the dearer searches know what they have to beat.
ENGINES = ("trace", "dense", "elimination", "best")
_DIRECTED = ("best",)
# On these, elimination is planned sooner than dense, and usually leaves no need to ask it.
_SMALL_AND_SPARSE = ("trace", "elimination", "dense", "best")
# With a job this quick in hand, the engine cannot save what it takes to ask it. The sum over
# orientations is a check, and never the quickest.
_NOT_WORTH_ASKING = {"elimination": 2e-3, "dense": 1e-2, "best": math.inf}
# These are first asked not to look for automorphisms, and again if no job is this quick.
_ASKED_TWICE, _WORTH_ASKING_AGAIN = ("dense", "trace"), 1.0


@dataclass(frozen=True)
class Choice:
    """The job that will count one part, and all that were weighed."""

    graph: Graph
    job: Job
    weighed: tuple[Job, ...] = ()


def engine(method: str) -> Engine:
    return cast(Engine, import_module(f"eulertrace.engines.{method}"))


def prepare(method: str, graph: Graph, request: Request) -> Job:
    return engine(method).prepare(graph, request)


def choose(
    graph: Graph, settings: Settings, request: Request, *, weigh_all: bool = False
) -> Choice:
    """The cheapest job that fits in memory. ``weigh_all`` adds to the report, not the choice."""
    methods: tuple[str, ...] = _DIRECTED if graph.directed else ENGINES
    if not graph.directed and graph.m <= 3 * graph.n <= 120:
        methods = _SMALL_AND_SPARSE
    if settings.tunes_trace or settings.method != "auto":
        methods = ("trace" if settings.tunes_trace else settings.method,)
    first = replace(request, rival_seconds=0.0) if len(methods) > 1 else request
    best = prepare(methods[0], graph, first)
    jobs = {best.method: best}
    for method in (*methods[1:], *_ASKED_TWICE) if len(methods) > 1 else ():
        quick = _WORTH_ASKING_AGAIN if method in jobs else _NOT_WORTH_ASKING[method]
        settled = best.cost.seconds < quick
        settled &= method == "best" or request.budget.holds(best.cost.memory)
        if settled and (method in jobs or not weigh_all):
            continue
        if request.budget.holds(best.cost.memory):
            request = replace(request, rival_seconds=best.cost.seconds)
        early = method in _ASKED_TWICE and "elimination" not in jobs
        jobs[method] = prepare(method, graph, first if early else request)
        if not settled:
            best = cheapest([best, jobs[method]], request)
    return Choice(graph, best, tuple((jobs | {best.method: best}).values()))


def cheapest(jobs: list[Job], request: Request) -> Job:
    """A job within the budget if there is one, and otherwise the quickest, to report."""

    def rank(job: Job) -> tuple[bool, float]:
        seconds = job.cost.wall_seconds(request.workers)
        return request.budget.excess(seconds, job.cost.memory) is not None, job.cost.seconds

    return min(jobs, key=rank)
