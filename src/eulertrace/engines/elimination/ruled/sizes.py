"""Rough sizes of a program's tables, from their boundaries alone.

They take no account of forbidden turns, but are good enough to compare orders.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from eulertrace._native.orders import predicted_states
from eulertrace._native.ruled_tables import Program
from eulertrace.rules import RuledGraph

_LOG_HOPELESS = 400.0
_STEP_SECONDS = 2e-5
_SECONDS_PER_PATH = 9e-9  # to read a state, or to make one
_OVERHEAD_IN_PATHS = 5
_CACHE_MISS_SECONDS, _CACHED_BYTES = 3.5e-8, 2e6


class Outline(NamedTuple):
    """One step. ``left`` and ``right`` are the steps whose tables it reads, or -1."""

    left: int
    right: int
    paths: int
    shared_switches: int
    new_switches: int
    log_states: float

    def seconds(self, pairs: float, outcomes: float, table_bytes: float = 0.0) -> float:
        each = _SECONDS_PER_PATH * (self.paths + _OVERHEAD_IN_PATHS)
        misses = outcomes * _CACHE_MISS_SECONDS * (table_bytes > _CACHED_BYTES)
        return _STEP_SECONDS + (pairs * (1 << self.new_switches) + outcomes) * each + misses


def outline(graph: RuledGraph, program: Program) -> list[Outline]:
    steps = []
    for left, right, paths, shared, new, ends, switches in program.outline():
        # Of the two ends that a switch leaves open, one has a path on average.
        degrees = tuple(sorted(filter(None, ends))[switches:])
        half = sum(degrees) / 2
        log_states = switches * math.log(2) + _log_pairings(degrees)
        if graph.rings:  # in the plane, paths that do not cross are counted by Catalan numbers
            catalan = math.lgamma(2 * half + 1) - math.lgamma(half + 1) - math.lgamma(half + 2)
            log_states = min(log_states, switches * math.log(2) + catalan)
        log_states += 0 if graph.reversible else half * math.log(2)
        steps.append(Outline(left, right, paths, shared, new, min(log_states, _LOG_HOPELESS)))
    return steps


@lru_cache(maxsize=10_000)
def _log_pairings(degrees: tuple[int, ...]) -> float:
    return math.log(max(1.0, predicted_states(degrees))) if len(degrees) > 1 else 0.0


def rough_work(steps: list[Outline]) -> float:
    """A table has no more states than its step has outcomes, of which each pair gives a few."""
    states = {-1: 1.0}
    work = 0.0 if steps else math.inf
    for i, step in enumerate(steps):
        pairs = states[step.left] * states[step.right] / 2**step.shared_switches
        states[i] = min(math.exp(step.log_states), max(1.0, pairs) * 15 * 2**step.new_switches)
        work += min(1e250, (pairs * 2**step.new_switches + states[i]) * (step.paths + 4))
    return work
