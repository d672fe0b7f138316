"""Why the rules leave no Eulerian cycle, where that shows without counting."""

from __future__ import annotations

from functools import cache

from eulertrace.counting.obstacles import name
from eulertrace.graph import Graph, from_ends
from eulertrace.rules import RuledGraph

# Past this degree the test would take longer than it is worth. The count still finds the 0.
_MOST_ENDS_MATCHED = 300


def blocked_vertices(graph: Graph) -> list[int]:
    """The vertices of even degree whose ends cannot be paired into turns."""
    if not isinstance(graph, RuledGraph) or (graph.reversible and not graph.barred):
        return []
    return [v for v, ends in enumerate(graph.ends_at) if not (len(ends) % 2 or pairs_up(graph, v))]


def blockage(graph: Graph, v: int) -> str:
    return f"the edges at {name(graph, v)} cannot be paired into turns that the rules allow"


def pairs_up(graph: Graph, v: int) -> bool:
    """For a graph that would have an Eulerian cycle without its rules."""
    if not isinstance(graph, RuledGraph):
        return True
    ends, leaves = graph.ends_at[v], graph.leaves
    half = len(ends) // 2
    if sum(leaves[end] for end in ends) < half or sum(leaves[end ^ 1] for end in ends) < half:
        return False
    if graph.is_free(v) or len(ends) > _MOST_ENDS_MATCHED:
        return True

    def passes(x: int, y: int) -> bool:
        return leaves[x ^ 1] and leaves[y] and graph.allows(x, y)

    # A loop that turns into itself is the whole cycle.
    partners = {x: {y for y in ends if x != y and (x ^ y != 1 or graph.m == 1)} for x in ends}
    partners = {x: {y for y in partners[x] if passes(x, y) or passes(y, x)} for x in ends}
    if graph.ring(v) and not graph.neighbours_only:
        return _nests(graph.ring(v), partners)
    return _matches(partners)


def _nests(ring: tuple[int, ...], partners: dict[int, set[int]]) -> bool:
    """Whether the ends pair up without crossing. Those outside the ring take any that are left."""

    @cache
    def fits(start: int, stop: int, spare: int) -> bool:
        if (stop - start - spare) % 2 or stop - start <= spare:
            return stop - start == spare
        return any(
            fits(start + 1, other, inside) and fits(other + 1, stop, spare - inside)
            for other in range(start + 1, stop)
            if ring[other] in partners[ring[start]]
            for inside in range(spare + 1)
        ) or (spare > 0 and fits(start + 1, stop, spare - 1))

    return len(ring) > 100 or fits(0, len(ring), len(partners) - len(ring))


def _matches(partners: dict[int, set[int]]) -> bool:
    left = set(partners)
    while left:
        end = min(left, key=lambda x: len(partners[x] & left))
        if not (options := partners[end] & left):
            break
        left -= {end, min(options, key=lambda x: len(partners[x] & left))}
    if not left or not all(partners.values()):
        return not left
    import networkx

    turns = networkx.Graph([(x, y) for x in partners for y in partners[x]])
    matching = networkx.max_weight_matching(turns, maxcardinality=True)
    return 2 * len(matching) == len(partners)


def orientation(graph: RuledGraph) -> list[int] | str:
    """For each edge an end to leave by, such that every vertex is balanced; or why there is none.

    Two-way edges are turned round along paths, from a vertex with too many departures to one with
    too few. All degrees must be even.
    """
    tails, vertex_of, leaves = list(range(0, 2 * graph.m, 2)), graph.vertex_of, graph.leaves
    surplus = [0] * graph.n
    for edge, (u, v) in enumerate(graph.ends):
        if leaves[2 * edge + 1] and surplus[u] > surplus[v]:
            tails[edge], u, v = 2 * edge + 1, v, u
        surplus[u] += 1
        surplus[v] -= 1
    for source in range(graph.n):
        while surplus[source] > 0:
            reached_by, queue = {source: -1}, [source]
            for u in queue:
                if surplus[u] < 0:
                    break
                for end in graph.ends_at[u]:
                    w = vertex_of[end ^ 1]
                    if tails[end >> 1] == end and leaves[end ^ 1] and w not in reached_by:
                        reached_by[w] = end
                        queue.append(w)
            else:
                return (
                    f"more one-way edges leave {name(graph, source)} and {len(queue) - 1} other"
                    f" {'vertex' if len(queue) == 2 else 'vertices'} than edges lead back"
                )
            surplus[source] -= 2
            surplus[u] += 2
            while (end := reached_by[u]) >= 0:
                tails[end >> 1], u = end ^ 1, vertex_of[end]
    return tails


def oriented(graph: RuledGraph) -> tuple[list[int], Graph]:
    """The ``orientation`` of a graph that has one, and its digraph, with the same edge ids."""
    tails, vertex_of = orientation(graph), graph.vertex_of
    assert not isinstance(tails, str)
    arcs = [(vertex_of[end], vertex_of[end ^ 1]) for end in tails]
    return tails, from_ends(graph.vertices, arcs, directed=True)


def imbalance(graph: Graph) -> str | None:
    found = orientation(graph) if isinstance(graph, RuledGraph) and graph.mixed else None
    return found if isinstance(found, str) else None
