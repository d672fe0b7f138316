"""Writes the number of structures in terms of Eulerian cycles, by Burnside's lemma.

The structures are the orbits of words under the rotations and reflections of a ring, as in
``counting.burnside``. The letters are darts, and a pole between two of them is a hairpin link.

Let the copies c add up to N, and let E(c) count Eulerian cycles, in which copies are distinct and
every edge has two directions. Each word has L(c) = 2^(copies of palindromes) * product of c!
labellings. So N E(c) / L(c) words can be written on the ring.

One more segment, the mirror, closes the half between the poles a and b: its ends are linked to
whatever may stand beside a and beside b. The cycles that follow the mirror forwards are the halves,
so there are E / 2L of them.

The terms below are twice the numbers of fixed words, to keep them whole. Their sum is 4N times the
count.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from eulertrace.applications.structures.cycles import Cycles
from eulertrace.applications.structures.tangle import Tangle, reduce
from eulertrace.applications.structures.words import Word
from eulertrace.arithmetic.integers import exact_quotient
from eulertrace.counting.burnside import reflections, rotations
from eulertrace.touring.spelling import reverse

Pole = tuple[int, ...]
"""The dart of a palindrome, or nothing for a hairpin."""


@dataclass(frozen=True)
class Repeating:
    """The words of ``size`` darts, repeated ``times`` times. So many ``rotations`` fix them."""

    cycles: Cycles
    size: int
    times: int
    rotations: int

    def weight(self, cycle_count: int) -> int:
        return 2 * self.rotations * self.cycles.unlabelled(cycle_count, times=self.size)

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
    for times, maps in rotations(tangle.copies):
        if period := reduce(replace(tangle, copies=[n // times for n in tangle.copies])):
            found.append(Repeating(Cycles(period), size // times, times, maps))
    for (first, second), copies in reflections(tangle.copies, tangle.palindromes):
        poles = _pole(first), _pole(second)
        if half := reduce(_half(tangle, poles, copies)):
            found.append(Mirrored(Cycles(half), size, poles, len(tangle.ports)))
    return found


def total(tangle: Tangle, weights: list[int]) -> int:
    return exact_quotient(sum(weights), 4 * sum(tangle.copies))


def _pole(segment: int | None) -> Pole:
    return () if segment is None else (2 * segment,)


def _half(tangle: Tangle, poles: tuple[Pole, Pole], copies: list[int]) -> Tangle:
    """With the mirror as its last segment, which leads from the second pole to the first."""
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
