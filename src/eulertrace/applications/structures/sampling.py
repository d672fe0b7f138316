"""Exactly uniform structures, with none rejected.

Every structure has the same number of pairs (symmetry, word that it fixes), which is Burnside's
lemma. So a term is drawn by its weight, and then one of its cycles uniformly.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from random import Random

from eulertrace.applications.structures.burnside import Term
from eulertrace.applications.structures.words import Word
from eulertrace.runtime.resources import Resources
from eulertrace.touring.sampling import sample_tours

_SECONDS_PER_DRAW = 5e-5


def draws(
    terms: Sequence[Term], weights: Sequence[int], n: int, master: Random, resources: Resources
) -> Iterator[Word]:
    resources.budget.require("sampling", n * _SECONDS_PER_DRAW, 0, "Ask for fewer structures.")
    bounds, seed = list(accumulate(weights)), master.getrandbits(256)

    def choices() -> Iterator[int]:
        stream = Random(seed)
        return (bisect_right(bounds, stream.randrange(bounds[-1])) for _ in range(n))

    wanted = Counter(choices())
    tours = [
        sample_tours(term.cycles.question, wanted[at], master.getrandbits(256), resources)
        for at, term in enumerate(terms)
    ]
    for at in choices():
        tour = next(tours[at])
        wanted[at] -= 1
        if not wanted[at]:
            next(tours[at], None)  # lets go of the tables, and ends the progress
        yield terms[at].whole(terms[at].cycles.word(tour, master))
