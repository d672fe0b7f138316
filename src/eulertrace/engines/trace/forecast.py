"""Guesses whether a sum over the orbits of twists would be quicker than the sum in ``signed``.

Finding the automorphisms means loading igraph and NumPy, so this judges without them.
"""

from __future__ import annotations

import math
from collections import Counter

from eulertrace.arithmetic import simd
from eulertrace.engines.protocol import cycle_bound_bits
from eulertrace.graph import Graph, incidences

_START_SECONDS = 1.0
# Past this, only a graph of few vertices can have few orbits, and other engines are quick on it.
_MAX_EDGES = 160


def _refined(colours: list[int], neighbours: list[list[int]]) -> list[int]:
    """Split the colours until vertices of one colour see the same colours around them."""
    while True:
        numbers: dict[tuple[int, ...], int] = {}
        finer = [
            numbers.setdefault((colour, *sorted(colours[v] for v in around)), len(numbers))
            for colour, around in zip(colours, neighbours, strict=True)
        ]
        if len(numbers) == len(set(colours)):
            return finer
        colours = finer


def group_bound(graph: Graph) -> int:
    """At least the number of automorphisms on vertices, and for most graphs about that.

    A vertex can only go to one of its colour. It is then fixed, and the colours are split again.
    """
    neighbours = [[v for v, _ in around] for around in incidences(graph)]
    colours, bound = [0] * graph.n, 1
    while True:
        colours = _refined(colours, neighbours)
        colour, size = Counter(colours).most_common(1)[0]
        if size == 1:
            return bound
        bound *= size
        colours[colours.index(colour)] = -1


def orbits_may_win(graph: Graph, to_beat: float) -> bool:
    """Whether the sum over orbits, by a rough cost, takes well below ``to_beat`` seconds."""
    if to_beat < 2 * _START_SECONDS or graph.m > _MAX_EDGES:
        return False
    n, m = graph.n, graph.m
    # Parallel edges differ only in how many of them are twisted.
    twists = math.prod(times + 1 for times in Counter(map(frozenset, graph.ends)).values())
    order = group_bound(graph)
    orbits = twists / 2 ** (n - 1) / order
    search = 7e-7 * m * min(order, 10**8) ** 0.25
    additions = (cycle_bound_bits(graph) // 48 + 1) * n * m * (m + 2 * n)
    seconds = _START_SECONDS + orbits * (search + 9e-11 * additions * simd.slowdown())
    return bool(2 * seconds < to_beat)
