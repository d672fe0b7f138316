"""The plain data in which ``plan`` reports the planner's reasoning."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from eulertrace.counting.computation import Computation, connected
from eulertrace.counting.planner import Choice
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.counting.terms import obstacle
from eulertrace.display import as_html, printable
from eulertrace.runtime.budget import describe_bytes, describe_time
from eulertrace.wording import worded

_MOST_PARTS_SHOWN = 5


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
    """What a count would do, as `plan` returns it.

    A count first applies *reductions*, which simplify the graph and split it into *parts*. Each
    part then goes to an *engine*, which is one method of counting. `print` shows a plan as the
    command does.

    Attributes:
        n: The number of vertices.
        m: The number of edges.
        genus: The number of independent cycles, as in `Graph.genus`.
        directed: Whether every edge is one-way.
        mixed: Whether some edges are one-way and some are not.
        eulerian: Whether the graph has an Eulerian cycle. Under turn rules or on a mixed graph,
            it may be true although the count is 0.
        reason: Why the count is 0, if that is known without counting. Otherwise None.
        reductions: How often each reduction applies, by its description.
        parts: The parts, the slowest first. Each has `n`, `m`, `genus`, the chosen `method`, and
            the `engines` that were considered. Each of those has a `method`, its predicted
            `seconds` and `memory`, and a `detail` in words.
        method: The engine of the slowest part, or None if no part is left to count.
        seconds: The predicted time on the clock.
        memory: The predicted peak memory, in bytes.
        within_budget: Whether these fit in `max_time` and `max_memory`.
        complete: False if the planning stopped early, because the limits were passed already.
            The parts and costs are then those found so far.

    Examples:
        >>> found = et.plan(et.families.aztec(4))
        >>> found.n, found.m, found.eulerian, found.within_budget
        (40, 64, True, True)
        >>> [(part.n, part.m) for part in found.parts]
        [(24, 48)]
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
    complete: bool = True

    def __str__(self) -> str:
        return "\n".join(map(printable, _lines(self)))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return as_html(str(self))


def _lines(plan: Plan) -> Iterator[str]:
    kind = "directed" if plan.directed else "mixed" if plan.mixed else "undirected"
    yield f"graph:      {kind}, n = {plan.n}, m = {plan.m}, genus {plan.genus}"
    yield f"Eulerian:   {'yes' if plan.eulerian else 'no'}"
    if plan.reason:
        yield f"count:      0, because {plan.reason}"
        return
    steps = ", ".join(f"{step}: {times}" for step, times in plan.reductions.items())
    yield f"reductions: {steps or 'none'}"
    for number, part in enumerate(plan.parts[:_MOST_PARTS_SHOWN], 1):
        yield f"{f'part {number}:':12}n = {part.n}, m = {part.m}, genus {part.genus}"
        for engine in part.engines:
            mark = "*" if engine.method == part.method else " "
            cost = f"{describe_time(engine.seconds):>14} {describe_bytes(engine.memory):>11}"
            yield f"  {mark} {engine.method:11} {cost}   {worded(engine.detail)}"
    if len(plan.parts) > _MOST_PARTS_SHOWN:
        yield f"            and {len(plan.parts) - _MOST_PARTS_SHOWN} cheaper parts"
    verdict = "" if plan.within_budget else ": over budget"
    cost = f"{describe_time(plan.seconds)} and {describe_bytes(plan.memory)}"
    cost = cost if plan.complete else f"more than {cost}, where the planning stopped"
    method = plan.method or ("no engine needed" if plan.complete else "no engine chosen")
    yield f"predicted:  {cost} ({method}){verdict}"


def describe(question: Question, settings: Settings) -> Plan:
    with connected(settings) as ready:
        computation = Computation(question, ready, weigh_all=True)
    graph = question.graph
    steps: Counter[str] = sum((each.steps for each in computation.reduced), Counter())
    dearest_first = sorted(computation.choices, key=lambda each: -each.job.cost.seconds)
    seconds, memory = computation.seconds, computation.memory
    excess = computation.cut_short or computation.budget.excess(seconds, memory)
    return Plan(
        n=graph.n,
        m=graph.m,
        genus=graph.genus,
        directed=graph.directed,
        eulerian=obstacle(Question(graph)) is None,
        reason=computation.obstacle,
        reductions=dict(steps),
        parts=tuple(_part(choice, computation.workers) for choice in dearest_first),
        method=computation.method,
        seconds=seconds,
        memory=memory,
        within_budget=not excess,
        mixed=graph.mixed,
        complete=not computation.cut_short,
    )


def _part(choice: Choice, workers: int) -> Part:
    engines = tuple(
        Prediction(job.method, job.cost.wall_seconds(workers), job.cost.memory, job.detail)
        for job in choice.weighed
    )
    graph = choice.graph
    return Part(graph.n, graph.m, graph.m - graph.n + 1, choice.job.method, engines)
