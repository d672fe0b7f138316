"""The odd forms: three ways to set up the mean over roots of unity, and what each costs.

Here h is half a degree, and a family is a set of interchangeable classes of twins. A mean over the
roots of unity of order q tells out-degrees apart only modulo q. Each form makes that enough:

rotating: every vertex has the same odd order, above every h. The summand is averaged over the
    roots in one family, and then a common rotation of all values leaves it unchanged.
less an edge: order h suffices. Out-degree 0 has no arborescence, and out-degree 2h at any vertex
    would leave none to a root of least degree. So one edge is made to leave the root and is taken
    out, and the result is doubled for the other direction.
less a zero: as before, but the orientations with no edge out of the root are subtracted, as the
    mean at w_r = 0. It doubles the work, and breaks fewer twins.

A sum w_u + w_v must not vanish. Within a family an odd order sees to that. Between families the
rooted forms scale each one's values by its own constant, which leaves the mean unchanged.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from eulertrace._native.odd_terms import MOST_TABULATED_PAIRS
from eulertrace.arithmetic import simd
from eulertrace.engines.dense.twins import (
    Neighbours,
    Twins,
    interchangeable,
    less_an_edge,
    log_multisets,
    neighbours_of,
    quotient,
    twin_classes,
)
from eulertrace.graph import Graph, degrees
from eulertrace.runtime.budget import Cost

ROTATING, LESS_AN_EDGE, LESS_A_ZERO = "rotating", "less an edge", "less a zero"

_WIDEST_VECTOR = 8
_MOST_SPREAD = 3
_LOG_HOPELESS = 230.0  # 10^100 terms
_FEW_FAMILIES = 64  # with more, only vertices of degree 2 can keep the sum within reach


class Family(NamedTuple):
    """``classes`` interchangeable classes of ``members`` twins, with ``inner`` edges between twins.

    Each vertex runs over the roots of unity of ``order``, and brings a factor w^-drop.
    """

    members: int
    classes: int
    order: int
    inner: int
    drop: int

    @property
    def vertices(self) -> int:
        return self.members * self.classes

    @property
    def tallies(self) -> int:
        """The multisets of values that one class can take."""
        return math.comb(self.members + self.order - 1, self.members)

    @property
    def assignments(self) -> int:
        return math.comb(self.tallies + self.classes - 1, self.classes)

    @property
    def log_assignments(self) -> float:
        """The logarithm of ``assignments``, found without the large numbers."""
        tallies = log_multisets(math.log(self.order), self.members)
        return log_multisets(tallies, self.classes)


@dataclass(frozen=True)
class Form:
    """``links`` holds (family, family no later, edges), where a family may link its own classes.

    Lanes that the primes leave idle take over part of the enumeration: the mirror image of each
    assignment (w to 1/w) if ``reflect``, and every value of the single vertices in ``spread``.
    """

    kind: str
    families: tuple[Family, ...]
    links: tuple[tuple[int, int, int], ...]
    root: int | None = None
    reflect: bool = False
    spread: tuple[int, ...] = ()

    @property
    def common_order(self) -> int:
        return math.lcm(*(family.order for family in self.families))

    @cached_property
    def enumerated(self) -> tuple[Family, ...]:
        """The families as the kernel sees them."""
        return tuple(
            family._replace(order=1) if i in self.spread else family
            for i, family in enumerate(self.families)
        )

    @property
    def symmetries(self) -> int:
        return (self.families[0].order if self.kind == ROTATING else 1) * (1 + self.reflect)

    @cached_property
    def terms(self) -> float:
        raw = math.exp(min(500.0, sum(family.log_assignments for family in self.enumerated)))
        # Assignments that are their own mirror image are not halved.
        mirrored = math.exp(-self.families[0].log_assignments / 2) if self.reflect else 0.0
        return max(1.0, raw * (1 + mirrored) / self.symmetries)

    def _batches(self, primes: int) -> int:
        lanes = primes * (1 + self.reflect) * (2 if self.kind == LESS_A_ZERO else 1)
        lanes *= math.prod(self.families[i].order for i in self.spread)
        return math.ceil(lanes / _WIDEST_VECTOR)

    @cached_property
    def _groups(self) -> float:
        """The mean size of a term's matrix."""
        return sum(f.vertices * f.order / (f.order + f.members - 1) for f in self.enumerated)

    @cached_property
    def _table(self) -> tuple[float, float]:
        """The seconds and bytes that one batch's tables take."""
        families = self.enumerated
        pairs = [(families[i], families[j]) for i, j, _ in self.links]
        pairs += [(family, family) for family in families if family.inner]
        inverses = sum(a.order * b.order for a, b in pairs)
        bonds = sum(
            a.order * b.order * min(a.members * b.members, MOST_TABULATED_PAIRS) for a, b in pairs
        )
        sites = sum(family.order * family.members for family in families)
        return 1e-6 * (inverses + sites) + 1e-7 * bonds, 256.0 * (bonds + 2 * sites)

    def seconds(self, primes: int) -> float:
        """On one core with AVX-512."""
        size = self._groups
        per_batch = 1.5e-7 + 4e-8 * size + 6e-9 * size**2 + 9e-10 * size**3
        per_term = 2e-8 * self.symmetries + 1.5e-8 * size + self._batches(primes) * per_batch
        return 5e-4 + self._batches(primes) * (self._table[0] + 1e-4) + self.terms * per_term

    def cost(self, primes: int) -> Cost:
        seconds = self.seconds(primes) * simd.slowdown()
        largest = sum(f.classes * min(f.members, f.order) for f in self.enumerated)
        memory = self._batches(primes) * self._table[1] + 256.0 * largest**2
        return Cost(seconds, memory, serial=max(seconds / self.terms, min(seconds, 0.005)))


