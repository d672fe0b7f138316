"""Bounds how many circuits a set of edges can be split into, and so the power of x in a count.

Each circuit holds a cycle: a loop, two parallel edges, or at least g edges, where g is 3 if the
graph has a triangle and else 4. Give a loop g shares, a pair of parallel edges g, and any other
edge 1. Then each circuit takes g shares or more. Nor can there be more circuits than the genus.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from eulertrace.graph import Ends, Graph


def _shares(graph: Graph) -> tuple[int, dict[Ends, tuple[int, int]]]:
    """g, and the edges and the shares between each two vertices."""
    tally = Counter((u, v) if u <= v else (v, u) for u, v in graph.ends)
    around: list[set[int]] = [set() for _ in range(graph.n)]
    for u, v in tally:
        if u != v:
            around[u].add(v)
            around[v].add(u)
    g = 4 if all(u == v or around[u].isdisjoint(around[v]) for u, v in tally) else 3
    return g, {
        (u, v): (edges, g * edges if u == v else g * (edges // 2) + edges % 2)
        for (u, v), edges in tally.items()
    }


def most_circuits(graph: Graph) -> int:
    g, between = _shares(graph)
    return min(graph.genus, sum(shares for _, shares in between.values()) // g)


def most_new_circuits(
    graph: Graph, order: Sequence[int], children: Sequence[Sequence[int]]
) -> list[int]:
    """For each stage, how far the bound within its subtree passes those within its children's."""
    g, between = _shares(graph)
    place = {v: i for i, v in enumerate(order)}
    # By subtree, which is connected: its edges less its vertices, and its shares.
    excess, shares = [-1] * len(order), [0] * len(order)
    for (u, v), (edges, share) in between.items():
        stage = max(place[u], place[v])
        excess[stage] += edges
        shares[stage] += share
    most: list[int] = []
    for stage, below in enumerate(children):
        excess[stage] += sum(excess[child] for child in below)
        shares[stage] += sum(shares[child] for child in below)
        most.append(min(excess[stage] + 1, shares[stage] // g))
    return [own - sum(most[c] for c in below) for own, below in zip(most, children, strict=True)]
