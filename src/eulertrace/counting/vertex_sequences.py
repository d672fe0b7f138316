"""The terms of a count by vertex sequences, or words, from Burnside's lemma.

A letter is a bundle of parallel edges, and a bundle of loops is a palindrome. The rules must be
stated by vertices, so that a word has the same number of labellings as any other: the factorials of
its bundles' sizes, and two directions for each two-way loop.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from eulertrace.counting.burnside import reflections, rotations
from eulertrace.counting.question import Question
from eulertrace.counting.terms import Term, closed_starts, closures, obstacle
from eulertrace.graph import Ends, Graph
from eulertrace.rules import has_rules, redrawn


def fixed_words(question: Question, keep_pace: Callable[[], None]) -> Iterator[Term]:
    """The words that each rotation and reflection fixes."""
    for case, _ in _cases(question, keep_pace):
        yield from _words(case) if question.trails else _repeating(case.graph)
    if question.up_to_reversal and not question.open_ends():
        yield from _mirrored(question)


def all_words(question: Question, keep_pace: Callable[[], None]) -> Iterator[Term]:
    """The words that the identity fixes. The edges of these terms keep their ids."""
    for case, flipped in _cases(question, keep_pace):
        for term in _words(case, 1 if question.trails else question.graph.m):
            yield term._replace(flipped=flipped)


def _bundles(graph: Graph) -> list[list[int]]:
    """The edges that a word cannot tell apart, as darts that all run the same way."""
    found: dict[Ends, list[int]] = {}
    for edge, ((u, v), one_way) in enumerate(zip(graph.ends, graph.one_way, strict=True)):
        turned = u > v and not one_way
        found.setdefault((v, u) if turned else (u, v), []).append(2 * edge + turned)
    return list(found.values())


def _cases(
    question: Question, keep_pace: Callable[[], None]
) -> Iterator[tuple[Question, frozenset[int]]]:
    """The question for each way to direct the two-way edges that lie beside one-way edges.

    Between two such vertices, a word's labellings depend on how often it steps each way. So each
    case fixes that, and comes with the edges that it turned round. Cases are built one bundle at a
    time, and dropped as soon as they have an obstacle. Each step reads the whole graph, so the
    wait for one case can be long.
    """
    graph, given = question.graph, question.graph.one_way
    beside: dict[frozenset[int], list[int]] = {}
    if graph.mixed:
        arcs = {frozenset(e) for e, one_way in zip(graph.ends, given, strict=True) if one_way}
        for edge, (u, v) in enumerate(graph.ends):
            if not given[edge] and frozenset((u, v)) in arcs:
                beside.setdefault(frozenset((u, v)), []).append(2 * edge + (u > v))
    if not beside:
        yield question, frozenset()
        return
    bundles = list(beside.items())
    pending: list[tuple[int, dict[int, int]]] = [(0, {})]
    while pending:
        keep_pace()
        done, directed = pending.pop()
        darts = [directed.get(edge, 2 * edge) for edge in range(graph.m)]
        one_way = [way or edge in directed for edge, way in enumerate(given)]
        case = Question(
            redrawn(graph, darts, one_way), question.trails, question.start, question.end
        )
        if obstacle(case):
            continue
        if done == len(bundles):
            yield case, frozenset(dart >> 1 for dart in darts if dart & 1)
            continue
        vertices, own = bundles[done]
        for against in range(len(own) + 1 if len(vertices) == 2 else 1):
            choice = {dart >> 1: dart ^ (at < against) for at, dart in enumerate(own)}
            pending.append((done + 1, directed | choice))


def _unlabelled(term: Term, graph: Graph, times: int) -> Term:
    """A term for the tours of ``graph``, as one for so many ``times`` their words."""
    loops = sum(u == v and not way for (u, v), way in zip(graph.ends, graph.one_way, strict=True))
    alike = tuple(map(len, _bundles(graph)))
    return term._replace(times=term.times * times, over=term.over << loops, alike=alike)


def _words(question: Question, times: int = 1) -> Iterator[Term]:
    if not obstacle(question):
        yield from (_unlabelled(term, question.graph, times) for term in closures(question))


def _darts(bundles: list[list[int]], copies: Sequence[int]) -> list[int]:
    return [dart for own, times in zip(bundles, copies, strict=True) for dart in own[:times]]


def _repeating(graph: Graph) -> Iterator[Term]:
    bundles, one_way = _bundles(graph), graph.one_way
    for order, maps in rotations(map(len, bundles)):
        darts = _darts(bundles, [len(own) // order for own in bundles])
        period = redrawn(graph, darts, [one_way[dart >> 1] for dart in darts])
        yield from _words(Question(period), maps * period.m)


def _mirrored(question: Question) -> Iterator[Term]:
    """A closed trail has one reflection, whose first pole is its start."""
    graph, bundles = question.graph, _bundles(question.graph)
    ends = [graph.ends[own[0] >> 1] for own in bundles]
    loops = {letter: u for letter, (u, v) in enumerate(ends) if u == v}
    for (first, second), copies in reflections(list(map(len, bundles)), loops.keys()):
        if question.trails and first is not None:
            continue
        # A pole on a loop is named by its vertex. Two such poles have a term for each order.
        a, b = (None if letter is None else loops[letter] for letter in (first, second))
        orders = [(a, b), (b, a)] if a not in (None, b) else [(a, b)]
        times = 1 if question.trails else graph.m if graph.m % 2 else graph.m // 2
        for start, end in orders:
            yield from _halves(question, _darts(bundles, copies), start, end, times)


def _halves(
    question: Question, darts: list[int], start: int | None, end: int | None, times: int
) -> Iterator[Term]:
    """The words from one pole to the other. Under rules, the turns at the poles must be allowed."""
    graph = redrawn(question.graph, darts, ())
    half = Question(graph, True, question.base if start is None else start, end)
    if not (has_rules(question.graph) and darts):
        # A tour with an empty half is the only word, so an obstacle would have shown its turns.
        yield from _words(half, times)
        return
    from eulertrace.rules.by_vertices import mirrored

    if half.obstacle_without_rules():
        return
    free, ruled = closed_starts(half)
    for first, last in half.open_ends() or [(v, v) for v in (*free, *ruled)]:
        before = "start" if question.trails else "vertex" if start is None else "loop"
        after = "vertex" if end is None else "loop"
        closed = mirrored(question.graph, darts, (last, after), (first, before))
        if not obstacle(Question(closed)):
            yield _unlabelled(Term(closed, over=2), graph, times)
