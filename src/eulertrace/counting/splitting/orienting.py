"""The ways to direct the two-way edges of a graph so that every vertex is balanced."""

from __future__ import annotations

import math

from eulertrace.graph import breadth_first_tree
from eulertrace.rules import RuledGraph

# A step of the search is far cheaper than the planning of a term.
_STEPS_PER_EDGE_AND_RESULT = 4


def orientations(graph: RuledGraph, most: int) -> list[dict[int, int]] | None:
    """Each as the end that every two-way edge leaves by. None if there seem to be over ``most``."""
    outs = [len(ends) // 2 for ends in graph.ends_at]
    ins = list(outs)
    edges = []
    for edge, ((u, v), one_way) in enumerate(zip(graph.ends, graph.one_way, strict=True)):
        if one_way:
            outs[u] -= 1
            ins[v] -= 1
        else:
            edges.append(edge)
    if min(*outs, *ins) < 0:
        return []
    # Pauling's estimate takes the vertices to be independent.
    choices = sum(math.log2(math.comb(a + b, a)) for a, b in zip(outs, ins, strict=True))
    if choices - len(edges) > math.log2(most):
        return None
    # Finishing one vertex after another shows a dead end early.
    depth, _ = breadth_first_tree(graph)
    edges.sort(key=lambda edge: sorted((depth[v], v) for v in graph.ends[edge]))

    def add(end: int, amount: int) -> None:
        outs[graph.vertex_of[end]] += amount
        ins[graph.vertex_of[end ^ 1]] += amount

    found: list[dict[int, int]] = []
    chosen: list[int] = []
    side = 0
    for _ in range(_STEPS_PER_EDGE_AND_RESULT * (len(edges) + 1) * (most + 1)):
        if len(chosen) == len(edges):
            if len(found) == most:
                break
            found.append({end >> 1: end for end in chosen})
        elif side < 2:
            end = 2 * edges[len(chosen)] + side
            side += 1
            if outs[graph.vertex_of[end]] and ins[graph.vertex_of[end ^ 1]]:
                add(end, -1)
                chosen.append(end)
                side = 0
            continue
        if not chosen:
            return found
        side = 1 + (chosen[-1] & 1)
        add(chosen.pop(), 1)
    return None
