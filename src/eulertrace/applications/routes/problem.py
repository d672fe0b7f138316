"""The postman's problem in whole numbers, as the solvers take it, and what they give back."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]
Exact = NDArray[Any]
"""Python's own integers, which have no limit."""


@dataclass(frozen=True)
class Problem:
    """Street i runs from ``tails[i]`` to ``heads[i]``.

    ``lengths`` has a row for each direction: as written, and back. A one-way street has the same
    length in both rows.
    """

    n: int
    tails: Integers
    heads: Integers
    one_way: Flags
    lengths: Exact
    start: int
    end: int

    @property
    def m(self) -> int:
        return len(self.tails)

    @cached_property
    def uneven(self) -> Flags:
        """The streets whose length depends on the direction."""
        return np.asarray(self.lengths[0] != self.lengths[1], dtype=bool)

    @property
    def most_passes(self) -> int:
        """No street of a best route has more: between two first passes it repeats no junction."""
        return self.m + 2

    @property
    def scale(self) -> int:
        """More than all the passes of a best route, for the same reason."""
        return self.most_passes * (self.n + 1)

    @cached_property
    def costs(self) -> Exact:
        """The lengths, scaled so that a tie goes to fewer passes."""
        return np.asarray(self.lengths * self.scale + 1)

    def total(self, values: Integers, at: Integers) -> Integers:
        """The sum of the values at each junction."""
        sums = np.zeros(self.n, dtype=np.int64)
        np.add.at(sums, at, values)
        return sums

    def surplus(self, net: Integers) -> Integers:
        """The departures that each junction lacks, with ``net`` more passes forwards than back."""
        surplus = self.total(net, self.heads) - self.total(net, self.tails)
        surplus[self.start] += 1
        surplus[self.end] -= 1
        return surplus

    def odd(self, passes: Integers) -> Flags:
        """The junctions where these numbers of passes leave a street end over."""
        return np.asarray(self.surplus(passes) % 2 == 1)

    def cost(self, passes: Integers) -> int:
        return int((self.costs * passes).sum())

    def length(self, passes: Integers) -> int:
        return int((self.lengths * passes).sum())


@dataclass(frozen=True)
class Solution:
    """The passes over each street, in rows as the lengths are, and a length that none is below.

    If the directions do not matter, all passes are in the first row.
    """

    passes: Integers
    bound: int


def whole_numbers(lengths: Sequence[Decimal]) -> tuple[Exact, Fraction]:
    """The lengths as multiples of their greatest common unit, and that unit."""
    ratios = {length: length.as_integer_ratio() for length in set(lengths)}
    denominator = math.lcm(*{below for _, below in ratios.values()})
    wholes = {length: above * (denominator // below) for length, (above, below) in ratios.items()}
    common = math.gcd(*wholes.values()) or 1
    multiples = np.array([wholes[length] // common for length in lengths], dtype=object)
    return multiples, Fraction(common, denominator)


def as_floats(values: Exact, unit: int, most: float) -> Floats:
    """The values in this unit, cut off at plus and minus ``most``."""
    limit = int(most) * unit
    return np.asarray(np.minimum(np.maximum(values, -limit), limit) / unit, dtype=float)


def components(n: int, tails: Integers, heads: Integers, kind: str = "weak") -> Integers:
    """A number for each vertex, which is the same within a "weak" or a "strong" component."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    arcs = csr_matrix((np.ones(len(tails)), (tails, heads)), shape=(n, n))
    labels = connected_components(arcs, connection="strong" if kind == "strong" else "weak")[1]
    return labels.astype(np.int64)
