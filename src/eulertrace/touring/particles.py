"""The particle filter, which estimates the number of Eulerian cycles of an undirected graph.

It is sequential importance sampling with resampling. Each particle costs one sweep of the graph.

Pair up the edge ends at every vertex at random: ec is twice the number of such pairings, times the
chance that they make one cycle. A particle does so vertex by vertex, keeping only where its paths
end. A path with both ends at one vertex lowers the chance by a known factor, which goes into the
particle's weight. Light particles are replaced by copies of heavy ones, which keeps the product
of the mean weights an unbiased estimate.

Weights alone are short-sighted. Sweep a ring, and the removed part has two fronts. A particle that
joins its last two paths between them can never get them back, so after L steps only about 1 in L
particles still has such paths. Yet those are the ones that matter: they have L more places to turn
back, and every other particle must get through all the rest without turning. Runs that lose them
all agree with each other, on a count that is up to L times too low.

So the filter looks ahead. By the BEST theorem, what a particle can still become is roughly in
proportion to the spanning trees of the remaining graph together with the particle's paths. The
kernel shrinks that graph to its fronts, as an electrical network, and favours particles and
pairings by the trees that they leave. It divides that favour out again, so a poor guess adds
variance and no bias.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from eulertrace._native.particles import Sweep
from eulertrace.engines.protocol import cycle_bound_bits
from eulertrace.graph import Graph, degrees, from_ends, incidences
from eulertrace.runtime.budget import Cost

if TYPE_CHECKING:
    from eulertrace._native.particles import RuledSweep

_SECONDS_PER_OPERATION = 1e-9
_MOST_NETWORK_BYTES = 200_000_000
# With no look-ahead, a thin part of L levels takes several times L particles, and thin parts side
# by side take far more. So numbers alone are relied on only in a shallow graph.
_MOST_UNSEEN_LEVELS = 16
_PARTICLES_PER_LEVEL = 4


class Filter:
    """For a connected Eulerian graph with no isolated vertex.

    An ``inward`` sweep ends at the root of its search, so what remains of the graph is always
    connected. Only such a sweep can look ahead. With fewer particles than ``fewest_trusted``, all
    runs may lose the same rare ones in a thin part that the filter does not see.
    """

    method = "particle filter"
    _fewest_anyway = 0.0  # trusted particles, even with a look-ahead

    def __init__(self, graph: Graph, *, inward: bool = False) -> None:
        self.log_pairings = cycle_bound_bits(graph) * math.log(2)
        around = incidences(graph)
        # Breadth first from the far end of the graph keeps the particles small.
        depths = breadth_first(around, next(reversed(breadth_first(around, 0))))
        place = {v: i for i, v in enumerate(reversed(depths) if inward else depths)}
        ends = [(place[u], place[v]) for u, v in graph.ends if u != v]
        loopless = degrees(from_ends(range(graph.n), ends))
        self._log_factor = math.fsum(
            math.log(max(1, r - 2) / (r - 1))
            for v, degree in enumerate(degrees(graph))
            for r in range(degree, loopless[place[v]], -2)
        )
        seconds = sum(2e-8 + 1.2e-8 * d + 3e-10 * d * d for d in loopless)
        self._adopt(Sweep(graph.n, ends), max(depths.values()), seconds)

    def _adopt(self, sweep: Sweep | RuledSweep, levels: int, seconds_per_particle: float) -> None:
        self._sweep, self.seconds_per_particle = sweep, seconds_per_particle
        shallow = levels <= _MOST_UNSEEN_LEVELS
        unseen = _PARTICLES_PER_LEVEL * levels if shallow else math.inf
        self.fewest_trusted = max(self._fewest_anyway, unseen)
        self.bytes_per_particle = 4 * self._sweep.cells + 24
        memory = 16 * self._sweep.most_terminals**2
        seconds = _SECONDS_PER_OPERATION * self._sweep.network_work
        self.look_ahead_cost = Cost(seconds if memory <= _MOST_NETWORK_BYTES else math.inf, memory)

    def look_ahead(self, halt: bytearray) -> None:
        """Let the runs that follow be guided by the part of the graph that is still to come."""
        self.fewest_trusted = self._fewest_anyway if self._sweep.look_ahead(halt) else math.inf
        self.seconds_per_particle += _SECONDS_PER_OPERATION * self._sweep.outlook_work

    def log_chance(self, particles: int, seed: Sequence[int], halt: bytearray) -> float:
        """The logarithm of an unbiased estimate of the chance of one cycle."""
        return self._log_factor + self._sweep.run(particles, seed, halt)


def breadth_first(around: list[list[tuple[int, int]]], start: int) -> dict[int, int]:
    """Each vertex's distance from ``start``, in the order of the search."""
    order, depths = [start], {start: 0}
    for u in order:
        for v, _ in around[u]:
            if v not in depths:
                depths[v] = depths[u] + 1
                order.append(v)
    return depths
