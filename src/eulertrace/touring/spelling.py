"""The one way in which each tour is written, so that lists and samples agree.

A walk is a sequence of darts: 2 * edge for an edge as written, and 2 * edge + 1 for its reverse.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from eulertrace.counting.question import Question
from eulertrace.touring.results import Tour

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

    def _directions(self, walk: Walk) -> list[tuple[int, ...]]:
        reversible = self.question.up_to_reversal and not self.open_ends
        return [self.forget_ids(each) for each in ([walk, reverse(walk)] if reversible else [walk])]

    def chosen(self, walk: Walk) -> tuple[int, ...]:
        """Under by_vertices, this tour's one spelling. A cycle's starts with the first bundle.

        It is the least by hash: the least in order would leave long barren stretches in a listing.
        """
        words: Iterable[tuple[int, ...]] = self._directions(walk)
        if not self.question.trails:
            words = (w[i:] + w[:i] for w in words for i, dart in enumerate(w) if dart < 2)
        return min(words, key=lambda word: (hash(word), word))

    def symmetries(self, walk: Walk) -> int:
        """Under by_vertices, how many rotations and reversals leave the tour as it is."""
        word, *backward = self._directions(walk)
        if self.question.trails:
            return 1 + (backward == [word])
        text, *mirrored = ("".join(f"({dart})" for dart in each) for each in (word, *backward))
        rotations = len(text) // (text + text).index(text, 1)
        return rotations * (1 + any(each in text + text for each in mirrored))

    @cached_property
    def most_symmetries(self) -> int:
        """The order of a rotation divides every multiplicity."""
        rotations = 1 if self.question.trails else math.gcd(*map(len, self.bundles.values()))
        return rotations * (1 + bool(self.question.up_to_reversal))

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
