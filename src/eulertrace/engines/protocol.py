"""What the planner asks of an engine.

An engine gets a connected Eulerian graph with at least one edge and no isolated vertex.

It answers a ``Request`` with a ``Job``: a predicted cost, and a function that does the count.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from eulertrace.arithmetic.integers import double_factorial, product
from eulertrace.engines.weights import CYCLES, Weights
from eulertrace.errors import BudgetError
from eulertrace.graph import Graph, degrees
from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.runner import Runner, worker_count


@dataclass(frozen=True)
class Request:
    """The user's choices, and what the planner knows so far."""

    budget: Budget = field(default_factory=Budget)
    threads: int = 1
    matrix: str = "vertex"
    modulus: int | None = None
    symmetry: str = "auto"
    # The cost of the best job yet. Planning should stay small beside it, and an engine that
    # cannot beat it may give a rough cost.
    rival_seconds: float = math.inf
    # For a second count: take another route, such as other primes or another order.
    second_opinion: bool = False
    # The workers of an executor, which share no memory with this process.
    remote_workers: int = 0
    # The processes that those workers live in.
    remote_processes: int = 0
    # From a checkpoint: the recipe of an earlier job, to be followed and not improved on.
    recipe: Any = None
    weights: Weights = CYCLES
    # For a check of another engine's count, or of the reductions.
    checking: bool = False
    # For a term of the split engine, which is not split again.
    in_a_sum: bool = False

    @property
    def workers(self) -> int:
        return self.remote_workers or worker_count(self.threads)


@dataclass(frozen=True)
class Job:
    """One way to count a graph. ``count`` runs its chunks and combines them.

    ``recipe`` is JSON data with every choice that a cost model made, so that another machine or
    release can go on with the same chunks. Only its own engine may look into it.
    ``same_work_as`` names the engines that would repeat this job's work, and so cannot check it.
    ``advice`` is a sentence on what would let a job that is over the budget run.
    ``runs`` is false if the engine gave up, so that the job is only a rough cost.
    A job with ``terms`` only runs those jobs in turn, and gives ``combine`` of their counts.
    """

    method: str
    cost: Cost
    detail: str
    count: Callable[[Runner], int]
    recipe: Any = None
    same_work_as: tuple[str, ...] = ()
    advice: str = ""
    runs: bool = True
    terms: tuple[Job, ...] = ()
    combine: Callable[[list[int]], int] = sum

    @property
    def pieces(self) -> tuple[Job, ...]:
        """The jobs that are run. A checkpoint keeps a count for each."""
        return self.terms or (self,)

    def total(self, counts: Iterator[int]) -> int:
        """The job's count. It takes those of its pieces from ``counts``."""
        return self.combine([next(counts) for _ in self.terms]) if self.terms else next(counts)


class Recount(NamedTuple):
    """An engine's own second count. ``difference`` follows its name: "in another order"."""

    job: Job
    difference: str


def if_different(job: Job, difference: str | None) -> Recount | None:
    return Recount(job, difference) if difference else None


class Engine(Protocol):
    """A package under ``engines/``."""

    def prepare(self, graph: Graph, request: Request) -> Job:
        """A job and its cost, with none of the work done."""

    def recount(self, graph: Graph, first: Job, request: Request) -> Recount | None:
        """A job that gives the count of ``first`` by another route, or None if there is none.

        One that takes longer than ``request.rival_seconds`` will not be run.
        """

    def difference(self, graph: Graph, first: Job, again: Job) -> str | None:
        """How a second opinion differs from ``first``, or None if it repeats the same work.

        ``again`` may come from a checkpoint, and so follow a recipe that ``recount`` never gives.
        """


def hopeless(method: str, detail: str, cost: Cost | None = None) -> Job:
    """A job that no budget allows or, with a rough ``cost``, one that is not worth planning."""

    def count(_: Runner) -> int:
        raise BudgetError(f"the {method} engine cannot count this graph: {detail}")

    return Job(method, cost or Cost(1e300), detail, count, runs=False)


def cycle_bound(graph: Graph) -> int:
    """A proven bound on the Eulerian cycles of an undirected graph, or of any orientation of it.

    A cycle, with its reverse, pairs up the d edge ends at each vertex, in one of (d - 1)!! ways.
    """
    tally = Counter(degrees(graph))
    return 2 * product(double_factorial(degree - 1) ** times for degree, times in tally.items())


def cycle_bound_bits(graph: Graph) -> float:
    """About log2 of ``cycle_bound``, without the large number."""
    return 1 + sum(
        times * ((math.lgamma(degree + 1) - math.lgamma(degree / 2 + 1)) / math.log(2) - degree / 2)
        for degree, times in Counter(degrees(graph)).items()
    )
