"""The reductions that still hold under turn rules: those made at vertices that have no rule."""

from __future__ import annotations

from collections import defaultdict

from eulertrace.counting import cuts
from eulertrace.counting.reduced import Reduced
from eulertrace.graph import Graph, component_roots, degrees
from eulertrace.rules import RuledGraph


def compact(graph: RuledGraph) -> Graph:
    """The graph without its isolated vertices."""
    if (graph.rings and all(graph.rings)) or all(graph.ends_at):
        return graph
    return graph.without_isolated_vertices()


def pieces(graph: RuledGraph, uncut_genus: int, result: Reduced) -> list[Graph]:
    """What is left of a graph that can be balanced. The factors are added to ``result``."""
    if graph.rings and all(graph.rings):
        return [graph]
    core = _simplify(graph, result)
    if core.m - core.n + 1 <= uncut_genus:
        return [core]
    return [
        _simplify(block, result)
        for piece in _split_at_edge_pairs(core, result)
        for block in _split_into_blocks(piece, result)
    ]


def _simplify(graph: Graph, result: Reduced) -> Graph:
    """At vertices without a rule, remove loops and suppress degree 2 until neither is left."""
    if not isinstance(graph, RuledGraph):
        return graph
    vertex_of, leaves = graph.vertex_of, list(graph.leaves)
    far = {end: end ^ 1 for end in range(2 * graph.m)}
    free = {v: set(ends) for v, ends in enumerate(graph.ends_at) if graph.is_free(v)}

    def remove_if_loop(end: int) -> None:
        if (v := vertex_of[end]) in free and end in far and vertex_of[far[end]] == v:
            other = far.pop(end)
            del far[other]
            free[v] -= {end, other}
            # The loop goes into any of the passes that remain.
            if passes := len(free[v]) // 2:
                result.above.append(passes)
                result.below.append(passes - 1)
            result.twos += leaves[end] and leaves[other]
            result.steps["loops removed"] += 1
            pending.append(v)

    pending = list(free)
    for end in range(0, 2 * graph.m, 2):
        remove_if_loop(end)
    for v in pending:
        if len(free[v]) == 2:
            x, y = free[v].pop(), free[v].pop()
            a, b = far.pop(x), far.pop(y)
            far[a], far[b] = b, a
            leaves[a], leaves[b] = leaves[a] and leaves[y], leaves[b] and leaves[x]
            result.steps["degree-2 vertices suppressed"] += 1
            remove_if_loop(a)
    if len(far) == 2 * graph.m:
        return compact(graph)
    firsts = (a for a, b in far.items() if leaves[a] and (a < b or not leaves[b]))
    edges = [(a, far[a], not leaves[far[a]]) for a in firsts]
    assert 2 * len(edges) == len(far), "two one-way edges meet head on"
    return graph.rejoined(edges)


def _split_at_edge_pairs(graph: Graph, result: Reduced) -> list[Graph]:
    """A 2-edge cut halves the product of the counts if one side's tours can all be reversed."""
    if not isinstance(graph, RuledGraph) or len(found := cuts.edge_pair_pieces(graph)) == 1:
        return [graph]
    one_way = graph.one_way
    if any(a ^ b != 1 and one_way[a >> 1] for piece in found for a, b in piece):
        return [graph]
    sides = [graph.rejoined([(a, b, one_way[a >> 1]) for a, b in piece]) for piece in found]
    one_sided = [p for p in sides if p.directed or (isinstance(p, RuledGraph) and not p.reversible)]
    if len(one_sided) > 1:
        return [graph]
    result.steps["2-edge cuts split"] += len(sides) - 1
    result.twos -= len(sides) - 1
    return sides


def _split_into_blocks(graph: Graph, result: Reduced) -> list[Graph]:
    """Blocks that meet at a vertex with a rule stay together."""
    if not isinstance(graph, RuledGraph):
        return [graph]
    index: dict[int, int] = {}
    block = [index.setdefault(number, len(index)) for number in cuts.block_numbers(graph)]
    ruled = (ends for v, ends in enumerate(graph.ends_at) if not graph.is_free(v))
    ties = ((block[ends[0] >> 1], block[end >> 1]) for ends in ruled for end in ends)
    roots = component_roots(len(index), ties)
    edges: defaultdict[int, list[tuple[int, int, bool]]] = defaultdict(list)
    for edge, one_way in enumerate(graph.one_way):
        edges[roots[block[edge]]].append((2 * edge, 2 * edge + 1, one_way))
    if len(edges) == 1:
        return [graph]
    blocks = [graph.rejoined(own) for own in edges.values()]
    result.steps["blocks split off"] += len(blocks) - 1
    result.above += [degree // 2 - 1 for degree in degrees(graph)]
    result.below += [degree // 2 - 1 for each in blocks for degree in degrees(each)]
    return blocks
