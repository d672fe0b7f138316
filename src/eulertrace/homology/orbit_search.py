"""One canonical twist for each orbit of switching classes, without a visit to the other twists.

Vertices are put in an order in which each, as far as possible, has an earlier neighbour. A twist
is spelled as a word, with a *slot* per edge: vertex by vertex, the values on the edges back to
earlier vertices, sorted within each *bundle* of interchangeable parallel edges. The canonical
twist is the least word over all automorphisms and switches, and over negation if that is allowed.

If some symmetry lowers a prefix of a word, it lowers every word that starts so. Hence words can be
grown slot by slot and most are dropped early (Read's orderly generation). The test also counts a
word's stabilizer, which gives the size of its orbit. The sizes must add up to t^g.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from eulertrace._native.twist_orbits import Layout
from eulertrace.arithmetic.integers import exact_quotient
from eulertrace.errors import BudgetError, VerificationError
from eulertrace.graph import Ends, Graph, Step, incidences
from eulertrace.homology.twist_space import Twists
from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.runner import Runner
from eulertrace.symmetry.cosets import Permutation, coset_maps
from eulertrace.symmetry.groups import Group

_ORBITS_PER_PREFIX = 64
_MAX_PREFIXES = 1 << 17
_MAX_VERTICES = 10_000  # the kernel recurses once per vertex


@dataclass(frozen=True)
class Orbits:
    """A twist per row. Its orbit holds ``sizes[kinds[row]]`` switching classes."""

    twists: Twists
    kinds: NDArray[np.int32]
    sizes: list[int]

    def covered(self) -> int:
        tally = np.bincount(self.kinds, minlength=len(self.sizes)).tolist()
        return sum(size * times for size, times in zip(self.sizes, tally, strict=True))


@dataclass(frozen=True)
class Words:
    """The plain data of the search. ``slots`` has each slot's edge, as a step to the later end."""

    n: int
    modulus: int
    antisymmetric: bool
    slots: tuple[Step, ...]
    bundles: tuple[tuple[int, int, int], ...]
    views: tuple[tuple[int, int, int, int], ...]
    cosets: tuple[tuple[Permutation, ...], ...]
    order: int

    def oriented_ends(self, graph: Graph) -> tuple[Ends, ...]:
        """The graph with an edge per slot, on which a word is a twist as it stands."""
        return tuple(
            graph.ends[edge] if way > 0 else graph.ends[edge][::-1] for edge, way in self.slots
        )

    def extend(self, prefixes: Twists, slots: int, limit: int, halt: bytearray) -> Orbits:
        """The words of this many slots that start so. Sizes are known only for whole words."""
        layout = Layout(
            self.n, self.modulus, self.antisymmetric, self.bundles, self.views, self.cosets
        )
        twists, kinds, stabilizers = layout.extend(prefixes, slots, limit, halt)
        rows = np.frombuffer(twists, np.int32).reshape(-1, slots)
        check_room(len(rows), limit)
        sizes = [exact_quotient(self.order, math.prod(factors)) for factors in stabilizers]
        return Orbits(rows, np.frombuffer(kinds, np.int32), sizes)

    def prefixes(self, orbits: float, limit: int, runner: Runner) -> Twists:
        """Enough starts of words to share the search out, each at least a slot short."""
        wanted = min(_MAX_PREFIXES, orbits / _ORBITS_PER_PREFIX)

        def grow() -> Twists:
            rows: Twists = np.zeros((1, 0), np.int32)
            while len(rows) < wanted and rows.shape[1] + 1 < len(self.slots):
                rows = self.extend(rows, rows.shape[1] + 1, limit, runner.halt).twists
            return rows

        return runner.call(grow, 0.01)


def check_room(found: int, limit: int) -> None:
    if found > limit:
        raise BudgetError(
            f"the twists have more than {limit} orbits, which is more than predicted and past the"
            " limits. Raise --max-time or --max-memory."
        )


def check_cover(covered: int, graph: Graph, modulus: int) -> None:
    if covered != modulus**graph.genus:
        raise VerificationError("the sizes of the orbits do not add up; no count is given")


def room(budget: Budget, threads: int, seconds: float, memory: float) -> int:
    """How many orbits the budget allows, at this cost for each."""
    return int(min(budget.seconds * threads / seconds, budget.memory / memory, 2**62))


def orbit_count(group: Group, modulus: int, antisymmetric: bool) -> float:
    """A prediction. Orbits of less than full size add to the quotient."""
    return math.exp(min(460, group.log_orbits(modulus))) * (0.75 if antisymmetric else 1.5)


def search_cost(group: Group, orbits: float) -> Cost:
    n, m = group.graph.n, group.graph.m
    if n > _MAX_VERTICES:
        return Cost(1e300)
    cosets = min(group.vertex_order, n * min(n, 1 + group.vertex_order.bit_length()))
    setup = 0.01 + 3e-7 * n * (cosets + n)
    each = 7e-7 * m * min(group.vertex_order, 10**8) ** 0.25  # a fit to measurements
    return Cost(setup + orbits * each, 50 * n * (cosets + n), setup)


def _vertex_order(graph: Graph) -> list[int]:
    """Next is always the vertex with the most edges back, so that words differ early."""
    around = incidences(graph)
    links = {v: 0 for v in range(graph.n) if around[v]}
    order = []
    while links:
        order.append(max(links, key=links.__getitem__))
        del links[order[-1]]
        for v, _ in around[order[-1]]:
            if v in links:
                links[v] += 1
    return order


def spell(group: Group, modulus: int, antisymmetric: bool) -> Words:
    """The search for a graph with at least one edge."""
    place = {v: number for number, v in enumerate(_vertex_order(group.graph))}
    pairs = {(place[a], place[b]): runs for (a, b), runs in group.bundles.items()}
    backward = sorted((b, a) for a, b in pairs if a <= b)
    runs = [(a, b, run) for b, a in backward for run in pairs[a, b]]
    starts = accumulate((len(run) for _, _, run in runs), initial=0)
    start_of = {run[0][0]: start for (_, _, run), start in zip(runs, starts, strict=False)}
    return Words(
        n=len(place),
        modulus=modulus,
        antisymmetric=antisymmetric,
        slots=tuple(step for _, _, run in runs for step in run),
        bundles=tuple((a, b, len(run)) for a, b, run in runs),
        views=tuple(
            (a, b, rank, start_of[run[0][0]])
            for a, b in sorted(pairs)
            for rank, run in enumerate(pairs[a, b])
        ),
        cosets=coset_maps(group, place),
        order=group.order * (2 if antisymmetric else 1),
    )
