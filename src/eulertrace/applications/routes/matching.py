"""Ways to find a cheap join: a set of streets with an odd number of ends at just some junctions.

A cheapest one pairs those junctions up by shortest paths (Edmonds and Johnson, "Matching, Euler
Tours and the Chinese Postman").
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from importlib.util import find_spec
from itertools import pairwise

import numpy as np

from eulertrace.applications.routes import blossom
from eulertrace.applications.routes.problem import Exact, Flags, Floats, Integers, Problem

_LONGEST_DEAD_END = 20


def has_pymatching() -> bool:
    return find_spec("pymatching") is not None


def exact_seconds(problem: Problem, odd: Flags) -> float:
    """The predicted time of ``exact_join``."""
    return 5e-6 * problem.m * int(odd.sum()) + 1e-6 * int(odd.sum()) ** 3


def exact_join(problem: Problem, costs: Exact, odd: Flags) -> Flags:
    """A cheapest join for positive integers of any size, in cubic time."""
    import networkx as nx

    network: nx.Graph[int] = nx.Graph()
    # Of parallel streets only the cheapest is worth repeating, and it is added last.
    for street in sorted(range(problem.m), key=lambda at: (costs[at], at), reverse=True):
        u, v = int(problem.tails[street]), int(problem.heads[street])
        if u != v:
            network.add_edge(u, v, weight=costs[street], street=street)
    junctions: list[int] = np.flatnonzero(odd).tolist()
    pairs: nx.Graph[int] = nx.Graph()
    for i, u in enumerate(junctions[:-1]):
        distances = nx.single_source_dijkstra_path_length(network, u)
        pairs.add_weighted_edges_from((u, v, distances[v]) for v in junctions[i + 1 :])
    join = np.zeros(problem.m, dtype=bool)
    for pair in sorted(nx.min_weight_matching(pairs)):
        for u, v in pairwise(nx.dijkstra_path(network, *pair)):
            join[network[u][v]["street"]] ^= True
    return join


def sparse_join(problem: Problem, weights: Integers, odd: Flags, seconds: float = 0) -> Flags:
    """A cheapest join for whole weights of 24 bits, by PyMatching's sparse blossom."""
    with ExitStack() as stack:
        return next(sparse_joins(problem, [weights], odd, stack, seconds=seconds))


def sparse_joins(
    problem: Problem,
    weightings: list[Integers],
    odd: Flags,
    stack: ExitStack,
    *,
    at_once: bool = False,
    seconds: float = 0,
    price: int = 0,
) -> Iterator[Flags]:
    """The same for each of several weightings, as ``blossom.each_matched`` gives them."""
    dead, forced, odd = _dead_ends(problem, odd)
    if not odd.any():
        return iter([forced] * len(weightings))
    made = [task_of(problem, weights, odd, ~dead) for weights in weightings]
    tasks = [task._replace(price=price) for task, _ in made]
    results = blossom.each_matched(tasks, at_once, seconds, stack)
    return (forced | as_join(pairs) for (_, as_join), pairs in zip(made, results, strict=True))


def task_of(
    problem: Problem, weights: Integers, odd: Flags, allowed: Flags
) -> tuple[blossom.Task, Callable[[Integers], Flags]]:
    """The task of a join among the allowed streets, and what makes that join of its result."""
    streets, keys = _cheapest_of_parallels(problem, weights)
    streets, keys = streets[allowed[streets]], keys[allowed[streets]]
    ends = np.stack([problem.tails[streets], problem.heads[streets]], axis=1)

    def as_join(pairs: Integers) -> Flags:
        taken = streets[np.searchsorted(keys, _keys(problem.n, pairs[:, 0], pairs[:, 1]))]
        return np.asarray(np.bincount(taken, minlength=problem.m) % 2 == 1)

    return blossom.Task(ends, weights[streets], odd.astype(np.uint8)), as_join


def _dead_ends(problem: Problem, odd: Flags) -> tuple[Flags, Flags, Flags]:
    """Streets that lead nowhere, those of them that every join has, and the junctions left odd.

    They only make blossoms, which PyMatching is slow to nest.
    """
    dead, forced = np.zeros((2, problem.m), dtype=bool)
    sides = (problem.tails, problem.heads), (problem.heads, problem.tails)
    for outer, inner in sides * _LONGEST_DEAD_END:
        degrees = np.bincount(np.append(outer[~dead], inner[~dead]), minlength=problem.n)
        last = ~dead & (degrees[outer] == 1)
        taken = last & odd[outer]
        odd = odd ^ (np.bincount(np.append(outer[taken], inner[taken]), None, problem.n) % 2 == 1)
        dead, forced = dead | last, forced | taken
    return dead, forced, odd


def tree_join(problem: Problem, weights: Floats, odd: Flags) -> Flags:
    """The one join within a cheapest spanning tree. It is quick, and no cheapest join."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

    streets, keys = _cheapest_of_parallels(problem, weights)
    ends = problem.tails[streets], problem.heads[streets]
    tree = minimum_spanning_tree(csr_matrix((1 + weights[streets], ends), (problem.n, problem.n)))
    order, parents = breadth_first_order(tree, problem.start, directed=False)
    left, parent = odd.tolist(), parents.tolist()
    for v in order[:0:-1].tolist():
        left[parent[v]] ^= left[v]
    below = np.flatnonzero(left)
    join = np.zeros(problem.m, dtype=bool)
    join[
        streets[np.searchsorted(keys, _keys(problem.n, below, parents[below].astype(np.int64)))]
    ] = True
    return join


def _keys(n: int, tails: Integers, heads: Integers) -> Integers:
    return np.minimum(tails, heads).astype(np.int64) * n + np.maximum(tails, heads)


def _cheapest_of_parallels(
    problem: Problem, weights: Integers | Floats
) -> tuple[Integers, Integers]:
    """A street for each pair of neighbours, and the pairs' keys, in rising order."""
    order = np.argsort(weights, kind="stable")
    order = order[problem.tails[order] != problem.heads[order]]
    keys, first = np.unique(_keys(problem.n, problem.tails, problem.heads)[order], True)
    return order[first], keys
