"""One count from end to end: the question's formula, its reduced parts, and their jobs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from eulertrace.arithmetic.integers import decimal
from eulertrace.counting import checks, conventions, planner, reductions, resumption
from eulertrace.counting.planner import Choice
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Request
from eulertrace.errors import VerificationError
from eulertrace.graph import Graph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner, thread_count, worker_count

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

    with cluster(settings.scheduler) as executor:
        yield replace(settings, scheduler=None, executor=executor)


def count(question: Question, settings: Settings) -> tuple[int, Computation]:
    """The answer, and how it was reached."""
    with connected(settings) as ready, _journal(question, ready) as journal:
        computation = Computation(question, ready, journal)
        return computation.run(), computation


@contextmanager
def _journal(question: Question, settings: Settings) -> Iterator[Journal | None]:
    if settings.checkpoint is None:
        yield None
        return
    from eulertrace.runtime.checkpoint_file import CheckpointFile
    from eulertrace.runtime.journal import Journal, fingerprint

    # This list is part of the checkpoint format.
    identity = [
        *(question.graph.ends, question.graph.directed),
        *(question.trails, question.start, question.end),
        *(bool(question.up_to_reversal), bool(question.by_vertices)),
        *(settings.method, bool(settings.no_reduce), bool(settings.verify)),
        *(settings.matrix, settings.modulus, settings.symmetry),
    ]
    file = CheckpointFile(settings.checkpoint)
    with file.locked():
        yield Journal(file, fingerprint(identity))


class Computation:
    """Constructing it does all the planning, and none of the counting."""

    def __init__(
        self,
        question: Question,
        settings: Settings,
        journal: Journal | None = None,
        *,
        weigh_all: bool = False,
    ) -> None:
        self.question = question
        self.settings = settings
        self.budget = Budget(settings.max_time, settings.max_memory)
        self._threads = thread_count(settings.threads)
        self.workers = worker_count(self._threads, settings.executor)
        self._journal = journal
        self.obstacle = question.obstacle()
        self.formula = conventions.Formula() if self.obstacle else conventions.formula(question)
        shrink = reductions.unreduced if settings.no_reduce else reductions.reduce
        self.reduced = [shrink(term.graph) for term in self.formula.terms]
        # Equal parts are counted once.
        parts = list(dict.fromkeys(part for each in self.reduced for part in each.parts))
        # The graphs that were reduced, for a check of the reductions themselves.
        self._wholes: dict[Graph, reductions.Reduced] = {
            whole: each
            for term, each in zip(self.formula.terms, self.reduced, strict=True)
            if settings.verify and each.steps.total()
            for whole in reductions.unreduced(term.graph).parts
        }
        self.choices, self._checks = self._plan(parts, weigh_all)

    def _plan(self, parts: list[Graph], weigh_all: bool) -> tuple[list[Choice], list[Choice]]:
        settings, journal = self.settings, self._journal
        request = Request(
            self.budget,
            self._threads,
            settings.matrix,
            settings.modulus,
            settings.symmetry,
            remote_workers=self.workers if settings.executor else 0,
        )
        if journal and journal.plan is not None:
            recalled = resumption.recall([*parts, *self._wholes], journal.plan, request)
            if recalled is None or [each.graph for each in recalled if not each.checking] != parts:
                raise journal.mismatch()
            return recalled[: len(parts)], recalled[len(parts) :]
        choices = [planner.choose(part, settings, request, weigh_all=weigh_all) for part in parts]
        again = [checks.second_opinion(each, request) for each in choices if settings.verify]
        for whole, reduced in self._wholes.items():
            if check := checks.without_reductions(whole, request, needed=not reduced.parts):
                again.append(check)
        return choices, again

    @property
    def method(self) -> str | None:
        """The engine of the dearest part, or None if no engine is needed."""
        dearest = max(self.choices, key=lambda choice: choice.job.cost.seconds, default=None)
        return dearest.job.method if dearest else None

    @property
    def seconds(self) -> float:
        return sum(c.job.cost.wall_seconds(self.workers) for c in self.choices + self._checks)

    @property
    def memory(self) -> float:
        return max((c.job.cost.memory for c in self.choices + self._checks), default=0.0)

    @property
    def verified_by(self) -> list[str]:
        return list(dict.fromkeys(check.checking for check in self._checks))

    def run(self) -> int:
        if self.obstacle:
            return 0
        results = self._run_jobs(self.choices + self._checks)
        counts = {c.graph: n for c, n in zip(self.choices, results, strict=False)}
        for whole, reduced in self._wholes.items():
            counts.setdefault(whole, reduced.value([counts[part] for part in reduced.parts]))
        for check, again in zip(self._checks, results[len(self.choices) :], strict=True):
            if again != counts[check.graph]:
                raise VerificationError(
                    f"mismatch: a part of the graph was counted as {decimal(counts[check.graph])},"
                    f" but {check.checking} gave {decimal(again)}"
                )
        return self.formula.value(
            [each.value([counts[part] for part in each.parts]) for each in self.reduced]
        )

    def _run_jobs(self, choices: list[Choice]) -> list[int]:
        journal, settings = self._journal, self.settings
        results = journal.counts if journal else []
        # A count that has begun was accepted then, and is not refused on its way to the end.
        if choices and not (journal and journal.plan is not None):
            work = f"counting with the {self.method or choices[0].job.method} engine"
            self.budget.require(work, self.seconds, self.memory, _ADVICE)
        if journal:
            journal.begin([resumption.decision(choice) for choice in choices])
        with Runner(
            self._threads,
            seconds=sum(choice.job.cost.seconds for choice in choices[len(results) :]),
            progress=settings.progress,
            executor=settings.executor,
            journal=journal,
        ) as runner:
            for choice in choices[len(results) :]:
                results.append(choice.job.count(runner))
                if journal:
                    journal.finish_job(results[-1])
        return results
