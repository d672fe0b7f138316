"""What an even form costs, from a sample of its search, and how to cut that search into parts."""

from __future__ import annotations

import math
from dataclasses import dataclass

from eulertrace._native.even_terms import TABULATED_POWERS, lanes_per_prime
from eulertrace.arithmetic import simd
from eulertrace.engines.dense.even.forms import Form
from eulertrace.runtime.budget import Cost

_PART_SECONDS = 0.002
_NODES_PER_PART = 256
_MOST_BITS = 62


@dataclass(frozen=True)
class Forecast:
    """``widths`` pairs each depth of the search with its number of nodes."""

    terms: float
    cost: Cost
    widths: list[tuple[int, float]]

    def parts(self) -> tuple[int, tuple[int, ...]]:
        """The bits of a part's number, and the depths at which the first of them are fixed."""
        bits = min(_MOST_BITS, int(math.log2(1 + self.cost.seconds / _PART_SECONDS)))
        depths: list[int] = []
        for depth, width in self.widths:
            while len(depths) < bits and width >= _NODES_PER_PART << len(depths) + 1:
                depths.append(depth)
        return bits, tuple(depths)


def forecast(form: Form, primes: int, sample: int) -> Forecast:
    """The seconds are a fit to measurements on one core with AVX-512."""
    search = form.search()
    widths, (patterns, links, terms, term_links, updates) = search.survey(sample, bytearray(1))
    width = 2 << simd.level()
    shared = lanes_per_prime(search, primes, width)
    vectors = math.ceil(primes * shared / width)
    vertices = sum(cell.members for cell in form.cells)
    entries = 2 * form.axes**2 * (TABULATED_POWERS + 2) + (len(form.rules) * form.axes + 2) * vertices
    searching = 4e-8 * sum(width for _, width in widths) + (1e-7 + 1e-8 * vertices) * patterns
    preparing = 1e-7 * patterns + 1e-8 * links + 1.5e-8 * entries
    summing = max(1 / shared, patterns / max(1, terms)) * (3e-8 * terms + 8e-9 * term_links + 4e-9 * updates)
    slowdown = simd.slowdown() * width / 8
    seconds = 5e-4 + 1e-5 * primes * form.axes + searching + vectors * slowdown * (preparing + summing)
    groups = sum(min(cell.members, 2 * form.axes) for cell in form.cells)
    memory = 8.0 * width * vectors * entries + 400.0 * groups**2 + 200.0 * form.symmetries
    return Forecast(terms, Cost(seconds, memory, serial=min(seconds, 0.005)), widths)
