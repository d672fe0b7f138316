"""Chooses an engine for each part of a graph, by predicted cost."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Job, Request
from eulertrace.graph import Graph

# In order of the cost of planning, so that the dearer searches know what they have to beat.
_UNDIRECTED = ("trace", "dense", "elimination", "best")
_DIRECTED = ("best",)
# On these, elimination is planned sooner than dense, and usually leaves no need to ask it.
_SMALL_AND_SPARSE = ("trace", "elimination", "dense", "best")
# With a job this quick in hand, the engine cannot save what it takes to ask it. The sum over
# orientations is a check, and never the quickest.
_NOT_WORTH_ASKING = {"elimination": 2e-3, "dense": 1e-2, "trace": 1.0, "best": math.inf}
_AFFORDABLE_SECONDS = 10.0  # for a check
_MOST_UNREDUCED_EDGES = 20_000


@dataclass(frozen=True)
class Choice:
    """The job that will count one part, and all that were weighed.

    For a second count, ``checking`` says in words how it differs from the first.
    """

    graph: Graph
    job: Job
    weighed: tuple[Job, ...] = ()
    checking: str = ""
    same_engine: bool = False


def prepare(method: str, graph: Graph, request: Request) -> Job:
    job: Job = import_module(f"eulertrace.engines.{method}").prepare(graph, request)
    return job


def choose(
    graph: Graph, settings: Settings, request: Request, *, weigh_all: bool = False
) -> Choice:
    """The cheapest job that fits in memory. ``weigh_all`` adds to the report, not the choice."""
    methods: tuple[str, ...] = _DIRECTED if graph.directed else _UNDIRECTED
    if not graph.directed and graph.m <= 3 * graph.n <= 120:
        methods = _SMALL_AND_SPARSE
    if settings.tunes_trace or settings.method != "auto":
        methods = ("trace" if settings.tunes_trace else settings.method,)
    # At first trace is not to look for orbits. It is asked again if the others leave room.
    first = replace(request, rival_seconds=0.0) if len(methods) > 1 else request
    best = prepare(methods[0], graph, first)
    jobs = {best.method: best}
    for method in (*methods[1:], "trace") if len(methods) > 1 else ():
        settled = best.cost.seconds < _NOT_WORTH_ASKING[method]
        settled &= method == "best" or request.budget.holds(best.cost.memory)
        if settled and (method in jobs or not weigh_all):
            continue
        if request.budget.holds(best.cost.memory):
            request = replace(request, rival_seconds=best.cost.seconds)
        jobs[method] = prepare(method, graph, request)
        if not settled:
            best = cheapest([best, jobs[method]], request)
    return Choice(graph, best, tuple((jobs | {best.method: best}).values()))


def cheapest(jobs: list[Job], request: Request) -> Job:
    """A job within the budget if there is one, and otherwise the quickest, to report."""

    def rank(job: Job) -> tuple[bool, float]:
        seconds = job.cost.wall_seconds(request.workers)
        return request.budget.excess(seconds, job.cost.memory) is not None, job.cost.seconds

    return min(jobs, key=rank)


def second_opinion(choice: Choice, request: Request) -> Choice:
    """A job that checks ``choice``: on another engine, if one is affordable."""
    graph, first = choice.graph, choice.job
    affordable = max(_AFFORDABLE_SECONDS, 20 * first.cost.seconds)
    plain = replace(_for_a_check(graph, request), rival_seconds=affordable)
    methods: tuple[str, ...] = ("elimination", "dense", "best") if graph.directed else _UNDIRECTED
    if first.method == "best" and first.recipe == "dense":  # it took the dense engine's determinant
        methods = ("elimination",)
    others = [prepare(method, graph, plain) for method in methods if method != first.method]
    other = cheapest(others, request)
    both = first.cost.wall_seconds(request.workers) + other.cost.wall_seconds(request.workers)
    if other.cost.seconds <= affordable and not request.budget.excess(both, other.cost.memory):
        return Choice(graph, other, checking=f"the {other.method} engine")
    again = prepare(first.method, graph, replace(request, second_opinion=True))
    if (
        first.method == "elimination"
        and graph.n > 1
        and first.recipe
        and again.recipe == first.recipe
    ):
        *early, before_last, last = first.recipe["order"]
        recipe = {**first.recipe, "order": [*early, last, before_last]}
        again = prepare(first.method, graph, replace(request, recipe=recipe))
    route = "in another order" if first.method == "elimination" else "with other primes"
    if first.method == "dense" and again.recipe and again.recipe[0] != first.recipe[0]:
        route += " and another form of the sum"
    return Choice(graph, again, checking=f"the {first.method} engine {route}", same_engine=True)


def without_reductions(graph: Graph, request: Request, *, needed: bool) -> Choice | None:
    """A job that checks the reductions, if it is quick or there is no other check."""
    if graph.m > _MOST_UNREDUCED_EDGES and not needed:
        return None
    plain = replace(_for_a_check(graph, request), rival_seconds=_AFFORDABLE_SECONDS)
    job = choose(graph, Settings(), plain).job
    quick = job.cost.seconds < _AFFORDABLE_SECONDS and request.budget.holds(job.cost.memory)
    checking = f"the {job.method} engine without reductions"
    return Choice(graph, job, checking=checking) if quick or needed else None


def _for_a_check(graph: Graph, request: Request) -> Request:
    """The request for a check by another engine: without the user's form of the trace formula.

    On a digraph, best and dense can end in the same determinant, unless best is told otherwise.
    """
    return replace(
        request, matrix="vertex", modulus=None, symmetry="auto", second_opinion=graph.directed
    )


def decision(choice: Choice) -> dict[str, Any]:
    """What a checkpoint keeps of a choice."""
    from eulertrace.runtime.journal import fingerprint

    return {
        "graph": fingerprint(choice.graph.ends),
        "method": choice.job.method,
        "recipe": choice.job.recipe,
        "checking": choice.checking,
        "same_engine": choice.same_engine,
    }


def recall(graphs: list[Graph], decisions: list[Any], request: Request) -> list[Choice] | None:
    """The choices that a checkpoint began with, or None if they are for other graphs."""
    from eulertrace.runtime.journal import fingerprint

    known = {fingerprint(graph.ends): graph for graph in graphs}
    choices = []
    for each in decisions:
        graph = known.get(each["graph"])
        if graph is None or each["method"] not in _UNDIRECTED:
            return None
        checking, same = each["checking"], each["same_engine"]
        if checking and not same:
            base = _for_a_check(graph, request)
        else:
            base = replace(request, second_opinion=same)
        job = prepare(each["method"], graph, replace(base, recipe=each["recipe"]))
        choices.append(Choice(graph, job, checking=checking, same_engine=same))
    return choices