def candidates(graph: Graph) -> Iterator[Form]:
    """The forms worth weighing for a connected, loopless, Eulerian graph: none if hopeless."""
    halves = [degree // 2 for degree in degrees(graph)]
    neighbours = neighbours_of(graph.n, graph.ends)
    classes = twin_classes(neighbours, halves)
    if _log_fewest_terms(classes, halves) > _LOG_HOPELESS:
        return
    less_one, root = less_an_edge(neighbours, halves)
    rooted = [_form(LESS_AN_EDGE, less_one, halves, root)]
    if len(rooted[0].families) > _FEW_FAMILIES:
        yield rooted[0]
        return
    yield replace(_form(ROTATING, neighbours, halves, None), reflect=True)
    for form in (*rooted, _form(LESS_A_ZERO, neighbours, halves, root)):
        singles = [i for i, f in enumerate(form.families) if f.vertices == 1 and f.order > 1]
        for count in range(min(len(singles), _MOST_SPREAD) + 1):
            yield replace(form, spread=tuple(singles[::-1][:count]))
        if form.families[0].order > 2:
            yield replace(form, reflect=True)


def _log_fewest_terms(classes: list[Twins], halves: list[int]) -> float:
    """Roughly, if all twin classes of one shape could be interchanged."""
    shapes = Counter((len(twins.vertices), halves[twins.vertices[0]]) for twins in classes)
    return sum(
        log_multisets(log_multisets(math.log(half), members), count)
        if members > 1
        else count * math.log(half)
        for (members, half), count in shapes.items()
    )


def _form(kind: str, neighbours: Neighbours, halves: list[int], root: int | None) -> Form:
    colours = [0 if v == root else half for v, half in enumerate(halves)]
    classes, between, groups = interchangeable(neighbours, colours)
    rotating_order = max(halves) + 1 | 1

    families = []
    for group in groups:
        twins, inner = classes[group.vertices[0]]
        members, half = len(twins), colours[twins[0]]
        order = rotating_order if kind == ROTATING else half | 1 if inner or group.edges else half
        families.append(Family(members, len(group.vertices), order or 1, inner, max(0, half - 1)))
    # The first family's values pick one assignment from each orbit, so it should have the most.
    ranked = sorted(range(len(groups)), key=lambda i: -round(families[i].log_assignments, 6))
    groups = [groups[i] for i in ranked]
    links = [(i, i, group.edges) for i, group in enumerate(groups) if group.edges]
    for i, around in enumerate(quotient(between, groups)):
        links += [(i, j, edges) for j, edges in around.items() if j < i]
    holders = (i for i, group in enumerate(groups) if classes[group.vertices[0]].vertices == [root])
    return Form(kind, tuple(families[i] for i in ranked), tuple(links), next(holders, None))
