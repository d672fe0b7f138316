"""Estimates the cycles of a digraph under rules from determinants, where few vertices need a draw.

Fix a pairing at each vertex with a rule, and the BEST theorem counts the cycles. So the count is
the number of such choices, times the mean of a determinant over them. Start from the determinant in
which every vertex has its mean pairing. Then give one vertex after another a real pairing, with
odds by the determinant that it leaves. The mean of those odds is the draw's weight at that vertex.

A determinant sees the whole graph, so the weights hardly differ. Where the forbidden turns of a
vertex all share one edge, its pairings differ from their mean by matrices of rank 1 with a common
factor. The determinant is linear in those, so such a vertex needs no draw at all.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulertrace.engines.best.arborescences import Laplacian
from eulertrace.engines.protocol import cycle_bound_bits
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Cost

Matrices = NDArray[np.float64]

_MOST_PASSES, _MOST_PASSES_DRAWN = 64, 6
_LONGEST_FACTORING = 4.0  # predicted seconds; Ctrl-C cannot stop it
_BATCH_BYTES = 1 << 20
_ZERO = 1e-9  # A smaller ratio of determinants is a 0 that rounding has spoilt.


class _Pairings(NamedTuple):
    """Those of one vertex, as matrices of arrivals by departures."""

    log_count: float
    mean: Matrices
    changes: Matrices | None = None
    """Each pairing less the mean, if the vertex needs a draw."""


class Determinants:
    """Made by ``of``. It stands in for a particle filter, once ``factor`` has run.

    Its matrix is a Laplacian, with a node for each vertex without a rule and for each arc into one
    with a rule.
    """

    method, fewest_trusted, bytes_per_particle, look_ahead_cost = "determinants", 0.0, 8, Cost(0)

    @classmethod
    def of(cls, graph: RuledGraph) -> Determinants | None:
        """None where the pairings of some vertex are too many, or are not made of single turns."""
        if not graph.directed or (graph.rings and not graph.neighbours_only):
            return None
        ruled = {}
        for v in (v for v in range(graph.n) if not graph.is_free(v)):
            arrivals, departures = _ends(graph, v)
            if len(arrivals) > _MOST_PASSES:
                return None
            found = _pairings(
                tuple(tuple(graph.allows(a, b) for b in departures) for a in arrivals)
            )
            if not found:
                return None
            ruled[v] = found
        return cls(graph, ruled)

    def __init__(self, graph: RuledGraph, ruled: dict[int, _Pairings]) -> None:
        self.log_pairings = cycle_bound_bits(graph) * math.log(2)
        self._log_start = -self.log_pairings
        nodes: dict[tuple[int, int], int] = {}
        node_of = {
            end: nodes.setdefault((v, end if v in ruled else -1), len(nodes))
            for end, v in enumerate(graph.vertex_of)
            if end & 1
        }
        self._size, self._arcs = len(nodes), list[tuple[int, int, float]]()
        self._changes, self._tails, self._heads = list[Matrices](), list[int](), list[int]()
        for v in range(graph.n):
            arrivals, departures = _ends(graph, v)
            tails, heads = [node_of[a] for a in arrivals], [node_of[b ^ 1] for b in departures]
            if v not in ruled:
                self._arcs += [(tails[0], head, 1.0) for head in heads]
                self._log_start += math.lgamma(max(1, len(heads)))
                continue
            log_count, mean, changes = ruled[v]
            self._arcs += [(tails[i], heads[j], x) for (i, j), x in np.ndenumerate(mean) if x]
            self._log_start += log_count
            if changes is not None:
                self._changes.append(changes)
                self._tails += tails
                self._heads += heads
        drawn = len(self._tails)
        self._batch = max(1, _BATCH_BYTES // (8 * drawn**2 + 1))
        self.seconds_per_particle = 1e-7 + 3e-10 * drawn**3
        self.seconds_per_particle += sum(5e-5 / self._batch + 1e-7 * x.size for x in self._changes)
        self.bytes_per_run = 4 * max(_BATCH_BYTES, 8 * drawn**2)

    def cost(self) -> Cost:
        """That of ``factor``, whose fill is like that of the matrix with its arcs both ways."""
        arcs = Counter({arc for u, v, _ in self._arcs if u != v for arc in ((u, v), (v, u))})
        pattern = Laplacian.of(arcs).pattern if arcs else None
        updates, entries = (pattern.updates, pattern.entries) if pattern else (0, 0)
        seconds = 1e-9 * updates + 1e-7 * entries
        if seconds > _LONGEST_FACTORING:
            return Cost(math.inf)
        seconds += 4e-9 * (entries + 4 * self._size) * len(self._tails)
        return Cost(seconds, 40 * entries + 300 * len(self._arcs) + self.bytes_per_run)

    def factor(self, halt: bytearray) -> None:
        """Find the first determinant, and the entries of the inverse that the draws need."""
        from scipy.sparse import csc_matrix, diags
        from scipy.sparse.csgraph import connected_components
        from scipy.sparse.linalg import splu

        tails, heads, weights = zip(*self._arcs, strict=True)
        # A csc_array would keep 64-bit indices, on which SciPy 1.11 finds no components.
        walk = csc_matrix((weights, (tails, heads)), shape=(self._size, self._size))
        self._inverse = np.zeros((len(self._heads), len(self._tails)))
        if connected_components(walk)[0] > 1:
            self._log_start = -math.inf
            return
        # With 1 more at a root, the determinant is the number of arborescences.
        diagonal = np.ravel(walk.sum(axis=1)) + (np.arange(self._size) == 0)
        matrix = csc_matrix(diags(diagonal) - walk)
        # No pivot needs a search, and only a symmetric order keeps to the predicted fill.
        factors = splu(matrix, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
        self._log_start += math.fsum(np.log(np.abs(factors.U.diagonal())))
        for i, tail in enumerate(self._tails):
            _check(halt)
            self._inverse[:, i] = factors.solve(1.0 * (np.arange(self._size) == tail))[self._heads]

    def look_ahead(self, halt: bytearray) -> None:
        """The determinants have done that."""

    def log_chance(self, particles: int, seed: Sequence[int], halt: bytearray) -> float:
        rng = np.random.default_rng(seed)
        sizes = (min(self._batch, particles - done) for done in range(0, particles, self._batch))
        logs = np.concatenate([self._log_weights(size, rng, halt) for size in sizes])
        return self._log_start + float(np.logaddexp.reduce(logs)) - math.log(particles)

    def _log_weights(self, size: int, rng: np.random.Generator, halt: bytearray) -> Matrices:
        inverses, logs = (
            np.broadcast_to(self._inverse, (size, *self._inverse.shape)),
            np.zeros(size),
        )
        for changes in self._changes:
            _check(halt)
            h = changes.shape[1]
            ratios = np.eye(h) - changes @ inverses[:, None, :h, :h]
            odds = np.linalg.det(ratios)
            sums = np.where(odds > _ZERO, odds, 0).cumsum(axis=1)
            if not (alive := sums[:, -1] > 0).all():
                ratios, sums, inverses, logs = (x[alive] for x in (ratios, sums, inverses, logs))
            logs += np.log(sums[:, -1] / len(changes))
            chosen = (sums <= rng.random((len(sums), 1)) * sums[:, -1:]).sum(axis=1)
            # Woodbury's identity gives the inverse with these pairings in place.
            middle = np.linalg.solve(ratios[np.arange(len(sums)), chosen], changes[chosen])
            change = inverses[:, h:, :h] @ (middle @ inverses[:, :h, h:])
            inverses = np.add(change, inverses[:, h:, h:], out=change)
        return logs


def _check(halt: bytearray) -> None:
    if halt[0]:
        raise RuntimeError("halted")


def _ends(graph: RuledGraph, v: int) -> tuple[list[int], list[int]]:
    """The arrivals and the departures."""
    return [e for e in graph.ends_at[v] if e & 1], [e for e in graph.ends_at[v] if not e & 1]


@lru_cache(maxsize=256)
def _pairings(allowed: tuple[tuple[bool, ...], ...]) -> _Pairings | None:
    """None if there are none, or if they need a draw and are too many to list."""
    h, turns = len(allowed), np.array(allowed, dtype=float)
    for rows in (turns, turns.T):
        barred = np.flatnonzero(rows.min(axis=1) == 0)
        if len(barred) == 1 and (options := rows[barred[0]].sum()):
            mean = np.tile((1 - rows[barred[0]] / options) / (h - 1), (h, 1))
            mean[barred[0]] = rows[barred[0]] / options
            return _Pairings(math.log(options) + math.lgamma(h), mean if rows is turns else mean.T)
    if turns.all():
        return _Pairings(math.lgamma(h + 1), turns / h)
    orders = permutations(range(h)) if h <= _MOST_PASSES_DRAWN else ()
    kept = [order for order in orders if all(row[j] for row, j in zip(allowed, order, strict=True))]
    if not kept:
        return None
    matrices = np.eye(h)[np.array(kept)]
    mean = matrices.mean(axis=0)
    return _Pairings(math.log(len(kept)), mean, matrices - mean if len(kept) > 1 else None)
