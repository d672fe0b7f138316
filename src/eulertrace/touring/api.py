"""The public functions for listing, sampling and estimating."""

from collections.abc import Callable, Iterator
from typing import Unpack

from eulertrace.counting.question import Conventions, Question
from eulertrace.runtime.resources import Resources
from eulertrace.touring.results import Estimate, Tour


def tours(
    graph: object,
    *,
    limit: int | None = None,
    threads: int | None = None,
    max_time: float | None = None,
    max_memory: int | str | None = None,
    **conventions: Unpack[Conventions],
) -> Iterator[Tour]:
    """Each Eulerian cycle or trail once, lazily, up to ``limit`` of them.

    A cycle starts with edge 0, in whichever direction it uses it. The other keywords say what a
    tour is, as in ``plan``: ``trails``, ``start``, ``end``, ``directed``, ``undirected``,
    ``both_ways``, ``up_to_reversal``, ``by_vertices``, ``forbid``, ``turns`` and ``rotation``.
    ``threads`` and the limits are for the tables that a mixed graph or a turn rule needs.

    >>> [tour.vertices for tour in tours([(0, 1), (1, 2), (2, 0)])]
    [(0, 1, 2, 0), (1, 0, 2, 1)]
    """
    from eulertrace.touring.listing import list_tours

    resources = Resources(threads, max_time, max_memory)
    return list_tours(Question.ask(graph, **conventions), limit, resources)


def sample(
    graph: object,
    n: int = 1,
    *,
    seed: int | None = None,
    threads: int | None = None,
    max_time: float | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[float], object] | None = None,
    **conventions: Unpack[Conventions],
) -> list[Tour]:
    """``n`` independent draws, exactly uniform over what ``tours`` lists.

    A seed gives the same tours at any thread count. A graph with no tour is an ``InputError``.

    >>> sample([(0, 1), (1, 2)], 1, start=2)
    [Tour(vertices=(2, 1, 0), edges=(1, 0), forward=(False, False))]
    """
    from eulertrace.touring.sampling import sample_tours

    resources = Resources(threads, max_time, max_memory, progress)
    return list(sample_tours(Question.ask(graph, **conventions), n, seed, resources))


def estimate(
    graph: object,
    *,
    seed: int | None = None,
    precision: float | None = None,
    threads: int | None = None,
    max_time: float | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[float], object] | None = None,
    **conventions: Unpack[Conventions],
) -> Estimate:
    """An approximate count, for graphs out of exact reach.

    It aims for an interval of plus or minus ``precision`` (0.005) times the count, and settles for
    a wider one rather than pass ``max_time``, counted in predicted seconds of one core (20). Parts
    of an undirected graph that can be counted exactly in that time are counted. Rely on the
    interval only if the result is ``trusted``.

    >>> from eulertrace.families import complete
    >>> round(estimate(complete(41), seed=1).log10)
    963
    """
    from eulertrace.touring.estimation import estimate_count

    resources = Resources(threads, max_time, max_memory, progress)
    return estimate_count(Question.ask(graph, **conventions), seed, precision, resources)
