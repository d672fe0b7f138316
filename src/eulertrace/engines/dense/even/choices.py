"""The even forms that are worth weighing for a graph, and roughly how many terms each has."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eulertrace._native.even_terms import MOST_CELLS, MOST_PLACES
from eulertrace.engines.dense.even.forms import Cell, Form, Rule
from eulertrace.engines.dense.even.skeleton import Cosets, Skeleton, order_of
from eulertrace.engines.dense.twins import log_multisets


class Choice(NamedTuple):
    """A form that is not built yet. Without ``roots``, it is for a graph less an edge."""

    skeleton: Skeleton
    order: int
    roots: Sequence[int]
    cosets: Cosets

    def _rule(self, cell: int) -> Rule:
        return Rule.of(self.skeleton.halves[cell], self.order, cell in self.roots)

    def form(self) -> Form:
        skeleton = self.skeleton
        rules = list(dict.fromkeys(map(self._rule, range(len(skeleton.members)))))
        cells = tuple(
            Cell(skeleton.members[c], rules.index(self._rule(c)), c > family[0])
            for family in skeleton.families
            for c in family
        )
        group = order_of(self.cosets), self.cosets
        return Form(self.order, tuple(rules), cells, skeleton.edges, *group, self.log_terms())

    def log_terms(self) -> float:
        """Roughly, with the terms that are 0. Infinite if the kernel cannot hold the form."""
        total = -math.log(self.order * order_of(self.cosets))
        rings, members = 1, self.skeleton.members
        for family in self.skeleton.families:
            rule = self._rule(family[0])
            values, rings = rule.rings * self.order + rule.own_zero, max(rings, rule.rings)
            total += log_multisets(log_multisets(math.log(values), members[family[0]]), len(family))
        if self.roots and (rule := self._rule(self.roots[0])).zero:
            twins = members[self.roots[0]]
            total += math.log1p(len(self.roots) * twins / (rule.half + twins - 1))
        places = len(members) * (1 + rings * self.order // 2)
        return total if len(members) <= MOST_CELLS and places <= MOST_PLACES else math.inf


def candidates(skeleton: Skeleton, cosets: Cosets, *, rooted: bool) -> Iterator[Choice]:
    """Every order that nearly divides a half-degree, with the smallest orbit of roots of each."""
    halves = set(skeleton.halves)
    orders = range(2, min(max(halves) + 2, 2 * MOST_PLACES), 2)
    smallest: dict[int, list[int]] = {}
    for orbit in sorted(skeleton.orbits(cosets), key=lambda o: len(o) * skeleton.members[o[0]]):
        smallest.setdefault(skeleton.halves[orbit[0]], orbit)
    for order in orders:
        if any((half + 1) % order <= 2 for half in halves):
            for roots in smallest.values() if rooted else [[]]:
                yield Choice(skeleton, order, roots, cosets)
