"""Coordinates on the first homology group, from a spanning tree."""

from __future__ import annotations

from collections.abc import Iterable

from eulertrace.errors import InputError
from eulertrace.formats import as_graph
from eulertrace.graph import Graph, Step, incidences
from eulertrace.homology.chains import (
    Chain,
    ChainLike,
    as_chain,
    edge_ids,
    inflows,
    is_circulation,
    reduced,
)


def greedy_forest(graph: Graph, edges: Iterable[int]) -> list[int]:
    """Each of ``edges`` that closes no cycle with those taken before it."""
    leader = list(range(graph.n))

    def find(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    forest = []
    for edge in edges:
        u, v = map(find, graph.ends[edge])
        if u != v:
            leader[u] = v
            forest.append(edge)
    return forest


class Basis:
    """A spanning tree, and the basis of the circulations that it gives.

    Each edge off the tree closes one cycle with the tree. Every circulation is a sum of multiples
    of these cycles, so it is fixed by its coefficients on those edges. Takes `graph` and `tree` of
    the shared [homology keywords][].

    Attributes:
        tree: The ids of the tree's edges, in increasing order.
        cotree: The ids of the other edges, in increasing order.

    Raises:
        InputError: `tree` has a cycle, or does not span the graph.

    Examples:
        >>> basis = et.homology.Basis([(0, 1), (1, 2), (0, 2)])
        >>> basis.tree, basis.cotree, basis.genus
        ((0, 1), (2,), 1)
        >>> basis.cycles, basis.canonical_element
        ([[(2, 1), (1, -1), (0, -1)]], {2: 1})
    """

    def __init__(self, graph: object, *, tree: Iterable[int] | None = None) -> None:
        self._graph = checked = as_graph(graph)
        given = [] if tree is None else edge_ids(checked, tree, "tree")
        forest = set(greedy_forest(checked, [*given, *range(checked.m)]))
        if closing := [edge for edge in given if edge not in forest]:
            raise InputError(f"tree: edge {closing[0]} closes a cycle")
        if tree is not None and len(given) < len(forest):
            u, v = checked.edges[min(forest.difference(given))]
            raise InputError(f"tree: it does not join {u!r} to {v!r}")
        self.tree = tuple(sorted(forest))
        self.cotree = tuple(edge for edge in range(checked.m) if edge not in forest)
        # For each vertex but the roots, parents first: (parent, edge, direction toward it).
        self._up: dict[int, tuple[int, int, int]] = {}
        self._depth = [-1] * checked.n
        around = incidences(checked)
        for root in range(checked.n):
            if self._depth[root] >= 0:
                continue
            self._depth[root] = 0
            queue = [root]
            for u in queue:
                for v, edge in around[u]:
                    if edge in forest and self._depth[v] < 0:
                        self._depth[v] = self._depth[u] + 1
                        self._up[v] = u, edge, 1 if checked.ends[edge][0] == v else -1
                        queue.append(v)

    def __repr__(self) -> str:
        return f"<Basis of genus {self.genus}>"

    @property
    def genus(self) -> int:
        """The number of cycles in the basis, which is the number of cotree edges."""
        return len(self.cotree)

    @property
    def cycles(self) -> list[list[Step]]:
        """For each cotree edge, the closed walk along it and back through the tree.

        A step is `(edge id, 1)` along an edge, or `(edge id, -1)` against it.
        """
        return [self._cycle(edge) for edge in self.cotree]

    @property
    def canonical_element(self) -> Chain:
        """The twist with 1 on each cotree edge whose cycle has odd length, and 0 on the others.

        Modulo 2, adding it to any twist negates all the eigenvalues.
        """
        ends, depth = self._graph.ends, self._depth
        return {edge: (depth[ends[edge][0]] + depth[ends[edge][1]] + 1) % 2 for edge in self.cotree}

    def restrict(self, circulation: ChainLike, *, modulus: int | None = None) -> Chain:
        """Give a circulation's coordinates in this basis.

        Args:
            circulation: A chain whose flows balance at every vertex.
            modulus: Work modulo this. By default the coefficients are integers.

        Returns:
            Its coefficient on each cotree edge.

        Raises:
            InputError: The chain is no circulation.

        Examples:
            >>> et.homology.Basis([(0, 1), (1, 2), (0, 2)]).restrict([1, 1, -1])
            {2: -1}
        """
        chain = as_chain(self._graph, circulation, "circulation", modulus)
        if not is_circulation(self._graph, chain, modulus=modulus):
            raise InputError("circulation: the flows into and out of some vertex differ")
        return {edge: chain.get(edge, 0) for edge in self.cotree}

    def extend(self, coordinates: ChainLike, *, modulus: int | None = None) -> Chain:
        """Give the circulation that has these coordinates. This undoes `restrict`.

        Args:
            coordinates: Coefficients on the cotree. An edge that is left out has 0.
            modulus: Work modulo this. By default the coefficients are integers.

        Returns:
            The circulation, with a coefficient for every edge.

        Raises:
            InputError: An edge of the tree has a coefficient other than 0.

        Examples:
            >>> et.homology.Basis([(0, 1), (1, 2), (0, 2)]).extend({2: -1})
            {0: 1, 1: 1, 2: -1}
        """
        given = as_chain(self._graph, coordinates, "coordinates", modulus)
        if stray := [edge for edge in self.tree if given.get(edge)]:
            raise InputError(f"coordinates: edge {stray[0]} is in the tree, not the cotree")
        chain = dict.fromkeys(range(self._graph.m), 0) | given
        net = inflows(self._graph, given)
        for v, (parent, edge, direction) in reversed(self._up.items()):
            chain[edge] = direction * net[v]
            net[parent] += net[v]
        return reduced(chain, modulus)

    def _cycle(self, edge: int) -> list[Step]:
        tail, head = self._graph.ends[edge]
        ascent, descent = [(edge, 1)], []
        while head != tail:
            if self._depth[head] >= self._depth[tail]:
                head, step, direction = self._up[head]
                ascent.append((step, direction))
            else:
                tail, step, direction = self._up[tail]
                descent.append((step, -direction))
        return ascent + descent[::-1]
