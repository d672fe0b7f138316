"""The number of routes that repeat the same streets, if it can be had soon."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from time import monotonic

from eulertrace.applications.routes.network import Network
from eulertrace.arithmetic.integers import exact_quotient, factorial_product
from eulertrace.counting.computation import count
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.errors import BudgetError
from eulertrace.graph import from_ends
from eulertrace.runtime.budget import Budget, describe_time
from eulertrace.touring import Tour

_SMALL = 1000
_SECONDS_IF_SMALL, _SECONDS = 10.0, 2.0


def count_routes(network: Network, tour: Tour, settings: Settings) -> tuple[int, tuple[str, ...]]:
    """The count and what verified it.

    Raises:
        BudgetError: It would take too long.
    """
    graph, (forth, back) = network.graph, network.lengths
    fixed = graph.one_way
    if not _is_wanted(settings):
        quick = len(network.streets) > _SMALL or graph.mixed or back is not forth
        settings = _impatient(settings, _SECONDS if quick else _SECONDS_IF_SMALL)
    Budget(settings.max_time).require(
        "planning the count", _planning_seconds(network, tour), 0, "Raise --max-time."
    )
    # Where a street's length depends on the direction, a route that turns it round is no tie.
    passes = Counter(
        (edge, ahead or forth[edge] == back[edge])
        for edge, ahead in zip(tour.edges, tour.forward, strict=True)
    )
    kinds = sorted(passes)
    steps = kinds + [kind for kind in kinds for _ in range(passes[kind] - 1)]
    one_way = [fixed[edge] or forth[edge] != back[edge] for edge, _ in steps]
    ends = ((u, v) if ahead else (v, u) for edge, ahead in steps for u, v in [graph.ends[edge]])
    covered = from_ends(graph.vertices, ends, one_way=one_way)
    end = None if network.end == network.start else network.end
    trails, computation = count(Question(covered, True, network.start, end), settings)
    alike = factorial_product(times for times in passes.values() if times > 1)
    return exact_quotient(trails, alike), tuple(computation.verified_by)


def _planning_seconds(network: Network, tour: Tour) -> float:
    """The planner has no limit of its own. Its time goes with the streets that close a cycle."""
    cycles = len(network.streets) - len(set(tour.vertices))
    return 2e-5 * len(tour.edges) + (0 if network.graph.directed else 2e-3 * max(cycles, 0))


def _is_wanted(settings: Settings) -> bool:
    """Whether an option shows that the user has come for the count, and will wait for it."""
    asked = settings.max_time, settings.checkpoint, settings.scheduler, settings.executor
    return settings.verify or any(each is not None for each in asked)


def _impatient(settings: Settings, seconds: float) -> Settings:
    """A prediction can be too low, so the clock is watched as well."""
    deadline = monotonic() + 3 * seconds

    def watch(done: float) -> None:
        if done < 1 and monotonic() > deadline:
            limit = describe_time(3 * seconds)
            raise BudgetError(f"counting was given up after {limit}. Raise --max-time.")
        if settings.progress:
            settings.progress(done)

    return replace(settings, max_time=seconds, progress=watch)
