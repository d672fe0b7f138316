"""An approximate count with its interval, from independent runs of the particle filter."""

from __future__ import annotations

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from random import Random

from eulertrace.arguments import positive_number
from eulertrace.counting import conventions, reductions
from eulertrace.counting.question import Question
from eulertrace.graph import Graph, degrees
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.resources import Resources
from eulertrace.runtime.runner import Runner
from eulertrace.touring import seeds
from eulertrace.touring.log_determinant import log_arborescences
from eulertrace.touring.particles import Filter
from eulertrace.touring.results import Estimate

DEFAULT_PRECISION = 0.005
DEFAULT_EFFORT = 20.0
"""Predicted seconds on one core."""

_RUNS = 32
_T_QUANTILE = 2.0395  # Student's t at 97.5%, for _RUNS - 1 degrees of freedom
_FEWEST_PARTICLES = 8
_PILOT_SHARE = 0.03
_MOST_BYTES_PER_RUN = 200_000_000
# Past this spread of the runs' logarithms, their mean hangs on runs too rare to have been seen.
_MOST_TRUSTED_SPREAD = 0.7
_ROUNDING = 1e-12


def estimate_count(
    question: Question, seed: int | None, precision: float | None, resources: Resources
) -> Estimate:
    precision = positive_number(DEFAULT_PRECISION if precision is None else precision, "precision")
    budget, master = resources.budget, seeds.master_stream(seed)
    effort = budget.stated_seconds or DEFAULT_EFFORT
    if question.obstacle():
        return Estimate(-math.inf, -math.inf, -math.inf, "not Eulerian")
    formula = conventions.formula(question)
    parts = []
    with resources.runner() as runner:
        for term in formula.terms:
            reduced = reductions.reduce(term.graph, uncut_genus=term.graph.m)
            share = effort * term.graph.m / max(1, sum(t.graph.m for t in formula.terms))
            if not reduced.parts:
                part = Estimate(0.0, 0.0, 0.0, "reductions")
            elif term.graph.directed:
                part = _directed(reduced.parts[0], master, share, budget, runner)
            else:
                part = _undirected(reduced.parts[0], master, precision, share, budget, runner)
            factor = math.log(term.times) - math.log(term.over) - math.log(formula.divisor)
            above = reduced.twos * math.log(2) + log_factorials(reduced.above)
            below = log_factorials([*reduced.below, *term.alike])
            parts.append(scaled(part, factor + above - below, above + below))
    return total(parts)


def log_factorials(values: Sequence[int]) -> float:
    return math.fsum(times * math.lgamma(value + 1) for value, times in Counter(values).items())


def scaled(estimate: Estimate, log_factor: float, size: float = 0.0) -> Estimate:
    """The estimate times exp(log_factor), its interval widened to cover the rounding.

    ``size`` bounds the terms that cancelled in ``log_factor``.
    """
    shift = log_factor / math.log(10)
    slack = _ROUNDING * (1 + size + abs(shift) + min(1e9, abs(estimate.log10)))
    return Estimate(
        estimate.log10 + shift,
        estimate.log10_low + shift - slack,
        estimate.log10_high + shift + slack,
        estimate.method,
        estimate.warning,
    )


def total(parts: Sequence[Estimate]) -> Estimate:
    """The estimate of a sum, which is known to be at least 1."""

    def add(logs: list[float]) -> float:
        top = max(logs)
        if math.isinf(top):
            return top
        return max(0.0, top + math.log10(sum(10 ** (x - top) for x in logs)))

    return Estimate(
        add([part.log10 for part in parts]),
        add([part.log10_low for part in parts]),
        add([part.log10_high for part in parts]),
        max(parts, key=lambda part: part.log10_high).method,
        next((part.warning for part in parts if part.warning), None),
    )


def _directed(
    graph: Graph, master: Random, effort: float, budget: Budget, runner: Runner
) -> Estimate:
    trees = log_arborescences(Counter(graph.ends), master, effort, budget, runner)
    return scaled(trees, log_factorials([degree // 2 - 1 for degree in degrees(graph)]))


def _undirected(
    graph: Graph, master: Random, precision: float, effort: float, budget: Budget, runner: Runner
) -> Estimate:
    particles = Filter(graph)
    per_round = _RUNS * particles.seconds_per_particle
    affordable = min(effort / per_round, _MOST_BYTES_PER_RUN / particles.bytes_per_particle)
    most = max(_FEWEST_PARTICLES, int(affordable))

    def runs(count: int) -> list[float]:
        seconds, memory = count * per_round, count * particles.bytes_per_particle * runner.threads
        advice = "Raise --max-time or --max-memory."
        budget.require("estimating", seconds / runner.workers, memory, advice)
        keys = [seeds.native_seed(master) for _ in range(_RUNS)]
        logs = [0.0] * _RUNS

        def work(start: int, stop: int) -> None:
            for i in range(start, stop):
                logs[i] = particles.log_chance(count, keys[i], runner.halt)

        runner.each(work, _RUNS, seconds)
        return logs

    # A pilot sets the number of particles and is then thrown away, since stopping when the runs
    # happen to agree would bias their mean. It grows until its spread means something.
    pilot, count = min(100, int(_PILOT_SHARE * most)), most
    while _FEWEST_PARTICLES <= pilot <= _PILOT_SHARE * most:
        spread = _spread(runs(pilot))
        if spread < _MOST_TRUSTED_SPREAD:
            needed = (
                1.3
                * pilot
                * math.expm1(spread**2)
                / _RUNS
                * (_T_QUANTILE / max(precision, 1e-12)) ** 2
            )
            count = int(min(most, max(2 * pilot, needed)))
            break
        pilot *= 8
    runner.expect(count * per_round)
    return scaled(_mean(runs(count)), particles.log_pairings)


def _spread(logs: list[float]) -> float:
    return math.inf if -math.inf in logs else statistics.stdev(logs)


def _mean(logs: list[float]) -> Estimate:
    """From the natural logarithms of independent unbiased estimates of a chance."""
    top, method = max(logs), "particle filter"
    advice = "a larger --max-time buys more particles"
    if top == -math.inf:
        return Estimate(top, top, 0.0, method, f"every particle died out; {advice}")
    values = [math.exp(log - top) for log in logs]
    mean = statistics.fmean(values)
    margin = _T_QUANTILE * statistics.stdev(values) / math.sqrt(len(values)) / mean
    middle = top + math.log(mean)
    warning = None
    if _spread(logs) > _MOST_TRUSTED_SPREAD:
        warning = f"the runs disagree widely, so the estimate is likely too low; {advice}"
    low, middle, high = (x / math.log(10) for x in (middle - margin, middle, middle + margin))
    return Estimate(middle, low, high, method, warning)
