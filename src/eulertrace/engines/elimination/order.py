"""Finds an order of elimination, for a time in proportion to the work that it predicts."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from eulertrace._native.orders import Search
from eulertrace.graph import Graph
from eulertrace.runtime.budget import Cost

TIGHTEST_LOAD = 0.8
"""The share of a table's slots that is filled when memory is short."""

_SHARE_OF_WORK = 0.04
_LONGEST_SEARCH = 1.5
_LONGEST_ROUND = 0.3  # the native calls cannot be interrupted
_SHORT_SEARCH = 0.2  # for an order that no search will bring within reach
_OUT_OF_REACH = 1e8
_MOST_SWEPT_VERTICES = 50_000
_SERIAL_STAGE_SECONDS = 0.002
_THREAD_BUFFERS = 2e7
_MODEL_SHORTFALL = 1.2  # how far the largest tables of grids pass their predicted size


class Stage(NamedTuple):
    """Join the last ``children`` tables and remove ``vertex``. The other fields are predictions."""

    vertex: int
    children: int
    joined_states: float
    states: float
    record_bytes: float
    seconds: float
    width: int


def search(graph: Graph, rival_seconds: float, *, seed: int = 0) -> list[Stage]:
    """The stages of a connected graph, or none if every order is hopeless.

    Effort is counted and not timed, so the same graph always gets the same order.
    """

    def allowance(seconds: float) -> float:
        # Stages cost 1e-4 s in any order, so searching cannot save that.
        at_stake = min(seconds, rival_seconds) - 1e-4 * graph.n
        longest = _SHORT_SEARCH if seconds > _OUT_OF_REACH else _LONGEST_SEARCH
        return min(longest, _SHARE_OF_WORK * at_stake)

    return _improve(Search(graph.n, graph.ends, False), graph, seed, allowance)


def frugal_search(graph: Graph, seconds: float, *, seed: int = 0) -> list[Stage]:
    """Like ``search``, but for smaller tables, where the quickest order takes ``seconds``."""
    allowed = min(_LONGEST_SEARCH / 2, _SHARE_OF_WORK * seconds)
    stages = _improve(Search(graph.n, graph.ends, True), graph, seed, lambda _: allowed)
    return following(graph, [stage.vertex for stage in stages]) if stages else []


def _improve(
    best: Search, graph: Graph, seed: int, allowance: Callable[[float], float]
) -> list[Stage]:
    """Search in growing rounds, for ``allowance(the best order's seconds)``."""
    best.least_fill(seed)
    width = 1
    for attempt in count(1 + (seed << 20)):
        if (best.spent if width > 1 else 0) >= allowance(best.seconds):
            break
        before = best.spent
        if graph.n <= _MOST_SWEPT_VERTICES:
            best.sweep(attempt, width)
            for half in range(3 if width > 1 else 0):
                best.sweep_through_middle(3 * attempt + half, width // 4)
        length = best.spent - before
        if width > 4:
            best.least_fill(attempt)
            best.anneal(attempt, min(_LONGEST_ROUND, max(length, 1e-3)), 0.1)
        width *= 4 if width == 1 else 2 if 2 * length < _LONGEST_ROUND else 1
    return [Stage(*stage) for stage in best.stages()]


def following(graph: Graph, vertices: Sequence[int]) -> list[Stage]:
    """The stages of a connected graph whose vertices go in this order."""
    only = Search(graph.n, graph.ends, False)
    only.follow(vertices)
    return [Stage(*stage) for stage in only.stages()]


def cost(stages: Sequence[Stage]) -> Cost:
    waiting: list[float] = []
    held = peak = 0.0
    for stage in stages:
        output = stage.states * stage.record_bytes
        joined = stage.joined_states * stage.record_bytes if stage.children > 1 else 0.0
        peak = max(peak, held + joined, held + output if not joined else 0.0)
        held -= sum(waiting.pop() for _ in range(stage.children))
        peak = max(peak, held + joined + output)
        waiting.append(output)
        held += output
    memory = _MODEL_SHORTFALL * peak / TIGHTEST_LOAD
    return Cost(
        sum(stage.seconds for stage in stages),
        memory + min(memory, _THREAD_BUFFERS),
        serial=sum(min(stage.seconds, _SERIAL_STAGE_SECONDS) for stage in stages),
    )
