"""A nearly cheapest join and a bound, for a city on which the whole matching takes too long.

PyMatching is slow where the last odd junctions lie far apart, as it then nests blossoms across the
whole map. It is quick if such junctions may stay single at a price, which gives a lower bound. The
join is then completed, and made cheapest within patches of the map.
"""

from __future__ import annotations

from contextlib import ExitStack

import numpy as np

from eulertrace.applications.routes import blossom, matching
from eulertrace.applications.routes.blossom import LARGEST_WEIGHT, TooSlowError
from eulertrace.applications.routes.problem import Flags, Integers, Problem

_JUNCTIONS_IN_PATCH = 2500
_PASSES = 2


def near_join(problem: Problem, odd: Flags) -> tuple[Flags, int]:
    """A join, and the most by which it is too long."""
    lengths = problem.lengths[0]
    typical = max(sorted(lengths)[problem.m // 2], 1)
    # The weights are rounded down, so that their bound holds for the lengths too.
    unit = max(typical >> 14, 1)
    scale = max((1 << 14) // typical, 1)
    weights = np.minimum(lengths * scale // unit, LARGEST_WEIGHT - 1).astype(np.int64)
    price, join = 5 * typical * scale // unit // 2, np.zeros(problem.m, dtype=bool)
    while price:
        try:
            with ExitStack() as stack:
                join = next(matching.sparse_joins(problem, [weights], odd, stack, price=price))
            break
        except TooSlowError:
            price //= 4
    single = odd ^ _odd_in(problem, join)
    bound = (int(weights[join].sum()) + price * int(single.sum())) * unit // scale
    join = join ^ matching.tree_join(problem, weights.astype(float), single)
    for seed in range(_PASSES):
        join = _best_in_patches(problem, weights + 1, join, seed)
    return join, lengths[join].sum() - bound


def _odd_in(problem: Problem, join: Flags) -> Flags:
    ends = np.append(problem.tails[join], problem.heads[join])
    return np.asarray(np.bincount(ends, minlength=problem.n) % 2 == 1)


def _best_in_patches(problem: Problem, weights: Integers, join: Flags, seed: int) -> Flags:
    """The streets between two patches stay as they are."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    count = problem.n // _JUNCTIONS_IN_PATCH + 2
    centres = np.unique(np.random.default_rng(seed).choice(problem.tails, count))
    links = csr_matrix((np.ones(problem.m), (problem.tails, problem.heads)), (problem.n,) * 2)
    patch = dijkstra(links, False, centres, True, unweighted=True, min_only=True)[2]
    inside = patch[problem.tails] == patch[problem.heads]
    if not (odd := _odd_in(problem, join & inside)).any():
        return np.asarray(join & ~inside)
    task, as_join = matching.task_of(problem, weights, odd, inside)
    return np.asarray(as_join(blossom.matched_edges(task)) | (join & ~inside))
