"""The logarithm of the number of arborescences of an Eulerian digraph, for the BEST theorem.

It takes one sparse elimination in floating point. If that would cost too much, it is estimated by a
series, each term of which takes time linear in the arcs.
"""

from __future__ import annotations

import math
from random import Random

from eulertrace.engines.best.arborescences import Arcs, Laplacian, contract
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner
from eulertrace.touring.results import Estimate

_PROBES = 8
_T_QUANTILE = 2.3646  # Student's t at 97.5%, for _PROBES - 1 degrees of freedom
_SECONDS_PER_ARC = 3e-8  # one step of all probes
_FEWEST_STEPS = 30


def log_arborescences(
    arcs: Arcs, stream: Random, effort: float, budget: Budget, runner: Runner
) -> Estimate:
    """By sparse elimination, whose interval is certain, or by a series if the fill is too much."""
    factors, core = contract(arcs)
    merged = math.fsum(times * math.log10(k) for k, times in factors.items())
    if not core:
        return Estimate(merged, merged, merged, "log-determinant")
    laplacian = Laplacian.of(core)
    cost = laplacian.log2_cost
    if cost.seconds > effort or not budget.holds(cost.memory):
        return by_series(laplacian, merged, stream, effort, budget, runner)
    runner.expect(cost.seconds)
    bits, error = runner.call(lambda: laplacian.log2(runner.halt), cost.seconds)
    low, middle, high = (merged + x * math.log10(2) for x in (bits - error, bits, bits + error))
    return Estimate(middle, low, high, "log-determinant")


def by_series(
    laplacian: Laplacian,
    shift: float,
    stream: Random,
    effort: float,
    budget: Budget,
    runner: Runner,
) -> Estimate:
    """The count is prod(out-degrees) / m * prod(1 - x) over the eigenvalues x != 1 of the walk.

    The last product's logarithm is -sum_j (Tr P^j - 1) / j, and random sign vectors estimate the
    traces (Hutchinson). Graphs that fill in are the ones on which the walk mixes quickly. The walk
    pauses a quarter of the time, so that it also settles on a periodic graph.
    """
    import numpy as np
    from scipy.sparse import csr_array, identity

    n, step_seconds = laplacian.n, _SECONDS_PER_ARC * (len(laplacian.arcs) + laplacian.n)
    budget.require("estimating", _FEWEST_STEPS * step_seconds, 400.0 * n)
    tails, heads, weights = np.array(laplacian.arcs, dtype=np.int64).T
    degrees = np.bincount(tails, weights, n)
    moves = csr_array((0.75 * weights / degrees[tails], (tails, heads)), shape=(n, n))
    walk = csr_array(moves + 0.25 * identity(n, format="csr"))
    probes = np.random.default_rng(stream.getrandbits(128)).choice([-1.0, 1.0], (n, _PROBES))
    vectors = probes - degrees @ probes / degrees.sum()
    logs = np.full(_PROBES, np.log(degrees).sum() - np.log(degrees.sum()) - (n - 1) * np.log(0.75))
    steps = max(_FEWEST_STEPS, int(effort / step_seconds))
    runner.expect(min(steps, 100) * step_seconds)
    warning: str | None = "the walk mixes too slowly for the series; a larger --max-time may help"
    for power in range(1, steps + 1):
        vectors = walk @ vectors
        logs -= np.einsum("ij,ij->j", probes, vectors) / power
        runner.advance(step_seconds)
        # Each slow eigenvalue leaves a part of size about 1 in every vector.
        if np.einsum("ij,ij->", vectors, vectors) < 1e-4 * _PROBES:
            warning = None
            break
    middle = shift + float(logs.mean()) / math.log(10)
    margin = _T_QUANTILE * float(logs.std(ddof=1)) / math.sqrt(_PROBES) / math.log(10)
    return Estimate(middle, middle - margin, middle + margin, "trace series", warning)
