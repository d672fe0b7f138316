"""The weight of a closed circuit, in a sum over the ways to pair up the edge ends at each vertex.

Such a pairing splits the edges into circuits. Their weight decides whether the sum counts Eulerian
cycles, or gives the circuit partition polynomial or the Martin invariant.
"""

from __future__ import annotations

from dataclasses import dataclass

from eulertrace.arithmetic.integers import product


@dataclass(frozen=True)
class Weights:
    """The default counts Eulerian cycles. Only elimination honours any other.

    With a positive ``x``, each circuit weighs x, and the sum is the circuit partition polynomial
    at x. With ``loopless``, a pairing that makes a loop weighs 0, and the sum is the Martin
    invariant. That needs a regular undirected graph with no loops and at least three vertices.
    No weight is negative, so a bound on a table's sum bounds each of its counts.
    """

    x: int = 0
    loopless: bool = False


CYCLES = Weights()


def loop_factor(x: int, before: int, after: int, *, directed: bool) -> int:
    """The weight of the loops whose removal takes a vertex from one degree to another.

    A loop is a circuit of its own, or goes into one of the other passes: either way, if undirected.
    """
    return product(x + (degree >> directed) for degree in range(after, before, 2))
