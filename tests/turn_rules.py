"""Graphs with turn rules, and their tours straight from the definitions."""

import math
import random
from itertools import combinations, pairwise

import brute
from eulertrace import Graph


def tours(graph, *, trails=False, start=None, end=None, forbid=(), turns=None):
    """Each tour's steps. A cycle starts with edge 0."""
    found = set()
    for vertices, steps in brute.trails(graph):
        if any(graph.one_way[edge] and not forward for edge, forward in steps):
            continue
        if trails or start is not None or end is not None:
            if start not in (None, vertices[0]) or end not in (None, vertices[-1]):
                continue
            walk, labels = steps, vertices
        elif vertices[0] == vertices[-1] and steps[0][0] == 0:
            walk, labels = (*steps, steps[0]), (*vertices, vertices[1])
        else:
            continue
        if obeys(graph, labels, walk, forbid, turns):
            found.add(steps)
    return found


def obeys(graph, labels, walk, forbid, turns):
    rotation, chords = graph.rotation, {}
    for i, ((first, forward), (second, onward)) in enumerate(pairwise(walk)):
        a, via, b = labels[i : i + 3]
        if (a, via, b) in forbid or (turns == "no-u-turn" and a == b):
            return False
        if callable(turns) and not turns(first, via, second):
            return False
        if turns in ("a-trail", "non-crossing"):
            ring = rotation[via]
            # A loop is listed with its first end first.
            x = [at for at, edge in enumerate(ring) if edge == first][-1 if forward else 0]
            y = [at for at, edge in enumerate(ring) if edge == second][0 if onward else -1]
            if turns == "a-trail" and abs(x - y) not in (1, len(ring) - 1):
                return False
            chords.setdefault(via, []).append(sorted((x, y)))
    pairs = (pair for own in chords.values() for pair in combinations(sorted(own), 2))
    return not any(a < c < b < d for (a, b), (c, d) in pairs)


def is_cycle(graph, tour, forbid=(), turns=None):
    steps = [*zip(tour.edges, tour.forward, strict=True)]
    walked = [graph.edges[e][:: 1 if forward else -1] for e, forward in steps]
    return (
        sorted(tour.edges) == list(range(graph.m))
        and walked == list(pairwise(tour.vertices))
        and tour.vertices[0] == tour.vertices[-1]
        and all(forward or not graph.one_way[e] for e, forward in steps)
        and obeys(graph, (*tour.vertices, tour.vertices[1]), [*steps, steps[0]], forbid, turns)
    )


def random_case(seed, most_edges=7, most_vertices=4):
    """A random walk as a graph, with loops and parallel edges, and any mixture of rules."""
    rng = random.Random(seed)
    n, m = rng.randint(1, most_vertices), rng.randint(1, most_edges)
    m = min(m, n + 3) if most_edges < 10 else m
    walk = [rng.randrange(n) for _ in range(m)]
    walk.append(walk[0] if rng.random() < 0.8 else rng.randrange(n))
    share = rng.choice([0, 0, 0.2, 0.5, 1])
    edges = [(u, v, rng.random() < share) for u, v in pairwise(walk)]
    edges = [
        (v, u, way) if rng.random() < (0.1 if way else 0.5) else (u, v, way) for u, v, way in edges
    ]
    rng.shuffle(edges)
    rotation = {v: [e for e, edge in enumerate(edges) for w in edge[:2] if w == v] for v in walk}
    for ring in rotation.values():
        rng.shuffle(ring)
    ends, one_way = [edge[:2] for edge in edges], [edge[2] for edge in edges]
    graph = Graph(ends, one_way=one_way, rotation=rotation, vertices=range(n))
    steps = {*ends, *((v, u) for u, v, way in edges if not way)}
    paths = sorted((a, via, b) for a, via in steps for other, b in steps if via == other)
    forbid = rng.sample(paths, min(len(paths), rng.choice([0, 0, 1, 1, 2, 4])))
    if not share and rng.random() < 0.5:
        forbid += [turn[::-1] for turn in forbid]
    barred = {(rng.randrange(m), rng.randrange(n), rng.randrange(m)) for _ in range(m * n)}
    turns = [None, None, "no-u-turn", "a-trail", "non-crossing", lambda *turn: turn not in barred]
    return graph, {"forbid": forbid, "turns": rng.choice(turns)}


