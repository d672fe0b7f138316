"""The public functions that count, and that plan a count."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, Unpack

from eulertrace.api.tour_set import TourSet
from eulertrace.counting.question import Forbidden, Turns
from eulertrace.counting.settings import Options, Settings
from eulertrace.signatures import keywords

if TYPE_CHECKING:
    from eulertrace.counting.report import Plan


@keywords(Settings)
def count_cycles(
    graph: object,
    *,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    up_to_reversal: bool = False,
    by_vertices: bool = False,
    forbid: Forbidden = None,
    turns: Turns = None,
    rotation: Any = None,
    **options: Unpack[Options],
) -> int:
    """Count the Eulerian cycles of a graph: the closed walks that use each edge once.

    Walks that differ only in where they start are one cycle. A cycle and its reverse are two,
    parallel edges are distinct, and an undirected loop has two directions.

    Takes the shared [graph keywords][], [tour keywords][], [limit keywords][] and
    [engine keywords][].

    Returns:
        The exact count. It is 0 if the graph is not Eulerian, and `plan` then says why. A graph
        with no edges has 1.

    Raises:
        InputError: The graph or a keyword is invalid.
        BudgetError: The count is predicted to pass `max_time` or `max_memory`.
        VerificationError: A cross-check disagreed.

    Examples:
        >>> triangle = [(0, 1), (1, 2), (2, 0)]
        >>> et.count_cycles(triangle)
        2
        >>> et.count_cycles(triangle, forbid=[(0, 1, 2)])
        1
        >>> et.count_cycles(et.families.complete(5), up_to_reversal=True)
        132
    """
    tours = TourSet(
        graph,
        directed=directed,
        undirected=undirected,
        both_ways=both_ways,
        up_to_reversal=up_to_reversal,
        by_vertices=by_vertices,
        forbid=forbid,
        turns=turns,
        rotation=rotation,
    )
    return tours.count(**options)


@keywords(Settings)
def count_trails(
    graph: object,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    up_to_reversal: bool = False,
    by_vertices: bool = False,
    forbid: Forbidden = None,
    turns: Turns = None,
    rotation: Any = None,
    **options: Unpack[Options],
) -> int:
    """Count the Eulerian trails of a graph: the walks, open or closed, that use each edge once.

    Closed trails that start at different places are distinct, so an Eulerian graph with m edges
    has m trails for each cycle. No turn rule applies between a trail's last edge and its first.

    Takes the shared [graph keywords][], [trail keywords][], [tour keywords][], [limit keywords][]
    and [engine keywords][], and raises the errors of `count_cycles`.

    Returns:
        The exact count, which is 0 if there is no such trail.

    Examples:
        >>> house = et.read_graph("examples/house.txt")
        >>> et.count_trails(house), et.count_trails(house, start="a")
        (88, 44)
    """
    tours = TourSet(
        graph,
        directed=directed,
        undirected=undirected,
        both_ways=both_ways,
        trails=True,
        start=start,
        end=end,
        up_to_reversal=up_to_reversal,
        by_vertices=by_vertices,
        forbid=forbid,
        turns=turns,
        rotation=rotation,
    )
    return tours.count(**options)


@keywords(Settings)
def plan(
    graph: object,
    *,
    trails: bool = False,
    start: Hashable | None = None,
    end: Hashable | None = None,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    up_to_reversal: bool = False,
    by_vertices: bool = False,
    forbid: Forbidden = None,
    turns: Turns = None,
    rotation: Any = None,
    **options: Unpack[Options],
) -> Plan:
    """Predict how a count would be made and what it would cost, without making it.

    The count is that of `count_cycles`, or of `count_trails` if trails are asked for. Takes the
    shared [graph keywords][], [trail keywords][], [tour keywords][], [limit keywords][] and
    [engine keywords][].

    Returns:
        The engines, time and memory. A count that is over the limits raises no error here, but
        has `within_budget` false.

    Examples:
        >>> et.plan(et.families.torus(6, 6)).method
        'elimination'
        >>> et.plan([(0, 1), (1, 2)]).reason
        '2 vertices have odd degree: 0, 2'
    """
    tours = TourSet(
        graph,
        directed=directed,
        undirected=undirected,
        both_ways=both_ways,
        trails=trails,
        start=start,
        end=end,
        up_to_reversal=up_to_reversal,
        by_vertices=by_vertices,
        forbid=forbid,
        turns=turns,
        rotation=rotation,
    )
    return tours.plan(**options)
