"""Bucket elimination: the cost is set by the graph's width, not its genus.

Vertices are removed one at a time, with their edge ends paired up in all ways. What is left of the
removed part is a set of paths between boundary vertices, so a table maps a loopless multigraph on
the boundary to a count. ``reference.py`` is the whole method in a page.
"""

import random
from collections.abc import Iterator
from dataclasses import replace

from eulertrace.engines.elimination import order, overlap, slices
from eulertrace.engines.elimination.tables import Elimination
from eulertrace.engines.protocol import Job, Recount, Request, hopeless, if_different
from eulertrace.graph import Graph, from_ends
from eulertrace.runtime import machine
from eulertrace.runtime.runner import Runner

# If the quickest order passes the memory limit by more than this, no other will fit.
_MOST_MEMORY_SAVED = 100
_LONGEST_SLICED = 1e9  # seconds


def prepare(graph: Graph, request: Request) -> Job:
    if request.recipe:
        stages, sliced = order.following(graph, request.recipe["order"]), request.recipe["sliced"]
    else:
        stages, sliced = _choose_order(graph, request), None
    if not stages:
        return hopeless("elimination", "no usable order was found")
    vertices = tuple(stage.vertex for stage in stages)

    def count(runner: Runner) -> int:
        return Elimination(graph, stages, request.budget.memory, runner).count()

    cost = order.cost(stages)
    if request.remote_workers and not request.recipe and cost.seconds < _LONGEST_SLICED:
        sliced = slices.choose(graph, vertices, request.remote_workers)
    width, states = max(s.width for s in stages), max(s.states for s in stages)
    detail = f"up to {width} boundary vertices and {states:.2g} states"
    job = Job("elimination", cost, detail, count, {"order": vertices, "sliced": sliced})
    if sliced is None:
        return job
    task = slices.Slices(
        graph.ends,
        graph.directed,
        vertices,
        tuple(sliced),
        request.budget.memory,
        request.threads if request.threads < machine.cores() else None,
    )
    sliced_cost = task.cost()
    return replace(
        job,
        cost=sliced_cost,
        detail=f"{detail}, in {task.size} slices",
        count=lambda runner: runner.sum(task, sliced_cost.seconds)[0],
    )


def recount(graph: Graph, first: Job, request: Request) -> Recount | None:
    if not first.recipe:
        return None
    offers = []
    for again in _in_other_orders(graph, first, replace(request, second_opinion=True)):
        if offer := if_different(again, difference(graph, first, again)):
            offers.append(offer)
            if again.cost.seconds <= 2 * first.cost.seconds:
                break
    holds = request.budget.holds
    return min(
        offers, key=lambda o: (not holds(o.job.cost.memory), o.job.cost.seconds), default=None
    )


def difference(graph: Graph, first: Job, again: Job) -> str | None:
    # Of two vertices, either order pairs up the same edges.
    if graph.n <= 2 or not (first.recipe and again.recipe):
        return None
    shared = overlap.shared_work(graph, first.recipe["order"], again.recipe["order"])
    return "in another order" if shared <= overlap.MOST_SHARED else None


def _in_other_orders(graph: Graph, first: Job, request: Request) -> Iterator[Job]:
    """Another search often finds the first order again, so there are two more ways to try."""

    def following(vertices: list[int]) -> Job:
        return prepare(graph, replace(request, recipe={**first.recipe, "order": vertices}))

    yield prepare(graph, request)
    yield following(first.recipe["order"][::-1])
    original = random.Random(0).sample(range(graph.n), graph.n)
    place = {v: i for i, v in enumerate(original)}
    ends = sorted((place[u], place[v]) for u, v in graph.ends)
    shuffled = prepare(from_ends(range(graph.n), ends, directed=graph.directed), request)
    if shuffled.recipe:
        yield following([original[v] for v in shuffled.recipe["order"]])


def _choose_order(graph: Graph, request: Request) -> list[order.Stage]:
    """The quickest order found or, if that does not fit in memory, a leaner one."""
    seed = int(request.second_opinion)
    stages = order.search(graph, request.rival_seconds, seed=seed)
    cost, holds = order.cost(stages), request.budget.holds
    if holds(cost.memory) or not holds(cost.memory / _MOST_MEMORY_SAVED):
        return stages
    leaner = order.frugal_search(graph, min(cost.seconds, request.rival_seconds), seed=seed)
    return leaner if leaner and order.cost(leaner).memory < cost.memory else stages
