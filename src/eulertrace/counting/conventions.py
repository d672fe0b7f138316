"""Writes any question as a combination of Eulerian cycle counts, since the engines count no more.

An open trail becomes a cycle through one more edge. Counts up to reversal or by vertex sequence
come from Burnside's lemma.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from eulertrace.arithmetic.integers import exact_quotient, factorial_product
from eulertrace.arithmetic.primes import divisors, totient
from eulertrace.counting.question import Question
from eulertrace.graph import Ends, Graph, degrees, from_ends
from eulertrace.rules import RuledGraph


class Term(NamedTuple):
    """times * ec(graph) / (over * the factorials of ``alike``), which is an integer."""

    graph: Graph
    times: int = 1
    over: int = 1
    alike: tuple[int, ...] = ()


class Formula(NamedTuple):
    """The sum of the terms, over ``divisor``. Each term's graph is Eulerian or has no edges."""

    terms: tuple[Term, ...] = ()
    divisor: int = 1

    def value(self, cycle_counts: Sequence[int]) -> int:
        total = sum(
            exact_quotient(term.times * count, term.over * factorial_product(term.alike))
            for term, count in zip(self.terms, cycle_counts, strict=True)
        )
        return exact_quotient(total, self.divisor)


def formula(question: Question) -> Formula:
    """The formula that answers a question, which must have no obstacle."""
    graph = question.graph
    if not graph.m:
        return Formula((Term(graph),))
    if isinstance(graph, RuledGraph):
        from eulertrace.counting.ruled.closures import closures

        found = tuple(Term(each.graph, each.times, each.over) for each in closures(question, graph))
        # The reverses of open trails with a fixed end were not counted.
        halved = question.up_to_reversal and len(question.open_ends()) != 1
        return Formula(found, 2 if halved else 1)
    if question.trails:
        return _trails(question)
    if not question.by_vertices:
        return Formula((Term(graph),), 2 if question.up_to_reversal else 1)
    # Burnside's lemma: as vertex sequences, cycles can be fixed by rotations and reflections.
    terms = _fixed_by_rotations(graph)
    if not question.up_to_reversal:
        return Formula(tuple(terms), graph.m)
    return Formula((*terms, *_fixed_by_reflections(graph)), 2 * graph.m)


def multiplicities(graph: Graph) -> Counter[Ends]:
    """How often each edge occurs, by its ends."""
    if graph.directed:
        return Counter(graph.ends)
    return Counter((u, v) if u <= v else (v, u) for u, v in graph.ends)


def _trails(question: Question) -> Formula:
    term = _trail_term(question)
    if not question.up_to_reversal:
        return Formula((term,))
    open_ends = question.open_ends()
    if len(open_ends) == 1:  # the reverses have the wrong ends, and were not counted
        return Formula((term,))
    palindromes = []
    if question.by_vertices and not open_ends:
        palindromes = _palindromes(question.graph, question.base)
    return Formula((term, *palindromes), 2)


def _trail_term(question: Question) -> Term:
    graph = question.graph
    if not graph.m:
        return Term(graph)
    if open_ends := question.open_ends():
        # One more edge closes each trail. An undirected cycle may run either way along it.
        first, last = open_ends[0]
        closed = from_ends(graph.vertices, (*graph.ends, (last, first)), directed=graph.directed)
        term = Term(closed, len(open_ends), 1 if graph.directed else 2)
    else:
        base = question.base
        term = Term(graph, graph.m if base is None else degrees(graph)[base] // 2)
    if not question.by_vertices:
        return term
    loops = 0 if graph.directed else sum(u == v for u, v in graph.ends)
    return term._replace(over=term.over << loops, alike=tuple(multiplicities(graph).values()))


def _walks_over(
    graph: Graph, edges: Counter[Ends], part: int, start: int | None = None, end: int | None = None
) -> list[Term]:
    """The vertex sequences that use each of ``edges`` 1/part as often as it occurs."""
    if any(times % part for times in edges.values()):
        return []
    ends = [pair for pair, times in edges.items() for _ in range(times // part)]
    smaller = from_ends(graph.vertices, ends, directed=graph.directed)
    question = Question(smaller, trails=True, start=start, end=end, by_vertices=True)
    return [] if question.obstacle() else [_trail_term(question)]


def _scaled(terms: list[Term], factor: int) -> list[Term]:
    return [term._replace(times=term.times * factor) for term in terms]


def _fixed_by_rotations(graph: Graph) -> list[Term]:
    edges = multiplicities(graph)
    terms = []
    for order in divisors(math.gcd(*edges.values())):
        periods = _walks_over(graph, edges, order)
        # A period must be closed, and an open one is counted through an added edge.
        terms += _scaled([t for t in periods if t.graph.m == graph.m // order], totient(order))
    return terms


def _odd_loops(edges: Counter[Ends]) -> list[int]:
    return [u for (u, v), times in edges.items() if u == v and times % 2]


def _without_loops(edges: Counter[Ends], *vertices: int) -> Counter[Ends]:
    return edges - Counter((v, v) for v in vertices)


def _palindromes(graph: Graph, start: int | None) -> list[Term]:
    """Closed vertex sequences equal to their reverse. They turn at a vertex, or in a loop."""
    edges = multiplicities(graph)
    if graph.m % 2 == 0:
        return _walks_over(graph, edges, 2, start)
    turns = _odd_loops(edges)[:1]
    return [t for v in turns for t in _walks_over(graph, _without_loops(edges, v), 2, start, v)]


def _fixed_by_reflections(graph: Graph) -> list[Term]:
    """An axis meets a cycle at two places, each a vertex or the middle of a loop."""
    through_vertex = _palindromes(graph, None)
    if graph.m % 2:
        return _scaled(through_vertex, graph.m)
    edges = multiplicities(graph)
    odd = _odd_loops(edges)
    if odd:
        turns = [(odd[0], odd[1]), (odd[1], odd[0])] if len(odd) == 2 else []
    else:
        turns = [(u, v) for u, v in edges if u == v]
    through_loops = [
        term for u, v in turns for term in _walks_over(graph, _without_loops(edges, u, v), 2, u, v)
    ]
    return _scaled(through_vertex + through_loops, graph.m // 2)
