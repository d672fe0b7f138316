"""The matrix M, whose principal minors count the cycles of a digraph that take given turns.

Let G be the inverse of the Laplacian less a root, with 0 for the root. For a turn s that leaves v
by the arc f = v -> b, and a turn t that arrives at w by the arc e = a -> w,

    M[s, t] = G[v, a] - G[v, w] - G[b, a] + G[b, w] + [s = t] - [f = e].

Split off a set F of turns, each to a new vertex, so that every old vertex keeps a pass. Then the
arborescences are multiplied by det(M on F). For a proof, write the Laplacian as the sum over arcs
of x_tail (x_tail - x_head)^T, and put x_s = x_v + y_s. The block of the x is then the old
Laplacian, and its Schur complement is M on F. So by BEST, a turn at a vertex of h > 1 passes is in
the share M[s, s] / (h - 1) of all cycles.

native/best/couplings.hpp makes any entries of M modulo primes.
"""

from __future__ import annotations

from typing import NamedTuple

from eulertrace.rules import RuledGraph


class Turn(NamedTuple):
    """The arc ``arrival`` is origin -> via, and the arc ``departure`` is via -> target."""

    arrival: int
    departure: int
    origin: int
    via: int
    target: int
    passes: int
    """The out-degree of ``via``, loops included."""

    @classmethod
    def of(cls, graph: RuledGraph, x: int, y: int) -> Turn:
        """The turn that arrives by the end x and leaves by the end y."""
        at = graph.vertex_of
        return cls(x >> 1, y >> 1, at[x ^ 1], at[x], at[y ^ 1], len(graph.ends_at[at[x]]) // 2)
