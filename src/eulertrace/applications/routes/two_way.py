"""The streets to repeat if all are two-way, with a proof or a bound in exact arithmetic.

PyMatching is exact only for whole weights of 24 bits. Longer ones are rounded against the join in
hand: up on its streets and down on the others. No change to that join then looks dearer than it is.
So what PyMatching can save with these weights bounds what could be saved with the true ones.
"""

from __future__ import annotations

import warnings
from contextlib import ExitStack

import numpy as np

from eulertrace.applications.routes import matching, patches
from eulertrace.applications.routes.blossom import LARGEST_WEIGHT, TooSlowError
from eulertrace.applications.routes.matching import sparse_join, sparse_joins
from eulertrace.applications.routes.problem import Exact, Flags, Problem, Solution, components
from eulertrace.errors import RunWarning
from eulertrace.runtime.budget import Budget, describe_time

_LOADING_SECONDS = 0.5
"""An exact matching that takes less is done before PyMatching would be loaded."""
_NOTICED_SECONDS = 5.0
_QUICKER = "Install the extra 'routes', with which it takes seconds"
_ROUNDS = 4
_SECONDS_PER_STREET = 5e-5
_NEGLIGIBLE = 10**6
"""A bound is left unimproved for lack of time only if it is within one part in so many."""


def solve(problem: Problem, budget: Budget, effort: float, threads: int = 1) -> Solution:
    """``effort`` is the time that may go into turning a bound into a proof."""
    odd = problem.odd(np.ones(problem.m, dtype=np.int64))
    if not odd.any():
        return _solution(problem, np.zeros(problem.m, dtype=bool), 0)
    seconds = matching.exact_seconds(problem, odd)
    if not matching.has_pymatching():
        work = "choosing the edges to repeat"
        budget.require(work, seconds, 0, f"{_QUICKER}. Or raise --max-time.")
        if seconds > _NOTICED_SECONDS:
            message = f"{work} may take {describe_time(seconds)}. {_QUICKER}"
            warnings.warn(message, RunWarning, stacklevel=2)
    elif seconds > _LOADING_SECONDS:
        try:
            if problem.lengths.max() < LARGEST_WEIGHT:
                join, excess, fewest = _with_whole_weights(problem, odd, effort, threads)
            else:
                join, excess, fewest = _with_rounded_weights(problem, odd, effort)
        except TooSlowError:
            return _solution(problem, *patches.near_join(problem, odd))
        if (fewest and not excess) or seconds > effort:
            return _solution(problem, join, excess)
    return _solution(problem, matching.exact_join(problem, problem.costs[0], odd), 0)


def _solution(problem: Problem, join: Flags, excess: int) -> Solution:
    passes = np.stack([1 + join.astype(np.int64), np.zeros(problem.m, dtype=np.int64)])
    return Solution(passes, problem.length(passes) - excess)


def _with_rounded_weights(problem: Problem, odd: Flags, effort: float) -> tuple[Flags, int, bool]:
    """A join, the most by which it is too long, and whether no join as short has fewer streets."""
    lengths = problem.lengths[0]
    unit = _unit(lengths.max())
    weights = (lengths // unit + 1).astype(np.int64)
    join = sparse_join(problem, weights, odd, effort)
    # No street is shorter than its weight less 1.
    excess = lengths[join].sum() - unit * (int(weights[join].sum()) - problem.m)
    if _SECONDS_PER_STREET * problem.m > effort and excess * _NEGLIGIBLE < lengths.sum():
        return join, excess, False
    costs, bridges = problem.costs[0], None
    for _ in range(_ROUNDS):
        other, saving = _challenge(problem, costs, join, odd, effort)
        if not saving:
            return join, 0, True
        bound = costs[join].sum() - saving
        better = _best_of_both(problem, join, other)
        join, stuck = better, (better == join).all()
        excess = costs[join].sum() - bound
        if bridges is None:
            # Every join has the same bridges, so a long one need not make the unit coarse.
            bridges = _bridges(problem)
            before, costs = _unit_around(costs, join), np.where(bridges, 0, costs)
            stuck &= 2 * _unit_around(costs, join) > before
        if stuck:
            break
    least = (problem.costs[0][join].sum() - excess) // problem.scale
    return join, int(lengths[join].sum() - max(least, 0)), False


def _with_whole_weights(
    problem: Problem, odd: Flags, effort: float, threads: int
) -> tuple[Flags, int, bool]:
    """The same. The spare bits count the streets, and many streets may then outweigh a length."""
    weights = problem.lengths[0].astype(np.int64)
    factor = min((LARGEST_WEIGHT - 1) // max(int(weights.max()), 1), problem.m + 1)
    with ExitStack() as stack:
        at_once = threads > 1 and factor <= problem.m // 4
        both = [weights * factor + 1, weights]
        joins = sparse_joins(problem, both, odd, stack, at_once=at_once, seconds=effort)
        join = next(joins)
        length = weights[join].sum()
        # A shorter join would have been taken, unless it has ``factor`` more streets than this.
        most_streets = np.searchsorted(np.cumsum(np.sort(weights)), length)
        if most_streets < join.sum() + factor or weights[shortest := next(joins)].sum() == length:
            return join, 0, True
    return _best_of_both(problem, shortest, join), 0, False


def _unit(largest: int) -> int:
    return largest // (LARGEST_WEIGHT - 2) + 1


def _unit_around(costs: Exact, join: Flags) -> int:
    """A street far dearer than the join's own is cut off, so that it does not blur the others."""
    return _unit(min(costs.max(), costs[join].sum(), 64 * costs[join].max()))


def _challenge(
    problem: Problem, costs: Exact, join: Flags, odd: Flags, effort: float
) -> tuple[Flags, int]:
    """The best join for costs rounded against this one, and the most that any join can save."""
    unit = _unit_around(costs, join)
    rounded = np.where(join, costs + (unit - 1), costs) // unit
    weights = np.minimum(rounded, LARGEST_WEIGHT).astype(np.int64)
    other = sparse_join(problem, weights, odd, effort)
    return other, unit * int(weights[join].sum() - weights[other].sum())


def _best_of_both(problem: Problem, join: Flags, other: Flags) -> Flags:
    """Two joins differ by cycles, and each connected set of those can be taken from either."""
    differ = np.flatnonzero(join ^ other)
    tails = problem.tails[differ]
    parts = components(problem.n, tails, problem.heads[differ])[tails]
    savings = np.zeros(problem.n, dtype=object)
    np.add.at(savings, parts, problem.costs[0][differ] * np.where(join[differ], 1, -1))
    best = join.copy()
    best[differ] ^= np.asarray(savings[parts] > 0, dtype=bool)
    return best


def _bridges(problem: Problem) -> Flags:
    import igraph

    ends = list(zip(problem.tails.tolist(), problem.heads.tolist(), strict=True))
    bridges = np.zeros(problem.m, dtype=bool)
    bridges[igraph.Graph(problem.n, ends).bridges()] = True
    return bridges
