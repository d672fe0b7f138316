"""The ways to write the count of a ruled graph as a sum of counts of simpler graphs.

Which terms a way gives, and in which order, is part of the checkpoint format.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from eulertrace.counting.splitting import rejoining
from eulertrace.counting.splitting.branches import Branch, Join, branches
from eulertrace.counting.splitting.joining import joined
from eulertrace.counting.splitting.orienting import orientations
from eulertrace.counting.splitting.rejoining import DENOMINATOR
from eulertrace.graph import Graph
from eulertrace.rules import RuledGraph, ruled_vertices

TURNS, CONTRARY, ORIENTATIONS = "turns", "contrary", "orientations"
# Looking at the rules of this many vertices takes as long as planning a term.
_VERTICES_PER_TERM = 2


class Expansion(NamedTuple):
    """At most ``size`` graphs, each with its weight over ``DENOMINATOR``. None of them is mixed."""

    way: str
    size: int
    terms: Iterable[tuple[int, Graph]]


def expansion(graph: RuledGraph, way: str, most: int) -> Expansion | None:
    """None if there are over ``most`` terms, or the way has nothing of its own to offer."""
    ruled = len(ruled_vertices(graph))
    if ruled > _VERTICES_PER_TERM * most:
        return None
    if way == CONTRARY:
        return _by_turns(graph, most, way) if ruled else None
    settled = _settled(graph)
    if way == ORIENTATIONS:
        if not isinstance(settled, RuledGraph) or (settled is graph and graph.directed):
            return None
        return _by_orientations(settled, most)
    if isinstance(settled, RuledGraph):
        return _by_turns(settled, most, way)
    return Expansion(TURNS, 1, [(DENOMINATOR, settled)] if settled else [])


def _settled(graph: RuledGraph) -> Graph | None:
    """The graph less the rules that only force turns, or None if some rule leaves no tour."""
    ruled, joins = ruled_vertices(graph), list[Join]()
    before = len(ruled)
    for v in sorted(ruled):
        if (found := branches(graph, v, 1)) == []:
            return None
        if found and found[0].sign == 1:
            ruled.remove(v)
            joins += found[0].joins
    return joined(graph, joins, ruled) if len(ruled) < before else graph


def _by_turns(graph: RuledGraph, most: int, way: str) -> Expansion | None:
    """One branch at each ruled vertex, and then the one-way edges rejoined."""
    one_way = graph.one_way
    # How many choices of branches leave at most so many edges one-way.
    tally = Counter({sum(one_way): 1})

    def size() -> float:
        return sum(n * (1 if graph.directed else rejoining.size(k)) for k, n in tally.items())

    def directs(join: Join) -> bool:
        return not (join.both or one_way[join.x >> 1] or one_way[join.y >> 1])

    choices: list[list[Branch]] = []
    for v in sorted(ruled_vertices(graph)):
        if size() > most or (found := branches(graph, v, most, contrary=way == CONTRARY)) is None:
            return None
        choices.append(found)
        added = Counter(sum(map(directs, branch.joins)) for branch in found)
        before, tally = tally, Counter()
        for (k, n), (more, times) in product(before.items(), added.items()):
            tally[k + more] += n * times

    def terms() -> Iterator[tuple[int, Graph]]:
        for chosen in product(*choices):
            if split := joined(graph, (join for branch in chosen for join in branch.joins)):
                sign = math.prod(branch.sign for branch in chosen)
                yield from ((sign * weight, term) for weight, term in rejoining.terms(split))

    return Expansion(way, int(size()), terms()) if size() <= most else None


def _by_orientations(graph: RuledGraph, most: int) -> Expansion | None:
    """Digraphs, which keep the forbidden turns."""
    if (found := orientations(graph, most)) is None:
        return None

    def directed(leaving: dict[int, int]) -> Graph:
        firsts = (leaving.get(edge, 2 * edge) for edge in range(graph.m))
        return graph.rejoined([(end, end ^ 1, True) for end in firsts])

    return Expansion(ORIENTATIONS, len(found), ((DENOMINATOR, directed(each)) for each in found))
