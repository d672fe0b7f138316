"""Automorphisms of a multigraph, parallel edges included. BLISS, in igraph, finds them."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

from eulertrace.arithmetic.integers import factorial_product
from eulertrace.errors import InputError
from eulertrace.formats import as_graph
from eulertrace.graph import Ends, Graph, vertex_index
from eulertrace.homology.chains import Chain, ChainLike, Step, as_chain, edge_id, reduced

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


class Automorphism:
    """A symmetry of a graph: ``vertices`` maps labels, and ``edges`` maps edge ids.

    Whatever is left out stays in place. Calling it moves a chain; an edge that lands against the
    way it is written changes sign.

    >>> Automorphism([(0, 1), (1, 0)], edges={0: 1, 1: 0})({0: 1})
    {1: -1}
    """

    def __init__(
        self,
        graph: object,
        *,
        vertices: Mapping[Any, Any] | None = None,
        edges: Mapping[int, int] | None = None,
    ) -> None:
        self._graph = checked = as_graph(graph)
        for role, given in (("vertices", vertices), ("edges", edges)):
            if given is not None and not isinstance(given, Mapping):
                raise InputError(f"{role}: expected a mapping to their images, got {given!r:.80}")
        self.vertices, self.edges = dict(vertices or {}), dict(edges or {})
        places = {label: place for place, label in enumerate(checked.vertices)}
        images, targets = list(range(checked.n)), list(range(checked.m))
        for pair in self.vertices.items():
            v, w = (places.get(x) or vertex_index(checked, x, "vertices") for x in pair)
            images[v] = w
        for edge, target in self.edges.items():
            targets[edge_id(checked, edge, "edges")] = edge_id(checked, target, "edges")
        for role, values in (("vertices", images), ("edges", targets)):
            if len(set(values)) < len(values):
                raise InputError(f"{role}: two have the same image (one left out stays in place)")
        self._steps: list[Step] = []
        for edge, ((u, v), target) in enumerate(zip(checked.ends, targets, strict=True)):
            along = checked.ends[target] == (images[u], images[v])
            if not along and checked.ends[target] != (images[v], images[u]):
                raise InputError(f"edges: the ends of edge {edge} do not go to those of {target}")
            if not along and checked.directed:
                raise InputError(f"edges: arc {edge} would be reversed")
            self._steps.append((target, 1 if along else -1))

    def __call__(self, chain: ChainLike, *, modulus: int | None = None) -> Chain:
        given = as_chain(self._graph, chain, "chain", modulus)
        moved = {self._steps[edge][0]: self._steps[edge][1] * c for edge, c in given.items()}
        return reduced(dict(sorted(moved.items())), modulus)

    def __repr__(self) -> str:
        return f"<Automorphism: vertices {self.vertices}, edges {self.edges}>"


def automorphisms(graph: object) -> list[Automorphism]:
    """Generators of the automorphism group, which on a directed graph keeps each arc's direction.

    >>> automorphisms([(0, 1), (0, 1), (1, 2)])
    [<Automorphism: vertices {}, edges {0: 1, 1: 0}>]
    """
    checked = as_graph(graph)
    labels = checked.vertices
    return [
        Automorphism(
            checked,
            vertices={labels[v]: labels[w] for v, w in enumerate(images) if v != w},
            edges={edge: image for edge, (image, _) in moves.items() if edge != image},
        )
        for images, moves in Group(checked, orientation_colours(checked)).generators()
    ]
