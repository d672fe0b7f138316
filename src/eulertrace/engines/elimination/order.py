"""Searches for a cheap order in which to remove the vertices, and predicts the cost of each stage.

The longer the count is predicted to take, the longer the search goes on.
"""

import math
from collections.abc import Callable, Container, Sequence
from itertools import count
from typing import NamedTuple

from eulertrace._native.orders import RANKED_HANDICAP, Search
from eulertrace.engines.weights import CYCLES, Weights
from eulertrace.graph import Graph, degrees
from eulertrace.runtime.budget import Cost

# The share of a hashed table's slots that is filled: as a rule, and where memory is short.
USUAL_LOAD, TIGHTEST_LOAD = 0.55, 0.8
"""The share of a table's slots that is filled when memory is short."""

_SHARE_OF_WORK = 0.04
_LONGEST_SEARCH = 1.5
_LONGEST_ROUND = 0.3  # the native calls cannot be interrupted
_SHORT_SEARCH = 0.2  # for an order that no search will bring within reach
_OUT_OF_REACH = 1e8
_MOST_SWEPT_VERTICES = 50_000
_SERIAL_STAGE_SECONDS = 0.002
_THREAD_BUFFERS = 2e7
_MOST_RANKED_LOG_WEIGHT = 2e4  # about a thousand primes, each derived from all the others
_MODEL_SHORTFALL = 1.2  # how far the largest tables of grids pass their predicted size


class Stage(NamedTuple):
    """Join the last ``children`` tables and remove ``vertex``. The other fields are predictions.

    Those up to ``seconds`` are for a hashed table, and those from ``all_states`` for a ranked one.
    ``smaller_seconds`` is for joining all the children but the largest.
    """

    vertex: int
    children: int
    joined_states: float
    states: float
    record_bytes: float
    seconds: float
    width: int
    all_states: float
    streams: float
    smaller_seconds: float
    listing_seconds: float
    walking_seconds: float
    lane_seconds: float

    @property
    def can_be_ranked(self) -> bool:
        return self.streams > 0

    @property
    def hashed_seconds(self) -> tuple[float, float]:
        """The time that one thread must spend alone, and the time that threads can share."""
        alone = min(self.seconds, _SERIAL_STAGE_SECONDS)
        return alone, self.seconds - alone

    def ranked_seconds(self, lanes: float) -> tuple[float, float]:
        """The same for a ranked step: to list its streams, and to fill its output."""
        return self.listing_seconds, self.walking_seconds + lanes * self.lane_seconds

    def weighed_ranked_seconds(self, lanes: float) -> float:
        """What a choice between the two kinds of table takes a ranked step to cost."""
        if not self.can_be_ranked:
            return math.inf
        return self.smaller_seconds + RANKED_HANDICAP * sum(self.ranked_seconds(lanes))


def search(
    graph: Graph,
    rival_seconds: float,
    *,
    seed: int = 0,
    ranking: bool = False,
    weights: Weights = CYCLES,
) -> list[Stage]:
    """The stages of a connected graph, or none if every order is hopeless.

    With ``ranking``, each step costs what the quicker of a hashed and a ranked table would.
    Effort is counted and not timed, so the same graph always gets the same order.
    """

    def allowance(seconds: float) -> float:
        # Stages cost 1e-4 s in any order, so searching cannot save that.
        at_stake = min(seconds, rival_seconds) - 1e-4 * graph.n
        longest = _SHORT_SEARCH if seconds > _OUT_OF_REACH else _LONGEST_SEARCH
        return min(longest, _SHARE_OF_WORK * at_stake)

    return _improve(_start(graph, weights, ranking), graph, seed, allowance)


def frugal_search(
    graph: Graph, seconds: float, *, seed: int = 0, ranking: bool = False, weights: Weights = CYCLES
) -> list[Stage]:
    """Like ``search``, but for smaller tables, where the quickest order takes ``seconds``."""
    allowed = min(_LONGEST_SEARCH / 2, _SHARE_OF_WORK * seconds)
    stages = _improve(_start(graph, weights, ranking, frugal=True), graph, seed, lambda _: allowed)
    vertices = [stage.vertex for stage in stages]
    return following(graph, vertices, ranking=ranking, weights=weights) if stages else []


def search_for(graph: Graph, seconds: float, *, seed: int = 0) -> list[int]:
    """The vertices in the best order that a search of this length finds, or none."""
    stages = _improve(_start(graph, CYCLES, False), graph, seed, lambda _: seconds)
    return [stage.vertex for stage in stages]


def _start(graph: Graph, weights: Weights, ranking: bool, *, frugal: bool = False) -> Search:
    log_weight = 0.0
    if weights.x > 1:
        from eulertrace.engines.elimination.circuits import most_circuits

        log_weight = most_circuits(graph) * math.log(weights.x)
    # Above degree 4 most states have loops. A ranked table holds them even if they weigh nothing.
    sparse = weights.loopless and max(degrees(graph)) > 4
    ranking &= not sparse and log_weight < _MOST_RANKED_LOG_WEIGHT
    return Search(graph.n, graph.ends, frugal, ranking, sparse, log_weight / max(1, graph.m))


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
    return [Stage(*stage) for stage in best.stages(best.order)]


def following(
    graph: Graph, vertices: Sequence[int], *, ranking: bool = False, weights: Weights = CYCLES
) -> list[Stage]:
    """The stages of a connected graph whose vertices go in this order.

    Branches are rearranged only if they interleave, so that stages which a checkpoint has
    numbered never depend on a cost model.
    """
    only = _start(graph, weights, ranking)
    only.follow(vertices)
    as_given = only.is_depth_first(vertices)
    return [Stage(*stage) for stage in only.stages(vertices if as_given else only.order)]


def hashed_peaks(
    stages: Sequence[Stage], ranked: Container[int] = (), kept_ranked: Container[int] = ()
) -> list[float]:
    """The bytes of the hashed tables during each stage, where some steps and tables are ranked."""
    waiting: list[float] = []
    held, peaks = 0.0, []
    for i, stage in enumerate(stages):
        output = 0.0 if i in kept_ranked else stage.states * stage.record_bytes
        joins = stage.children > 1 and i not in ranked
        joined = stage.joined_states * stage.record_bytes if joins else 0.0
        peak = held + (joined or output)
        held -= sum(waiting.pop() for _ in range(stage.children))
        memory = _MODEL_SHORTFALL * max(peak, held + joined + output) / TIGHTEST_LOAD
        peaks.append(memory + min(memory, _THREAD_BUFFERS))
        waiting.append(output)
        held += output
    return peaks


def cost(stages: Sequence[Stage]) -> Cost:
    """With every table hashed."""
    return Cost(
        sum(stage.seconds for stage in stages),
        max(hashed_peaks(stages), default=0.0),
        serial=sum(stage.hashed_seconds[0] for stage in stages),
    )
