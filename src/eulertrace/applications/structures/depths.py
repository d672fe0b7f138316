"""How well copy numbers and a unit, which is the depth of one copy, explain the depths.

A segment of depth x units that is given c copies costs

    weight * (|x - c| / (0.1 sqrt(max(1, x))) + surprise(x)).

The first part takes the depth of c copies to scatter by about a tenth of sqrt(c) units. The second
favours a unit near the depths themselves. Without it a huge unit, with nearly all copies 0, would
fit anything. The weight grows with the length. Stray segments may be many, so a shallow segment has
less of a vote on the unit: the part of its cost that no choice of c avoids is scaled down.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

from eulertrace.applications.structures.assembly import Assembly
from eulertrace.applications.structures.balance import Copies, Wish

_SCATTER = 0.1
# Longer segments have surer depths, until uneven coverage matters more than chance.
_SURE_LENGTH = 10_000
_LEAST_WEIGHT, _LEAST_VOTE = 0.35, 0.1
_FULL_VOTE = 1 / 3  # of the typical depth
_SLOPE_WITHOUT_DEPTH = 0.05
_MOST_FITTED = 100_000
_UNIT_STEP, _NEARBY, _FARTHEST_MOVE, _MOST_STARTS = 1.02, 1.15, 2.2, 8


class DepthModel:
    def __init__(self, assembly: Assembly, fixed: Mapping[int, int]) -> None:
        segments = assembly.segments
        self._fixed = fixed
        self._bounds = [(fixed.get(s, 0), fixed.get(s, _MOST_FITTED)) for s in range(len(segments))]
        known = {s: each.depth for s, each in enumerate(segments) if fixed.get(s) != 0}
        self.depths = {s: d for s, d in known.items() if d is not None and any(known.values())}
        lengths = {s: segments[s].length or _SURE_LENGTH for s in self.depths}
        typical = _median([(d, math.sqrt(d) * lengths[s]) for s, d in self.depths.items()])
        longest = min(_SURE_LENGTH, max(lengths.values(), default=1))
        self._weights = {s: _share((n / longest) ** 0.5, _LEAST_WEIGHT) for s, n in lengths.items()}
        full = _FULL_VOTE * typical
        self._votes = {s: _share(depth / full, _LEAST_VOTE) for s, depth in self.depths.items()}
        self._units = self._likely_units()

    def _likely_units(self) -> list[float]:
        """Each gives some segment exactly one, two or three copies, or those stated for it."""
        least = max(self.depths.values(), default=0.0) / _MOST_FITTED
        exact = {d / n for s, d in self.depths.items() for n in (1, 2, 3, self._fixed.get(s, 1))}
        units: list[float] = []
        for unit in sorted(exact):
            if unit > (units[-1] * _UNIT_STEP if units else least):
                units.append(unit)
        return units or [1.0]

    def wishes(self, unit: float) -> list[Wish]:
        found = [Wish(1.0, _SLOPE_WITHOUT_DEPTH, *bounds) for bounds in self._bounds]
        for s, depth in self.depths.items():
            slope = self._weights[s] / (_SCATTER * math.sqrt(max(1.0, depth / unit)))
            found[s] = Wish(depth / unit, slope, *self._bounds[s])
        return found

    def _cost(self, unit: float, copies: Copies | None = None) -> float:
        """Without ``copies``, of the nearest whole numbers, which no balanced ones can beat."""
        total = 0.0
        for s, depth in self.depths.items():
            x = depth / unit
            scatter = _SCATTER * math.sqrt(x) if x > 1 else _SCATTER
            least = abs(x - round(x)) / scatter
            miss = abs(x - (copies[s] if copies else self._fixed.get(s, round(x)))) / scatter
            total += self._weights[s] * (miss - least + self._votes[s] * (least + _surprise(x)))
        return total

    def starts(self) -> list[tuple[float, float]]:
        """The units that promise more than any near them, each after its least cost."""
        found: list[tuple[float, float]] = []
        floors = sorted((self._cost(unit), unit) for unit in self._units)
        for at, (floor, unit) in enumerate(floors):
            if not any(1 / _NEARBY < unit / better < _NEARBY for _, better in floors[:at]):
                found.append((floor, unit))
        return found[:_MOST_STARTS]

    def best_unit(self, copies: Copies, near: float) -> tuple[float, float]:
        units = (u for u in self._units if 1 / _FARTHEST_MOVE < u / near < _FARTHEST_MOVE)
        return min((self._cost(unit, copies), unit) for unit in units)


def _share(ratio: float, least: float) -> float:
    return max(least, min(1.0, ratio))


def _surprise(x: float) -> float:
    """It rises steeply to 3, against doubling a whole genome, and then gently, for long arrays."""
    log = math.log(max(x, 0.01))
    return -log if x < 1 else min(2 * log, 1.65 + log / 2)


def _median(weighted: list[tuple[float, float]]) -> float:
    rest = sum(weight for _, weight in weighted) / 2
    for value, weight in sorted(weighted):
        if value and (rest := rest - weight) <= 0:
            return value
    return 1.0
