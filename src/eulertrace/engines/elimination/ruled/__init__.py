"""Elimination under turn rules.

Edge ends at a vertex that the rules cannot tell apart share a port, and a state is a set of paths
between ports. A path carries the directions in which it may be walked. A turn keeps those that both
paths and the rule allow, and the last cycle counts once for each. A switch is a vertex whose rule
leaves just two pairings. A state has a bit for each switch that is partly paired.

A program is the list of steps that an order gives; native/elimination/ruled/ makes and runs it. A
job's recipe has the ``order``, and whether the program ``orients``: that is, keeps a path that may
go both ways as two states, which is cheaper where most paths soon lose one of their directions.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from eulertrace._native.ruled_tables import Network, Program
from eulertrace.engines.protocol import Job, Recount, Request, hopeless, if_different
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Cost

if TYPE_CHECKING:
    from eulertrace.engines.elimination.ruled.forecast import Forecast

# A count this small is made at once, since predicting its cost would take as long.
_SMALL_WORK, _SMALL_BYTES = 200_000, 1 << 22
_SECONDS_PER_WORK = 1e-8


def network_of(graph: RuledGraph) -> Network:
    one_way = () if graph.reversible else graph.one_way
    rules = graph.labels, list(graph.barred), graph.rings, graph.neighbours_only, graph.reversible
    return Network(graph.n, graph.ends, one_way, *rules, {})


def small_job(graph: RuledGraph, network: Network, recipe: Any = None) -> Job | None:
    """A job whose count is already made, if the recipe or a first guess at one takes no time."""
    recipe = recipe or {"order": network.greedy_order(0, 1), "orients": graph.directed}
    program = Program(network, recipe["order"], recipe["orients"]) if recipe["order"] else None
    if not (
        program and program.steps and (small := program.count_small(_SMALL_WORK, _SMALL_BYTES))
    ):
        return None
    count, work, memory = small
    seconds, total = _SECONDS_PER_WORK * work, int.from_bytes(count, "little")
    return Job(
        "elimination", Cost(seconds, memory, seconds), "small tables", lambda _: total, recipe
    )


def prepare(graph: RuledGraph, request: Request) -> Job:
    # A count that resumes was accepted when it began, and is not stopped on its way to the end.
    return _job(graph, request, request.recipe, timed=not request.recipe)


def _job(graph: RuledGraph, request: Request, recipe: Any, *, timed: bool) -> Job:
    network = network_of(graph)
    if small := small_job(graph, network, recipe):
        return small
    if not (recipe or request.rival_seconds):
        return hopeless("elimination", "no order was sought")
    from eulertrace.engines.elimination.ruled import search, tables
    from eulertrace.engines.elimination.ruled.forecast import refined

    deadline = tables.Deadline.after(request.budget) if timed else tables.Deadline()
    if recipe:
        forecast = search.following(graph, network, recipe["order"], recipe["orients"], request)
    else:
        seconds = min(request.rival_seconds, request.budget.seconds)
        forecast = search.best(graph, network, replace(request, rival_seconds=seconds))
    if not forecast:
        return hopeless("elimination", "no usable order was found")
    return tables.job(refined(forecast, request.budget, request.rival_seconds), request, deadline)


def forecast_for(graph: RuledGraph, request: Request) -> Forecast | None:
    """The rough forecast of a count, for a caller that runs its steps itself to keep the tables."""
    from eulertrace.engines.elimination.ruled import search

    network = network_of(graph)
    if small := small_job(graph, network):
        order, orients = small.recipe["order"], small.recipe["orients"]
        return search.following(graph, network, order, orients, request)
    return search.best(graph, network, request)


def recount(graph: RuledGraph, first: Job, request: Request) -> Recount | None:
    if not first.recipe:
        return None
    from eulertrace.engines.elimination.ruled import search

    def differs(order: Sequence[int]) -> bool:
        return _is_another_order(graph, first.recipe["order"], order)

    for order in search.other_orders(graph, network_of(graph), first, differs)[:1]:
        again = _job(graph, request, {**first.recipe, "order": order}, timed=True)
        return if_different(again, difference(graph, first, again))
    return None


def difference(graph: RuledGraph, first: Job, again: Job) -> str | None:
    if not (first.recipe and again.recipe):
        return None
    other = _is_another_order(graph, first.recipe["order"], again.recipe["order"])
    return "in another order" if other else None


def _is_another_order(graph: RuledGraph, first: Sequence[int], second: Sequence[int]) -> bool:
    from eulertrace.engines.elimination import overlap

    return graph.n > 2 and overlap.shared_work(graph, first, second) <= overlap.MOST_SHARED
