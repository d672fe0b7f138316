"""One component with its copy numbers, and the questions that can be put to it."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice
from random import Random

from eulertrace.applications.structures import blame, burnside, counts
from eulertrace.applications.structures.assembly import Assembly
from eulertrace.applications.structures.fitting import Fit
from eulertrace.applications.structures.spelling import Spelling
from eulertrace.applications.structures.tangle import reduce
from eulertrace.applications.structures.words import Word
from eulertrace.arguments import whole_number
from eulertrace.arithmetic.integers import decimal
from eulertrace.counting.settings import Settings
from eulertrace.errors import InputError, VerificationError
from eulertrace.formats.text.decoding import Path, naming
from eulertrace.runtime.resources import Resources
from eulertrace.touring import seeds

# A count is verified by listing if its structures have no more segments than this in all.
_MOST_LISTED = 100_000


class Component:
    def __init__(self, path: Path, number: int, assembly: Assembly, fit: Fit) -> None:
        names = [each.name for each in assembly.segments]
        self.number, self.unit_depth, self.links = number, fit.unit, len(assembly.links)
        self.copies = dict(zip(names, fit.copies, strict=True))
        self.depths = {each.name: each.depth for each in assembly.segments}
        self._path, self._assembly, self._copies = path, assembly, fit.copies
        self._spelling = Spelling(assembly)
        self._reduced = reduce(assembly.tangle(fit.copies))
        self._weights: list[int] | None = None

    @cached_property
    def _terms(self) -> list[burnside.Term]:
        return burnside.terms(self._reduced.tangle) if self._reduced else []

    def count(self, settings: Settings) -> tuple[int, list[str]]:
        """The count, and how it was verified."""
        if not self._reduced:
            return 0, []
        # A listing checks Burnside's sum too, of which the engines' own checks know nothing.
        most = _MOST_LISTED // sum(self._copies) + 2
        listed = sum(1 for _ in islice(self._words(settings), most)) if settings.verify else most
        recount = settings.verify and listed == most
        self._weights, checks = counts.weights(self._terms, replace(settings, verify=recount))
        value = burnside.total(self._reduced.tangle, self._weights)
        if settings.verify and listed != min(value, most):
            raise VerificationError(f"mismatch: {decimal(value)} were counted, but {listed} listed")
        return value, checks if listed == most else ["listing"]

    def reason(self, settings: Settings) -> str | None:
        """Why there is no structure. Only an incomplete junction needs the count to tell."""
        reduced = self._reduced
        if reduced and (not reduced.tangle.incomplete or any(self._term_weights(settings))):
            return None
        return blame.reason(self._assembly, self._copies)

    def paths(self, limit: int | None, settings: Settings) -> Iterator[str]:
        most = None if limit is None else min(whole_number(limit, "limit", 0), sys.maxsize)
        return map(self._spelling.path, islice(self._words(settings), most))

    def draws(self, n: int, seed: int | None, settings: Settings) -> Iterator[str]:
        from eulertrace.applications.structures.sampling import draws

        n = whole_number(n, "the number of samples", 0)
        master = Random(seeds.master_stream(seed).getrandbits(256) + self.number)
        if reason := self.reason(settings):
            raise InputError(f"there is no structure to draw: {reason}")
        assert self._reduced
        weights = self._term_weights(settings) if len(self._terms) > 1 else [1]
        limits = settings.threads, settings.max_time, settings.max_memory, settings.progress
        words = draws(self._terms, weights, n, master, Resources(*limits))
        return map(self._spelling.path, map(self._reduced.lift, words))

    def sequence(self, path: str) -> str:
        word = self._spelling.word(path)
        with naming(self._path):
            return self._spelling.sequence(word)

    def _term_weights(self, settings: Settings) -> list[int]:
        if self._weights is None:
            self._weights = counts.weights(self._terms, replace(settings, verify=False))[0]
        return self._weights

    def _words(self, settings: Settings) -> Iterator[Word]:
        from eulertrace.applications.structures.listing import words

        if not self._reduced:
            return
        word = None
        for word in words(self._reduced.tangle, replace(settings, verify=False, progress=None)):
            yield self._reduced.lift(word)
        if word is None:  # the reason for this 0 need not wait for a count
            self._weights = [0] * len(self._terms)
