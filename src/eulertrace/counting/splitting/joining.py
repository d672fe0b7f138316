"""Splits turns off a graph: the two edges of each become one."""

from __future__ import annotations

from collections.abc import Container, Iterable

from eulertrace.counting.splitting.branches import Join
from eulertrace.graph import Graph, from_ends
from eulertrace.rules import RuledGraph, with_rules


def joined(graph: RuledGraph, joins: Iterable[Join], ruled: Container[int] = ()) -> Graph | None:
    """The graph whose cycles are those that take these turns, or None if there can be none.

    One-way edges stay so. Only the vertices in ``ruled`` keep their rules, and they have no join.
    """
    leaves, far = list(graph.leaves), {end: end ^ 1 for end in range(2 * graph.m)}
    for x, y, both in joins:
        a, b = far.pop(x), far.pop(y)
        if a == y:
            # The turns close a cycle, which has to be the whole tour.
            ways = leaves[y] + (leaves[x] and both)
            return from_ends(range(1), [(0, 0)], directed=ways == 1) if ways and not far else None
        far[a], far[b] = b, a
        leaves[a], leaves[b] = leaves[a] and leaves[y], leaves[b] and leaves[x] and both
        if not (leaves[a] or leaves[b]):
            return None
    firsts = [a for a, b in far.items() if leaves[a] and (a < b or not leaves[b])]
    old = [end for a in firsts for end in (a, far[a])]
    index: dict[int, int] = {}
    at = [index.setdefault(graph.vertex_of[end], len(index)) for end in old]
    one_way = [not leaves[far[a]] for a in firsts]
    bare = from_ends(range(len(index)), zip(at[::2], at[1::2], strict=True), one_way=one_way)
    if not ruled:
        return with_rules(bare)
    new = {end: place for place, end in enumerate(old)}
    rings = [tuple(new[end] for end in graph.ring(v)) if v in ruled else () for v in index]
    bars = [(index[v], a, b) for a, b in graph.barred if (v := graph.vertex_of[a]) in ruled]
    kinds = [graph.labels[end] for end in old] if bars else ()
    return with_rules(bare, kinds, bars, rings, graph.neighbours_only)
