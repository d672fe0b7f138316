"""Predicts the sizes of a program's tables by trial runs, since no formula allows for the rules.

Three runs each keep a random sample of every table. The states that they have in common tell how
many there are in all, by Chao's estimator ("Estimating the Population Size for Capture-Recapture
Data with Unequal Catchability"). Where they have too few in common, the size is guessed from the
boundary (see ``sizes``), corrected by how the earlier tables compared with their guesses.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from eulertrace._native.hashed_tables import Allowance
from eulertrace._native.ruled_tables import Program, Step, Table, incidence
from eulertrace.engines.elimination.order import USUAL_LOAD
from eulertrace.engines.elimination.ruled.sizes import Outline
from eulertrace.runtime.budget import Cost

_RUNS = 3
_FEWEST_COMMON = 4
_BIAS = 0.35
_REHEARSAL_BYTES = 1 << 24
_OUT_OF_REACH = 1e7  # seconds
_MOST_STATES = 1e120

_STEP_SECONDS = 2e-5
_SERIAL_SECONDS = 1e-3
_SECONDS_PER_PATH = 9e-9  # to read a state, or to make one
_OVERHEAD_IN_PATHS = 5
_CACHE_MISS_SECONDS, _CACHED_BYTES = 3.5e-8, 2e6
_PARTNER_BYTES = 24


@dataclass
class Forecast:
    """The lists have an item for each step."""

    program: Program
    order: Sequence[int]
    orients: bool
    steps: list[Outline]
    states: list[float] = field(default_factory=list)
    record_bytes: list[int] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)

    def states_of(self, table: int) -> float:
        return 1.0 if table < 0 else self.states[table]

    def capped(self, cap: int) -> Forecast:
        """A rough forecast for steps that each read only ``cap`` states."""
        states = [min(each, 8.0 * cap) for each in self.states]
        seconds = [
            min(whole, _seconds(step, 4 * cap, 8 * cap, 0))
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


def _seconds(step: Outline, pairs: float, outcomes: float, table_bytes: float) -> float:
    each = _SECONDS_PER_PATH * (step.paths + _OVERHEAD_IN_PATHS)
    misses = outcomes * _CACHE_MISS_SECONDS * (table_bytes > _CACHED_BYTES)
    return _STEP_SECONDS + (pairs * (1 << step.new_switches) + outcomes) * each + misses


def rehearse(forecast: Forecast, cap: int, effort: float, memory: int) -> Forecast:
    """Fills in the predictions from samples of ``cap`` states, for about ``effort`` seconds."""
    rehearsal: _Rehearsal | None = _Rehearsal(forecast.program, cap, memory)
    exponent, known, limbs, total = 1.0, 0.0, 1, 0.0
    for i, step in enumerate(forecast.steps):
        left, right = forecast.states_of(step.left), forecast.states_of(step.right)
        pairs = left * right / 2**step.shared_switches
        outcomes = max(pairs, min(1.0, left * right)) * 3
        low, measured = 0.0, False
        if rehearsal and (rehearsal.seconds > effort or total > _OUT_OF_REACH):
            rehearsal = None
        try:
            if rehearsal and (sample := rehearsal.take(i, step, left, right)):
                pairs, outcomes, low, measured, limbs = sample
        except MemoryError:
            rehearsal = None
        if measured and low > max(50.0, known / 2) and step.log_states > 1:
            exponent, known = math.log(low) / step.log_states, max(known, low)
        guess = low if measured else math.exp(min(300.0, exponent * step.log_states))
        forecast.states.append(min(max(low, guess), outcomes, _MOST_STATES))
        forecast.record_bytes.append(8 * (forecast.program.words(i) + limbs))
        size = forecast.states[i] * forecast.record_bytes[i]
        forecast.seconds.append(_seconds(step, pairs, outcomes, size))
        total += forecast.seconds[i]
    return forecast


class _Rehearsal:
    def __init__(self, program: Program, cap: int, memory: int) -> None:
        self.seconds = 0.0
        self._program, self._cap = program, cap
        self._allowance = Allowance(min(memory, _REHEARSAL_BYTES + 10_000 * cap))
        # Each run's table. While no state has been left out, one table serves them all.
        self._tables: dict[int, list[Table]] = {}

    def take(
        self, index: int, step: Outline, left_states: float, right_states: float
    ) -> tuple[float, float, float, bool, int] | None:
        """The step's pairs, outcomes and states, whether the last is more than a floor, and limbs.

        None if the samples have died out.
        """
        lefts = self._tables.pop(step.left, None) or [Table.unit(self._allowance)]
        rights: Sequence[Table | None] = self._tables.pop(step.right) if step.right >= 0 else [None]
        outputs: list[Table] = []
        pairs = outcomes = share = 0.0
        for run in range(_RUNS):
            left, right = lefts[run % len(lefts)], rights[run % len(rights)]
            native = Step(self._program, index, left, right, self._cap, run)
            slots = 4 * min(self._cap, left.states * (right.states if right else 1))
            outputs.append(Table(self._program.words(index), native.limbs, slots, self._allowance))
            read, fitting, tried, made = native.run(outputs[-1], 0, native.slots, bytearray(1))
            self.seconds += _seconds(step, tried, made, 0)
            if len(lefts) == len(rights) == 1 and read == left.states and tried == fitting:
                self._tables[index] = outputs * (1 if run == 0 else _RUNS)
                return tried, made, outputs[-1].states, True, native.limbs
            pairs += fitting
            outcomes += made * fitting / max(1, tried)
            share += read * (right.states if right else 1)
        self._tables[index] = outputs
        if not outcomes:
            return None
        scale = left_states * right_states / share
        once, twice, *_ = seen = incidence(outputs)
        states = sum(seen) + (_RUNS - 1) / _RUNS * once * (once - 1) / (2 * (twice + 1))
        # States with many histories are sampled more often, and the more so the thinner the sample.
        states *= (states / sum(seen)) ** _BIAS
        measured = sum(seen) - once >= _FEWEST_COMMON
        return pairs * scale, outcomes * scale, states, measured, outputs[0].limbs
