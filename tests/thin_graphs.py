"""Long, thin and bottlenecked graphs, which strain an estimate. The benchmarks use them too."""

from itertools import pairwise

from eulertrace import Graph


def blobs(parts, cut, *, ring):
    """The parts in a row or a ring, each joined to the next by ``cut`` edges, an even number.

    The edges go in pairs from one vertex to two neighbours whose own edge is taken out, so every
    degree stays even.
    """
    edges = []
    for i, part in enumerate(parts):
        joined = ring or i > 0
        before = (i - 1) % len(parts)
        taken = part.ends[:: part.m // cut * 2][: cut // 2] if joined else ()
        kept = list(part.ends)
        for j, (u, v) in enumerate(taken):
            kept.remove((u, v))
            source = (before, parts[before].n - 1 - j)
            edges += [(source, (i, u)), (source, (i, v))]
        edges += [((i, u), (i, v)) for u, v in kept]
    return Graph(edges)


def stretched(graph, length, *, handles=()):
    """Each edge becomes a path of double edges. Or, with ``handles``, such paths are added."""
    edges = list(graph.ends) if handles else []
    for i, (u, v) in enumerate(handles or graph.ends):
        path = [u, *((i, j) for j in range(length - 1)), v]
        edges += 2 * list(pairwise(path))
    return Graph(edges)
