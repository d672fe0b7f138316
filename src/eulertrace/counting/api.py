"""The public counting functions."""

from collections.abc import Hashable
from typing import Any, Unpack

from eulertrace.counting.computation import count
from eulertrace.counting.question import Forbidden, Question, Turns
from eulertrace.counting.report import Plan, describe
from eulertrace.counting.settings import Options, Settings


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
    """The number of closed walks that use each edge once, up to rotation.

    A cycle and its reverse are two, parallel edges are distinct, and an undirected loop has two
    directions. A graph that is not Eulerian has 0 (``plan`` says why); one with no edges has 1.

    >>> count_cycles([(0, 1), (1, 2), (2, 0)])
    2
    >>> count_cycles([(0, 1), (1, 2), (2, 0)], forbid=[(0, 1, 2)])
    1

    Args:
        graph: A ``Graph``, an iterable of edges, or another library's graph.
        directed: Read each edge as an arc from its first vertex to its second.
        undirected: Drop the directions that the graph states: each arc becomes an edge.
        both_ways: Read each edge as two opposite arcs.
        up_to_reversal: Take a cycle and its reverse as one.
        by_vertices: Take cycles with the same vertex sequence as one.
        forbid: Turns (from, via, to) that no tour may make, or the path of a file of them.
        turns: "no-u-turn", "a-trail", "non-crossing", or a function of (edge id, vertex, edge id)
            that says whether a tour may arrive at the vertex by one edge and leave by the other.
        rotation: The edge ids around each vertex in order, or a ``networkx.PlanarEmbedding``.
        options: How to count; none of these changes the result.
            ``method``: "auto", "trace", "best", "elimination" or "dense".
            ``no_reduce``: give the engine the graph as it is.
            ``matrix``, ``modulus``, ``symmetry``: the form of the trace formula.
            ``verify``: count again in another way, or warn that no such count is affordable.
            ``threads``: all cores by default.
            ``max_time`` (seconds, an hour by default) and ``max_memory`` (bytes, or "2GB").
            ``checkpoint``: a file in which the work is saved, and from which it resumes.
            ``scratch``: a folder for the tables that outgrow ``max_memory``.
            ``scheduler`` (a Dask address) or ``executor``: where the chunks run.
            ``progress``: called with the fraction done.

    Raises:
        InputError: The graph or an option is invalid.
        BudgetError: The count is predicted to pass ``max_time`` or ``max_memory``.
        VerificationError: A cross-check disagreed.
    """
    question = Question.ask(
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
    return count(question, Settings(**options))[0]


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
    """The number of walks that use each edge once, open or closed, with no rotation taken out.

    ``start`` and ``end`` restrict the first and last vertex; None leaves it free, even if a
    vertex has that label. No rule applies between a trail's last edge and its first. The rest
    is as in ``count_cycles``.

    >>> count_trails([("a", "b"), ("b", "c"), ("c", "a")], start="a")
    2
    """
    question = Question.ask(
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
    return count(question, Settings(**options))[0]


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
    """What ``count_cycles`` would do, or ``count_trails`` with ``trails``, and at what cost.

    >>> plan([(0, 1), (1, 2)]).reason
    '2 vertices have odd degree: 0, 2'
    """
    question = Question.ask(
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
    return describe(question, Settings(**options))
