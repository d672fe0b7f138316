"""The public functions for listing, sampling and estimating."""

from collections.abc import Callable, Iterator
from typing import Unpack

from eulertrace.api.tour_set import TourSet
from eulertrace.counting.question import Conventions, Question
from eulertrace.signatures import keywords
from eulertrace.touring.results import Estimate, Tour


@keywords(Question.ask)
def tours(
    graph: object,
    *,
    limit: int | None = None,
    threads: int | None = None,
    max_time: float | None = None,
    max_memory: int | str | None = None,
    **conventions: Unpack[Conventions],
) -> Iterator[Tour]:
    """List the Eulerian cycles of a graph, or its trails if those are asked for.

    A cycle starts with edge 0, in whichever direction it uses it. Takes the shared
    [graph keywords][], [trail keywords][], [tour keywords][] and [limit keywords][] except
    `progress`. The limits matter only on a mixed graph or under a turn rule.

    Args:
        limit: Stop after this many tours.

    Returns:
        An iterator that gives each tour once, and finds them as they are asked for.

    Examples:
        >>> [tour.vertices for tour in et.tours([(0, 1), (1, 2), (2, 0)])]
        [(0, 1, 2, 0), (1, 0, 2, 1)]
        >>> house = et.read_graph("examples/house.txt")
        >>> ["".join(tour.vertices) for tour in et.tours(house, start="a", limit=2)]
        ['abcdacedb', 'abcdecadb']
    """
    return TourSet(graph, **conventions).iterate(
        limit=limit, threads=threads, max_time=max_time, max_memory=max_memory
    )


@keywords(Question.ask)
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
    """Draw Eulerian cycles or trails at random, each with exactly the same chance.

    The draws are independent, and come from what `tours` lists. Takes the shared
    [graph keywords][], [trail keywords][], [tour keywords][], [limit keywords][] and [seed][].

    Args:
        n: The number of draws.

    Returns:
        A list of `n` tours, in which one may occur twice.

    Raises:
        InputError: The graph has no tour.
        BudgetError: The work, or the list of tours, would pass `max_time` or `max_memory`.

    Examples:
        >>> house = et.read_graph("examples/house.txt")
        >>> ["".join(tour.vertices) for tour in et.sample(house, 2, start="a", seed=1)]
        ['abcdecadb', 'adbacedcb']
    """
    return TourSet(graph, **conventions).sample(
        n, seed=seed, threads=threads, max_time=max_time, max_memory=max_memory, progress=progress
    )


@keywords(Question.ask)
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
    """Estimate the number of Eulerian cycles or trails, where an exact count is out of reach.

    Parts of the graph that can be counted exactly in the time allowed are counted. Takes
    the shared [graph keywords][], [trail keywords][], [tour keywords][], [limit keywords][] and
    [seed][].

    Args:
        precision: The interval to aim for, as a share of the count on each side. The default
            is 0.005.
        max_time: The most effort, in predicted seconds of one core. The default is 20. With too
            little for `precision`, the interval is wider.

    Returns:
        The count's logarithm with a 95% interval. Rely on the interval only if it is `trusted`.

    Raises:
        BudgetError: Even the roughest estimate would pass the limits.

    Examples:
        >>> round(et.estimate(et.families.complete(41), max_time=0.1, seed=1).log10)
        963
    """
    return TourSet(graph, **conventions).estimate(
        seed=seed,
        precision=precision,
        threads=threads,
        max_time=max_time,
        max_memory=max_memory,
        progress=progress,
    )
