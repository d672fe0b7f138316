"""Branch and cut, which improves a route and its lower bound until they meet or time is up."""

from __future__ import annotations

import heapq
import time
from dataclasses import replace
from itertools import count

import numpy as np

from eulertrace.applications.routes import flows, matching, two_way
from eulertrace.applications.routes.mixed.cuts import violated_cuts
from eulertrace.applications.routes.mixed.heuristics import Incumbent
from eulertrace.applications.routes.mixed.program import Program
from eulertrace.applications.routes.problem import Problem, Solution
from eulertrace.runtime.budget import Budget

Limits = tuple[tuple[int, int, int], ...]
"""For each branch taken: a column, and its lower and upper limit."""

_WHOLE = 1e-6
_ROUNDS_PER_GUESS = 8


def solve(problem: Problem, effort: float) -> Solution:
    deadline = time.monotonic() + effort
    positive = sorted(cost for cost in problem.costs[0] if cost > 1) or [1]
    typical = positive[len(positive) // 2]
    best = Incumbent(problem, typical)
    best.round(np.zeros(problem.m))
    bound = flows.relaxed_cost(problem)
    if bound < best.cost:
        bound = _Search(problem, best, Program(problem, typical), deadline).run(bound)
    bound //= problem.scale
    if problem.length(best.passes) > bound + bound // 20 and matching.has_pymatching():
        bound = max(bound, _bound_for_walkers(problem))
    return Solution(best.passes, bound)


def _bound_for_walkers(problem: Problem) -> int:
    """The bound if every street is two-way, for a network too large for the linear program."""
    lengths = np.stack([problem.lengths.min(axis=0)] * 2)
    walked = replace(problem, one_way=np.zeros(problem.m, dtype=bool), lengths=lengths)
    return two_way.solve(walked, Budget(), 0.0).bound


class _Search:
    def __init__(
        self, problem: Problem, best: Incumbent, program: Program, deadline: float
    ) -> None:
        self._problem, self._best, self._program = problem, best, program
        self._deadline = deadline
        self._odd = problem.odd(np.ones(problem.m, dtype=np.int64))
        self._whole_range = program.lower, program.upper

    def run(self, bound: int) -> int:
        """A cost that no route is below."""
        best, numbers = self._best, count()
        waiting: list[tuple[int, int, Limits]] = [(bound, 0, ())]
        least = best.cost
        while waiting and waiting[0][0] < best.cost and time.monotonic() < self._deadline:
            bound, _, limits = heapq.heappop(waiting)
            bound, branches = self._examine(bound, limits)
            for branch in branches:
                heapq.heappush(waiting, (bound, -next(numbers), branch))
            if not branches:
                least = min(least, bound)
        return min(least, best.cost, *(bound for bound, _, _ in waiting[:1]))

    def _examine(self, bound: int, limits: Limits) -> tuple[int, list[Limits]]:
        """A bound for the routes within these limits, and the branches if it does not do."""
        program, best = self._program, self._best
        lower, upper = (each.copy() for each in self._whole_range)
        for at, least, most in limits:
            lower[at], upper[at] = least, most
        program.limit(lower, upper)
        rounds = 0
        while (solved := program.solve(self._deadline)) and not program.reaches(best.cost):
            rounds += 1
            # On a large network, the time is up before the cuts run out.
            if rounds % _ROUNDS_PER_GUESS == 0:
                best.round(program.extra)
            if not (cuts := violated_cuts(self._problem, self._odd, program.extra)):
                break
            program.add_cuts(cuts)
        if not solved:
            return best.cost if program.is_empty() else max(bound, program.bound()), []
        if not program.reaches(best.cost):
            best.round(program.extra)
        column = None if program.reaches(best.cost) else self._branching_column()
        bound = max(bound, program.bound(refine=column is None))
        if column is None:
            return bound, []
        below = int(program.values[column])
        sides = (column, lower[column], below), (column, below + 1, upper[column])
        return bound, [(*limits, side) for side in sides]

    def _branching_column(self) -> int | None:
        values, m = self._program.values, self._problem.m
        doubt = np.abs(values - np.rint(values))
        for first in (3 * m, m, 0):
            if doubt[first:].max() > _WHOLE:
                return first + int(doubt[first:].argmax())
        return None
