"""One count from end to end: the question's formula, its reduced parts, and their jobs."""

from __future__ import annotations

from dataclasses import dataclass

from eulertrace.arithmetic.integers import decimal
from eulertrace.counting import conventions, planner, reductions
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.engines.protocol import Job, Request
from eulertrace.errors import VerificationError
from eulertrace.graph import Graph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner, thread_count

_ADVICE = (
    "Try `eulertrace estimate` for an approximate count, `eulertrace plan` for each engine's cost,"
    " or raise --max-time or --max-memory."
)


@dataclass(frozen=True)
class Check:
    job: Job
    description: str

    def confirm(self, first: int, second: int) -> None:
        if first != second:
            raise VerificationError(
                f"mismatch: a part of the graph was counted as {decimal(first)}, but"
                f" {self.description} gave {decimal(second)}"
            )


class Computation:
    """Constructing it does all the planning, and none of the counting."""

    def __init__(self, question: Question, settings: Settings, *, weigh_all: bool = False) -> None:
        self.question = question
        self.settings = settings
        self.budget = Budget(settings.max_time, settings.max_memory)
        self.threads = thread_count(settings.threads)
        self.obstacle = question.obstacle()
        self.formula = conventions.Formula() if self.obstacle else conventions.formula(question)
        shrink = reductions.unreduced if settings.no_reduce else reductions.reduce
        self.reduced = [shrink(term.graph) for term in self.formula.terms]
        request = Request(
            self.budget, self.threads, settings.matrix, settings.modulus, settings.symmetry
        )
        # Equal parts are counted once.
        self.choices: dict[Graph, planner.Choice] = {
            part: planner.choose(part, settings, request, weigh_all=weigh_all)
            for part in dict.fromkeys(part for each in self.reduced for part in each.parts)
        }
        self.checks: dict[Graph, Check] = {}
        # Where the reductions leave no part, an engine checks them on the graph as it is.
        self.reduced_away: dict[Graph, int] = {}
        for term, each in zip(self.formula.terms, self.reduced, strict=True):
            if settings.verify and not each.parts:
                for whole in reductions.unreduced(term.graph).parts:
                    self.reduced_away[whole] = each.value([])
                    job = planner.choose(whole, Settings(), Request(self.budget)).job
                    self.checks[whole] = Check(job, f"the {job.method} engine without reductions")
        for part, choice in self.choices.items() if settings.verify else ():
            self.checks[part] = Check(*planner.second_opinion(choice, request))
        self.jobs = [each.job for each in self.choices.values()]
        self.jobs += [check.job for check in self.checks.values()]

    @property
    def method(self) -> str | None:
        """The engine of the dearest part, or None if no engine is needed."""
        jobs = (choice.job for choice in self.choices.values())
        dearest = max(jobs, key=lambda job: job.cost.seconds, default=None)
        return dearest.method if dearest else None

    @property
    def seconds(self) -> float:
        return sum(job.cost.wall_seconds(self.threads) for job in self.jobs)

    @property
    def memory(self) -> float:
        return max((job.cost.memory for job in self.jobs), default=0.0)

    @property
    def verified_by(self) -> list[str]:
        return list(dict.fromkeys(check.description for check in self.checks.values()))

    def run(self) -> int:
        if self.obstacle:
            return 0
        work = f"counting with the {self.method} engine"
        self.budget.require(work, self.seconds, self.memory, _ADVICE)
        seconds = sum(job.cost.seconds for job in self.jobs)
        with Runner(self.threads, seconds=seconds, progress=self.settings.progress) as runner:
            counts = {part: choice.job.count(runner) for part, choice in self.choices.items()}
            for graph, check in self.checks.items():
                check.confirm((counts | self.reduced_away)[graph], check.job.count(runner))
        return self.formula.value(
            [each.value([counts[part] for part in each.parts]) for each in self.reduced]
        )
