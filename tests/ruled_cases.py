"""Graphs with rules for estimates, as (graph, keywords). The benchmarks use them too.

Most are built around a hidden tour, so that they have some however strict their rules are.
"""

import random
from collections import defaultdict
from itertools import pairwise

import eulertrace as et


def closed_walk(vertices):
    return list(pairwise([*vertices, vertices[0]]))


def toured(graph):
    """The edges in the order and direction of a tour."""
    return list(pairwise(et.sample(graph, 1, seed=0)[0].vertices))


def one_way(walk, share, seed=0):
    rng = random.Random(seed)
    return et.Graph(walk, one_way=[rng.random() < share for _ in walk]), {}


def barred(walk, share, seed=0, *, both_ways=False, directed=False):
    """That share of the turns is forbidden, but for those of the walk."""

    def allowed(a, via, b):
        if (b - a) % len(walk) == 1 or (both_ways and (a - b) % len(walk) == 1):
            return True
        turn = sorted((a, b)) if both_ways else (a, b)
        return random.Random(f"{seed} {via} {turn}").random() >= share

    return et.Graph(walk, directed=directed), {"turns": allowed}


def genome(repeats, copies=(2,), seed=0, reach=None):
    """A circle of repeats. With ``reach``, the copies of each lie that close to one another."""
    rng = random.Random(seed)
    places = [
        (repeat + rng.uniform(0, reach) if reach else rng.random(), repeat)
        for repeat in range(repeats)
        for _ in range(rng.choice(copies))
    ]
    return closed_walk([repeat for _, repeat in sorted(places)])


def tangle(walk, seed=0):
    """Each pass through a repeat has a random direction, and a tour must leave by the far side."""
    rng, sides = random.Random(seed), defaultdict(set)
    for edge, (repeat, _) in enumerate(walk):
        side = rng.random() < 0.5
        sides[edge, repeat].add(side)
        sides[(edge - 1) % len(walk), repeat].add(not side)
    return et.Graph(walk), {"turns": lambda a, via, b: len(sides[a, via] | sides[b, via]) == 2}


def arcs(a, b):
    """A directed torus with three passes through each vertex."""
    steps = (1, 0), (0, 1), (-1, -1)
    vertices = [(x, y) for x in range(a) for y in range(b)]
    ends = [((x, y), ((x + i) % a, (y + j) % b)) for x, y in vertices for i, j in steps]
    return et.Graph(ends, directed=True)


def tug_of_war(free, driven):
    """A fourfold ring. Only its driven stretch favours tours that wind round it."""
    ring = closed_walk(range(free + driven))
    ways = [u >= free and copy < 2 for u, _ in ring for copy in range(4)]
    return et.Graph([edge for edge in ring for _ in range(4)], one_way=ways), {}


def staircase(walk, steps):
    """One vertex has loops that must be taken in order, unless a trail starts there."""
    hub, m = walk[0][0], len(walk)
    edges = [*walk, *(edge for i in range(steps) for edge in ((hub, -1 - i), (-1 - i, hub)))]

    def allowed(a, via, b):
        if via != hub:
            return (a + b + via) % 5 > 0 or b == a + 1
        return a < m or (b <= a + 1 if b >= m else a == len(edges) - 1)

    return et.Graph(edges, directed=True), {"turns": allowed, "trails": True}


def two_senses(pattern, width=3):
    """A ring of parallel edges. A "+" thins out tours that wind one way, and a "-" the others."""

    def allowed(a, via, b):
        (before, i), (after, j) = divmod(a, width), divmod(b, width)
        return i == j or before == after or via != (after if pattern[via] == "+" else before)

    edges = [edge for edge in closed_walk(range(len(pattern))) for _ in range(width)]
    return et.Graph(edges), {"turns": allowed}
