"""The linear program of a route. HiGHS solves it in floating point, and is not trusted.

Whatever multipliers the rows are given, they prove a lower bound (Neumaier and Shcherbina, "Safe
Bounds in Linear and Mixed-Integer Linear Programming"). So those that HiGHS finds are made whole,
and their bound is worked out in Python's integers.

The columns, in blocks: whether a street's first pass is forwards, its extra passes forwards, its
extra passes back, and the pairs of extra passes at a junction.
"""

from __future__ import annotations

import time
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from eulertrace.applications.routes.problem import Exact, Floats, Integers, Problem, as_floats

_TYPICAL_COST = 1 << 12
"""What HiGHS sees for a typical street, so that its tolerances hide little."""
_DEAREST = 1e13
_FRACTION_BITS = 40
_SLICE_SECONDS, _SECONDS_PER_STREET = 0.5, 1e-5
_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    # Devex. The default works its weights out afresh after each round of cuts.
    "simplex_dual_edge_weight_strategy": 1,
}
_HIGHS: Any = highspy  # its stubs want arrays of exactly the types that it converts them to
_STATUS = _HIGHS.HighsModelStatus


class Program:
    """Its first rows are equations, two for each junction. The rest are cuts: lower limits."""

    def __init__(self, problem: Problem, typical: int) -> None:
        self._m = problem.m
        self._infeasible = False
        self._unit = typical // _TYPICAL_COST + 1
        forward, back = problem.costs
        self._constant = int(back.sum())
        self._costs = np.concatenate([forward - back, forward, back, np.zeros(problem.n, object)])
        self.lower, self.upper = _limits(problem)
        self.values = np.zeros(len(self._costs))
        self.objective = 0.0
        self._duals = np.zeros(0)
        self._equations = 2 * problem.n
        rows, sides = _equations(problem)
        self._rows = rows[:0]
        self._sides = np.zeros(0, dtype=np.int64)
        self._highs = _HIGHS.Highs()
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        costs, none = as_floats(self._costs, self._unit, _DEAREST), np.zeros(0, dtype=np.int32)
        starts = np.zeros(len(costs), dtype=np.int32)
        self._highs.addCols(len(costs), costs, self.lower, self.upper, 0, starts, none, none)
        self._add(rows, sides, sides)

    @property
    def extra(self) -> Floats:
        """Each street's extra passes in the last solution."""
        m = self._m
        return self.values[m : 2 * m] + self.values[2 * m : 3 * m]

    def add_cuts(self, cuts: list[Integers]) -> None:
        """Some street of each cut is repeated."""
        streets = np.concatenate(cuts)
        at = np.repeat(np.arange(len(cuts)), list(map(len, cuts)))
        places = np.tile(at, 2), np.concatenate([streets + self._m, streets + 2 * self._m])
        shape = len(cuts), len(self._costs)
        rows = sparse.csr_matrix((np.ones(2 * len(at), dtype=np.int64), places), shape)
        self._add(rows, np.ones(len(cuts), dtype=np.int64), np.full(len(cuts), np.inf))

    def _add(self, rows: Any, sides: Integers, upper: Integers | Floats) -> None:
        self._highs.addRows(
            len(sides), sides, upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data
        )
        self._rows = sparse.vstack([self._rows, rows], format="csr")
        self._sides = np.append(self._sides, sides)

    def limit(self, lower: Integers, upper: Integers) -> None:
        changed = np.flatnonzero((lower != self.lower) | (upper != self.upper))
        self._highs.changeColsBounds(len(changed), changed, lower[changed], upper[changed])
        self.lower, self.upper = lower, upper

    def solve(self, deadline: float) -> bool:
        """Whether an optimum was found in time. ``bound`` holds in any case."""
        highs = self._highs
        status = _STATUS.kTimeLimit
        # Python sees Ctrl-C only between two runs, so they are kept short.
        while status == _STATUS.kTimeLimit and (left := deadline - time.monotonic()) > 0:
            seconds = min(left, _SLICE_SECONDS + _SECONDS_PER_STREET * self._m)
            highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
            highs.run()
            status = highs.getModelStatus()
        self._infeasible = status == _STATUS.kInfeasible
        if status != _STATUS.kOptimal:
            return False
        solution = highs.getSolution()
        self._duals = np.array(solution.row_dual)
        self.values, self.objective = np.array(solution.col_value), highs.getObjectiveValue()
        return True

    def reaches(self, cost: int) -> bool:
        """Whether the last optimum is this cost or more, as far as floating point can tell."""
        target = as_floats(np.array([cost - self._constant], object), self._unit, 1e200)[0]
        return bool(self.objective > target - max(99 / (100 * self._unit), abs(target) * 1e-13))

    def bound(self, refine: bool = False) -> int:
        """No route within the limits costs less. ``refine`` doubles the multipliers' precision."""
        costs = self._costs << _FRACTION_BITS
        duals = np.append(self._duals, np.zeros(len(self._sides) - len(self._duals)))
        multipliers = _whole(duals) * self._unit
        if refine:
            multipliers += self._correction(costs - self._weighted_sum(multipliers), multipliers)
        return self._constant - (-self._least(costs, multipliers) >> _FRACTION_BITS)

    def is_empty(self) -> bool:
        """Whether it is proven that no route lies within the limits."""
        if not self._infeasible:
            return False
        _, found, ray = self._highs.getDualRay()
        return bool(found) and self._least(0 * self._costs, _whole(np.nan_to_num(ray))) > 0

    def _correction(self, reduced: Exact, multipliers: Exact) -> Exact:
        """The change of multipliers that leaves the basis no reduced costs, up to rounding."""
        basis = self._highs.getBasicVariables()[1]
        errors = np.array(
            [reduced[at] if at >= 0 else -multipliers[~at] for at in basis.tolist()], object
        )
        size = np.abs(errors).max() + 1
        change = self._highs.getBasisTransposeSolve(as_floats(errors, size, 1))[1]
        return np.asarray(_whole(np.nan_to_num(change)) * size >> _FRACTION_BITS)

    def _least(self, costs: Exact, multipliers: Exact) -> int:
        multipliers[self._equations :] = np.maximum(multipliers[self._equations :], 0)
        reduced = costs - self._weighted_sum(multipliers)
        cheapest = np.where(reduced < 0, self.upper, self.lower)
        return int((multipliers * self._sides).sum() + (reduced * cheapest).sum())

    def _weighted_sum(self, multipliers: Exact) -> Exact:
        used = np.flatnonzero(multipliers)
        entries = self._rows[used].tocoo()
        sums = np.zeros(len(self._costs), dtype=object)
        np.add.at(sums, entries.col, multipliers[used][entries.row] * entries.data)
        return sums


