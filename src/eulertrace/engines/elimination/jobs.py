"""Makes the planner's job from an order of the vertices: a new order, or the one in a checkpoint.

The job's recipe has the ``order``, and then either ``sliced`` or the fields of a ``Schedule``. A
small count has only hashed tables, so the modules for ranked ones are imported only when needed.
"""

from __future__ import annotations

from eulertrace.engines.elimination import order
from eulertrace.engines.elimination.order import Stage
from eulertrace.engines.elimination.tables import Elimination, allowance
from eulertrace.engines.elimination.tree import Tree
from eulertrace.engines.protocol import Job, Request, hopeless
from eulertrace.graph import Graph
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.runner import Runner

# Ranked tables are weighed if they may save this much time, or hashed ones take this much memory.
_NOT_WORTH_RANKING = Cost(seconds=0.05, memory=1e7)


def planned(graph: Graph, stages: list[Stage], request: Request) -> Job:
    if not stages:
        return hopeless("elimination", "no usable order was found")
    tree = Tree(graph, stages, request.weights)
    hashed = _hashed(tree, request)
    saved = sum(max(0.0, s.seconds - s.weighed_ranked_seconds(2)) for s in stages)
    small = hashed.cost.memory < _NOT_WORTH_RANKING.memory
    settled = (
        saved < _NOT_WORTH_RANKING.seconds and small and request.budget.holds(hashed.cost.memory)
    )
    if (settled or not any(s.can_be_ranked for s in stages)) and not request.remote_processes:
        return hashed
    from eulertrace.engines.elimination import passes

    return passes.planned(tree, hashed, request)


def recalled(graph: Graph, request: Request) -> Job:
    """A recipe with only an order is planned anew."""
    recipe = request.recipe
    ranking = not graph.directed and "sliced" not in recipe
    stages = order.following(graph, recipe["order"], ranking=ranking, weights=request.weights)
    if not stages or recipe.keys() == {"order"}:
        return planned(graph, stages, request)
    tree = Tree(graph, stages, request.weights)
    if "passes" in recipe:
        from eulertrace.engines.elimination import passes

        return passes.recalled(tree, request)
    if recipe["sliced"] is not None:
        from eulertrace.engines.elimination import slices

        return slices.recalled(graph, request)
    return _hashed(tree, request)


def ranks(job: Job) -> bool:
    """Whether the job has any ranked table."""
    return bool(job.recipe and job.recipe.get("ranked"))


def _hashed(tree: Tree, request: Request) -> Job:
    cost = order.cost(tree.stages)

    def count(runner: Runner) -> int:
        return Elimination(tree, allowance(request.budget.memory, cost.memory), runner).count()

    detail = tree.describe(max(stage.states for stage in tree.stages))
    return Job("elimination", cost, detail, count, {"order": tree.vertices, "sliced": None})
