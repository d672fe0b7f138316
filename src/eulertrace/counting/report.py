"""The planner's reasoning, as plain data."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from eulertrace.counting.computation import Computation, connected
from eulertrace.counting.planner import Choice
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings


@dataclass(frozen=True)
class Prediction:
    """One engine's wall-clock seconds and peak bytes for one part."""

    method: str
    seconds: float
    memory: float
    detail: str


@dataclass(frozen=True)
class Part:
    """A piece that the reductions left, with the engine chosen and all those weighed."""

    n: int
    m: int
    genus: int
    method: str
    engines: tuple[Prediction, ...]


@dataclass(frozen=True)
class Plan:
    """What a count would do.

    ``reason`` says why the count is 0, if it is. ``method`` is the engine of the dearest part, or
    None if the reductions leave nothing. ``seconds`` and ``memory`` (bytes) are predictions.
    Under turn rules, a count may be 0 although ``eulerian`` is true and there is no ``reason``.
    """

    n: int
    m: int
    genus: int
    directed: bool
    eulerian: bool
    reason: str | None
    reductions: dict[str, int]
    parts: tuple[Part, ...]
    method: str | None
    seconds: float
    memory: float
    within_budget: bool
    mixed: bool = False


def describe(question: Question, settings: Settings) -> Plan:
    with connected(settings) as ready:
        computation = Computation(question, ready, weigh_all=True)
    graph = question.graph
    steps: Counter[str] = sum((each.steps for each in computation.reduced), Counter())
    dearest_first = sorted(computation.choices, key=lambda each: -each.job.cost.seconds)
    return Plan(
        n=graph.n,
        m=graph.m,
        genus=graph.genus,
        directed=graph.directed,
        eulerian=Question(graph).obstacle() is None,
        reason=computation.obstacle,
        reductions=dict(steps),
        parts=tuple(_part(choice, computation.workers) for choice in dearest_first),
        method=computation.method,
        seconds=computation.seconds,
        memory=computation.memory,
        within_budget=computation.budget.excess(computation.seconds, computation.memory) is None,
        mixed=graph.mixed,
    )


def _part(choice: Choice, workers: int) -> Part:
    engines = tuple(
        Prediction(job.method, job.cost.wall_seconds(workers), job.cost.memory, job.detail)
        for job in choice.weighed
    )
    graph = choice.graph
    return Part(graph.n, graph.m, graph.m - graph.n + 1, choice.job.method, engines)
