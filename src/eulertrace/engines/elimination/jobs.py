"""Makes a job of an order, with a new schedule or with the one in a checkpoint.

A recipe has the ``order``, and then either ``sliced`` or the fields of a ``Schedule``.
"""

from __future__ import annotations

from dataclasses import asdict, replace

from eulertrace.engines.elimination import order, schedule
from eulertrace.engines.elimination.footprint import room_within
from eulertrace.engines.elimination.order import Stage
from eulertrace.engines.elimination.passes import Passes
from eulertrace.engines.elimination.schedule import Priced, Schedule
from eulertrace.engines.elimination.tables import Elimination
from eulertrace.engines.elimination.tree import Tree
from eulertrace.engines.protocol import Job, Request, hopeless
from eulertrace.graph import Graph
from eulertrace.runtime import machine
from eulertrace.runtime.budget import Budget, describe_bytes
from eulertrace.runtime.runner import Runner


def planned(graph: Graph, stages: list[Stage], request: Request) -> Job:
    if not stages:
        return hopeless("elimination", "no usable order was found")
    tree = Tree(graph, stages)
    best, with_scratch = schedule.choose(tree, request)
    in_passes = bool(best.schedule.ranked or request.remote_processes)
    job = _in_passes(tree, best, request) if in_passes else _hashed(tree, best, request)
    return (
        replace(job, advice=_scratch_advice(with_scratch, request.budget)) if with_scratch else job
    )


def recalled(graph: Graph, request: Request) -> Job:
    """A recipe with only an order gets a new schedule."""
    recipe = request.recipe
    ranking = not graph.directed and "sliced" not in recipe
    stages = order.following(graph, recipe["order"], ranking=ranking)
    tree = Tree(graph, stages)
    if stages and "passes" in recipe:
        return _in_passes(tree, schedule.price(tree, Schedule.recalled(recipe), request), request)
    if not stages or "sliced" not in recipe:
        return planned(graph, stages, request)
    job = _hashed(tree, schedule.price(tree, Schedule(), request), request)
    if recipe["sliced"] is None:
        return job
    from eulertrace.engines.elimination.slices import Slices

    task = Slices(
        graph.ends,
        graph.directed,
        tuple(recipe["order"]),
        tuple(recipe["sliced"]),
        request.budget.memory,
        threads=_threads_of_a_worker(request),
    )
    cost = task.cost()
    return Job("elimination", cost, job.detail, lambda run: run.sum(task, cost.seconds)[0], recipe)


def ranks(job: Job) -> bool:
    """Whether the job has any ranked table."""
    return bool(job.recipe and job.recipe.get("ranked"))


def _hashed(tree: Tree, priced: Priced, request: Request) -> Job:
    def count(runner: Runner) -> int:
        return Elimination(tree, _allowance(priced, request.budget), runner).count()

    recipe = {"order": tuple(stage.vertex for stage in tree.stages), "sliced": None}
    return Job("elimination", priced.cost, _detail(tree, priced), count, recipe)


def _in_passes(tree: Tree, priced: Priced, request: Request) -> Job:
    vertices, budget = tuple(stage.vertex for stage in tree.stages), request.budget

    def count(runner: Runner) -> int:
        task = Passes(
            tree.graph.ends,
            tree.graph.directed,
            vertices,
            priced.schedule,
            _allowance(priced, budget),
            budget.scratch,
            threads=_threads_of_a_worker(request),
        )
        return task.count(runner.sum(task, priced.cost.seconds))

    recipe = {"order": vertices, **asdict(priced.schedule)}
    return Job("elimination", priced.cost, _detail(tree, priced), count, recipe)


def _allowance(priced: Priced, budget: Budget) -> int:
    """The tables leave Python its share of the limit, if they can do without it."""
    room = room_within(budget.memory)
    return room if priced.cost.memory <= room else budget.memory


def _threads_of_a_worker(request: Request) -> int | None:
    return request.threads if request.threads < machine.cores() else None


def _detail(tree: Tree, priced: Priced) -> str:
    width, chosen = max(stage.width for stage in tree.stages), priced.schedule
    words = [f"up to {width} boundary vertices and {priced.states:.2g} states"]
    if chosen.ranked:
        passes = len(chosen.passes)
        words.append(f"ranked in {passes} pass{'es' if passes > 1 else ''}")
    if chosen.spare:
        words.append("with a spare modulus")
    if priced.disk:
        words.append(f"with {describe_bytes(priced.disk)} of scratch space")
    return ", ".join(words)


def _scratch_advice(priced: Priced, budget: Budget) -> str:
    need = describe_bytes(priced.disk)
    if budget.scratch is None:
        return f"With --scratch DIR, elimination would fit, and need {need} of space there."
    free = describe_bytes(budget.disk)
    return f"Elimination would need {need} under --scratch {budget.scratch}, where {free} is free."
