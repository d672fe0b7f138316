"""Finds twins, which are vertices with the same edges to all others, and groups them in classes.

Twins can be permuted freely, and some classes can be swapped whole. Neither changes a term of the
dense sum, so one term can stand for many.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from eulertrace.graph import Ends

Neighbours = list[dict[int, int]]
"""The number of edges to each neighbour, for each vertex of a loopless graph."""


class Twins(NamedTuple):
    """Vertices with the same edges to all others, and ``edges`` between any two of them."""

    vertices: list[int]
    edges: int


def neighbours_of(n: int, ends: Iterable[Ends]) -> Neighbours:
    result: Neighbours = [{} for _ in range(n)]
    for u, v in ends:
        result[u][v] = result[v][u] = result[u].get(v, 0) + 1
    return result


def twin_classes(neighbours: Neighbours, colours: Sequence[Hashable]) -> list[Twins]:
    """The partition into twins of one colour.

    Twins joined by k edges look the same once each is given k edges to itself.
    """
    alike: dict[Hashable, Twins] = {}
    for v, around in enumerate(neighbours):
        for edges in {0, *around.values()}:
            view = frozenset((around | {v: edges} if edges else around).items())
            alike.setdefault((colours[v], view), Twins([], edges)).vertices.append(v)
    classes = [twins for twins in alike.values() if len(twins.vertices) > 1]
    placed = {v for twins in classes for v in twins.vertices}
    classes += [Twins([v], 0) for v in range(len(neighbours)) if v not in placed]
    return sorted(classes)


def quotient(neighbours: Neighbours, classes: Sequence[Twins]) -> Neighbours:
    """A vertex per class, with the edges that join one member of each."""
    place = {v: i for i, twins in enumerate(classes) for v in twins.vertices}
    return [
        {place[w]: edges for w, edges in neighbours[twins.vertices[0]].items() if place[w] != i}
        for i, twins in enumerate(classes)
    ]


def interchangeable(
    neighbours: Neighbours, colours: Sequence[int]
) -> tuple[list[Twins], Neighbours, list[Twins]]:
    """The twin classes, their quotient, and its twins: the classes that can be swapped whole."""
    classes = twin_classes(neighbours, colours)
    between = quotient(neighbours, classes)
    shapes = [(len(c.vertices), c.edges, colours[c.vertices[0]]) for c in classes]
    return classes, between, twin_classes(between, shapes)


def less_an_edge(neighbours: Neighbours, halves: Sequence[int]) -> tuple[Neighbours, int]:
    """The graph without one edge at a vertex of least degree, and that vertex.

    The edge's ends lose their twins, so they are taken from the smallest classes.
    """
    size = {v: len(c.vertices) for c in twin_classes(neighbours, halves) for v in c.vertices}
    root = min(range(len(neighbours)), key=lambda v: (halves[v], size[v]))
    other = min(neighbours[root], key=size.__getitem__)
    rest = list(neighbours)
    for u, v in ((root, other), (other, root)):
        rest[u] = {w: left for w, edges in rest[u].items() if (left := edges - (w == v))}
    return rest, root


def log_multisets(log_kinds: float, size: int) -> float:
    """The logarithm of the number of multisets of this size, without the large numbers."""
    if log_kinds > 20:
        return size * log_kinds - math.lgamma(size + 1)
    kinds = round(math.exp(log_kinds))
    return math.lgamma(kinds + size) - math.lgamma(kinds) - math.lgamma(size + 1)
