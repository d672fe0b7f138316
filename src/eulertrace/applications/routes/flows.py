"""Cheapest flows in exact integers, and the routes that they give."""

from __future__ import annotations

import numpy as np

from eulertrace._native import flows as kernel
from eulertrace.applications.routes.problem import Exact, Flags, Integers, Problem
from eulertrace.runtime.runner import Runner

_SECONDS_PER_ARC = 2e-7


def cheapest_flow(
    tails: Integers, heads: Integers, room: Integers, costs: Exact, surplus: Integers
) -> Integers:
    """The flow on each arc that moves every surplus to a need. There must be such a flow."""
    if (costs.max() + 1) * len(surplus) >> kernel.COST_BITS:
        return flow_of_any_cost(tails, heads, room, costs, surplus)
    parts = costs >> kernel.LOW_BITS, costs & ((1 << kernel.LOW_BITS) - 1)
    arcs = np.stack([tails, heads, room, *(part.astype(np.int64) for part in parts)], axis=1)
    flows = np.zeros(len(arcs), dtype=np.int64)
    with Runner(1) as runner:
        seconds = _SECONDS_PER_ARC * len(arcs)
        found = runner.call(lambda: kernel.cheapest(arcs, surplus, flows, runner.halt), seconds)
    assert found
    return flows


def flow_of_any_cost(
    tails: Integers, heads: Integers, room: Integers, costs: Exact, surplus: Integers
) -> Integers:
    """The same in Python's integers, which is far slower."""
    import networkx as nx

    arcs = list(zip(tails.tolist(), heads.tolist(), room.tolist(), costs, strict=True))
    network: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    network.add_nodes_from((v, {"demand": -each}) for v, each in enumerate(surplus.tolist()))
    for key, (u, v, capacity, cost) in enumerate(arcs):
        network.add_edge(u, v, key, capacity=capacity, weight=cost)
    flow = nx.network_simplex(network)[1]
    return np.array([flow[u][v][key] for key, (u, v, _, _) in enumerate(arcs)], dtype=np.int64)


def with_directions(problem: Problem, forward: Flags) -> Integers:
    """The best passes that take each street at least once in the given direction."""
    passes = np.stack([forward, ~forward]).astype(np.int64)
    return passes + _extra(problem, problem.surplus(passes[0] - passes[1]))[0]


def with_parities(problem: Problem, even: Flags) -> Integers:
    """The best passes that take just these streets an even number of times.

    They must leave no junction odd. Passes then move in pairs, which makes the cost convex (Win,
    "On the Windy Postman Problem on Eulerian Graphs").
    """
    forward = np.asarray(problem.costs[0] <= problem.costs[1], dtype=bool)
    first = np.stack([forward, ~forward]) * (1 + even.astype(np.int64))
    extra, turned = _extra(problem, problem.surplus(first[0] - first[1]) // 2, first, 2)
    return np.asarray(first + turned + 2 * extra)


def relaxed_cost(problem: Problem) -> int:
    """A lower bound: the least cost if half a pass in each direction may cover a street."""
    forward = np.asarray(problem.costs[0] <= problem.costs[1], dtype=bool)
    ones = np.stack([forward, ~forward]).astype(np.int64)
    extra, turned = _extra(problem, problem.surplus(ones[0] - ones[1]), 2 * ones, 2)
    return -(-problem.cost(2 * ones + turned + 2 * extra) // 2)


def _extra(
    problem: Problem, surplus: Integers, turnable: Integers | None = None, step: int = 1
) -> tuple[Integers, Integers]:
    """The cheapest extra passes, each ``step`` at a time, and the change by turning others round.

    ``turnable`` has the passes that may be turned, all in their street's cheaper direction.
    """
    ends = np.stack([problem.tails, problem.heads])
    open_ways = np.stack([np.ones(problem.m, dtype=bool), ~problem.one_way])
    tails, heads = ends[open_ways], ends[::-1][open_ways]
    costs = problem.costs[open_ways] * step
    # networkx 3.2 takes a flow without a capacity for unbounded if it is large beside the costs.
    room = np.full(len(tails), np.abs(surplus).sum() + 1)
    turned = np.zeros_like(ends)
    if turnable is not None:
        ways = (turnable > 0) & ~problem.one_way
        tails, heads = np.append(tails, ends[::-1][ways]), np.append(heads, ends[ways])
        costs = np.append(costs, problem.costs[::-1][ways] - problem.costs[ways])
        room = np.append(room, turnable[ways])
    flows = cheapest_flow(tails, heads, room, costs, surplus)
    extra = np.zeros_like(ends)
    extra[open_ways] = flows[: open_ways.sum()]
    if turnable is not None:
        turned[ways] = flows[open_ways.sum() :]
    return extra, turned[::-1] - turned
