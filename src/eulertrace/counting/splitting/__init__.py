"""The split engine: a graph with few rules as a signed sum of counts that other engines make.

The tours that take a turn are those of the graph with that turn split off: its two edges become
one. So forbidden turns go by inclusion and exclusion (``branches``, ``joining``). A few one-way
edges are cut and rejoined (``rejoining``), and a few two-way edges are directed (``orienting``).
Each graph of the sum is a term. It is reduced, and each distinct part is counted once (``ledger``).

A recipe has the ``way`` of the expansion, and a ``digest`` of the parts. For each part, ``parts``
has the method and recipe of its job, or the number of the job of an isomorphic part.

In a check, the terms are not reduced, and each is counted as ``verify`` would recount it.
"""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from eulertrace.counting.digests import digest
from eulertrace.counting.splitting.expansions import (
    CONTRARY,
    ORIENTATIONS,
    TURNS,
    Expansion,
    expansion,
)
from eulertrace.counting.splitting.ledger import Ledger
from eulertrace.engines.catalogue import RULES, demands
from eulertrace.engines.protocol import Job, Recount, Request, hopeless
from eulertrace.graph import Graph
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Cost
from eulertrace.symmetry.canonical import canonical_ends

_MOST_TERMS = 50_000
# This many terms are planned even in haste.
_FEW_TERMS = 16
# The least that it takes to make a term, reduce it and plan it.
_SECONDS_PER_TERM, _SECONDS_PER_EDGE = 1e-3, 1e-5
# After this long, or this share of the limit, the terms that are planned are taken to be typical.
_PATIENCE, _PATIENT_SHARE = 1.0, 0.1
# A sum this dear can save more by isomorphisms than it takes to load igraph.
_WORTH_CANONICAL_FORMS = 0.2
_UNPLANNED = "That is no real prediction: there are too many terms to plan within the limit."


