"""The paper's formulas as written: m ec is the number of walks of length m in the all-one class.

Such a walk uses each edge exactly once. From modulus 3 up, 1 and -1 differ, so it also follows
every arc. The automorphisms that keep the class are then those that keep every direction.

The cost is a trace for each of the t^g twists at modulus t, or one for each of their orbits.
"""

from __future__ import annotations

from dataclasses import replace

from eulertrace.arithmetic.integers import exact_quotient
from eulertrace.engines.protocol import Job, Request, cycle_bound
from eulertrace.engines.trace import signed
from eulertrace.graph import Graph
from eulertrace.homology import one_class
from eulertrace.homology.formula_terms import default_modulus
from eulertrace.homology.options import Route, Symmetry, checked_modulus, worth_a_group
from eulertrace.homology.trace_residues import Traces
from eulertrace.homology.twist_space import Space


def prepare(graph: Graph, request: Request) -> Job:
    t = checked_modulus(request.modulus or default_modulus(graph))
    symmetry, circuits = Symmetry.named(request.symmetry), request.matrix == "edge"
    space = Space(graph, range(graph.m), t)
    ceiling = graph.m * cycle_bound(graph)
    traces = Traces(
        graph.n, graph.ends, space.edges, t, graph.m, circuits, ceiling, request.second_opinion
    )
    ones = (1,) * len(space.edges)

    def as_job(route: Route[int], recipe: str) -> Job:
        return Job(
            "trace",
            route.cost,
            route.detail,
            lambda runner: exact_quotient(route.run(runner), graph.m),
            recipe,
        )

    name = "antisymmetry" if symmetry.antisymmetry else "none"
    each_twist = one_class.over_twists(space, traces, ones, symmetry.antisymmetry, request.threads)
    plain = as_job(each_twist, name)
    looking = worth_a_group(symmetry, plain.cost, request.budget)
    if not graph.directed and not circuits:
        plain = signed.prepare(graph, replace(request, symmetry=name))
    if not looking:
        return plain
    merged = one_class.over_orbits(
        space, traces, ones, symmetry.antisymmetry, request.threads, request.budget
    )
    if merged is None or (symmetry.optional and merged.cost.seconds > plain.cost.seconds):
        return plain
    return as_job(merged, "all" if symmetry.antisymmetry else "automorphisms")
