"""The balanced copy numbers that lie nearest to given ones: an integer program, for HiGHS.

Copies are balanced if each link can be used a whole number of times, such that every end of a
segment takes as many links as the segment has copies. SciPy takes a second to load, so the answer
is sought without it first.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from eulertrace.applications.structures.assembly import Assembly
from eulertrace.applications.structures.junctions import junctions, link_pairs, sides
from eulertrace.applications.structures.program import Program
from eulertrace.applications.structures.tangle import pruned

Copies = tuple[int, ...]


class Wish(NamedTuple):
    """One segment's copies cost ``slope`` times their distance from ``ideal``."""

    ideal: float
    slope: float
    low: int
    high: int

    @property
    def nearest(self) -> int:
        return min(max(round(self.ideal), self.low), self.high)

    def cost(self, copies: int) -> float:
        return self.slope * abs(copies - self.ideal)


class Balance:
    def __init__(self, assembly: Assembly, deadline: float) -> None:
        self._assembly, self._deadline = assembly, deadline

    def nearest(self, wishes: Sequence[Wish]) -> Copies | None:
        """Not all 0. None if the bounds allow no such copies."""
        rounded = tuple(wish.nearest for wish in wishes)
        if any(rounded) and self._plainly_holds(rounded):
            return rounded
        return self._solve(wishes, None)

    def rival(self, wishes: Sequence[Wish], best: Copies, margin: float) -> Copies | None:
        """The next nearest after ``best``, if it costs less than ``margin`` more."""
        ceiling = margin + sum(map(Wish.cost, wishes, best))
        slack = ceiling - sum(wish.cost(wish.nearest) for wish in wishes)
        narrowed = []
        for wish in wishes:
            reach = (wish.cost(wish.nearest) + slack) / wish.slope if wish.slope else wish.high
            low, high = math.ceil(wish.ideal - reach), math.floor(wish.ideal + reach)
            narrowed.append(wish._replace(low=max(wish.low, low), high=min(wish.high, high)))
        if not self._may_change({s for s, wish in enumerate(narrowed) if wish.low < wish.high}):
            return None
        other = self._solve(narrowed, best)
        return other if other and sum(map(Wish.cost, wishes, other)) < ceiling else None

    def _plainly_holds(self, copies: Copies) -> bool:
        """Without shortages, only a junction of several ports and no two sides can fail."""
        tangle, shortages = pruned(self._assembly.tangle(copies))
        side = sides(len(tangle.links), link_pairs(tangle.links))
        return not shortages and all(side[each[0]] is not None for each in tangle.incomplete)

    def _may_change(self, segments: set[int]) -> bool:
        """At a junction with two sides, one end cannot change its copies alone."""
        links = self._assembly.neighbours
        side = sides(len(links), link_pairs(links))
        loose = [
            {end for end in ends if end >> 1 in segments}
            for ends in junctions(links)
            if side[ends[0]] is not None
        ]
        junction_of = {end: ends for ends in loose for end in ends}
        for ends in loose:
            if len(ends) == 1:
                segments.discard((end := ends.pop()) >> 1)
                loose.append(far := junction_of.get(end ^ 1, set()))
                far.discard(end ^ 1)
        return bool(segments)

    def _solve(self, wishes: Sequence[Wish], other_than: Copies | None) -> Copies | None:
        program = Program()
        copies = [program.variable(wish.low, wish.high) for wish in wishes]
        program.require(dict.fromkeys(copies, 1), 1)
        taken: list[dict[int, float]] = [{own: -1} for own in copies for _ in range(2)]
        for x, y in link_pairs(self._assembly.neighbours):
            uses = program.variable(0, math.inf)
            taken[x][uses] = taken[y][uses] = 2 if x == y else 1
        for row in taken:
            program.require(row, 0, 0)
        for own, (ideal, slope, *_) in zip(copies, wishes, strict=True):
            distance = program.variable(0, math.inf, slope, whole=False)
            # The third line joins the two nearest whole numbers, which spares HiGHS branches.
            below, part = divmod(ideal, 1)
            for tilt, through in ((1, -ideal), (-1, ideal), (t := 1 - 2 * part, part - t * below)):
                program.require({distance: 1, own: -tilt}, through)
        if other_than:
            moves: list[int] = []
            for own, wish, old in zip(copies, wishes, other_than, strict=True):
                moves += (up := program.variable(0, 1)), (down := program.variable(0, 1))
                program.require({own: 1, up: wish.low - old - 1}, wish.low)
                program.require({own: -1, down: old - 1 - wish.high}, -wish.high)
            program.require(dict.fromkeys(moves, 1), 1)
        values = program.solve(self._deadline)
        return None if values is None else tuple(round(values[own]) for own in copies)
