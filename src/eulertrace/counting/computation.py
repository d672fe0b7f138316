"""One count from end to end: the question's formula, its reduced parts, and their jobs."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from eulertrace.arithmetic.integers import exact_quotient
from eulertrace.counting import conventions, planner, reductions
from eulertrace.counting.execution import Execution, open_journal
from eulertrace.counting.question import NO_TOUR, Question
from eulertrace.counting.reduced import Reduced
from eulertrace.counting.settings import Settings
from eulertrace.counting.terms import Term, obstacle
from eulertrace.graph import Graph
from eulertrace.rules import rules_as_data

if TYPE_CHECKING:
    from eulertrace.runtime.journal import Journal

_ADVICE = (
    "Try `eulertrace estimate` for an approximate count, `eulertrace plan` for each engine's cost,"
    " or raise --max-time or --max-memory."
)


@contextmanager
def connected(settings: Settings) -> Iterator[Settings]:
    """The settings, with a scheduler's address turned into an executor."""
    if settings.scheduler is None:
        yield settings
        return
    from eulertrace.runtime.remote import cluster

    how_to_resume = "a count that is run with --checkpoint FILE can resume"
    if settings.checkpoint is not None:
        how_to_resume = f"run the same count again to resume from {os.fspath(settings.checkpoint)}"
    with cluster(settings.scheduler, how_to_resume) as executor:
        yield replace(settings, scheduler=None, executor=executor)


def count(question: Question, settings: Settings) -> tuple[int, Computation]:
    """The answer, and how it was reached."""
    identity = _identity(question, settings) if settings.checkpoint is not None else []
    with connected(settings) as ready, open_journal(ready, identity) as journal:
        computation = Computation(question, ready, journal)
        return computation.run(), computation


def _identity(question: Question, settings: Settings) -> list[object]:
    """This list is part of the checkpoint format."""
    identity: list[object] = [
        *(question.graph.ends, question.graph.directed),
        *(question.trails, question.start, question.end),
        *(bool(question.up_to_reversal), bool(question.by_vertices)),
        *(settings.method, bool(settings.no_reduce), bool(settings.verify)),
        *(settings.matrix, settings.modulus, settings.symmetry),
    ]
    return identity + rules_as_data(question.graph)


class Computation(Execution):
    """The execution of a question about tours."""

    def __init__(
        self,
        question: Question,
        settings: Settings,
        journal: Journal | None = None,
        *,
        weigh_all: bool = False,
    ) -> None:
        settings = planner.honouring(question.graph, settings)
        self.question = question
        self.obstacle = obstacle(question)
        self.reduced: list[Reduced] = []
        self._terms: list[Term] = []
        super().__init__(self._reductions(settings), settings, journal, weigh_all=weigh_all)

    def _reductions(self, settings: Settings) -> Iterator[tuple[Reduced, list[Graph]]]:
        shrink = reductions.unreduced if settings.no_reduce else reductions.reduce
        for term in () if self.obstacle else conventions.terms(self.question, self._keep_pace):
            self._terms.append(term)
            self.reduced.append(reduced := shrink(term.graph))
            yield reduced, reductions.unreduced(term.graph).parts if settings.verify else []

    def run(self) -> int:
        if self.obstacle:
            return 0
        counts = zip(self._terms, self.values(_ADVICE), strict=True)
        total = sum(term.value(count) for term, count in counts)
        value = exact_quotient(total, conventions.divisor(self.question))
        if not value:
            self.obstacle = NO_TOUR
        return value
