"""Graphs for the tests: the paper's examples, and seeded random ones."""

import random
from itertools import combinations

from eulertrace import Graph, count_cycles
from eulertrace.graph import renumbered

G1 = Graph([(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (3, 6), (4, 5), (6, 4), (5, 6)])
G2 = Graph([(1, 0), (2, 0), (0, 2), (0, 3), (1, 2), (3, 1), (3, 1), (2, 3)], vertices=range(4))
HOUSE = Graph(map(tuple, ["ab", "bc", "cd", "da", "ac", "bd", "ce", "de"]))


def closed_walk(seed, n, m, *, directed=False):
    """An Eulerian multigraph, loops included: the edges of a random closed walk, shuffled."""
    rng = random.Random(seed)
    walk = [rng.randrange(n) for _ in range(m)]
    edges = [(walk[i - 1], walk[i]) for i in range(m)]
    rng.shuffle(edges)
    if not directed:
        edges = [edge[:: rng.choice((1, -1))] for edge in edges]
    return Graph(edges, directed=directed)


def shuffled(graph, seed=0):
    """The same graph with other labels and another edge order."""
    rng = random.Random(seed)
    labels = rng.sample(range(graph.n), graph.n)
    edges = [(labels[u], labels[v]) for u, v in graph.ends]
    rng.shuffle(edges)
    if not graph.directed:
        edges = [edge[:: rng.choice((1, -1))] for edge in edges]
    return Graph(edges, directed=graph.directed)


def directed_torus(n):
    """Z_n x Z_n with arcs to the right and down (OEIS A212803)."""
    cells = [(i, j) for i in range(n) for j in range(n)]
    arcs = [((i, j), head) for i, j in cells for head in (((i + 1) % n, j), (i, (j + 1) % n))]
    return Graph(arcs, directed=True)


def multigraph(seed, n, m, *, directed=False):
    """Any m edges on at most n vertices: loops, parallel edges and several components."""
    rng = random.Random(seed)
    n = rng.randint(min(2, n), n)
    edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(m)]
    return Graph(edges, directed=directed, vertices=range(n))


def series_parallel(seed, edges, *, hub_bias=0.0):
    """An Eulerian series-parallel graph with no vertex of degree 2 and no 2-edge cut.

    It grows from a quadruple edge: a new vertex gets two edges to each end of an old edge.
    ``hub_bias`` is the chance of choosing among the oldest edges, which drives up the degrees.
    """
    rng = random.Random(seed)
    ends = [(0, 1)] * 4
    for new in range(2, edges // 4 + 1):
        u, v = ends[rng.randrange(min(len(ends), 8) if rng.random() < hub_bias else len(ends))]
        ends += [(u, new), (new, v)] * 2
    return Graph(ends)


def loopless(graph):
    return renumbered((u, v) for u, v in graph.ends if u != v)


def blown_up(seed):
    """An Eulerian multigraph with twins, and often with interchangeable classes of them."""
    rng = random.Random(seed)
    while True:
        shapes = [(rng.randint(1, 3), rng.randint(1, 2)) for _ in range(rng.randint(1, 3))]
        cells = [(f, c, i) for f, (k, n) in enumerate(shapes) for c in range(n) for i in range(k)]
        times = {}
        edges = [
            (a, b)
            for a, b in combinations(cells, 2)
            for _ in range(times.setdefault((a[0], b[0], a[:2] == b[:2]), rng.choice((0, 1, 1, 2))))
        ]
        if 0 < len(edges) <= 20 and count_cycles(edges, method="trace"):
            return shuffled(Graph(edges), seed)


def regular(seed, n, degree):
    """A random regular multigraph, without loops if a few tries find one."""
    rng = random.Random(seed)
    ends = [*range(n)] * degree
    for _ in range(200):
        rng.shuffle(ends)
        edges = list(zip(ends[::2], ends[1::2], strict=True))
        if all(u != v for u, v in edges):
            break
    return Graph(edges)


def side_by_side(*graphs):
    edges = [((i, u), (i, v)) for i, graph in enumerate(graphs) for u, v in graph.edges]
    return Graph(edges, directed=graphs[0].directed, vertices=["isolated"])
