"""What the rules leave no choice about. A particle filter would learn it only from its dead."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from eulertrace.counting.question import Question
from eulertrace.counting.ruled.obstacles import orientation
from eulertrace.counting.terms import obstacle
from eulertrace.graph import Graph, component_roots, from_ends
from eulertrace.rules import RuledGraph, with_rules

# A vertex with fewer bars than one for this many pairs of ends rarely splits, and is not tried.
_PAIRS_PER_BAR = 64


def simpler_graphs(graph: RuledGraph) -> list[Graph]:
    """Graphs with no obstacle, whose cycles together are those of ``graph``."""
    graphs = (
        _split_vertices(each) if isinstance(each, RuledGraph) else each
        for each in _alternating_digraphs(graph)
    )
    return [each for each in graphs if each is graph or not obstacle(Question(each))]


def _alternating_digraphs(graph: RuledGraph) -> list[Graph]:
    """At most two digraphs that share out the cycles, or else the graph itself.

    A turn that crosses no other joins two ends at an odd distance in their ring. So if the edges
    can point in and out alternately around every vertex, as in the plane, each cycle runs all with
    those directions or all against them.
    """
    if graph.reversible or graph.directed or not graph.rings:
        return [graph]
    after: dict[int, int] = {}
    for v, ends in enumerate(graph.ends_at):
        ring = graph.ring(v) or ends[:2]
        if len(ring) < len(ends):
            return [graph]
        after.update(zip(ring, [*ring[1:], *ring[:1]], strict=True))
    alike = (pair for a, b in after.items() for pair in ((a ^ 1, b), (a, b ^ 1)))
    roots = component_roots(2 * graph.m, alike)
    if roots[0] == roots[1]:
        return [graph]
    choices = ([end for end, root in enumerate(roots) if root == own] for own in roots[:2])
    return [
        graph.rejoined([(end, end ^ 1, True) for end in tails])
        for tails in choices
        if all(graph.leaves[end] for end in tails)
    ]


def _split_vertices(graph: RuledGraph) -> Graph:
    """A graph with the same cycles, in which sets of ends that never mix are separate vertices.

    In a digraph, a vertex with two passes and any forbidden turn splits into two without a rule.
    The result may be disconnected or unbalanced, and then there is no cycle.
    """
    vertex_of, n = list(graph.vertex_of), graph.n
    for v, bars in Counter(vertex_of[arrival] for arrival, _ in graph.barred).items():
        alike = defaultdict(list)
        for end in graph.ends_at[v]:
            alike[graph.labels[end], graph.leaves[end], graph.leaves[end ^ 1]].append(end)
        if graph.ring(v) or len(alike) ** 2 > _PAIRS_PER_BAR * bars:
            continue
        for piece in [*_pieces(graph, [*alike.values()])][1:]:
            for end in piece:
                vertex_of[end] = n
            n += 1
    if n == graph.n:
        return graph
    homes = defaultdict(set)
    for label, v in zip(graph.labels, vertex_of, strict=True):
        homes[label].add(v)
    ends = zip(vertex_of[::2], vertex_of[1::2], strict=True)
    return with_rules(
        from_ends(range(n), ends, one_way=graph.one_way),
        graph.labels,
        [(v, a, b) for a, b in graph.barred for v in homes[a] & homes[b]],
        [*graph.rings, *[()] * (n - graph.n)] if graph.rings else (),
        graph.neighbours_only,
    )


def _pieces(graph: RuledGraph, groups: list[list[int]]) -> Iterator[list[int]]:
    """The sets of ends that pair up among themselves, from groups of ends that are alike."""

    def passes(x: int, y: int) -> bool:
        return graph.leaves[x ^ 1] and graph.leaves[y] and graph.allows(x, y)

    firsts = [group[0] for group in groups]
    partners = {
        i: {j for j, y in enumerate(firsts) if passes(x, y) or passes(y, x)}
        for i, x in enumerate(firsts)
    }
    # A group with only one partner uses it up, if the two are of one size.
    pending = list(partners)
    for i in pending:
        if len(partners[i]) == 1 and len(groups[i]) == len(groups[j := min(partners[i])]):
            for other in partners[j] - {i}:
                partners[other].discard(j)
                pending.append(other)
            partners[j] = {i}
    roots = component_roots(len(groups), ((i, j) for i in partners for j in partners[i]))
    for root in dict.fromkeys(roots):
        yield [end for i, group in enumerate(groups) if roots[i] == root for end in group]


def departures(graph: RuledGraph) -> list[bool]:
    """For each end, whether some balanced orientation of the edges leaves by it.

    Two such orientations differ by cycles of two-way edges. So an edge on no such cycle keeps its
    direction in all of them.
    """
    tails = orientation(graph) if graph.mixed else None
    if not isinstance(tails, list):
        return graph.leaves
    import networkx

    vertex_of, leaves = graph.vertex_of, list(graph.leaves)
    arcs = {end: (vertex_of[end], vertex_of[end ^ 1]) for end in tails if leaves[end ^ 1]}
    pieces = networkx.strongly_connected_components(networkx.DiGraph([*arcs.values()]))
    piece_of = {v: number for number, piece in enumerate(pieces) for v in piece}
    for end, (u, v) in arcs.items():
        leaves[end ^ 1] = piece_of[u] == piece_of[v]
    return leaves
