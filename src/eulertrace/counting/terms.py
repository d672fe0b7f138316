"""The terms of a question: graphs whose Eulerian cycles stand for its tours.

A trail makes no turn between its last edge and its first. So it is a cycle through one more edge,
to which no rule applies; or, if it starts and ends at a vertex without a rule, a cycle cut there.
Counting, listing, sampling and estimating all take their graphs from here.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from eulertrace.arithmetic.integers import exact_quotient, factorial_product
from eulertrace.counting.question import Question
from eulertrace.counting.ruled.obstacles import blockage, blocked_vertices, imbalance, pairs_up
from eulertrace.graph import Graph, degrees
from eulertrace.rules import closed, has_rules, is_reversible, ruled_vertices


class Term(NamedTuple):
    """A graph that is Eulerian or has no edges, and the tours that its cycles stand for.

    Each cycle gives ``times`` tours. Each tour comes up ``over`` times, multiplied by the
    factorials of ``alike``. The other fields say how a cycle is lifted back to a tour.
    """

    graph: Graph
    times: int = 1
    over: int = 1
    alike: tuple[int, ...] = ()
    starts: frozenset[int] = frozenset()
    """The cycle is cut open at one of its ``times`` passes through these vertices."""
    added: bool = False
    """The cycle is cut open by dropping the graph's last edge."""
    flipped: frozenset[int] = frozenset()
    """The edges that are written the other way round in the question's graph."""

    def value(self, cycle_count: int) -> int:
        return exact_quotient(self.times * cycle_count, self.over * factorial_product(self.alike))


def closures(question: Question) -> Iterator[Term]:
    """The terms in which edges and directions are told apart, for a question with no obstacle.

    There may be one for each vertex, so they are made as they are asked for.
    """
    return (each for each in _attempts(question) if isinstance(each, Term))


def obstacle(question: Question) -> str | None:
    """Why there is no tour, or None. Under rules there may be none all the same."""
    reason = question.obstacle_without_rules()
    if reason or not has_rules(question.graph):
        return reason
    for each in _attempts(question):
        if isinstance(each, Term):
            return None
        reason = reason or each
    return reason


def closed_starts(question: Question) -> tuple[list[int], list[int]]:
    """The vertices where a closed trail may start: those without a rule, and those with one."""
    base, ruled = question.base, ruled_vertices(question.graph)
    starts = [v for v, d in enumerate(degrees(question.graph)) if d and base in (None, v)]
    return [v for v in starts if v not in ruled], [v for v in starts if v in ruled]


def _attempts(question: Question) -> Iterator[Term | str]:
    """Each term, or the reason why it has no cycle."""
    graph = question.graph
    blocked, reversible = blocked_vertices(graph), is_reversible(graph)

    def checked(term: Term, *changed: int) -> Term | str:
        for v in (*blocked, *changed):
            if v not in changed or not pairs_up(term.graph, v):
                return blockage(graph, v)
        return imbalance(term.graph) or term

    def through_edge(first: int, last: int, times: int = 1) -> Term | str:
        # A two-way edge is walked in both directions.
        term = Term(closed(graph, last, first), times, 2 if reversible else 1, added=True)
        return checked(term, first, last)

    if not (question.trails and graph.m):
        yield checked(Term(graph))
    elif open_ends := question.open_ends():
        times = len(open_ends) if reversible else 1
        yield from (through_edge(first, last, times) for first, last in open_ends[::times])
    elif not blocked and (reason := imbalance(graph)):
        yield reason
    else:
        free, ruled = closed_starts(question)
        if free:
            degree = degrees(graph)
            yield checked(Term(graph, sum(degree[v] for v in free) // 2, starts=frozenset(free)))
        for v in ruled:
            other = [w for w in blocked[:2] if w != v]
            yield blockage(graph, other[0]) if other else through_edge(v, v)
