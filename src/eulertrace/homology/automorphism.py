"""A graph's automorphisms as users see them: maps of labels and edge ids, which move chains."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats import as_graph
from eulertrace.graph import Step, vertex_index
from eulertrace.homology.chains import Chain, ChainLike, as_chain, edge_id, reduced
from eulertrace.symmetry.groups import Group, orientation_colours


class Automorphism:
    """A symmetry of a graph: a map of its vertices and a map of its edges that agree.

    Takes `graph` of the shared [homology keywords][].

    Args:
        vertices: The image of each vertex, by label. A vertex that is left out stays in place.
        edges: The image of each edge, by id. An edge that is left out stays in place.

    Attributes:
        vertices: The map of the vertices, as it was given.
        edges: The map of the edges, as it was given.

    Raises:
        InputError: The maps are no symmetry of the graph, or reverse an arc of a digraph.

    Examples:
        >>> et.homology.Automorphism([(0, 1), (1, 2)], vertices={0: 2, 2: 0}, edges={0: 1, 1: 0})
        <Automorphism: vertices {0: 2, 2: 0}, edges {0: 1, 1: 0}>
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
        """Move a chain by this symmetry.

        Args:
            chain: The chain to move.
            modulus: Reduce the coefficients modulo this. By default they are integers.

        Returns:
            The image. An edge that lands against the way its image is written changes sign.

        Examples:
            >>> swap = et.homology.Automorphism([(0, 1), (1, 0)], edges={0: 1, 1: 0})
            >>> swap({0: 1})
            {1: -1}
        """
        given = as_chain(self._graph, chain, "chain", modulus)
        moved = {self._steps[edge][0]: self._steps[edge][1] * c for edge, c in given.items()}
        return reduced(dict(sorted(moved.items())), modulus)

    def __repr__(self) -> str:
        return f"<Automorphism: vertices {self.vertices}, edges {self.edges}>"


def automorphisms(graph: object) -> list[Automorphism]:
    """Find symmetries of a graph from which all the others can be composed.

    They fix isolated vertices, reverse no loop, and on a digraph keep each arc's direction. Takes
    `graph` of the shared [homology keywords][].

    Returns:
        Generators of the automorphism group. The list is empty if the graph has no symmetry.

    Examples:
        >>> et.homology.automorphisms([(0, 1), (0, 1), (1, 2)])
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
