"""What an even form costs, from a sample of its search, and how to cut that search into parts."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

from eulertrace._native.even_terms import TABULATED_POWERS, lanes_per_prime
from eulertrace.arithmetic import simd
from eulertrace.engines.dense.even.forms import Form
from eulertrace.runtime.budget import Cost

# Every chunk searches the top of the tree again, so parts are as long as progress reports allow.
_FEWEST_PARTS, _SHORTEST_PART, _LONGEST_PART = 128, 0.003, 0.2
# More nodes make the parts more even, and that search longer.
_NODES_PER_SECOND, _FEWEST_NODES = 3000, 64
_MOST_BITS = 62
_ENTRY_SECONDS = 6e-8

Parts = tuple[int, tuple[int, ...]]
"""The bits of a part's number, and the depths at which the first of them are fixed."""


@dataclass(frozen=True)
class Forecast:
    """``widths`` pairs each depth of the search with its number of nodes."""

    terms: float
    cost: Cost
    widths: list[tuple[int, float]]

    def parts(self) -> Parts:
        part = min(_LONGEST_PART, max(_SHORTEST_PART, self.cost.seconds / _FEWEST_PARTS))
        bits = min(_MOST_BITS, int(math.log2(1 + self.cost.seconds / part)))
        nodes = max(_FEWEST_NODES, int(_NODES_PER_SECOND * part))
        depths: list[int] = []
        for depth, width in self.widths:
            while len(depths) < bits and width >= nodes << len(depths) + 1:
                depths.append(depth)
        return bits, tuple(depths)


@lru_cache(maxsize=16)
def _survey(form: Form, sample: int) -> tuple[list[tuple[int, float]], float, list[float]]:
    """A sample may hold only branches that end in no term. If a larger one does too, the work is
    left empty, and every term must be taken to live.
    """
    for size in (sample, 4 * sample):
        widths, nodes, work, died_out = form.search().survey(size, bytearray(1))
        if not died_out:
            return widths, nodes, work
    return widths, nodes, []


def _table_entries(form: Form) -> int:
    vertices = sum(cell.members for cell in form.cells)
    return form.axes * (2 * form.axes * TABULATED_POWERS + (len(form.rules) + 2) * vertices)


def least_seconds(form: Form) -> float:
    """What its tables alone take, which is known without a sample."""
    return _ENTRY_SECONDS * _table_entries(form)


def forecast(form: Form, primes: int, sample: int) -> Forecast:
    """The seconds are a fit to measurements on one core with AVX-512."""
    widths, nodes, work = _survey(form, sample)
    groups = sum(min(cell.members, 2 * form.axes) for cell in form.cells)
    if not work:
        work = [math.exp(form.log_terms) * each for each in (1, groups**2 / 2, 1, groups**3 / 6)]
    patterns, links, terms, updates = work
    width = 2 << simd.level()
    shared = lanes_per_prime(form.axes, primes, width)
    vectors = math.ceil(primes * shared / width)
    vertices = sum(cell.members for cell in form.cells)
    entries = _table_entries(form)
    searching = 4e-8 * nodes + (1.2e-8 * vertices + 2.5e-9 * form.axes**2) * patterns
    in_turn = max(1 / shared, patterns / max(1, terms))
    per_vector = _ENTRY_SECONDS * entries + 1.1e-6 * patterns + 1e-8 * links
    per_vector += in_turn * (7e-8 * terms + 7.5e-9 * updates)
    arithmetic = primes * 1e-5 * form.axes + vectors * per_vector * simd.slowdown() * width / 8
    seconds = 5e-4 + searching + arithmetic
    memory = 8.0 * width * vectors * entries + 400.0 * groups**2 + 200.0 * form.symmetries
    return Forecast(terms, Cost(seconds, memory, serial=min(seconds, 0.005)), widths)