def drawn(curves):
    """A plane graph from (u, v, the angle at which it leaves u, and that at which it leaves v)."""
    around = {}
    for edge, (u, v, at_u, at_v) in enumerate(curves):
        around.setdefault(u, []).append((at_u % 360, edge))
        around.setdefault(v, []).append((at_v % 360, edge))
    rotation = {v: [edge for _, edge in sorted(ends)] for v, ends in around.items()}
    return Graph([curve[:2] for curve in curves], rotation=rotation)


def circles(a, b):
    """Project Euler 289: a circle through the corners of each square of an a by b grid."""
    curves = []
    for x in range(a):
        for y in range(b):
            corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)]
            for u, v in pairwise(corners):
                angle = math.degrees(math.atan2(v[1] - u[1], v[0] - u[0]))
                curves.append((u, v, angle - 30, angle + 210))
    return drawn(curves)


def drawn_torus(a, b):
    """The torus grid, with each vertex's edges in their order on the surface."""
    cells = [(x, y) for x in range(a) for y in range(b)]
    across = [((x, y), ((x + 1) % a, y), 0, 180) for x, y in cells]
    return drawn(across + [((x, y), (x, (y + 1) % b), 90, 270) for x, y in cells])


def eulerian_triangulation(n, seed, split_share=0.9):
    """A random one, grown from the octahedron by splitting vertices and by filling faces.

    Each vertex has its neighbours in order. These two moves reach every Eulerian triangulation.
    """
    rng = random.Random(seed)
    around = [[1, 2, 3, 4], [0, 4, 5, 2], [0, 1, 5, 3], [0, 2, 5, 4], [0, 3, 5, 1], [1, 4, 3, 2]]

    def replace(v, old, new):
        at = around[v].index(old)
        around[v][at : at + 1] = new

    while left := n - len(around):
        v, x = rng.randrange(len(around)), len(around)
        turn = rng.randrange(len(around[v]))
        ring = around[v][turn:] + around[v][:turn]
        if left in (2, 4) or (left != 3 and rng.random() < split_share):
            # v and its twin x share its neighbours, with a vertex of degree 4 between them.
            cut = rng.randrange(2, len(ring), 2)
            a, b = ring[0], ring[cut]
            around[v] = [*ring[: cut + 1], x + 1]
            around += [[*ring[cut:], a, x + 1], [a, v, b, x]]
            for w in ring[cut + 1 :]:
                replace(w, v, [x])
            replace(a, v, [v, x + 1, x])
            replace(b, v, [x, x + 1, v])
        else:
            (a, b), y, z = ring[:2], x + 1, x + 2
            replace(v, a, [a, z, y])
            replace(a, b, [b, x, z])
            replace(b, v, [v, y, x])
            around += [[a, b, y, z], [b, v, z, x], [v, a, x, y]]
    edges = [(u, v) for u, ring in enumerate(around) for v in ring if u < v]
    ids = {frozenset(edge): at for at, edge in enumerate(edges)}
    rotation = {u: [ids[frozenset((u, v))] for v in ring] for u, ring in enumerate(around)}
    return Graph(edges, rotation=rotation)


def partly_one_way(graph, seed, share=0.2):
    chosen = random.Random(seed).sample(range(graph.m), round(share * graph.m))
    return Graph(graph.edges, one_way=[edge in chosen for edge in range(graph.m)])


def one_way_at(graph, edges):
    return Graph(graph.edges, one_way=[edge in edges for edge in range(graph.m)])


def both_ways(turns):
    return [*turns, *(turn[::-1] for turn in turns)]


def some_turns(graph, vertices, each, seed=0):
    """At each of some vertices, turns by edge ids that share no edge. The graph has no loop."""
    rng, turns = random.Random(seed), set()
    for v in rng.sample(range(graph.n), vertices):
        ins = [e for e, ends in enumerate(graph.ends) if v in ends[graph.directed :]]
        ins = rng.sample(ins, each)
        outs = [e for e, ends in enumerate(graph.ends) if v in ends[: 2 - graph.directed]]
        outs = rng.sample([e for e in outs if e not in ins], each)
        turns |= {(a, graph.vertices[v], b) for a, b in zip(ins, outs, strict=True)}
    return turns


def all_but(turns):
    return lambda *turn: turn not in turns


def doubled(graph):
    """The digraph with an arc each way for every edge."""
    return Graph([*graph.edges, *(edge[::-1] for edge in graph.edges)], directed=True)
