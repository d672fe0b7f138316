"""Arranges the second counts of ``verify``."""

from __future__ import annotations

from dataclasses import replace

from eulertrace.counting import planner
from eulertrace.counting.planner import Choice
from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Request
from eulertrace.graph import Graph

_AFFORDABLE_SECONDS = 10.0
_MOST_UNREDUCED_EDGES = 20_000


def second_opinion(choice: Choice, request: Request) -> Choice:
    """A job that checks ``choice``: on another engine, if one is affordable."""
    graph, first = choice.graph, choice.job
    affordable = max(_AFFORDABLE_SECONDS, 20 * first.cost.seconds)
    plain = replace(for_another_engine(graph, request), rival_seconds=affordable)
    methods = ("elimination", "dense", "best") if graph.directed else planner.ENGINES
    alike = (first.method, *first.same_work_as)
    others = [planner.prepare(method, graph, plain) for method in methods if method not in alike]
    other = planner.cheapest(others, request)
    both = first.cost.wall_seconds(request.workers) + other.cost.wall_seconds(request.workers)
    if other.cost.seconds <= affordable and not request.budget.excess(both, other.cost.memory):
        return Choice(graph, other, checking=f"the {other.method} engine")
    again = planner.engine(first.method).recount(graph, first, request)
    checking = f"the {first.method} engine {again.difference}"
    return Choice(graph, again.job, checking=checking, same_engine=True)


def without_reductions(graph: Graph, request: Request, *, needed: bool) -> Choice | None:
    """A job that checks the reductions, if it is quick or there is no other check."""
    if graph.m > _MOST_UNREDUCED_EDGES and not needed:
        return None
    plain = replace(for_another_engine(graph, request), rival_seconds=_AFFORDABLE_SECONDS)
    job = planner.choose(graph, Settings(), plain).job
    quick = job.cost.seconds < _AFFORDABLE_SECONDS and request.budget.holds(job.cost.memory)
    checking = f"the {job.method} engine without reductions"
    return Choice(graph, job, checking=checking) if quick or needed else None


def for_another_engine(graph: Graph, request: Request) -> Request:
    """The request for a check by another engine: without the user's form of the trace formula.

    On a digraph, best and dense can end in the same determinant, unless best is told otherwise.
    """
    return replace(
        request, matrix="vertex", modulus=None, symmetry="auto", second_opinion=graph.directed
    )
