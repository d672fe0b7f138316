"""Every structure once, by a search over words in which the copies of a segment are not told apart.

A word is extended only if all that is left is connected, and the ends at each junction can still be
paired. Where the junctions are complete, that is enough for it to have a completion (Kotzig's
theorem on Eulerian tours that avoid classes of edges). Elsewhere the question is NP-complete, so a
search that finds nothing for a while has the engines count completions, and drops the shortest
beginning that has none.

Words come in increasing order, and all start with dart 0. A structure has a word for each way to
start there, and the first is given. So with w such ways, k structures cost at most k w words.
"""

from __future__ import annotations

import time
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from eulertrace.applications.structures.cycles import Cycles
from eulertrace.applications.structures.junctions import Shortage, groups, usable_links
from eulertrace.applications.structures.tangle import Tangle, reduce
from eulertrace.applications.structures.words import Word, canonical
from eulertrace.counting.computation import Computation
from eulertrace.counting.settings import Settings
from eulertrace.errors import BudgetError
from eulertrace.runtime.budget import Budget, describe_time

_PATIENT_SECONDS = 0.05
_SPLITS_REMEMBERED = 20_000


def words(tangle: Tangle, settings: Settings) -> Iterator[Word]:
    """For a tangle as ``reduce`` leaves it."""
    once = tangle.copies[0] == 1 and 0 not in tangle.palindromes
    for word in _Search(tangle, settings).words():
        if once or word == canonical(word, tangle.palindromes):
            yield word


class _Search:
    def __init__(self, tangle: Tangle, settings: Settings) -> None:
        self._tangle, self._settings = tangle, settings
        self._word = [0]
        self._left = [tangle.copies[0] - 1, *tangle.copies[1:]]
        self._demands = list(tangle.demands)  # the word's two ends still demand a link
        turned = {2 * s + 1 for s in tangle.palindromes}
        self._darts_after = [
            [dart for dart in tangle.ends_of(others) if dart not in turned]
            for others in tangle.links
        ]
        self._incomplete = {port for junction in tangle.incomplete for port in junction}
        self._split = lru_cache(_SPLITS_REMEMBERED)(self._groups)

    def words(self) -> Iterator[Word]:
        word, size = self._word, sum(self._tangle.copies)
        options = [self._options()]  # for each dart of the word, those yet to be tried after it
        since, patience = time.monotonic(), _PATIENT_SECONDS
        while True:
            if len(word) == size:
                yield word[:]
                since, patience = time.monotonic(), _PATIENT_SECONDS
            if darts := options[-1]:
                self._push(darts.pop())
                if self._is_viable():
                    options.append(self._options())
                else:
                    self._pop()
                continue
            dead = len(word)
            if self._incomplete and (waited := time.monotonic() - since) > patience:
                dead = self._shortest_dead(waited)
                patience = 1.2 * (time.monotonic() - since) + _PATIENT_SECONDS
            if dead == 1:
                return
            while len(word) >= dead:
                self._pop()
                options.pop()

    def _options(self) -> list[int]:
        darts = self._darts_after[self._tangle.ports[self._word[-1] ^ 1]]
        return [dart for dart in reversed(darts) if self._left[dart >> 1]]

    def _push(self, dart: int) -> None:
        self._book(dart, -1)
        self._word.append(dart)

    def _pop(self) -> None:
        self._book(self._word.pop(), 1)

    def _book(self, dart: int, change: int) -> None:
        ports = self._tangle.ports
        self._left[dart >> 1] += change
        self._demands[ports[dart]] += change
        self._demands[ports[self._word[-1] ^ 1]] += change

    def _is_viable(self) -> bool:
        """All was connected before the last turn, so only its junction can have been cut off."""
        last = self._word[-1]
        port = self._tangle.ports[last]
        if port not in self._incomplete:
            return self._left[last >> 1] > 0 or not self._demands[port] or self._reaches_word(port)
        split = self._groups_at(port)
        return split is not None and all(map(self._reaches_word, {g[0] for g in split.values()}))

    def _reaches_word(self, start: int) -> bool:
        """Whether the copies that are left lead from a port to either end of the word."""
        tangle, left = self._tangle, self._left
        ports, ends_at = tangle.ports, tangle.ends_at
        goals = ports[self._word[-1] ^ 1], ports[0]
        queue, seen = [start], set[int]()
        for port in queue:
            if port in seen:
                continue
            split = self._groups_at(port) if port in self._incomplete else None
            for near in split[port] if split else tangle.junctions[tangle.junction_of[port]]:
                if near in goals:
                    return True
                seen.add(near)
                for end in ends_at[near]:
                    if left[end >> 1]:
                        queue.append(ports[end ^ 1])
        return False

    def _groups_at(self, port: int) -> dict[int, list[int]] | None:
        junction = self._tangle.junction_of[port]
        return self._split(junction, *(self._demands[p] for p in self._tangle.junctions[junction]))

    def _groups(self, junction: int, *demands: int) -> dict[int, list[int]] | None:
        """For each port, those that usable links still join it to. None if no pairing is left."""
        ports = self._tangle.junctions[junction]
        usable = usable_links(self._tangle.links, dict(zip(ports, demands, strict=True)))
        if isinstance(usable, Shortage):
            return None
        return {port: group for group in groups(usable) for port in group}

    def _shortest_dead(self, waited: float) -> int:
        """The length of the shortest beginning that is shown to have no completion left."""
        budget = Budget(self._settings.max_time, self._settings.max_memory)
        if waited > budget.seconds:
            raise BudgetError(
                f"the search found no further structure in {describe_time(budget.seconds)}."
                " Check the copy numbers, or raise --max-time or --max-memory."
            )
        budget = budget.within(waited)
        word = self._word
        return bisect_left(range(len(word)), True, 1, key=lambda n: self._is_dead(word[:n], budget))

    def _is_dead(self, beginning: Sequence[int], budget: Budget) -> bool:
        """False too if it would take more than the budget to tell."""
        tangle, left = self._tangle, list(self._tangle.copies)
        for dart in beginning:
            left[dart >> 1] -= 1
        ports = [*tangle.ports, tangle.ports[0], tangle.ports[beginning[-1] ^ 1]]
        rest = reduce(replace(tangle, copies=[*left, 1], ports=ports))
        if not (rest and rest.tangle.incomplete):
            return not rest
        count = Computation(Cycles(rest).question, self._settings)
        return not budget.excess(count.seconds, count.memory) and not count.run()
