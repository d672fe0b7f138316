"""Repeats the particle filter in independent runs, and makes an estimate of their results.

It chooses the number of particles, finds the 95% interval, and judges whether to trust it.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from random import Random
from typing import Protocol

from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.runner import Runner
from eulertrace.touring import seeds
from eulertrace.touring.results import Estimate

_RUNS = 32
_T_QUANTILE = 2.0395  # Student's t at 97.5%, for _RUNS - 1 degrees of freedom
_FEWEST_PARTICLES = 8
_PILOT_SHARE = 0.03
_LOOK_AHEAD_SHARE = 0.25
_UNNOTICED_SECONDS = 0.05
_MOST_BYTES_PER_RUN = 200_000_000
# Past this spread of the runs' logarithms, their mean hangs on runs too rare to have been seen.
_MOST_TRUSTED_SPREAD = 0.7
# What happens to one particle in N may well be missing from 3N of them.
_UNSEEN_PARTICLES = 3
MORE_PARTICLES = "a larger --max-time buys more particles"


class Sampler(Protocol):
    """A ``particles.Filter``, which explains these, or what stands in for one."""

    method: str
    log_pairings: float
    fewest_trusted: float
    bytes_per_particle: int
    seconds_per_particle: float
    look_ahead_cost: Cost

    def look_ahead(self, halt: bytearray) -> None: ...

    def log_chance(self, particles: int, seed: Sequence[int], halt: bytearray) -> float: ...


class Runs:
    """The runs for one part of a graph, within ``effort`` predicted seconds if it can be done."""

    def __init__(self, particles: Sampler, effort: float, budget: Budget, runner: Runner) -> None:
        self._filter, self._budget, self._runner = particles, budget, runner
        cost = particles.look_ahead_cost
        allowed = _LOOK_AHEAD_SHARE * max(effort, self._seconds(_FEWEST_PARTICLES))
        if self._seconds(particles.fewest_trusted) <= effort:
            allowed = min(allowed, _UNNOTICED_SECONDS)  # the graph can do without
        if cost.seconds <= allowed and budget.holds(cost.memory):
            runner.call(lambda: particles.look_ahead(runner.halt), cost.seconds)
            effort -= cost.seconds
        affordable = min(
            effort / self._seconds(1), _MOST_BYTES_PER_RUN / particles.bytes_per_particle
        )
        self._most = max(_FEWEST_PARTICLES, int(affordable))
        self._count = _FEWEST_PARTICLES
        self._noise = (math.inf, 0.0)

    @property
    def seconds(self) -> float:
        """What ``estimate`` is predicted to take: before ``aim_for``, the least that it can."""
        return self._seconds(self._count)

    def aim_for(self, precision: float, master: Random) -> None:
        """Set the number of particles by a pilot, which grows until its spread means something.

        The pilot is thrown away, since stopping when runs happen to agree would bias their mean.
        """
        precision, most, fewest = max(precision, 1e-12), self._most, self._filter.fewest_trusted
        pilot, self._count = min(100, int(_PILOT_SHARE * most)), most
        while _FEWEST_PARTICLES <= pilot <= _PILOT_SHARE * most:
            spread = _spread(logs := self._logs(pilot, master))
            # Runs that disagree widely are too low, and the higher ones are the better.
            self._noise = (math.inf, -statistics.median(logs))
            if spread < _MOST_TRUSTED_SPREAD:
                self._noise = (spread**2 * self._seconds(pilot), 0.0)
                needed = 1.3 * pilot * math.expm1(spread**2) * (_T_QUANTILE / precision) ** 2
                needed = max(needed, _UNSEEN_PARTICLES / precision) / _RUNS
                self._count = math.ceil(min(most, max(2 * pilot, needed, fewest)))
                return
            pilot *= 8

    def rank(self) -> tuple[bool, float, float]:
        """After ``aim_for``: of several filters for one count, the one to prefer has the least."""
        return self._count < self._filter.fewest_trusted, *self._noise

    def shrink(self, share: float) -> None:
        self._count = max(_FEWEST_PARTICLES, int(share * self._count))

    def estimate(self, master: Random) -> Estimate:
        logs, pairings = self._logs(self._count, master), self._filter.log_pairings
        top, spread = max(logs), _spread(logs)
        if top == -math.inf:
            died = f"every particle died out; {MORE_PARTICLES}"
            return Estimate(top, top, pairings / math.log(10), self._filter.method, died)
        values = [math.exp(log - top) for log in logs]
        mean = statistics.fmean(values)
        variation, warning = statistics.stdev(values) / mean, None
        if spread > _MOST_TRUSTED_SPREAD:
            warning = (
                f"the runs disagree widely, so the estimate is likely too low; {MORE_PARTICLES}"
            )
        else:
            # Runs are about log-normal, and their logarithms tell of a tail that was not drawn.
            variation = max(variation, math.sqrt(math.expm1(spread**2)))
        if self._count < self._filter.fewest_trusted:
            warning = (
                "the graph is too wide or too branched for the filter to look ahead, so the"
                " estimate may be far too low; a larger --max-time may help"
            )
        margin = max(
            _T_QUANTILE * variation / math.sqrt(_RUNS), _UNSEEN_PARTICLES / (_RUNS * self._count)
        )
        # Runs that miss the tail have both a low mean and a low spread, so more room is left above.
        shifts, centre = (-margin, 0, margin * (1 + 2 * margin)), pairings + top + math.log(mean)
        low, middle, high = ((centre + shift) / math.log(10) for shift in shifts)
        return Estimate(middle, low, high, self._filter.method, warning)

    def _seconds(self, count: float) -> float:
        return count * _RUNS * self._filter.seconds_per_particle

    def _logs(self, count: int, master: Random) -> list[float]:
        """The natural logarithms of independent unbiased estimates of the chance of one cycle."""
        particles, runner, seconds = self._filter, self._runner, self._seconds(count)
        require(seconds, count * particles.bytes_per_particle, self._budget, runner)
        keys = [seeds.native_seed(master) for _ in range(_RUNS)]
        logs = [0.0] * _RUNS

        def work(start: int, stop: int) -> None:
            for i in range(start, stop):
                logs[i] = particles.log_chance(count, keys[i], runner.halt)

        runner.each(work, _RUNS, seconds)
        return logs


def require(seconds: float, bytes_per_run: float, budget: Budget, runner: Runner) -> None:
    budget.require("estimating", seconds / runner.workers, bytes_per_run * runner.threads)


def _spread(logs: list[float]) -> float:
    return math.inf if -math.inf in logs else statistics.stdev(logs)
