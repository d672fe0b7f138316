"""Writes the number of structures in terms of Eulerian cycles, by Burnside's lemma.

Let the copies c add up to N. The N rotations and the N reflections of a ring of N places act on the
words written on it, where a reflection also reverses each dart. The structures are the orbits, so
their number is the mean, over these 2N maps, of the number of words that a map fixes.

Let E(c) count Eulerian cycles, in which copies are distinct and every edge has two directions. Each
word has L(c) = 2^(copies of palindromes) * product of c! labellings. So N E(c) / L(c) words can be
written on the ring.

Rotations. For each d that divides every c, totient(d) rotations have order d. Such a one fixes the
words that repeat d times, which are the words of c / d.

Reflections. An axis meets the ring at two poles. In a fixed word, a pole is either a hairpin link
between two places, or a place that holds a palindrome. The word is then (a, h, b, h reversed), for
poles a and b and a half h that has half of the other copies. One more segment, the mirror, closes
the half: its ends are linked to whatever may stand beside a and beside b. The cycles that follow
the mirror forwards are the halves, so there are H(a, b) = E / 2L of them. A reflection with a fixed
word has two poles to start from, and a half can start at N places. So the reflections fix
N / 2 * sum of H(a, b) words in all, summed over ordered pairs.

The terms below are twice these numbers, to keep them whole, and their sum is 4N times the count.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from eulertrace.applications.structures.cycles import Cycles
from eulertrace.applications.structures.tangle import Tangle, reduce
from eulertrace.applications.structures.words import Word
from eulertrace.arithmetic.integers import exact_quotient
from eulertrace.arithmetic.primes import divisors, totient
from eulertrace.touring.spelling import reverse

Pole = tuple[int, ...]
"""The dart of a palindrome, or nothing for a hairpin."""


@dataclass(frozen=True)
class Repeating:
    """The words of ``size`` darts, repeated ``times`` times."""

    cycles: Cycles
    size: int
    times: int

    def weight(self, cycle_count: int) -> int:
        return 2 * totient(self.times) * self.cycles.unlabelled(cycle_count, times=self.size)

    def whole(self, word: Word) -> Word:
        return word * self.times


@dataclass(frozen=True)
class Mirrored:
    """The words of ``size`` darts that are their own reverse complement, about two poles."""

    cycles: Cycles
    size: int
    poles: tuple[Pole, Pole]
    mirror: int

    def weight(self, cycle_count: int) -> int:
        return self.size * self.cycles.unlabelled(cycle_count, over=2) * len(set(self.poles))

    def whole(self, word: Word) -> Word:
        word = word if self.mirror in word else reverse(word)
        at = word.index(self.mirror)
        half = word[at + 1 :] + word[:at]
        return [*self.poles[0], *half, *self.poles[1], *reverse(half)]


Term = Repeating | Mirrored


def terms(tangle: Tangle) -> list[Term]:
    """Those that plainly have no word are left out."""
    size = sum(tangle.copies)
    found: list[Term] = []
    for times in divisors(math.gcd(*tangle.copies)):
        if period := reduce(replace(tangle, copies=[n // times for n in tangle.copies])):
            found.append(Repeating(Cycles(period), size // times, times))
    for poles in _poles(tangle):
        if half := reduce(_half(tangle, poles)):
            found.append(Mirrored(Cycles(half), size, poles, len(tangle.ports)))
    return found


def total(tangle: Tangle, weights: list[int]) -> int:
    return exact_quotient(sum(weights), 4 * sum(tangle.copies))


def _poles(tangle: Tangle) -> Iterator[tuple[Pole, Pole]]:
    """The pairs, in one order each, that leave an even number of copies of every segment."""
    odd = [s for s, n in enumerate(tangle.copies) if n % 2]
    if not odd:
        yield (), ()
        yield from (((2 * s,), (2 * s,)) for s in sorted(tangle.palindromes))
    elif len(odd) <= 2 and tangle.palindromes.issuperset(odd):
        yield (2 * odd[0],) if len(odd) == 2 else (), (2 * odd[-1],)


def _half(tangle: Tangle, poles: tuple[Pole, Pole]) -> Tangle:
    """With the mirror as its last segment, which leads from the second pole to the first."""
    at_poles = Counter(dart >> 1 for pole in poles for dart in pole)
    copies = [(n - at_poles[s]) // 2 for s, n in enumerate(tangle.copies)]
    hairpins = frozenset(port for port, others in enumerate(tangle.links) if port in others)
    first, second = (tangle.links[tangle.ports[pole[0]]] if pole else hairpins for pole in poles)
    start, end = len(tangle.links), len(tangle.links) + 1
    links = [*tangle.links, second, first]
    for own in (start, end):
        for port in links[own]:
            links[port] |= {own}
    # An empty half leaves the poles side by side. Then the second is a palindrome.
    if not any(copies) and tangle.ports[poles[1][0]] in first:
        links[start:] = frozenset({end}), frozenset({start})
    return Tangle([*copies, 1], [*tangle.ports, start, end], links, tangle.palindromes)
