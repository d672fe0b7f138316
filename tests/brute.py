"""Counts by listing every tour, straight from the definitions. It shares no code with src."""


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
