"""Chooses an engine for each part of a graph, by predicted cost."""

from __future__ import annotations

from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Job, Request
from eulertrace.graph import Graph

# In order of the cost of planning, so that the dearer searches know what they have to beat.
_UNDIRECTED = ("trace", "dense", "elimination", "best")
_DIRECTED = ("best",)
# No other engine can save as much as it takes to ask it.
_NEGLIGIBLE_SECONDS = 1e-3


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
    if settings.tunes_trace or settings.method != "auto":
        methods = ("trace" if settings.tunes_trace else settings.method,)
    # At first trace is not to look for orbits. It is asked again if the others leave room.
    first = replace(request, rival_seconds=0.0) if len(methods) > 1 else request
    best = prepare(methods[0], graph, first)
    jobs = {best.method: best}
    for method in (*methods[1:], "trace") if len(methods) > 1 else ():
        settled = best.cost.seconds < _NEGLIGIBLE_SECONDS
        if (settled and not weigh_all) or (method in jobs and best.cost.seconds < 1):
            break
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
    affordable = max(10.0, 20 * first.cost.seconds)
    plain = replace(_untuned(request), rival_seconds=affordable)
    methods = ("best", "dense", "elimination") if graph.directed else _UNDIRECTED
    others = [prepare(method, graph, plain) for method in methods if method != first.method]
    other = cheapest(others, request)
    both = first.cost.wall_seconds(request.workers) + other.cost.wall_seconds(request.workers)
    if other.cost.seconds <= affordable and not request.budget.excess(both, other.cost.memory):
        return Choice(graph, other, checking=f"the {other.method} engine")
    again = prepare(first.method, graph, replace(request, second_opinion=True))
    route = "in another order" if first.method == "elimination" else "with other primes"
    if first.method == "dense" and again.recipe and again.recipe[0] != first.recipe[0]:
        route += " and another form of the sum"
    return Choice(graph, again, checking=f"the {first.method} engine {route}", same_engine=True)


def without_reductions(graph: Graph, request: Request) -> Choice:
    """A job that checks a count which the reductions gave alone."""
    job = choose(graph, Settings(), _untuned(request)).job
    return Choice(graph, job, checking=f"the {job.method} engine without reductions")


def _untuned(request: Request) -> Request:
    return replace(request, matrix="vertex", modulus=None, symmetry="auto")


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

    if [each["graph"] for each in decisions] != [fingerprint(graph.ends) for graph in graphs]:
        return None
    choices = []
    for graph, each in zip(graphs, decisions, strict=True):
        checking, same = each["checking"], each["same_engine"]
        base = _untuned(request) if checking and not same else request
        if each["method"] not in _UNDIRECTED:
            return None
        job = prepare(
            each["method"], graph, replace(base, recipe=each["recipe"], second_opinion=same)
        )
        choices.append(Choice(graph, job, checking=checking, same_engine=same))
    return choices
