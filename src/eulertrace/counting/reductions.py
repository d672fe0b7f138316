"""Shrinks an Eulerian graph, and splits it into parts whose counts multiply."""

from __future__ import annotations

from eulertrace.counting import cuts
from eulertrace.counting.reduced import Reduced
from eulertrace.graph import Ends, Graph, degrees, renumbered
from eulertrace.rules import RuledGraph

# Up to this genus the whole count takes less time than the search for cuts.
_UNCUT_GENUS = 12


def unreduced(graph: Graph) -> Reduced:
    """The graph as it is, less its isolated vertices."""
    if isinstance(graph, RuledGraph):
        from eulertrace.counting.ruled import reductions

        return Reduced([reductions.compact(graph)])
    return Reduced([renumbered(graph.ends, directed=graph.directed)] if graph.m else [])


def reduce(graph: Graph, *, uncut_genus: int = _UNCUT_GENUS) -> Reduced:
    """Reduce a graph that has an Eulerian cycle."""
    result = Reduced()
    if isinstance(graph, RuledGraph):
        from eulertrace.counting.ruled import reductions

        # A piece that is left with no rule is an ordinary graph, and gets the ordinary reductions.
        for piece in reductions.pieces(graph, uncut_genus, result):
            if isinstance(piece, RuledGraph):
                result.parts.append(piece)
            elif piece.m:
                result.include(reduce(piece, uncut_genus=uncut_genus))
        return result
    core = _simplify(graph, result)
    if graph.directed or core.m - core.n + 1 <= max(1, uncut_genus):
        result.parts = [core] if core.m else []
        return result
    pieces = cuts.split_at_edge_pairs(core)
    result.steps["2-edge cuts split"] += len(pieces) - 1
    result.twos -= len(pieces) - 1
    for piece in pieces:
        blocks = cuts.blocks(piece)
        result.steps["blocks split off"] += len(blocks) - 1
        if len(blocks) > 1:
            # ec / the product of (d/2 - 1)! is multiplicative over blocks, as BEST shows.
            result.above += [degree // 2 - 1 for degree in degrees(piece)]
            result.below += [degree // 2 - 1 for block in blocks for degree in degrees(block)]
        result.parts += [part for block in blocks if (part := _simplify(block, result)).m]
    return result


def _simplify(graph: Graph, result: Reduced) -> Graph:
    """A loop goes into any of the d/2 - 1 passes that remain, either way unless it is directed."""
    core, looped, suppressed = simplified(graph)
    if looped or suppressed:
        loops = sum(before - after for before, after in looped) // 2
        result.above += [before // 2 - 1 for before, _ in looped]
        result.below += [after // 2 - 1 for _, after in looped if after]
        result.twos += 0 if graph.directed else loops
        result.steps.update({"degree-2 vertices suppressed": suppressed, "loops removed": loops})
    return core


def simplified(graph: Graph) -> tuple[Graph, list[tuple[int, int]], int]:
    """Remove loops and suppress vertices of degree 2 until neither is left.

    Returns what is left, the degree before and after of each vertex that lost loops, and how many
    vertices were suppressed. What shrinks to a single vertex leaves no edges.
    """
    degree = degrees(graph)
    loops = [u for u, v in graph.ends if u == v]
    pending = [v for v, d in enumerate(degree) if d == 2]
    if not loops and not pending:
        return renumbered(graph.ends, directed=graph.directed), [], 0
    edges: list[Ends | None] = [None if u == v else (u, v) for u, v in graph.ends]
    # Removed edges stay in these lists: each list is read only once, so this is linear.
    around: list[list[int]] = [[] for _ in degree]
    for edge, (u, v) in enumerate(graph.ends):
        around[u].append(edge)
        around[v].append(edge)
    looped: dict[int, tuple[int, int]] = {}

    def remove_loop(v: int) -> None:
        before = looped[v][0] if v in looped else degree[v]
        degree[v] -= 2
        looped[v] = before, degree[v]
        if degree[v] == 2:
            pending.append(v)

    for v in loops:
        remove_loop(v)
    suppressed = 0
    for v in pending:
        if degree[v] != 2:
            continue
        kept = []
        for edge in around[v]:
            if ends := edges[edge]:
                kept.append(ends)
                edges[edge] = None
        into, out = kept if kept[0][1] == v else reversed(kept)
        u, w = into[0] + into[1] - v, out[0] + out[1] - v
        degree[v] = 0
        suppressed += 1
        if u == w:
            remove_loop(u)
        else:
            around[u].append(len(edges))
            around[w].append(len(edges))
            edges.append((u, w))
    return renumbered(filter(None, edges), directed=graph.directed), [*looped.values()], suppressed
