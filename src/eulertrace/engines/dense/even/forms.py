"""The even forms: the values that each vertex takes, and the weight of each value in the sum.

The wanted monomial has the polynomial's full degree. So any e + 1 values of a variable, with the
weights of a divided difference, pick out its e-th power: this is the coefficient formula of the
Combinatorial Nullstellensatz. A vertex needs h values, and the root h + 1.

The values are rings, each the roots of unity of an even ``order`` times a constant, and 0 where one
more value is enough. Turning all rings together keeps a term. There are three forms:

even: the root's rings have more than h values.
even, less a zero: they have h values, and the root also takes 0.
even, less an edge: one edge is taken out, and made to leave the root, which then needs no more
    values than the others. The result is doubled for the other direction.

T does not depend on the root, so the first two average it over an orbit of vertices. Every
automorphism then keeps a term.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from eulertrace._native.even_terms import EvenSearch
from eulertrace.arithmetic.primes import root_of_unity
from eulertrace.engines.dense.even.skeleton import Cosets
from eulertrace.engines.dense.sums import scales

EVEN, LESS_A_ZERO, LESS_AN_EDGE = "even", "even, less a zero", "even, less an edge"


class Rule(NamedTuple):
    """The values of the vertices with one half-degree. At most one of the roots takes 0."""

    half: int
    rings: int
    zero: bool
    root: bool

    @staticmethod
    def of(half: int, order: int, root: bool) -> Rule:
        if not root and half % order == 1:
            return Rule(half, half // order, True, False)
        return Rule(half, -(-half // order), root and half % order == 0, root)

    @property
    def own_zero(self) -> bool:
        """Whether each vertex may take 0, whatever the others do."""
        return self.zero and not self.root


class Cell(NamedTuple):
    """A class of twins. If it ``follows``, it can be swapped whole with the cell before it."""

    members: int
    rule: int
    follows: bool


@dataclass(frozen=True)
class Form:
    """An axis is a value with its opposite. Axis 0 is 0, and the rings that all may use come last.

    ``cosets`` generate a group of ``symmetries`` maps. Only that group decides the terms.
    """

    order: int
    rules: tuple[Rule, ...]
    cells: tuple[Cell, ...]
    edges: tuple[tuple[int, ...], ...]
    symmetries: int
    cosets: Cosets = field(compare=False)
    log_terms: float = field(compare=False)

    @property
    def kind(self) -> str:
        zeros = [rule.zero for rule in self.rules if rule.root]
        return LESS_AN_EDGE if not zeros else LESS_A_ZERO if zeros[0] else EVEN

    @property
    def rings(self) -> int:
        return max(1, *(rule.rings for rule in self.rules))

    @property
    def axes(self) -> int:
        return 1 + self.rings * self.order // 2

    @property
    def root_cells(self) -> list[int]:
        return [c for c, cell in enumerate(self.cells) if self.rules[cell.rule].root]

    @property
    def roots(self) -> int:
        return sum(self.cells[c].members for c in self.root_cells)

    def search(self) -> EvenSearch:
        rules = [(rule.rings, rule.zero, (rule.half - 1) % 2, rule.root) for rule in self.rules]
        return EvenSearch(rules, self.cells, self.edges, self.order // 2, self.cosets)

    @property
    def swaps(self) -> int:
        """The order of the group that permutes twins, and cells within their families."""
        order, run = 1, 0
        for cell in self.cells:
            run = run + 1 if cell.follows else 1
            order *= run * math.factorial(cell.members)
        return order

    @property
    def axis_assignments(self) -> int:
        """The ways to put every vertex on an axis."""
        ways = 1
        for number, rule in enumerate(self.rules):
            vertices = sum(cell.members for cell in self.cells if cell.rule == number)
            axes = rule.rings * self.order // 2 + rule.own_zero
            ways *= axes ** (vertices - 1) * (axes + vertices * (rule.root and rule.zero))
        return ways

    def values(self, prime: int) -> list[int]:
        """One of the two values of each axis."""
        unity, constants = root_of_unity(self.order, prime), scales(prime, self.order)
        rings = [1, *(next(constants) for _ in range(self.rings - 1))][::-1]
        return [
            0,
            *(c * pow(unity, a, prime) % prime for c in rings for a in range(self.order // 2)),
        ]

    def weights(self, rule: Rule, values: Sequence[int], prime: int) -> list[int]:
        """The weight of each of ``values``. A root at w has the further factor 1 / w.

        If f has the N values of the rule's rings as its zeros, it is w^(N - h) / f'(w), and
        1 / f(0) for 0.
        """
        order = self.order
        own = values[len(values) - rule.rings * order // 2 :]
        ring_powers = [pow(w, order, prime) for w in own[:: order // 2]]

        def weight(w: int) -> int:
            power = pow(w, order, prime)
            slope = math.prod(power - other for other in ring_powers if other != power)
            if not w:
                return pow(slope, -1, prime)
            exponent = (rule.rings - 1) * order + 1 - rule.half
            return pow(w, exponent, prime) * pow(order * slope, -1, prime) % prime

        unused = [0] * (len(values) - 1 - len(own))
        return [weight(0) if rule.zero else 0, *unused, *map(weight, own)]
