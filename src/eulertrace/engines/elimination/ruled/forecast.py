"""Predicts the sizes of a program's tables from a rehearsal, since no formula allows for the rules.

States with many histories are sampled more often than others, so a rehearsal's estimate is low, and
the more so the thinner its sample. The true size is near estimate * (estimate / seen) ** bias.
Where the runs have too few states in common, the size is guessed from the boundary (see ``sizes``),
corrected by how the earlier tables compared with their guesses.

``rough`` takes one low bias for every graph, which is enough to compare orders. Seeded draws and
orders of listing depend on what it gives, so its figures must never change. ``refined`` measures
the bias, and is the one to hold against the user's limits.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from eulertrace._native.ruled_tables import Program
from eulertrace.engines.elimination.order import USUAL_LOAD
from eulertrace.engines.elimination.ruled.rehearsal import Rehearsal
from eulertrace.engines.elimination.ruled.sizes import Outline
from eulertrace.runtime.budget import Budget, Cost

OUT_OF_REACH = 1e7  # seconds
_MOST_STATES = 1e120
_SERIAL_SECONDS = 1e-3
_PARTNER_BYTES = 24

_ROUGH_BIAS, _USUAL_BIAS = 0.35, 0.8
_THICKER, _LONGEST_REHEARSAL = 3, 1.5
# A rehearsal may take this share of the work. The share is larger while the bias is not measured,
# and larger still if a limit is within a factor of _NEAR.
_SHARE_OF_WORK, _FIRST_SHARE, _SHARE_NEAR_A_LIMIT, _NEAR = 0.03, 0.1, 0.25, 4
# These were fitted to the true tables of 30 graphs, under six kinds of rule.
_LATER_RISE, _LEAST_SLOPE, _STEEPEST_SLOPE = 0.2, 0.35, 0.58


@dataclass
class Forecast:
    """The lists have an item for each step."""

    order: Sequence[int]
    orients: bool
    rehearsal: Rehearsal
    states: list[float] = field(default_factory=list)
    record_bytes: list[int] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)

    @property
    def program(self) -> Program:
        return self.rehearsal.program

    @property
    def steps(self) -> Sequence[Outline]:
        return self.rehearsal.steps

    def states_of(self, table: int) -> float:
        return 1.0 if table < 0 else self.states[table]

    def share(self, index: int, pairs: int) -> float:
        """How this many pairs of input states compare with those that the step was to read."""
        step = self.steps[index]
        return pairs / max(1.0, self.states_of(step.left) * self.states_of(step.right))

    def capped(self, cap: int) -> Forecast:
        """A rough forecast for steps that each read only ``cap`` states."""
        states = [min(each, 8.0 * cap) for each in self.states]
        seconds = [
            min(whole, step.seconds(4 * cap, 8 * cap))
            for whole, step in zip(self.seconds, self.steps, strict=True)
        ]
        return replace(self, states=states, seconds=seconds)

    def cost(self, *, keeping: bool = False) -> Cost:
        """With ``keeping``, no table is ever given back."""
        sizes = [
            n * size / USUAL_LOAD for n, size in zip(self.states, self.record_bytes, strict=True)
        ]
        held = peak = 0.0
        for size, step in zip(sizes, self.steps, strict=True):
            partners = _PARTNER_BYTES * self.states_of(step.right)
            held += size + partners
            peak = max(peak, held)
            if not keeping:
                held -= partners + sum(sizes[i] for i in (step.left, step.right) if i >= 0)
        serial = sum(min(each, _SERIAL_SECONDS) for each in self.seconds)
        return Cost(sum(self.seconds), peak, serial)


def rough(order: Sequence[int], orients: bool, rehearsal: Rehearsal) -> Forecast:
    return _filled(Forecast(order, orients, rehearsal), _ROUGH_BIAS)


def refined(
    first: Forecast, budget: Budget, rival_seconds: float = math.inf, *, keeping: bool = False
) -> Forecast:
    """Thicker rehearsals follow, while they cost little beside the work that is to be done."""
    thin = last = first.rehearsal
    forecast = _filled(Forecast(first.order, first.orients, last), _USUAL_BIAS)
    while (cost := forecast.cost(keeping=keeping)).seconds < OUT_OF_REACH:
        share = _FIRST_SHARE if thin is last else _SHARE_OF_WORK
        if budget.excess(_NEAR * cost.seconds, _NEAR * cost.memory):
            share = _SHARE_NEAR_A_LIMIT
        work = share * min(cost.seconds, budget.seconds)
        effort = min(_LONGEST_REHEARSAL, work, _SHARE_OF_WORK * rival_seconds)
        if _THICKER * last.seconds > effort or all(s and s.read is None for s in last.samples):
            break
        thick = Rehearsal(
            first.program, first.steps, _THICKER * last.cap, 2 * effort, budget.memory
        )
        thick.sample(len(last.samples) - 1)
        if len(thick.samples) < len(last.samples):
            break
        forecast = _filled(Forecast(first.order, first.orients, thick), _bias(thin, thick))
        thin, last = last, thick
    return forecast


def _bias(thin: Rehearsal, thick: Rehearsal) -> float:
    """The estimates rise as a power of the states seen, until both reach the true size.

    That power is the slope. It is measured mostly on the large tables, and steepens further on.
    """
    rise = run = 0.0
    for a, b in zip(thin.samples, thick.samples, strict=False):
        if a and b and a.measured and b.seen > a.seen > 0:
            rise += b.states * math.log(b.states / a.states)
            run += b.states * math.log(b.seen / a.seen)
    if not run:
        return _USUAL_BIAS
    slope = min(max(rise / run + _LATER_RISE, _LEAST_SLOPE), _STEEPEST_SLOPE)
    return slope / (1 - slope)


def _filled(forecast: Forecast, bias: float) -> Forecast:
    exponent, known, limbs, total = 1.0, 0.0, 1, 0.0
    for i, step in enumerate(forecast.steps):
        left, right = forecast.states_of(step.left), forecast.states_of(step.right)
        pairs = left * right / 2**step.shared_switches
        outcomes = max(pairs, min(1.0, left * right)) * 3
        low, measured = 0.0, False
        if total <= OUT_OF_REACH and (sample := forecast.rehearsal.sample(i)):
            scale = 1.0 if sample.read is None else left * right / sample.read
            pairs, outcomes = sample.pairs * scale, sample.outcomes * scale
            low = sample.states * (sample.states / max(1, sample.seen)) ** bias
            measured, limbs = sample.measured, sample.limbs
        if measured and low > max(50.0, known / 2) and step.log_states > 1:
            exponent, known = math.log(low) / step.log_states, max(known, low)
        guess = low if measured else math.exp(min(300.0, exponent * step.log_states))
        forecast.states.append(min(max(low, guess), outcomes, _MOST_STATES))
        forecast.record_bytes.append(8 * (forecast.program.words(i) + limbs))
        size = forecast.states[i] * forecast.record_bytes[i]
        forecast.seconds.append(step.seconds(pairs, outcomes, size))
        total += forecast.seconds[i]
    return forecast
