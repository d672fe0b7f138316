"""One count from end to end: the question's formula, its reduced parts, and their jobs."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from eulertrace.arithmetic.integers import decimal
from eulertrace.counting import conventions, planner, reductions, resumption
from eulertrace.counting.checks import Check, Verification, describe
from eulertrace.counting.planner import Choice
from eulertrace.counting.question import NO_TOUR, Question
from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Request
from eulertrace.errors import RunWarning, VerificationError
from eulertrace.graph import Graph
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner, process_count, thread_count, worker_count

if TYPE_CHECKING:
    from eulertrace.runtime.journal import Journal

_ADVICE = (
    "Try `eulertrace estimate` for an approximate count, `eulertrace plan` for each engine's cost,"
    " or raise --max-time or --max-memory."
)
_ADVICE_UNDER_RULES = (
    "Try `eulertrace plan` for each engine's cost, or raise --max-time or --max-memory."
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
    identity: list[object] = [
        *(question.graph.ends, question.graph.directed),
        *(question.trails, question.start, question.end),
        *(bool(question.up_to_reversal), bool(question.by_vertices)),
        *(settings.method, bool(settings.no_reduce), bool(settings.verify)),
        *(settings.matrix, settings.modulus, settings.symmetry),
    ]
    if isinstance(question.graph, RuledGraph):
        identity.append(question.graph.rules)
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
        if isinstance(question.graph, RuledGraph):
            settings = planner.honouring(question.graph, settings)
        self.question = question
        self.settings = settings
        self.budget = Budget(settings.max_time, settings.max_memory, settings.scratch)
        self._threads = thread_count(settings.threads)
        self.workers = worker_count(self._threads, settings.executor)
        self._journal = journal
        self.obstacle = question.obstacle()
        self.formula = conventions.Formula() if self.obstacle else conventions.formula(question)
        shrink = reductions.unreduced if settings.no_reduce else reductions.reduce
        self.reduced = [shrink(term.graph) for term in self.formula.terms]
        # Equal parts are counted once.
        parts = list(dict.fromkeys(part for each in self.reduced for part in each.parts))
        # For a check of the reductions: each graph that they were given, and what they made of it.
        self._wholes = [
            (whole, each)
            for term, each in zip(self.formula.terms, self.reduced, strict=True)
            if settings.verify
            for whole in reductions.unreduced(term.graph).parts
        ]
        self.choices, self._verification = self._plan(parts, weigh_all)
        self._checks = self._verification.checks if self._verification else []

    def _plan(
        self, parts: list[Graph], weigh_all: bool
    ) -> tuple[list[Choice], Verification | None]:
        settings, journal = self.settings, self._journal
        request = Request(
            self.budget,
            self._threads,
            settings.matrix,
            settings.modulus,
            settings.symmetry,
            remote_workers=self.workers if settings.executor else 0,
            remote_processes=process_count(self._threads, settings.executor),
        )
        changed = {whole: each.parts for whole, each in self._wholes if each.parts != [whole]}
        begun: list[Check] = []
        if journal and journal.plan is not None:
            if not (recalled := resumption.recall(parts, changed, journal.plan, request)):
                raise journal.mismatch()
            choices, begun = recalled
        else:
            choices = [planner.choose(p, settings, request, weigh_all=weigh_all) for p in parts]
        return choices, Verification(choices, changed, request, begun) if settings.verify else None

    @property
    def _steps(self) -> list[Choice | Check]:
        return [*self.choices, *self._checks]

    @property
    def method(self) -> str | None:
        """The engine of the dearest part, or None if no engine is needed."""
        dearest = max(self.choices, key=lambda choice: choice.job.cost.seconds, default=None)
        return dearest.job.method if dearest else None

    @property
    def seconds(self) -> float:
        return sum(c.job.cost.wall_seconds(self.workers) for c in self._steps)

    @property
    def memory(self) -> float:
        return max((c.job.cost.memory for c in self._steps), default=0.0)

    @property
    def verified_by(self) -> list[str]:
        return self._verification.verified_by if self._verification else []

    @property
    def _advice(self) -> str:
        """What a refusal suggests, first of all for a job that memory alone rules out."""
        if isinstance(self.question.graph, RuledGraph):
            return _ADVICE_UNDER_RULES
        for choice in self.choices:
            for job in (choice.job, *choice.weighed):
                in_time = job.cost.wall_seconds(self.workers) <= self.budget.seconds
                if job.advice and (in_time or job is choice.job):
                    return f"{job.advice} {_ADVICE}"
        return _ADVICE

    def run(self) -> int:
        if self.obstacle:
            return 0
        results = self._run_jobs()
        counts = {c.graph: n for c, n in zip(self.choices, results, strict=False)}
        self._compare(counts, results[len(self.choices) :])
        value = self.formula.value(
            [each.value([counts[part] for part in each.parts]) for each in self.reduced]
        )
        if not value:
            self.obstacle = NO_TOUR
        return value

    def _compare(self, counts: dict[Graph, int], second_counts: list[int]) -> None:
        """Hold the parts' counts, and what the reductions make of them, against the checks."""
        unreduced = {
            graph: (count, "the count without reductions") for graph, count in counts.items()
        }
        for check, again in zip(self._checks, second_counts, strict=True):
            if check.unreduced:
                unreduced[check.graph] = again, describe(check)
            else:
                _require_equal(counts[check.graph], again, describe(check))
        for whole, reduced in self._wholes:
            if whole in unreduced:
                value = reduced.value([counts[part] for part in reduced.parts])
                _require_equal(value, *unreduced[whole])

    def _run_jobs(self) -> list[int]:
        journal, steps = self._journal, self._steps
        # A count that has begun was accepted then, and is not refused on its way to the end.
        if steps and not (journal and journal.plan is not None):
            work = f"counting with the {self.method or steps[0].job.method} engine"
            self.budget.require(work, self.seconds, self.memory, self._advice)
        if journal:
            journal.begin([resumption.decision(step) for step in steps])
        if self._verification and (gap := self._verification.gap):
            warnings.warn(f"not verified: {gap}", RunWarning, stacklevel=5)
        results = journal.counts if journal else []
        jobs = [step.job for step in steps[len(results) :]]
        # A checkpoint's plan is fixed. Checks that were added on resuming come last, unsaved.
        planned = len(journal.plan or ()) if journal else 0
        with Runner(
            self._threads,
            seconds=sum(job.cost.seconds for job in jobs),
            progress=self.settings.progress,
            executor=self.settings.executor,
            journal=journal,
        ) as runner:
            for job in jobs:
                if runner.journal and len(results) >= planned:
                    runner.journal.save()
                    runner.journal = None
                results.append(job.count(runner))
                if runner.journal:
                    runner.journal.finish_job(results[-1])
        return results


def _require_equal(count: int, again: int, check: str) -> None:
    if again != count:
        raise VerificationError(
            f"mismatch: a part of the graph was counted as {decimal(count)},"
            f" but {check} gave {decimal(again)}"
        )
