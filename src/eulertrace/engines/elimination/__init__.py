"""Bucket elimination: the cost is set by the graph's width, not its genus.

Vertices are removed one at a time, with their edge ends paired up in all ways. The boundary is the
remaining vertices that have a removed neighbour. What is left of the removed part is a set of paths
between boundary vertices, called a state, and a table maps each state to a count. With c edges
across the boundary there are at most (c - 1)!! states, and time and memory go with the largest
table. ``reference.py`` is the whole method in a page.

An order lists the vertices as they are removed. Each vertex has a stage, which joins the tables
that touch the vertex and then removes it. A hashed table holds exact counts for the states that
occur, whose paths are never loops. A ranked table holds residues for every possible state, in a
fixed order. A pass is one run through all the stages, modulo some of the primes.
"""

import random
from collections.abc import Iterator
from dataclasses import replace

from eulertrace.engines.elimination import jobs, order, overlap
from eulertrace.engines.protocol import Job, Recount, Request, if_different
from eulertrace.graph import Graph, from_ends

# If the quickest order passes the memory limit by more than this, no other will fit.
_MOST_MEMORY_SAVED = 100


def prepare(graph: Graph, request: Request) -> Job:
    if request.recipe:
        return jobs.recalled(graph, request)
    return _search(graph, request, ranking=not graph.directed)


def _search(graph: Graph, request: Request, *, ranking: bool) -> Job:
    """The job of the quickest order found or, if that does not fit in memory, of a leaner one."""
    seed, holds = int(request.second_opinion), request.budget.holds
    weights = request.weights
    stages = order.search(graph, request.rival_seconds, seed=seed, ranking=ranking, weights=weights)
    job = jobs.planned(graph, stages, request)
    if holds(job.cost.memory) or not holds(job.cost.memory / _MOST_MEMORY_SAVED):
        return job
    seconds = min(job.cost.seconds, request.rival_seconds)
    stages = order.frugal_search(graph, seconds, seed=seed, ranking=ranking, weights=weights)
    leaner = jobs.planned(graph, stages, request)
    return leaner if stages and leaner.cost.memory < job.cost.memory else job


def recount(graph: Graph, first: Job, request: Request) -> Recount | None:
    if not first.recipe:
        return None
    request, holds = replace(request, second_opinion=True), request.budget.holds
    if jobs.ranks(first):
        hashed = _search(graph, request, ranking=False)
        if hashed.cost.seconds <= request.rival_seconds and holds(hashed.cost.memory):
            return if_different(hashed, difference(graph, first, hashed))
    offers = []
    for again in _in_other_orders(graph, first, request):
        if offer := if_different(again, difference(graph, first, again)):
            offers.append(offer)
            if again.cost.seconds <= 2 * first.cost.seconds:
                break
    return min(
        offers, key=lambda o: (not holds(o.job.cost.memory), o.job.cost.seconds), default=None
    )


def difference(graph: Graph, first: Job, again: Job) -> str | None:
    # Of two vertices, either order pairs up the same edges.
    if graph.n <= 2 or not (first.recipe and again.recipe):
        return None
    shared = overlap.shared_work(graph, first.recipe["order"], again.recipe["order"])
    ways = ["in another order"] if shared <= overlap.MOST_SHARED else []
    if jobs.ranks(first) and not jobs.ranks(again):
        ways.append("with hashed tables in place of ranked ones")
    return " ".join(ways) or None


def _in_other_orders(graph: Graph, first: Job, request: Request) -> Iterator[Job]:
    """Another search often finds the first order again, so there are two more ways to try."""

    def following(vertices: list[int]) -> Job:
        return prepare(graph, replace(request, recipe={"order": vertices}))

    yield prepare(graph, request)
    yield following(first.recipe["order"][::-1])
    original = random.Random(0).sample(range(graph.n), graph.n)
    place = {v: i for i, v in enumerate(original)}
    ends = sorted((place[u], place[v]) for u, v in graph.ends)
    shuffled = prepare(from_ends(range(graph.n), ends, directed=graph.directed), request)
    if shuffled.recipe:
        yield following([original[v] for v in shuffled.recipe["order"]])
