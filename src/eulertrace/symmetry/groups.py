"""Automorphisms of a multigraph, parallel edges included. BLISS, in igraph, finds them."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

from eulertrace.arithmetic.integers import factorial_product
from eulertrace.graph import Ends, Graph, Step

Colours = Sequence[tuple[int, int]]
"""For each edge, a colour as seen along it and one as seen against it."""


def orientation_colours(graph: Graph) -> Colours:
    return [(0, int(graph.directed))] * graph.m


class Group:
    """The automorphisms that keep the colours. Isolated vertices stay, and no loop is reversed.

    ``bundles[a, b]`` has the edges between a and b, as steps from a, in a list per colour.
    """

    def __init__(self, graph: Graph, colours: Colours) -> None:
        self.graph = graph
        seen: dict[Ends, list[tuple[int, int, int]]] = defaultdict(list)
        for edge, ((u, v), (along, against)) in enumerate(zip(graph.ends, colours, strict=True)):
            seen[u, v].append((along, edge, 1))
            if u != v:
                seen[v, u].append((against, edge, -1))
        self.bundles: dict[Ends, list[list[Step]]] = {}
        self._looks: dict[Ends, tuple[int, ...]] = {}
        for pair, steps in seen.items():
            steps.sort()
            runs = groupby(steps, key=lambda step: step[0])
            self.bundles[pair] = [[(edge, way) for _, edge, way in run] for _, run in runs]
            self._looks[pair] = tuple(colour for colour, _, _ in steps)
        self.parallel = [run for (a, b), runs in self.bundles.items() if a <= b for run in runs]

    @cached_property
    def _model(self) -> tuple[Any, list[int]]:
        """A simple digraph for BLISS, with a coloured node on the way from each a to each b."""
        import igraph

        n, touched = self.graph.n, {a for a, _ in self.bundles}
        kinds: list[Hashable] = [self._looks.get((v, v)) if v in touched else v for v in range(n)]
        arcs = []
        for (a, b), look in self._looks.items():
            if a != b:
                arcs += [(a, len(kinds)), (len(kinds), b)]
                kinds.append(("between", look))
        numbers = {kind: number for number, kind in enumerate(dict.fromkeys(kinds))}
        return igraph.Graph(len(kinds), arcs, directed=True), [numbers[kind] for kind in kinds]

    def vertex_generators(self, fixed: Sequence[int] = ()) -> list[list[int]]:
        """Vertex maps that generate the automorphisms which leave ``fixed`` in place."""
        model, shared = self._model
        kinds = list(shared)
        for number, v in enumerate(fixed, len(kinds)):
            kinds[v] = number
        return [images[: self.graph.n] for images in model.automorphism_group(color=kinds)]

    @cached_property
    def vertex_order(self) -> int:
        model, kinds = self._model
        return int(model.count_automorphisms(color=kinds))

    @cached_property
    def order(self) -> int:
        return self.vertex_order * factorial_product(map(len, self.parallel))

    def generators(self) -> Iterator[tuple[Sequence[int], dict[int, Step]]]:
        """Each as a vertex map and the images of edges as steps. Edges left out stay."""
        for images in self.vertex_generators():
            moves: dict[int, Step] = {}
            for (a, b), runs in self.bundles.items():
                for run, target in zip(runs, self.bundles[images[a], images[b]], strict=True):
                    moves |= _moves(run, target)
            yield images, moves
        for run in self.parallel:
            if len(run) > 1:
                yield range(self.graph.n), _moves(run[:2], run[1::-1])
            if len(run) > 2:
                yield range(self.graph.n), _moves(run, run[1:] + run[:1])

    def log_orbits(self, modulus: int) -> float:
        """About the logarithm of the number of orbits on switching classes.

        Dividing by the order would be far too low for parallel edges and for twin vertices, whose
        twists repeat. They are counted as multisets.
        """
        log_t = math.log(modulus)
        choices = {
            pair: sum(math.log1p((modulus - 1) / k) for run in runs for k in range(1, len(run) + 1))
            for pair, runs in self.bundles.items()
        }
        total = sum(value for (a, b), value in choices.items() if a <= b)
        total -= (self.graph.m - self.graph.genus) * log_t + math.log(self.vertex_order)
        around: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for (a, b), value in choices.items():
            around[a].append((b, value))
        for neighbours, twins in Counter(map(frozenset, around.values())).items():
            chance = math.exp(min(0, log_t - sum(value for _, value in neighbours)))
            total += sum(math.log1p(k * chance) for k in range(twins))
        return max(0.0, total)


def _moves(run: list[Step], target: list[Step]) -> dict[int, Step]:
    pairs = zip(run, target, strict=True)
    return {edge: (image, way * image_way) for (edge, way), (image, image_way) in pairs}
