"""The trace formula of Ye Luo, "On a Trace Formula for Counting Eulerian Cycles".

``signed`` is its cheapest form. ``whole`` takes whole traces, which the edge matrix, directed
graphs and orbits need; it loads NumPy, so it is imported only once it is sure to be used.
"""

from dataclasses import replace

from eulertrace.engines.protocol import Job, Request
from eulertrace.engines.trace import forecast, signed
from eulertrace.errors import InputError
from eulertrace.graph import Graph
from eulertrace.runtime.runner import Runner


def prepare(graph: Graph, request: Request) -> Job:
    if graph.directed and request.modulus == 2:
        raise InputError(
            "modulus: a directed count needs 3 or more, to tell an arc's two ways apart"
        )
    if not graph.directed and request.modulus not in (None, 2):
        raise InputError(
            f"modulus: an undirected count needs 2, not {request.modulus} (is --directed missing?)"
        )
    if graph.directed or request.matrix == "edge" or request.symmetry in ("automorphisms", "all"):
        from eulertrace.engines.trace import whole

        return whole.prepare(graph, request)
    plain = signed.prepare(graph, request)
    if request.symmetry != "auto":
        return plain
    hope = forecast.with_orbits(graph, min(plain.cost.seconds, request.rival_seconds))
    if hope is None:
        return plain

    def count(runner: Runner) -> int:
        from eulertrace.engines.trace import whole

        # The forecast may have overrated the group, so the choice is made again with the real one.
        job = whole.prepare(graph, request)
        seconds = job.cost.wall_seconds(request.threads)
        advice = "Choose another --method, or raise --max-time or --max-memory."
        request.budget.require("the trace formula", seconds, job.cost.memory, advice)
        return job.count(runner)

    return replace(plain, cost=hope, detail="orbits of twists", count=count)
