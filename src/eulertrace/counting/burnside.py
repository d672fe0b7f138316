"""Burnside's lemma for words on a ring, which have given numbers of copies of each letter.

Let the copies add up to N. The N rotations of the ring act on the words, and so may its N
reflections. The number of orbits is the mean, over these maps, of the words that a map fixes.

A rotation of order d fixes the words that repeat d times. Those are the words of the copies / d.

A reflection also reverses each letter, and its axis meets the ring at two poles. In a fixed word a
pole lies between two letters, or on a palindrome: a letter that is its own reverse. The word is
then (a, h, b, h reversed), for poles a and b and a half h that has half of the other copies. A
reflection has two poles to start from, and a half can start at N places. So the reflections fix
N / 2 words for each half, summed over the ordered pairs of poles.
"""

import math
from collections.abc import Iterable, Iterator, Sequence, Set

from eulertrace.arithmetic.primes import divisors, totient

Poles = tuple[int | None, int | None]
"""Each is a palindrome's place among the letters, or None for a pole between two letters."""


def rotations(copies: Iterable[int]) -> list[tuple[int, int]]:
    """Each order of a rotation that can fix a word, and the number of rotations that have it."""
    return [(order, totient(order)) for order in divisors(math.gcd(*copies))]


def reflections(copies: Sequence[int], palindromes: Set[int]) -> Iterator[tuple[Poles, list[int]]]:
    """Each pair of poles that a fixed word can have, in one order, and the copies in its half."""
    odd = [letter for letter, times in enumerate(copies) if times % 2]
    pairs: list[Poles] = []
    if not odd:
        pairs = [(None, None), *((letter, letter) for letter in sorted(palindromes))]
    elif len(odd) <= 2 and all(letter in palindromes for letter in odd):
        pairs = [(odd[0] if len(odd) == 2 else None, odd[-1])]
    for poles in pairs:
        yield poles, [(times - poles.count(letter)) // 2 for letter, times in enumerate(copies)]
