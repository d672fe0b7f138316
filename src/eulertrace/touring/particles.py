"""Sequential importance sampling with resampling, for undirected graphs.

Pair up the edge ends at every vertex at random: ec is twice the number of such pairings, times the
chance that they make one cycle. A particle does so vertex by vertex, keeping only where its paths
end. A path with both ends at one vertex lowers the chance by a known factor, which goes into the
particle's weight. Light particles are replaced by copies of heavy ones, which keeps the product
of the mean weights an unbiased estimate.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from eulertrace._native.particles import Sweep
from eulertrace.engines.protocol import cycle_bound_bits
from eulertrace.graph import Graph, degrees, from_ends, incidences


class Filter:
    """For a connected Eulerian graph with no isolated vertex."""

    def __init__(self, graph: Graph) -> None:
        self.log_pairings = cycle_bound_bits(graph) * math.log(2)
        around = incidences(graph)
        # Breadth first from the far end of the graph keeps the particles small.
        place = {v: i for i, v in enumerate(_breadth_first(around, _breadth_first(around, 0)[-1]))}
        ends = [(place[u], place[v]) for u, v in graph.ends if u != v]
        self._sweep = Sweep(graph.n, ends)
        loopless = degrees(from_ends(range(graph.n), ends))
        self._log_loops = math.fsum(
            math.log(max(1, r - 2) / (r - 1))
            for v, degree in enumerate(degrees(graph))
            for r in range(degree, loopless[place[v]], -2)
        )
        self.bytes_per_particle = 4 * self._sweep.cells + 24
        self.seconds_per_particle = sum(2e-8 + 1.2e-8 * d + 3e-10 * d * d for d in loopless)

    def log_chance(self, particles: int, seed: Sequence[int], halt: bytearray) -> float:
        """The logarithm of an unbiased estimate of the chance of one cycle."""
        return self._log_loops + self._sweep.run(particles, seed, halt)


def _breadth_first(around: list[list[tuple[int, int]]], start: int) -> list[int]:
    order, seen = [start], {start}
    for u in order:
        for v, _ in around[u]:
            if v not in seen:
                seen.add(v)
                order.append(v)
    return order
