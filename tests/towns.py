"""Seeded street networks that look like a town's, for tests and benchmarks."""

import math
import random

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components


def town(streets, seed=1, *, one_way=0.0, kept=0.8, places=1):
    """Rows of (u, v, metres, one-way), and each junction's place in metres.

    The streets are a share of a bent grid's, and every junction can be reached from every other.
    """
    rng = random.Random(seed)
    side = round(math.sqrt(streets / kept / 2) + 0.5)
    at = [
        (100 * x + rng.uniform(-35, 35), 100 * y + rng.uniform(-35, 35))
        for y in range(side)
        for x in range(side)
    ]
    pairs = [(v, v + 1) for v in range(side**2) if (v + 1) % side]
    pairs += [(v, v + side) for v in range(side**2 - side)]
    pairs = [pair[:: rng.choice((1, -1))] for pair in pairs if rng.random() < kept]
    part = _parts(side**2, pairs, [False] * len(pairs))
    largest = np.bincount(part).argmax()
    pairs = [pair for pair in pairs if part[pair[0]] == largest]
    arcs = [False] * len(pairs)
    # Streets that would cut a part off are opened again, and others are tried in their place.
    for _ in range(6):
        chance = (one_way * len(pairs) - sum(arcs)) / max(1, len(pairs) - sum(arcs))
        trial = [arc or rng.random() < chance for arc in arcs]
        part = _parts(side**2, pairs, trial)
        arcs = [arc and part[u] == part[v] for arc, (u, v) in zip(trial, pairs, strict=True)]
    lengths = [round(math.dist(at[u], at[v]) * rng.uniform(1, 1.3), places) for u, v in pairs]
    return [(*pair, *rest) for pair, *rest in zip(pairs, lengths, arcs, strict=True)], at


def _parts(n, pairs, arcs):
    ways = pairs + [(v, u) for (u, v), arc in zip(pairs, arcs, strict=True) if not arc]
    matrix = csr_matrix((np.ones(len(ways)), np.array(ways).T), (n, n))
    return connected_components(matrix, connection="strong")[1].tolist()
