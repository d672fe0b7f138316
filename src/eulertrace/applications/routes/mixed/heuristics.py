"""Good routes without a proof.

The problem is easy once it is known which streets are passed an even number of times, and also
once each street has a direction. So a guess at the first is improved by solving the two in turn.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from eulertrace.applications.routes import flows, matching
from eulertrace.applications.routes.blossom import TooSlowError
from eulertrace.applications.routes.problem import Flags, Floats, Integers, Problem, as_floats

_FEW_STREETS = 1000
"""Up to here, a spanning tree guesses well enough to save loading PyMatching."""


class Incumbent:
    """The best route so far."""

    def __init__(self, problem: Problem, unit: int) -> None:
        """``unit`` is a typical cost."""
        self._problem = problem
        self._rng = np.random.default_rng(0)
        self._weights = as_floats(problem.costs.min(axis=0), unit, 1000)
        self.passes = flows.with_directions(problem, np.ones(problem.m, dtype=bool))
        self.cost = problem.cost(self.passes)

    def offer(self, passes: Integers) -> None:
        if (cost := self._problem.cost(passes)) < self.cost:
            self.passes, self.cost = passes, cost

    def round(self, extra: Floats) -> None:
        """Try a route near these fractional numbers of extra passes."""
        problem = self._problem
        whole = np.rint(extra).astype(np.int64)
        # A street costs the less to change, the less sure its number is.
        weights = self._weights * (1.02 - 2 * np.abs(extra - whole))
        change = self._join(weights, problem.odd(1 + whole))
        self._descend(flows.with_parities(problem, (whole % 2 == 1) ^ change))

    def _join(self, weights: Floats, odd: Flags) -> Flags:
        problem = self._problem
        if not odd.any():
            return np.zeros(problem.m, dtype=bool)
        if problem.m > _FEW_STREETS and matching.has_pymatching():
            with suppress(TooSlowError):
                return matching.sparse_join(problem, (weights * 10_000).astype(np.int64) + 1, odd)
        return matching.tree_join(problem, weights, odd)

    def _descend(self, passes: Integers) -> None:
        problem = self._problem
        cost = problem.cost(passes)
        while True:
            either = self._rng.random(problem.m) < 0.5
            forward = (passes[0] > passes[1]) | ((passes[0] == passes[1]) & either)
            passes = flows.with_directions(problem, forward)
            passes = flows.with_parities(problem, passes.sum(axis=0) % 2 == 0)
            before, cost = cost, problem.cost(passes)
            # Each turn costs two flows, and the last ones save next to nothing.
            if before - cost <= cost // 2000:
                return self.offer(passes)
