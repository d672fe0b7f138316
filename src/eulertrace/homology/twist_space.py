"""The twists on a set F of edges, up to switching, and the classes that they tell apart."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from eulertrace.graph import Graph
from eulertrace.homology.basis import Basis, greedy_forest
from eulertrace.homology.chains import Chain

Twists = NDArray[np.int32]


def power_as_float(base: int, exponent: int) -> float:
    """For the cost models. It stops at 1e200, which leaves room for more factors."""
    return float(base**exponent) if exponent * np.log10(base) < 200 else 1e200


def digits(indices: NDArray[np.integer], radices: Sequence[int]) -> Twists:
    """A row per index, least significant digit first."""
    rest = indices.astype(np.int64)
    columns = np.empty((len(radices), len(rest)), np.int32)
    for column, radix in zip(columns, radices, strict=True):
        quotient = rest // radix
        column[:] = rest - quotient * radix
        rest = quotient
    return np.ascontiguousarray(columns.T)


class Space:
    """``edges`` are the edges of F off a tree that avoids F as far as it can.

    Switching brings any twist on F to zero on that tree. Dually, a circulation's coefficients
    on the rest of F follow from those on ``edges``.
    """

    def __init__(self, graph: Graph, named: Collection[int], modulus: int) -> None:
        self.graph, self.named, self.modulus = graph, frozenset(named), modulus
        order = sorted(range(graph.m), key=self.named.__contains__)
        self.basis = Basis(graph, tree=greedy_forest(graph, order))
        self.edges = tuple(edge for edge in self.basis.cotree if edge in self.named)
        self.size = power_as_float(modulus, len(self.edges))
        odd = {edge for edge, c in self.basis.canonical_element.items() if c}
        # Adding t/2 to every edge negates the matrices. These coordinates change, if that is a
        # twist of the space at all.
        self.negation: list[int] = []
        if modulus % 2 == 0 and odd <= self.named:
            self.negation = [place for place, edge in enumerate(self.edges) if edge in odd]

    def coordinates(self, chain: Chain) -> tuple[int, ...] | None:
        """Of a class on F, or None if no circulation restricts to it."""
        free = {edge: chain.get(edge, 0) for edge in self.edges}
        if len(self.named) > len(free):
            whole = self.basis.extend(free, modulus=self.modulus)
            if any(whole[edge] != chain.get(edge, 0) for edge in self.named):
                return None
        return tuple(free.values())

    def radices(self, halved: bool) -> tuple[int, ...]:
        """The range of each coordinate. If ``halved``, over one twist of each negated pair."""
        pivot = self.negation[-1] if halved else None
        return tuple(self.modulus // (2 if i == pivot else 1) for i in range(len(self.edges)))

    def cycle_matrix(self) -> NDArray[np.int64]:
        """An edge per row: a twist times this matrix is its coordinates."""
        matrix = np.zeros((self.graph.m, len(self.edges)), np.int64)
        for place, edge in enumerate(self.edges):
            for step, direction in self.basis._cycle(edge):
                matrix[step, place] = direction
        return matrix

    def closure(self) -> list[bool]:
        """For each edge, whether a twist of it alone lies in the space."""
        inside = [True] * self.graph.m
        for edge in set(self.basis.cotree) - self.named:
            for step, _ in self.basis._cycle(edge):
                inside[step] = False
        return inside
