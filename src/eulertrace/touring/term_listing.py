"""Lists tours by lifting the cycles of each term, which the elimination tables number."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from eulertrace.counting import conventions
from eulertrace.counting.pace import Pace
from eulertrace.counting.question import Question
from eulertrace.engines.elimination.tables import room_within
from eulertrace.errors import BudgetError
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.resources import Resources
from eulertrace.touring.batches import Darts, pack, unpack
from eulertrace.touring.ruled.tours import Cycles
from eulertrace.touring.spelling import Spelling

_WORK = "looking for the next tour"


def batches(question: Question, resources: Resources) -> Iterator[bytes]:
    """For a question with at least one edge and no obstacle.

    A listing may be endless, so the limit on time is for each next tour.
    """
    spelling, budget, pace = Spelling(question), resources.budget, Pace(resources.budget)

    def keep_pace() -> None:
        pace.require(_WORK)

    for term in conventions.spellings(question, keep_pace):
        keep_pace()
        words = _NewWords(spelling, budget) if question.by_vertices else None
        cycles = Cycles(spelling, term, resources, words.room if words else 0)
        for batch in cycles:
            walks = spelling.listed(term, unpack(batch, term.graph.m))
            for tours in pack(words.among(walks) if words else walks, question.graph.m):
                yield tours
                pace = Pace(budget)
            if words and cycles.total and words.spellings == term.value(cycles.total):
                break
            keep_pace()


class _NewWords:
    """Picks each vertex sequence out of the many tours that have it, by remembering those given.

    The tours come in a scattered order, so N sequences take about N log N of them, however many
    ways there are to label parallel edges. ``spellings`` counts as the terms do, and so tells when
    all have been given.
    """

    def __init__(self, spelling: Spelling, budget: Budget) -> None:
        self.room, self.spellings = room_within(budget.memory) // 2, 0
        self._spelling, self._given = spelling, set[bytes]()
        self._maps = conventions.divisor(spelling.question)

    def among(self, walks: Iterable[Darts]) -> Iterator[Darts]:
        spelling = self._spelling
        for walk in walks:
            tour = spelling.labelled(spelling.chosen(walk))
            if (key := tour.tobytes()) not in self._given:
                if len(self._given) * (len(key) + Cycles.BYTES_TO_REMEMBER) > self.room:
                    raise BudgetError(
                        "under rules, --by-vertices remembers the tours that it has listed, and"
                        " has no room for more. Raise --max-memory."
                    )
                self._given.add(key)
                self.spellings += self._maps // spelling.symmetries(walk)
                yield tour
