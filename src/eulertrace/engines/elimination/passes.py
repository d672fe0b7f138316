"""Runs an elimination as independent passes, each of which gives the count modulo its own primes.

Fewer primes in a pass take less memory, and passes can run on different machines. The Chinese
remainder theorem combines their results.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property

from eulertrace import wording
from eulertrace.arithmetic.integers import product
from eulertrace.arithmetic.primes import reconstruct
from eulertrace.engines.elimination import order
from eulertrace.engines.elimination.footprint import Footprint
from eulertrace.engines.elimination.ranked import Pass
from eulertrace.engines.elimination.schedule import Priced, Schedule, choose, price
from eulertrace.engines.elimination.tables import Elimination, allowance, closed
from eulertrace.engines.elimination.tree import Tree
from eulertrace.engines.protocol import Job, Request
from eulertrace.engines.weights import CYCLES, Weights
from eulertrace.graph import Ends, from_ends
from eulertrace.runtime.budget import Budget, describe_bytes
from eulertrace.runtime.runner import Runner, ThreadedSum
from eulertrace.runtime.scratch import scratch_file


@dataclass(frozen=True)
class Passes(ThreadedSum):
    """Each pass's total, keyed by its number. ``memory`` is what its tables may take."""

    ends: tuple[Ends, ...]
    directed: bool
    order: tuple[int, ...]
    schedule: Schedule
    memory: int = field(default=1 << 62, compare=False)
    scratch: str | None = field(default=None, compare=False)
    # A checkpoint knows these by its question.
    weights: Weights = field(default=CYCLES, compare=False)

    @cached_property
    def _tree(self) -> Tree:
        graph = from_ends(range(len(self.order)), self.ends, directed=self.directed)
        ranking = bool(self.schedule.ranked)
        stages = order.following(graph, self.order, ranking=ranking, weights=self.weights)
        return Tree(graph, stages, self.weights)

    @cached_property
    def _footprint(self) -> Footprint:
        return Footprint(self._tree, frozenset(self.schedule.ranked))

    @property
    def size(self) -> int:
        return len(self.schedule.passes)

    def term(self, index: int, runner: Runner) -> dict[int, int]:
        memory = Budget(None, self.memory).memory  # a worker may have less than the planner had
        if not self.schedule.ranked:
            return {index: Elimination(self._tree, memory, runner).total()}
        moduli, spilling = self.schedule.moduli(index), self.scratch is not None
        needs = self._footprint.needs(moduli, runner.threads, memory, spilling=spilling)
        with scratch_file(self.scratch, needs.disk) as file:
            plan = Pass(frozenset(self.schedule.ranked), moduli, needs.buffers, file)
            return {index: Elimination(self._tree, memory, runner, plan=plan).total()}

    def count(self, totals: Mapping[int, int]) -> int:
        """With a spare prime, a wrong pass is within the bound only by a chance of 1 in 2^29."""
        tree, total = self._tree, totals[0]
        if self.size > 1:
            bound = product(map(tree.growth, range(len(self.order) - 1)))
            moduli = [math.prod(primes) for primes in self.schedule.passes]
            total = reconstruct([totals[i] for i in range(self.size)], moduli, bound)
        return closed(tree, total)


def planned(tree: Tree, hashed: Job, request: Request) -> Job:
    """The best job for this order, which may be the one with only ``hashed`` tables."""
    best, with_scratch = choose(tree, request)
    job = _job(tree, best, request) if best.schedule.ranked or request.remote_processes else hashed
    return replace(
        job, advice=_scratch_advice(with_scratch, request.budget) if with_scratch else ""
    )


def recalled(tree: Tree, request: Request) -> Job:
    return _job(tree, price(tree, Schedule.recalled(request.recipe), request), request)


def _job(tree: Tree, priced: Priced, request: Request) -> Job:
    graph, budget, chosen = tree.graph, request.budget, priced.schedule

    def count(runner: Runner) -> int:
        memory = allowance(budget.memory, priced.cost.memory)
        task = Passes(
            graph.ends, graph.directed, tree.vertices, chosen, memory, budget.scratch, tree.weights
        )
        return task.count(runner.sum(task, priced.cost.seconds))

    words, passes = [tree.describe(priced.states)], len(chosen.passes)
    if chosen.ranked:
        words.append(f"ranked in {passes} pass{'es' if passes > 1 else ''}")
    if chosen.spare:
        words.append("with a spare modulus")
    if priced.disk:
        words.append(f"with {describe_bytes(priced.disk)} of scratch space")
    recipe = {"order": tree.vertices, **asdict(chosen)}
    return Job("elimination", priced.cost, ", ".join(words), count, recipe)


def _scratch_advice(priced: Priced, budget: Budget) -> str:
    need = describe_bytes(priced.disk)
    if budget.scratch is None:
        return f"With --scratch DIR, elimination would fit, and need {need} of space there."
    free = describe_bytes(budget.disk)
    folder = wording.options(scratch=budget.scratch)
    return f"Elimination would need {need} under {folder}, where {free} is free."
