"""Plans and runs the jobs for the parts of reduced graphs, with their checks and checkpoint."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Protocol

from eulertrace.arithmetic.integers import decimal
from eulertrace.counting import planner
from eulertrace.counting.pace import Pace, refusal
from eulertrace.counting.planner import Choice
from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Request
from eulertrace.engines.weights import CYCLES, Weights
from eulertrace.errors import RunWarning, VerificationError, warn
from eulertrace.graph import Graph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner, process_count, thread_count, worker_count

if TYPE_CHECKING:
    from eulertrace.counting.checks import Check, Verification
    from eulertrace.runtime.journal import Journal

_BYTES_PER_PLANNED_EDGE = 400


class _CutShortError(Exception):
    """The limits were passed during the planning. The message says which."""


class Reduction(Protocol):
    """The parts that are left of a graph, and its value from theirs."""

    @property
    def parts(self) -> list[Graph]: ...

    def value(self, counts: list[int]) -> int: ...


@contextmanager
def open_journal(settings: Settings, identity: list[object]) -> Iterator[Journal | None]:
    """The checkpoint, if there is one. It must belong to the question with this ``identity``."""
    if settings.checkpoint is None:
        yield None
        return
    from eulertrace.runtime.checkpoint_file import CheckpointFile
    from eulertrace.runtime.journal import Journal, fingerprint

    file = CheckpointFile(settings.checkpoint)
    with file.locked():
        yield Journal(file, fingerprint(identity))


class Execution:
    """Constructing it does all the planning, and none of the counting.

    Each reduction comes with its wholes, for a check: the graphs that it was given, as an engine
    takes them. They are read one at a time, and no more once the limits are plainly passed.
    """

    def __init__(
        self,
        reductions: Iterable[tuple[Reduction, Sequence[Graph]]],
        settings: Settings,
        journal: Journal | None,
        *,
        weights: Weights = CYCLES,
        weigh_all: bool = False,
    ) -> None:
        self.settings = settings
        self.budget = Budget(settings.max_time, settings.max_memory, settings.scratch)
        self._threads = thread_count(settings.threads)
        self.workers = worker_count(self._threads, settings.executor)
        self._journal = journal
        self._reduced: list[Reduction] = []
        self._wholes: list[tuple[Graph, Reduction]] = []
        self.cut_short: str | None = None
        """The limits that were passed before all was planned, in words."""
        self.choices: list[Choice] = []
        self._pace = Pace(self.budget)
        try:
            self.choices, self._verification = self._plan(reductions, weights, weigh_all)
        except _CutShortError as excess:
            self.cut_short, self._verification = str(excess), None
        self._checks = self._verification.checks if self._verification else []

    def _keep_pace(self) -> None:
        resuming = self._journal and self._journal.plan is not None
        if not resuming and (excess := self._pace.excess()):
            raise _CutShortError(excess)

    def _plan(
        self,
        reductions: Iterable[tuple[Reduction, Sequence[Graph]]],
        weights: Weights,
        weigh_all: bool,
    ) -> tuple[list[Choice], Verification | None]:
        settings, journal, choices = self.settings, self._journal, self.choices
        request = Request(
            self.budget,
            self._threads,
            settings.matrix,
            settings.modulus,
            settings.symmetry,
            remote_workers=self.workers if settings.executor else 0,
            remote_processes=process_count(self._threads, settings.executor),
            weights=weights,
        )
        stored = journal.plan if journal else None
        parts: dict[Graph, None] = {}  # equal parts are counted once
        for reduction, wholes in reductions:
            if self._reduced:
                self._keep_pace()
            self._reduced.append(reduction)
            self._wholes += ((whole, reduction) for whole in wholes)
            for part in (part for part in reduction.parts if part not in parts):
                parts[part] = None
                if stored is None:
                    choices.append(planner.choose(part, settings, request, weigh_all=weigh_all))
                    seconds = choices[-1].job.cost.wall_seconds(self.workers)
                    self._pace.add(seconds, _BYTES_PER_PLANNED_EDGE * part.m)
        changed = {whole: each.parts for whole, each in self._wholes if each.parts != [whole]}
        begun: list[Check] = []
        if journal and stored is not None:
            from eulertrace.counting.resumption import recall

            if not (recalled := recall([*parts], changed, stored, request)):
                raise journal.mismatch()
            choices, begun = recalled
        if not settings.verify:
            return choices, None
        from eulertrace.counting.checks import Verification

        return choices, Verification(choices, changed, request, begun)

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

    def _advised(self, advice: str) -> str:
        """What a refusal suggests, first of all for a job that memory alone rules out."""
        for choice in self.choices:
            for job in (choice.job, *choice.weighed):
                in_time = job.cost.wall_seconds(self.workers) <= self.budget.seconds
                if job.advice and (in_time or job is choice.job):
                    return f"{job.advice} {advice}"
        return advice

    def values(self, advice: str) -> list[int]:
        """Do the work, and give each reduced graph's value. ``advice`` goes with a refusal."""
        if self.cut_short:
            raise refusal("counting", self.cut_short, self._advised(advice))
        results = self._run_jobs(advice)
        counts = {c.graph: n for c, n in zip(self.choices, results, strict=False)}
        self._compare(counts, results[len(self.choices) :])
        return [each.value([counts[part] for part in each.parts]) for each in self._reduced]

    def _compare(self, counts: dict[Graph, int], second_counts: list[int]) -> None:
        """Hold the parts' counts, and what the reductions make of them, against the checks."""
        unreduced = {
            graph: (count, "the count without reductions") for graph, count in counts.items()
        }
        for check, again in zip(self._checks, second_counts, strict=True):
            if check.unreduced:
                unreduced[check.graph] = again, check.description
            else:
                _require_equal(counts[check.graph], again, check.description)
        for whole, reduced in self._wholes:
            if whole in unreduced:
                value = reduced.value([counts[part] for part in reduced.parts])
                _require_equal(value, *unreduced[whole])

    def _run_jobs(self, advice: str) -> list[int]:
        journal, steps = self._journal, self._steps
        # A count that has begun was accepted then, and is not refused on its way to the end.
        if steps and not (journal and journal.plan is not None):
            work = f"counting with the {self.method or steps[0].job.method} engine"
            self.budget.require(work, self.seconds, self.memory, self._advised(advice))
        if journal:
            from eulertrace.counting.resumption import decision

            journal.begin([decision(step) for step in steps])
        if self._verification and (gap := self._verification.gap):
            warn(RunWarning(f"not verified: {gap}"))
        results = journal.counts if journal else []
        jobs = [piece for step in steps for piece in step.job.pieces][len(results) :]
        # A checkpoint's plan is fixed. Checks that were added on resuming come last, unsaved.
        saved = steps[: len(journal.plan or ())] if journal else []
        planned = sum(len(step.job.pieces) for step in saved)
        with Runner(
            self._threads,
            seconds=sum(job.cost.seconds for job in jobs),
            progress=self.settings.progress,
            executor=self.settings.executor,
            journal=journal,
        ) as runner:
            done = 0.0
            for job in jobs:
                runner.reach(done)
                done += job.cost.seconds
                if runner.journal and len(results) >= planned:
                    runner.journal.save()
                    runner.journal = None
                results.append(job.count(runner))
                if runner.journal:
                    runner.journal.finish_job(results[-1])
        counts = iter(results)
        return [step.job.total(counts) for step in steps]


def _require_equal(count: int, again: int, check: str) -> None:
    if again != count:
        raise VerificationError(
            f"mismatch: a part of the graph was counted as {decimal(count)},"
            f" but {check} gave {decimal(again)}"
        )
