"""Writes the cycles of a mixed graph with k one-way edges as a sum of undirected counts.

Let s_e be 1 or -1 as a cycle takes the edge e forwards or backwards. The count is the sum over all
undirected cycles of the product of (1 + s_e) / 2. Reversing the cycles cancels the products of an
odd number of the s_e, which leaves one sum for each even set S of one-way edges.

Cut the edges of S. A cycle is then a matching P of the loose ends by paths, and its product of
signs depends only on P. Rejoin the ends by a matching N: the count of that graph sums over the P
that form one circuit with N. So it is enough to find weights with

    the sum over N of  weight(N) [P and N form one circuit]  =  the product of signs under P

for every P. N and the cut edges form circuits. The weight of N is the sign of those circuits, times
a number that depends only on their lengths, and is 0 if one is odd. By symmetry there is one
equation for each list of lengths. ``_WEIGHTS`` solves them, and the tests check every one.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations

from eulertrace.graph import Graph, from_ends

# Eight one-way edges would have more than a million terms.
MOST_ONE_WAY = 7
DENOMINATOR = 45 << MOST_ONE_WAY
# In 45ths, by the lengths of the circuits.
_WEIGHTS = {(): 45, (2,): -45, (2, 2): -15, (4,): -15, (2, 2, 2): 7, (2, 4): -1, (6,): -2}
# How many matchings have a weight, by the size of S.
_WEIGHTED = {0: 1, 2: 2, 4: 60, 6: 5400}

Matching = tuple[tuple[int, int], ...]
"""Pairs of ends, where the i-th cut edge goes from the end 2i to the end 2i + 1."""


def size(k: int) -> float:
    """The number of terms for k one-way edges."""
    if k > MOST_ONE_WAY:
        return math.inf
    return sum(math.comb(k, cut) * number for cut, number in _WEIGHTED.items())


def terms(graph: Graph) -> Iterator[tuple[int, Graph]]:
    """Graphs without rules, each with its weight over ``DENOMINATOR``."""
    if not graph.mixed:
        yield DENOMINATOR, graph
        return
    marked = [edge for edge, one_way in enumerate(graph.one_way) if one_way]
    for count in range(0, len(marked) + 1, 2):
        for cut in combinations(marked, count):
            at = [v for edge in cut for v in graph.ends[edge]]
            for weight, matching in weighted_matchings(count):
                ends = list(graph.ends)
                for edge, (a, b) in zip(cut, matching, strict=True):
                    ends[edge] = at[a], at[b]
                yield weight << (MOST_ONE_WAY - len(marked)), from_ends(graph.vertices, ends)


@cache
def weighted_matchings(edges: int) -> list[tuple[int, Matching]]:
    """The ways to rejoin that many cut edges, with their weights in 45ths."""
    shapes = ((circuits(matching), matching) for matching in matchings(tuple(range(2 * edges))))
    return [(sign * _WEIGHTS[shape], each) for (shape, sign), each in shapes if shape in _WEIGHTS]


def matchings(ends: tuple[int, ...]) -> Iterator[Matching]:
    if not ends:
        yield ()
    for i in range(1, len(ends)):
        for rest in matchings(ends[1:i] + ends[i + 1 :]):
            yield (ends[0], ends[i]), *rest


def circuits(matching: Matching) -> tuple[tuple[int, ...], int]:
    """How many cut edges each circuit has, and -1 to the number that they take backwards."""
    partner = {a: b for pair in matching for a, b in (pair, pair[::-1])}
    lengths, sign = [], 1
    while partner:
        end, length = min(partner), 0
        while end in partner:
            length += 1
            sign *= -1 if end & 1 else 1
            del partner[end]
            end = partner.pop(end ^ 1)
        lengths.append(length)
    return tuple(sorted(lengths)), sign
