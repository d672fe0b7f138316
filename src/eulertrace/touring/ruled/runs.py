"""Chooses how to estimate a part with rules: by determinants, or by two rival particle filters."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from random import Random

from eulertrace.engines.elimination.tables import limit_for
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner
from eulertrace.touring.filter_runs import MORE_PARTICLES, Runs, require
from eulertrace.touring.particles import Filter
from eulertrace.touring.results import Estimate
from eulertrace.touring.ruled import particles

_SECONDS_PER_ARC = 3e-5  # to write the determinants' matrix and predict its fill
_LEADING_SHARE = 0.7  # of the effort
_RIVAL_SHARE = 0.3  # of the leader's time


def runs_for(
    graph: RuledGraph, starts: Collection[int], effort: float, budget: Budget, runner: Runner
) -> Runs | RivalRuns:
    if graph.directed and not starts and (runs := _by_determinants(graph, effort, budget, runner)):
        return runs
    cost = particles.cost_of_filters(graph, starts)
    budget.require("estimating", cost.seconds, limit_for(cost.memory))
    filters = runner.call(lambda: particles.filters(graph, starts, runner.halt), cost.seconds)
    return RivalRuns(filters, effort - cost.seconds, budget, runner)


def _by_determinants(
    graph: RuledGraph, effort: float, budget: Budget, runner: Runner
) -> Runs | None:
    """None unless half the effort pays for the factoring and the smallest runs."""
    effort -= _SECONDS_PER_ARC * graph.m
    if effort <= 0:
        return None
    from eulertrace.touring.ruled.determinant import Determinants

    if not (determinants := Determinants.of(graph)):
        return None
    least = Runs(determinants, effort, budget, runner).seconds
    if least > effort / 2:
        return None
    cost = determinants.cost()
    if least + cost.seconds > effort / 2 or not budget.holds(limit_for(cost.memory)):
        return None
    require(0, determinants.bytes_per_run, budget, runner)
    runner.call(lambda: determinants.factor(runner.halt), cost.seconds)
    return Runs(determinants, effort - cost.seconds, budget, runner)


class RivalRuns:
    """The runs of two different filters for one count. The better estimates, and the other checks.

    Rules can hide most of a count behind choices that look poor early in a sweep. All its runs then
    agree on too low a count, but a sweep from the other end meets those choices in another order.
    """

    def __init__(
        self, filters: Sequence[Filter], effort: float, budget: Budget, runner: Runner
    ) -> None:
        self._runs = [Runs(each, _LEADING_SHARE * effort, budget, runner) for each in filters]

    @property
    def seconds(self) -> float:
        return sum(each.seconds for each in self._runs)

    def aim_for(self, precision: float, master: Random) -> None:
        for each in self._runs:
            each.aim_for(precision, master)
        self._runs.sort(key=Runs.rank)
        leader, rival = self._runs
        rival.shrink(min(1, _RIVAL_SHARE * leader.seconds / rival.seconds))

    def estimate(self, master: Random) -> Estimate:
        found, check = (each.estimate(master) for each in self._runs)
        # A graph may have hundreds of parts, so a narrow gap would often be chance.
        if found.trusted and check.log10_low - found.log10_high > found.log10_high - found.log10:
            warning = f"a second sweep finds a larger count, so this is too low; {MORE_PARTICLES}"
            return replace(found, warning=warning)
        return found
