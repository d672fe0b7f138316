"""Trial runs of a program, which keep only a random sample of each table.

There are three runs. The states that they have in common tell how many there are in all, by Chao's
estimator ("Estimating the Population Size for Capture-Recapture Data with Unequal Catchability").
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from eulertrace._native.hashed_tables import Allowance
from eulertrace._native.ruled_tables import Program, Step, Table, incidence
from eulertrace.engines.elimination.ruled.sizes import Outline

_RUNS = 3
_FEWEST_COMMON = 4
_REHEARSAL_BYTES = 1 << 24


class Sample(NamedTuple):
    """What the runs saw of one step."""

    read: float | None
    """The pairs of input states that gave ``pairs`` and ``outcomes``, or None if that was all."""
    pairs: float
    outcomes: float
    seen: int
    """The output's states that some run has."""
    states: float
    """Chao's estimate of the output's states."""
    measured: bool
    """Whether the runs have enough in common for the estimate to be more than a floor."""
    limbs: int


class Rehearsal:
    """Each step reads about ``cap`` states. Steps are taken until ``effort`` seconds are spent."""

    def __init__(
        self, program: Program, steps: Sequence[Outline], cap: int, effort: float, memory: int
    ) -> None:
        self.program, self.steps, self.cap = program, steps, cap
        self.seconds = 0.0
        self.samples: list[Sample | None] = []
        self._effort = effort
        self._allowance = Allowance(min(memory, _REHEARSAL_BYTES + 10_000 * cap))
        # Each run's table. While no state has been left out, one table serves them all.
        self._tables: dict[int, list[Table]] = {}

    def sample(self, index: int) -> Sample | None:
        """None if the samples died out, or the time or the memory was spent, before this step."""
        try:
            while len(self.samples) <= index and self.seconds <= self._effort:
                self.samples.append(self._take(len(self.samples)))
        except MemoryError:
            self._effort = -1.0
        if self.seconds > self._effort:
            self._tables = {}
        return self.samples[index] if index < len(self.samples) else None

    def _take(self, index: int) -> Sample | None:
        step = self.steps[index]
        lefts = self._tables.pop(step.left, None) or [Table.unit(self._allowance)]
        rights: Sequence[Table | None] = self._tables.pop(step.right) if step.right >= 0 else [None]
        outputs: list[Table] = []
        pairs = outcomes = share = 0.0
        for run in range(_RUNS):
            left, right = lefts[run % len(lefts)], rights[run % len(rights)]
            native = Step(self.program, index, left, right, self.cap, run)
            slots = 4 * min(self.cap, left.states * (right.states if right else 1))
            outputs.append(Table(self.program.words(index), native.limbs, slots, self._allowance))
            read, fitting, tried, made = native.run(outputs[-1], 0, native.slots, bytearray(1))
            self.seconds += step.seconds(tried, made)
            if len(lefts) == len(rights) == 1 and read == left.states and tried == fitting:
                self._tables[index] = outputs * (1 if run == 0 else _RUNS)
                states = outputs[-1].states
                return Sample(None, tried, made, states, states, True, native.limbs)
            pairs += fitting
            outcomes += made * fitting / max(1, tried)
            share += read * (right.states if right else 1)
        self._tables[index] = outputs
        if not outcomes:
            return None
        once, twice, *_ = seen = incidence(outputs)
        unseen = (_RUNS - 1) / _RUNS * once * (once - 1) / (2 * (twice + 1))
        measured = sum(seen) - once >= _FEWEST_COMMON
        limbs = outputs[0].limbs
        return Sample(share, pairs, outcomes, sum(seen), sum(seen) + unseen, measured, limbs)
