"""How much work two orders of elimination have in common.

A table belongs to a connected set of removed vertices. Two orders that reach the same set build the
same table, however they interleave their steps, so a fault in it would be in both counts.
"""

import random
from collections.abc import Sequence

from eulertrace.graph import Graph, incidences

MOST_SHARED = 0.5
"""The most work that an order may share with one that it checks. Good orders all share a little."""


def shared_work(graph: Graph, first: Sequence[int], second: Sequence[int]) -> float:
    """The share of the first order's work that goes into tables which the second builds too."""
    tables, others = _tables(graph, first), _tables(graph, second)
    # A table's size is exponential in the number of edges that leave its set.
    widest = max(tables.values())
    work = {table: 2.0 ** (leaving - widest) for table, leaving in tables.items()}
    return sum(work[table] for table in work if table in others) / sum(work.values())


def _tables(graph: Graph, order: Sequence[int]) -> dict[int, int]:
    """The edges that leave each table's set, keyed by the sum of its vertices' random labels."""
    labels = random.Random(0)
    key = [labels.getrandbits(64) for _ in range(graph.n)]
    around = incidences(graph)
    leaving = [0] * graph.n
    merged_into: dict[int, int] = {}  # for the removed vertices
    tables = {}
    for v in order[:-1]:
        merged_into[v] = v
        for w, _ in around[v]:
            if w not in merged_into:
                leaving[v] += 1
            elif w != v:
                leaving[v] -= 1
                while merged_into[w] != w:
                    merged_into[w] = merged_into[merged_into[w]]
                    w = merged_into[w]
                if w != v:
                    merged_into[w] = v
                    key[v] += key[w]
                    leaving[v] += leaving[w]
        tables[key[v]] = leaving[v]
    return tables
