"""Counts by listing every tour, straight from the definitions. It shares no code with src."""

from collections import Counter
from itertools import permutations, product


def trails(graph):
    """Every Eulerian trail, as (vertices, steps). A step is (edge id, whether it is forward)."""
    moves = {v: [] for v in graph.vertices}
    for edge, (u, v) in enumerate(graph.edges):
        moves[u].append((v, edge, True))
        if not graph.directed:
            moves[v].append((u, edge, False))

    def extend(vertices, steps, used):
        if len(steps) == graph.m:
            yield vertices, steps
        for v, edge, forward in moves[vertices[-1]]:
            if not used >> edge & 1:
                yield from extend((*vertices, v), (*steps, (edge, forward)), used | 1 << edge)

    for start in graph.vertices:
        yield from extend((start,), (), 0)


def _spellings(vertices, steps, up_to_reversal, by_vertices):
    yield vertices if by_vertices else steps
    if up_to_reversal:
        yield vertices[::-1] if by_vertices else tuple((e, not way) for e, way in steps[::-1])


def count_trails(graph, *, start=None, end=None, up_to_reversal=False, by_vertices=False):
    return len(
        {
            frozenset(_spellings(vertices, steps, up_to_reversal, by_vertices))
            for vertices, steps in trails(graph)
            if start in (None, vertices[0]) and end in (None, vertices[-1])
        }
    )


def count_cycles(graph, *, up_to_reversal=False, by_vertices=False):
    return len(
        {
            frozenset(
                word[i : graph.m] + word[:i]
                for word in _spellings(vertices, steps, up_to_reversal, by_vertices)
                for i in range(graph.m)
            )
            for vertices, steps in trails(graph)
            if vertices[0] == vertices[-1]
        }
    )


def _matchings(ends):
    if not ends:
        yield []
    for i in range(1, len(ends)):
        for rest in _matchings(ends[1:i] + ends[i + 1 :]):
            yield [(ends[0], ends[i]), *rest]


def circuit_polynomial(graph):
    """Tries every pairing. Edge e has the ends 2e and 2e + 1, which are its tail and its head."""
    choices = []
    for vertex in graph.vertices:
        ends = [end for end in range(2 * graph.m) if graph.edges[end // 2][end % 2] == vertex]
        tails, heads = ([end for end in ends if end % 2 == side] for side in (0, 1))
        if not graph.directed:
            choices.append(list(_matchings(ends)))
        elif len(tails) == len(heads):
            choices.append([list(zip(tails, each, strict=True)) for each in permutations(heads)])
        else:
            return [0]
    tally = Counter()
    for choice in product(*choices):
        partner = {a: b for pairs in choice for pair in pairs for a, b in (pair, pair[::-1])}
        circuits = 0
        while partner:
            end, circuits = next(iter(partner)), circuits + 1
            while end in partner:
                del partner[other := partner.pop(end)]
                end = other ^ 1
        tally[circuits] += 1
    return [tally[k] for k in range(max(tally, default=0) + 1)]


def count_orientations(graph):
    def balanced(ways):
        arcs = [edge[::way] for edge, way in zip(graph.edges, ways, strict=True)]
        return Counter(u for u, _ in arcs) == Counter(v for _, v in arcs)

    return sum(map(balanced, product((1, -1), repeat=graph.m)))