@dataclass(frozen=True)
class Splitting:
    """The engine. The planner lends it these functions, to get a job for each part of a term."""

    choose: Callable[[Graph, Request], Job]
    prepare_with: Callable[[str, Graph, Request], Job]

    def prepare(self, graph: Graph, request: Request) -> Job:
        assert isinstance(graph, RuledGraph)
        if request.checking:
            request = replace(request, second_opinion=True)
        if request.recipe:
            return self._recalled(graph, request)
        most = _most_terms(graph, request)
        turns = expansion(graph, TURNS, most)
        # The orientation of a digraph would be left to the very engine that is to be checked.
        if request.checking and graph.directed:
            return self._planned(turns, request)
        # An orientation is the cheaper kind of term, so if there are no more of them they win.
        fewer = expansion(graph, ORIENTATIONS, max(1, turns.size) if turns else most)
        first = self._planned(fewer or turns, request)
        if fewer or not turns:
            return first
        if first.runs and request.budget.holds(first.cost.memory):
            request = replace(request, rival_seconds=min(request.rival_seconds, first.cost.seconds))
        second = self._planned(expansion(graph, ORIENTATIONS, _most_terms(graph, request)), request)
        return min(first, second, key=lambda job: (not job.runs, job.cost.seconds))

    def recount(self, graph: Graph, first: Job, request: Request) -> Recount | None:
        assert isinstance(graph, RuledGraph)
        request = replace(request, second_opinion=True)
        most = _most_terms(graph, request)
        for way in (CONTRARY, first.recipe["way"]):
            again = self._planned(expansion(graph, way, most), request)
            affordable = again.runs and again.cost.seconds <= request.rival_seconds
            if affordable and (words := self.difference(graph, first, again)):
                return Recount(again, words)
        return None

    def difference(self, graph: Graph, first: Job, again: Job) -> str | None:
        if again.recipe["way"] != first.recipe["way"]:
            return "with another sum of terms"
        return "with each term counted by another route" if again.terms else None

    def _planned(self, expanded: Expansion | None, request: Request) -> Job:
        """A job, or a rough cost as soon as it shows that the job would lose or be refused."""
        if not expanded:
            return replace(hopeless("split", "too many terms to plan"), advice=_UNPLANNED)
        began, budget = time.perf_counter(), request.budget
        rival = request.rival_seconds or math.inf
        limit = min(rival, budget.seconds * request.workers)
        patience = min(_PATIENCE, _PATIENT_SHARE * limit)

        def too_dear(cost: Cost) -> bool:
            over = budget.excess(cost.wall_seconds(request.workers), cost.memory)
            return bool(over) or cost.seconds > rival

        ledger = Ledger(reducing=not request.second_opinion)
        forms: dict[object, int] = {}
        unformed: list[tuple[Graph, int]] = []
        for_term = replace(request, in_a_sum=True, rival_seconds=limit)

        def source(part: Graph) -> Job | int:
            if not part.directed:
                unformed.append((part, len(ledger.jobs)))
                so_far = ledger.cost(1, time.perf_counter() - began)
                if ledger.jobs and so_far.seconds > _WORTH_CANONICAL_FORMS:
                    numbers = [
                        forms.setdefault(canonical_ends(each), number) for each, number in unformed
                    ]
                    unformed.clear()
                    if numbers[-1] < len(ledger.jobs):
                        return numbers[-1]
            return self.choose(part, for_term)

        for done, (weight, term) in enumerate(expanded.terms):
            spent = time.perf_counter() - began
            whole = ledger.cost(expanded.size / max(1, done), spent)
            if done and too_dear(whole if spent > patience else ledger.cost(1, spent)):
                return hopeless(
                    "split", f"up to {expanded.size:,} terms, judged by {done:,}", whole
                )
            ledger.add(weight, term, source)
        return _job(ledger, expanded.way)

    def _recalled(self, graph: RuledGraph, request: Request) -> Job:
        recipe, stale = request.recipe, hopeless("split", "the recipe is for other terms")
        entries = iter(recipe["parts"])

        def source(part: Graph) -> Job | int:
            entry = next(entries, 0)
            if isinstance(entry, int):
                return entry
            return self.prepare_with(entry[0], part, replace(request, recipe=entry[1]))

        if not (expanded := expansion(graph, recipe["way"], _MOST_TERMS)):
            return stale
        ledger = Ledger(reducing=not request.second_opinion)
        for weight, term in expanded.terms:
            ledger.add(weight, term, source)
        job = _job(ledger, recipe["way"])
        return job if job.recipe["digest"] == recipe["digest"] else stale


def _most_terms(graph: Graph, request: Request) -> int:
    """More would take longer to plan than the rival takes to count, or than the budget allows."""
    seconds = min(request.rival_seconds, request.budget.seconds)
    most = int(seconds / (_SECONDS_PER_TERM + _SECONDS_PER_EDGE * graph.m))
    return min(_MOST_TERMS, max(_FEW_TERMS, most))


def _job(ledger: Ledger, way: str) -> Job:
    jobs = tuple(ledger.jobs)
    parts: list[Any] = []
    entered = 0
    for number in ledger.numbers.values():
        parts.append(number if number < entered else [jobs[number].method, jobs[number].recipe])
        entered = max(entered, number + 1)
    methods = Counter(job.method for job in jobs).most_common()
    counts = " and ".join(f"{number:,} by {method}" for method, number in methods)
    ruled = (number for part, number in ledger.numbers.items() if RULES in demands(part))
    return Job(
        "split",
        ledger.cost(),
        f"a sum of counts: {counts}" if jobs else "a sum that the reductions settle",
        lambda runner: ledger.total([job.count(runner) for job in jobs]),
        {"way": way, "digest": digest(*ledger.numbers), "parts": parts},
        same_work_as=tuple({jobs[number].method for number in ruled}),
        advice=next((job.advice for job in jobs if job.advice), ""),
        runs=all(job.runs for job in jobs),
        terms=jobs,
        combine=ledger.total,
    )
