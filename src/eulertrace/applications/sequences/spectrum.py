"""The de Bruijn graph of a sequence's k-mers, with its forced steps contracted."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from eulertrace.graph import Ends

Indices = NDArray[np.int64]

BYTES_PER_LETTER = 100
SECONDS_PER_LETTER = 1e-6


class Spectrum:
    """The sequence as a closed walk through its (k-1)-mers. A linear one gets a closing arc.

    A (k-1)-mer that is always followed by the same letter offers no choice, and its factors in the
    count cancel. Only the others, the junctions, are kept: segment i is the stretch of the walk
    from junction ``tails[i]`` to the next, and it adds the letters ``cuts[i]`` to ``cuts[i + 1]``
    of ``steps``. The closing arc, if any, is segment 0.
    """

    def __init__(self, sequence: str, k: int, circular: bool) -> None:
        text = np.frombuffer(sequence.encode("ascii"), dtype=np.uint8)
        if circular:
            k = min(k, len(text) + 1)  # longer words say no more
            text = np.resize(text, len(text) + k - 1)
        nodes = word_ranks(text, k - 1)
        steps = text[k - 1 :]
        if circular:
            nodes = nodes[:-1]
        else:
            nodes, steps = np.roll(nodes, 1), np.concatenate([np.zeros(1, np.uint8), steps])
        one_step = np.zeros(nodes.max() + 1, np.uint8)
        one_step[nodes] = steps
        is_junction = np.zeros(len(one_step), bool)
        is_junction[nodes[steps != one_step[nodes]]] = True
        is_junction[nodes[0]] = True
        if not circular:
            is_junction[nodes[1 % len(nodes)]] = True
        cuts = np.flatnonzero(is_junction[nodes])
        self.steps = steps
        self.cuts = np.append(cuts, len(steps))
        self.tails: Indices = (np.cumsum(is_junction) - 1)[nodes[cuts]]
        self.heads: Indices = np.roll(self.tails, -1)
        self.degrees: list[int] = np.bincount(self.tails).tolist()
        # Segments that start with the same k-mer are alike all the way.
        self.kinds: Indices = self.tails * 256 + steps[cuts]
        self.multiplicities: list[int] = np.unique(self.kinds, return_counts=True)[1].tolist()

    @property
    def period_bound(self) -> int:
        """The most times that a circular sequence with these k-mers can repeat itself."""
        return math.gcd(*self.multiplicities)

    def arcs(self) -> dict[Ends, int]:
        n = len(self.degrees)
        pairs, counts = np.unique(self.tails * n + self.heads, return_counts=True)
        ends = zip((pairs // n).tolist(), (pairs % n).tolist(), strict=True)
        return dict(zip(ends, counts.tolist(), strict=True))

    def spell(self, segments: Indices) -> str:
        """The letters that these segments add, in this order."""
        lengths = np.diff(self.cuts)[segments]
        offsets = np.repeat(self.cuts[segments] - (np.cumsum(lengths) - lengths), lengths)
        return str(self.steps[offsets + np.arange(len(offsets))].tobytes(), "ascii")


def word_ranks(text: NDArray[np.uint8], length: int) -> Indices:
    """A number for the word of this length at each place: equal exactly when the words are.

    Two overlapping words make a longer one. Their numbers are renumbered from 0 before a pair
    would pass 63 bits, which then fit as long as the text is shorter than 2^31.
    """
    if length == 0:
        return np.zeros(len(text) + 1, np.int64)
    present = np.bincount(text, minlength=256) > 0
    ranks: Indices = (np.cumsum(present) - 1)[text]
    kinds, known = int(present.sum()), 1
    while known < length:
        if kinds**2 >= 1 << 63:
            ranks, kinds = _renumbered(ranks)
        shift = min(known, length - known)
        ranks = ranks[:-shift] * kinds + ranks[shift:]
        kinds, known = kinds**2, known + shift
    return _renumbered(ranks)[0] if kinds > len(text) else ranks


def _renumbered(values: Indices) -> tuple[Indices, int]:
    distinct, ranks = np.unique(values, return_inverse=True)
    return ranks.astype(np.int64), len(distinct)