def _whole(values: Floats) -> Exact:
    scaled = np.clip(values, -1e200, 1e200) * 2.0**_FRACTION_BITS
    return np.array(list(map(round, scaled.tolist())), dtype=object)


def _limits(problem: Problem) -> tuple[Integers, Integers]:
    """Limits that some best route keeps. A safe bound needs one on every column."""
    most = np.where(problem.tails == problem.heads, 0, problem.most_passes)
    pairs = problem.total(most, problem.tails) + problem.total(most, problem.heads)
    upper = np.concatenate([np.ones_like(most), most, most * ~problem.one_way, pairs])
    lower = np.zeros_like(upper)
    lower[: problem.m] = problem.one_way
    return lower, upper


def _equations(problem: Problem) -> tuple[Any, Integers]:
    """A route leaves a junction as often as it arrives, and so has an even number of ends there."""
    ones, shape = np.ones(problem.m, dtype=np.int64), (problem.n, problem.m)
    out: Any = sparse.csr_matrix((ones, (problem.tails, np.arange(problem.m))), shape)
    into: Any = sparse.csr_matrix((ones, (problem.heads, np.arange(problem.m))), shape)
    pairs = -2 * sparse.identity(problem.n, dtype=np.int64)
    blocks = [[2 * (out - into), out - into, into - out, None], [None, *[out + into] * 2, pairs]]
    sides = np.concatenate([problem.surplus(-ones), problem.odd(ones).astype(np.int64)])
    return sparse.bmat(blocks, format="csr"), sides
