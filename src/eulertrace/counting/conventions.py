"""Writes any question as a sum of Eulerian cycle counts, since the engines count no more.

The answer is the sum of the values of the ``terms``, over the ``divisor``. A count by vertices
comes from Burnside's lemma: the letters are bundles of parallel edges, and loops are palindromes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from eulertrace.counting.burnside import reflections, rotations
from eulertrace.counting.question import Question
from eulertrace.counting.terms import Term, closures, obstacle
from eulertrace.graph import Ends, Graph, from_ends


def terms(question: Question) -> Iterator[Term]:
    """For a question with no obstacle. Their graphs and their order are part of a checkpoint."""
    if not (question.by_vertices and question.graph.m):
        yield from closures(question)
        return
    yield from _words(question) if question.trails else _fixed_by_rotations(question.graph)
    if question.up_to_reversal and not question.open_ends():
        yield from _fixed_by_reflections(question)


def spellings(question: Question) -> Iterator[Term]:
    """The terms of the identity, whose cycles lift to every spelling of every tour."""
    if not question.by_vertices:
        return closures(question)
    return _words(question, 1 if question.trails else question.graph.m)


def divisor(question: Question) -> int:
    """The number of rotations and reflections that take a tour to a spelling of it in the terms."""
    if not question.graph.m:
        return 1
    turns = question.graph.m if question.by_vertices and not question.trails else 1
    # The reverses of open trails with a fixed end are in no term.
    halved = question.up_to_reversal and len(question.open_ends()) != 1
    return 2 * turns if halved else turns


def multiplicities(graph: Graph) -> Counter[Ends]:
    """How often each edge occurs, by its ends."""
    if graph.directed:
        return Counter(graph.ends)
    return Counter((u, v) if u <= v else (v, u) for u, v in graph.ends)


def _words(question: Question, times: int = 1) -> Iterator[Term]:
    """The terms without the labels of parallel edges and the directions of loops."""
    graph = question.graph
    if obstacle(question):
        return
    loops = 0 if graph.directed else sum(u == v for u, v in graph.ends)
    alike = tuple(multiplicities(graph).values())
    for term in closures(question):
        yield term._replace(times=term.times * times, over=term.over << loops, alike=alike)


def _with_copies(graph: Graph, bundles: Counter[Ends], copies: Sequence[int]) -> Graph:
    ends = [pair for pair, times in zip(bundles, copies, strict=True) for _ in range(times)]
    return from_ends(graph.vertices, ends, directed=graph.directed)


def _fixed_by_rotations(graph: Graph) -> Iterator[Term]:
    bundles = multiplicities(graph)
    for order, maps in rotations(bundles.values()):
        period = _with_copies(graph, bundles, [times // order for times in bundles.values()])
        yield from _words(Question(period), maps * period.m)


def _fixed_by_reflections(question: Question) -> Iterator[Term]:
    """A closed trail has one reflection, whose first pole is its start."""
    graph = question.graph
    bundles = multiplicities(graph)
    loops = {letter: u for letter, (u, v) in enumerate(bundles) if u == v}
    for (first, second), copies in reflections(list(bundles.values()), loops.keys()):
        if question.trails and first is not None:
            continue
        half = _with_copies(graph, bundles, copies)
        start = question.base if first is None else loops[first]
        end = None if second is None else loops[second]
        if graph.m % 2:
            times, orders = graph.m, [(start, end)]
        else:
            times, orders = graph.m // 2, [(start, end), (end, start)][: 1 + (first != second)]
        for start, end in orders:
            yield from _words(Question(half, True, start, end), 1 if question.trails else times)
