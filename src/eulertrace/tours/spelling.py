"""The one way in which each tour is written, so that lists and samples agree.

A walk is a sequence of darts: 2 * edge for an edge as written, and 2 * edge + 1 for its reverse.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from eulertrace.counting.question import Question
from eulertrace.tours.results import Tour

Walk = Sequence[int]


def reverse(walk: Walk) -> list[int]:
    return [dart ^ 1 for dart in reversed(walk)]


def rotate(walk: Walk, start: int) -> list[int]:
    return [*walk[start:], *walk[:start]]


class Spelling:
    """For a question with no obstacle. ``tails[dart]`` is a dart's first vertex."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.graph = question.graph
        self.tails = [v for ends in self.graph.ends for v in ends]
        self.open_ends = question.open_ends() if question.trails else []

    @cached_property
    def bundles(self) -> dict[int, list[int]]:
        """The edges that are not told apart, keyed by the first of them."""
        if not self.question.by_vertices:
            return {edge: [edge] for edge in range(self.graph.m)}
        alike: dict[tuple[int, int], list[int]] = {}
        for edge, (u, v) in enumerate(self.graph.ends):
            alike.setdefault((u, v) if self.graph.directed or u < v else (v, u), []).append(edge)
        return {edges[0]: edges for edges in alike.values()}

    @cached_property
    def _bundle_of(self) -> dict[int, int]:
        return {edge: first for first, edges in self.bundles.items() for edge in edges}

    def _dart(self, edge: int, tail: int) -> int:
        return 2 * edge + (self.tails[2 * edge] != tail)

    def forget_ids(self, walk: Walk) -> tuple[int, ...]:
        """The walk with each edge replaced by the first of its bundle, and loops run forward."""
        return tuple(self._dart(self._bundle_of[dart >> 1], self.tails[dart]) for dart in walk)

    def variants(self, walk: Walk) -> set[tuple[int, ...]]:
        """Under by_vertices, the spellings of one tour: a cycle's start with the first bundle."""
        words = [self.forget_ids(walk)]
        if self.question.up_to_reversal and not self.open_ends:
            words.append(self.forget_ids(reverse(walk)))
        if self.question.trails:
            return set(words)
        return {word[i:] + word[:i] for word in words for i, dart in enumerate(word) if dart < 2}

    @cached_property
    def fewest_variants(self) -> int:
        """A lower bound on ``variants``: a period divides every multiplicity."""
        if self.question.trails:
            return 1
        return len(self.bundles[0]) // math.gcd(*map(len, self.bundles.values()))

    @staticmethod
    def chosen(variants: set[tuple[int, ...]]) -> tuple[int, ...]:
        """The least by hash: the least in order would leave long barren stretches in a listing."""
        return min(variants, key=lambda word: (hash(word), word))

    def starts(self, cycle: Walk) -> list[int]:
        """Where a cycle may be cut open to give a closed trail."""
        base = self.question.base
        return [i for i, dart in enumerate(cycle) if base in (None, self.tails[dart])]

    def tour(self, walk: Walk) -> Tour:
        """Under by_vertices, parallel edges are used in the order of their ids."""
        labels = self.graph.vertices
        if not walk:
            base = self.question.base
            return Tour(() if base is None else (labels[base],), (), ())
        if self.question.by_vertices:
            unused: dict[int, Iterator[int]] = {b: iter(e) for b, e in self.bundles.items()}
            walk = [self._dart(next(unused[dart >> 1]), self.tails[dart]) for dart in walk]
        tails = self.tails
        vertices = (*(labels[tails[dart]] for dart in walk), labels[tails[walk[-1] ^ 1]])
        return Tour(vertices, tuple(d >> 1 for d in walk), tuple(not d & 1 for d in walk))
