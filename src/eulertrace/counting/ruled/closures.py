"""Writes a question under turn rules in terms of Eulerian cycles.

A trail makes no turn between its last edge and its first. So it is a cycle through one more edge,
to which no rule applies; or, if it starts and ends at a vertex without a rule, a cycle cut there. A
closure is a graph whose cycles stand for some of the tours in one of these ways.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from eulertrace.counting.ruled.obstacles import blockage, blocked_vertices, imbalance, pairs_up
from eulertrace.rules import RuledGraph

if TYPE_CHECKING:
    from eulertrace.counting.question import Question


class Closure(NamedTuple):
    """The cycles of ``graph`` stand for tours: ``times`` each, and each tour ``over`` times.

    With ``starts``, they are cut at those vertices. With ``added``, the last edge is dropped.
    """

    graph: RuledGraph
    times: int = 1
    starts: frozenset[int] = frozenset()
    added: bool = False

    @property
    def over(self) -> int:
        """An added edge that is two-way is walked in both directions."""
        return 2 if self.added and self.graph.reversible else 1


def closures(question: Question, graph: RuledGraph) -> list[Closure]:
    """For a question that has tours if the rules are left out."""
    return [each for each in _attempts(question, graph) if isinstance(each, Closure)]


def obstacle(question: Question, graph: RuledGraph) -> str | None:
    reasons = []
    for each in _attempts(question, graph):
        if isinstance(each, Closure):
            return None
        reasons.append(each)
    return reasons[0]


def _attempts(question: Question, graph: RuledGraph) -> Iterator[Closure | str]:
    """Each closure, or the reason why it has no cycle."""
    blocked = blocked_vertices(graph)

    def checked(closure: Closure, *changed: int) -> Closure | str:
        for v in (*blocked, *changed):
            if v not in changed or not pairs_up(closure.graph, v):
                return blockage(graph, v)
        return imbalance(closure.graph) or closure

    if not question.trails:
        yield checked(Closure(graph))
    elif open_ends := question.open_ends():
        times = len(open_ends) if graph.reversible else 1
        for first, last in open_ends[::times]:
            yield checked(Closure(graph.closed(last, first), times, added=True), first, last)
    else:
        starts = [v for v in range(graph.n) if graph.ends_at[v] and question.base in (None, v)]
        if free := frozenset(filter(graph.is_free, starts)):
            yield checked(Closure(graph, sum(len(graph.ends_at[v]) for v in free) // 2, free))
        for v in (v for v in starts if v not in free):
            if other := [w for w in blocked[:2] if w != v]:
                yield blockage(graph, other[0])
            else:
                yield checked(Closure(graph.closed(v, v), added=True), v)
