"""The reductions that hold for the polynomial J, at one value of x.

- Components multiply, since their pairings are independent and their circuits add up.
- A vertex of degree 2 has one pairing, so suppressing it changes no circuit.
- A loop gives a factor: see ``loop_factor``.

The blocks at a cut vertex, which multiply for cycles, are left to the engine.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from eulertrace.arithmetic.integers import product
from eulertrace.counting.reductions import simplified
from eulertrace.engines.weights import loop_factor
from eulertrace.graph import Ends, Graph, component_roots, renumbered


@dataclass(frozen=True)
class Factored:
    """A connected graph's value is ``factor`` times that of its one part, if any is left."""

    parts: list[Graph]
    factor: int = 1

    def value(self, counts: list[int]) -> int:
        return product([self.factor, *counts])


def components(graph: Graph) -> list[Graph]:
    """The connected components that have edges."""
    roots = component_roots(graph.n, graph.ends)
    pieces: defaultdict[int, list[Ends]] = defaultdict(list)
    for ends in graph.ends:
        pieces[roots[ends[0]]].append(ends)
    return [renumbered(ends, directed=graph.directed) for ends in pieces.values()]


def reduce(graph: Graph, x: int) -> Factored:
    core, looped, _ = simplified(graph)
    factors = (loop_factor(x, *degrees, directed=graph.directed) for degrees in looped)
    return Factored([core] if core.m else [], product(factors))
