"""Shares a batch of graphs out to the kernel for small graphs, on all cores and in order.

The kernel declines a graph that is too large for it, that needs a remark of its own, or whose
answer is not proven to fit in 128 bits. The caller then takes the general path for that graph.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple, Self

from eulertrace._native import small_graphs as kernel
from eulertrace.counting.answer import Answer
from eulertrace.counting.obstacles import imbalance
from eulertrace.counting.settings import Settings
from eulertrace.formats.reading import parsed
from eulertrace.graph import Graph, from_ends
from eulertrace.rules import has_rules
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.pipeline import Job, Pipeline
from eulertrace.runtime.resources import Resources

# Past this many additions the planner is quicker, with another engine or with a better order.
_MOST_WORK_FOR_CYCLES, _MOST_WORK = 200_000, 2_000_000
_LONGEST_SECONDS = 1.0  # well over what that work takes
_SECONDS_PER_GRAPH = 2e-4  # only decides whether a few graphs are worth a thread
_FEWEST_IN_A_JOB, _MOST_IN_A_JOB, _JOBS_PER_THREAD = 4, 256, 4
_METHODS = {kernel.SWEPT: "elimination", kernel.DETERMINANT: "best"}


class Task(NamedTuple):
    """A question for the kernel. ``finish`` makes the value of what the kernel gives."""

    asked: int
    copies: int = 1
    finish: Callable[[Any], int] | None = None
    takes_digraphs: bool = True


def count_census(settings: Settings, *, cycles: bool, up_to_reversal: bool) -> Census:
    """``cycles`` says that the question has no trails, no rules and no ``by_vertices``."""
    task = Task(kernel.CYCLES)
    if up_to_reversal:
        task = task._replace(finish=lambda count: count // 2, takes_digraphs=False)
    return Census(task if cycles else None, settings)


class Census:
    """Use it as a context manager. Under options that it cannot honour, it declines all graphs."""

    def __init__(self, task: Task | None, settings: Settings) -> None:
        budget = Budget(settings.max_time, settings.max_memory, settings.scratch)
        self._resources = Resources(settings.threads, settings.max_time, settings.max_memory)
        self._pipeline = Pipeline(self._resources)
        # Asking the system for its memory takes longer than a small graph does.
        self._memory = 0 if settings.max_memory is None else kernel.THREAD_BYTES
        limits: Any = dict.fromkeys(("threads", "max_time", "max_memory", "scratch", "progress"))
        plain = replace(settings, **limits) == Settings()
        fits = budget.seconds >= _LONGEST_SECONDS and budget.holds(self._memory)
        self._task = task if plain and fits else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._pipeline.__exit__(*error)

    def answers(self, batch: Sequence[Graph | str]) -> Iterator[Sequence[Answer | Graph]]:
        """Each graph's answer, or the graph if it was declined. A text is a line of graph6."""
        if not (task := self._task):
            yield from ([parsed(each)] for each in batch)
            return
        size = min(_MOST_IN_A_JOB, 1 + len(batch) // (_JOBS_PER_THREAD * self._resources.threads))
        size = max(size, _FEWEST_IN_A_JOB)
        shares = [batch[start : start + size] for start in range(0, len(batch), size)]
        results = self._pipeline.results(self._job(task, share) for share in shares)
        for share, found in zip(shares, results, strict=True):
            yield list(_finished(task, share, found))

    def _job(self, task: Task, share: Sequence[Graph | str]) -> Job[list[Any]]:
        given = [each if isinstance(each, str) else _parts(each) for each in share]
        most = _MOST_WORK_FOR_CYCLES if task.asked == kernel.CYCLES else _MOST_WORK
        work = partial(kernel.solve_all, given, task.asked, task.copies, most, self._pipeline.halt)
        return Job(work, _SECONDS_PER_GRAPH * len(share), self._memory)


def _parts(graph: Graph) -> tuple[int, bool, Sequence[tuple[int, int]]] | None:
    small = graph.n <= kernel.MOST_VERTICES and graph.m <= kernel.MOST_EDGES
    if not small or graph.mixed or has_rules(graph):
        return None
    return graph.n, graph.directed, graph.ends


def _finished(
    task: Task, share: Sequence[Graph | str], found: list[Any]
) -> Iterator[Answer | Graph]:
    finish, listed = task.finish, task.asked == kernel.POLYNOMIAL
    for given, result in zip(share, found, strict=True):
        if result is None or (result[4] and not task.takes_digraphs):
            yield parsed(given)
            continue
        value, n, m, genus, directed, kind = result
        reason = None
        if kind == kernel.UNBALANCED:
            reason = (
                _line_reason(value, directed) if isinstance(given, str) else _reason(given, value)
            )
            value = [0] if listed else 0
        value = finish(value) if finish else value
        yield Answer(value, n, m, genus, directed, _METHODS.get(kind), reason)


def _reason(graph: Graph, surplus: tuple[int, ...]) -> str:
    return imbalance(graph, {v: excess for v, excess in enumerate(surplus) if excess})


@lru_cache(maxsize=4096)
def _line_reason(surplus: tuple[int, ...], directed: bool) -> str:
    return _reason(from_ends(range(len(surplus)), (), directed=directed), surplus)
