"""Whether a given walk is one of a question's tours."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from itertools import pairwise
from typing import Any

from eulertrace.counting.question import Question
from eulertrace.errors import InputError
from eulertrace.graph import Ends, Graph
from eulertrace.rules import as_ruled, has_rules
from eulertrace.rules.by_vertices import spelled_alike, stated_by_vertices
from eulertrace.touring.results import Tour


def contains(question: Question, walk: object) -> bool:
    """``walk`` is a ``Tour``, its vertices in order, or its steps as pairs of vertices."""
    graph = question.graph
    if not isinstance(walk, Iterable) or isinstance(walk, Mapping | Set):
        return False
    items = list(walk)
    if 0 < len(items) == graph.m and all(type(step) is tuple and len(step) == 3 for step in items):
        raise InputError("give each step of a walk as a pair of vertices, without a key or data")
    places = _places(graph, items)
    if places is None or (len(places) != graph.m + 1 and (places or graph.m)):
        return False
    if not _has_the_ends(question, places):
        return False
    if isinstance(walk, Tour):
        darts = _own_darts(graph, walk, places)
    else:
        darts = _any_darts(graph, places)
        if darts and has_rules(graph) and spelled_alike(as_ruled(graph)):
            graph = stated_by_vertices(as_ruled(graph), "a tour that is given by its vertices")
    if darts is None:
        return False
    return not has_rules(graph) or as_ruled(graph).admits(darts, cyclic=not question.trails)


def _places(graph: Graph, items: list[Any]) -> list[int] | None:
    """The vertices by their places. A walk has one more vertex than it has steps."""
    index = {label: place for place, label in enumerate(graph.vertices)}
    try:
        if items and len(items) == graph.m:
            if any(isinstance(step, str | bytes) for step in items):
                return None
            steps = [(index[u], index[v]) for u, v in items]
            joined = all(first[1] == second[0] for first, second in pairwise(steps))
            return [steps[0][0], *(v for _, v in steps)] if joined else None
        return [index[label] for label in items]
    except (KeyError, TypeError, ValueError):
        return None


def _has_the_ends(question: Question, places: list[int]) -> bool:
    if not places:
        return question.base is None
    first, last = places[0], places[-1]
    if not question.trails:
        return first == last
    orders = [(first, last), (last, first)] if question.up_to_reversal else [(first, last)]
    return any(question.start in (None, a) and question.end in (None, b) for a, b in orders)


def _own_darts(graph: Graph, tour: Tour, places: list[int]) -> list[int] | None:
    """None unless the tour takes each edge once, between its vertices and in an allowed way."""
    m, one_way = graph.m, graph.one_way
    if not len(tour.edges) == len(tour.forward) == m or set(tour.edges) != set(range(m)):
        return None
    darts = []
    for edge, forward, (u, v) in zip(tour.edges, tour.forward, pairwise(places), strict=True):
        if graph.ends[edge] != ((u, v) if forward else (v, u)) or (one_way[edge] and not forward):
            return None
        darts.append(2 * edge + (not forward))
    return darts


def _any_darts(graph: Graph, places: list[int]) -> list[int] | None:
    """Each step takes a one-way edge if one is left, since a two-way edge can serve any step."""
    arcs: dict[Ends, list[int]] = {}
    others: dict[Ends, list[int]] = {}
    for edge, ((u, v), one_way) in enumerate(zip(graph.ends, graph.one_way, strict=True)):
        pool, key = (arcs, (u, v)) if one_way else (others, (min(u, v), max(u, v)))
        pool.setdefault(key, []).append(edge)
    darts = []
    for u, v in pairwise(places):
        if not (left := arcs.get((u, v)) or others.get((min(u, v), max(u, v)))):
            return None
        edge = left.pop()
        darts.append(2 * edge + (graph.ends[edge][0] != u))
    return darts
