"""The number of routes that repeat the same streets, if it can be had soon."""

from __future__ import annotations

import time
from collections import Counter
from dataclasses import replace

from eulertrace.applications.routes.network import Network
from eulertrace.arithmetic.integers import exact_quotient, factorial_product
from eulertrace.counting.computation import count
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.errors import BudgetError
from eulertrace.graph import from_ends
from eulertrace.runtime.budget import describe_time
from eulertrace.touring import Tour

_SMALL = 1000
_SECONDS_IF_SMALL, _SECONDS = 10.0, 2.0


def count_routes(network: Network, tour: Tour, settings: Settings) -> tuple[int, tuple[str, ...]]:
    """The count and what verified it.

    Raises:
        BudgetError: It would take too long.
    """
    graph, (forth, back) = network.graph, network.lengths
    # Routes that take such a street the other way have another length, and are not counted.
    passes = Counter(
        (edge, ahead or forth[edge] == back[edge])
        for edge, ahead in zip(tour.edges, tour.forward, strict=True)
    )
    kinds = sorted(passes)
    steps = kinds + [kind for kind in kinds for _ in range(passes[kind] - 1)]
    fixed = graph.one_way
    one_way = [fixed[edge] or forth[edge] != back[edge] for edge, _ in steps]
    ends = ((u, v) if ahead else (v, u) for edge, ahead in steps for u, v in [graph.ends[edge]])
    covered = from_ends(graph.vertices, ends, one_way=one_way)
    if not _is_wanted(settings):
        quick = len(kinds) > _SMALL or covered.mixed
        settings = _impatient(settings, _SECONDS if quick else _SECONDS_IF_SMALL)
    end = None if network.end == network.start else network.end
    trails, computation = count(Question(covered, True, network.start, end), settings)
    alike = factorial_product(times for times in passes.values() if times > 1)
    return exact_quotient(trails, alike), tuple(computation.verified_by)


def _is_wanted(settings: Settings) -> bool:
    """Whether an option shows that the user has come for the count, and will wait for it."""
    asked = settings.max_time, settings.checkpoint, settings.scheduler, settings.executor
    return settings.verify or any(each is not None for each in asked)


def _impatient(settings: Settings, seconds: float) -> Settings:
    """A prediction can be too low, so the clock is watched as well."""
    deadline = time.monotonic() + 3 * seconds

    def watch(done: float) -> None:
        if done < 1 and time.monotonic() > deadline:
            limit = describe_time(3 * seconds)
            raise BudgetError(f"counting was given up after {limit}. Raise --max-time.")
        if settings.progress:
            settings.progress(done)

    return replace(settings, max_time=seconds, progress=watch)
