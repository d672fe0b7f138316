"""A cheapest set of edges to repeat, so that one closed route covers a network.

The methods are those of Edmonds and Johnson, "Matching, Euler Tours and the Chinese Postman".
Costs are positive integers, so that every comparison is exact.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import networkx as nx

from eulertrace.counting.obstacles import name, surplus
from eulertrace.errors import InputError
from eulertrace.graph import Graph


def predicted_seconds(graph: Graph) -> float:
    unbalanced = len(surplus(graph))
    if graph.directed:
        return 2e-5 * graph.m + 3e-7 * graph.m * unbalanced
    return 5e-6 * graph.m * unbalanced + 1e-6 * unbalanced**3


def repeats(graph: Graph, costs: Sequence[int]) -> Counter[int]:
    """The extra passes over each edge, for a graph whose edges are connected."""
    network: nx.Graph[int] = nx.DiGraph() if graph.directed else nx.Graph()
    # Of parallel edges only the cheapest is worth repeating, and it is added last.
    for edge in sorted(range(graph.m), key=lambda edge: (costs[edge], edge), reverse=True):
        u, v = graph.ends[edge]
        if u != v:
            network.add_edge(u, v, weight=costs[edge], edge=edge)
    unbalanced = surplus(graph)
    if not unbalanced:
        return Counter()
    if isinstance(network, nx.DiGraph):
        return _by_flow(graph, network, unbalanced)
    return _by_matching(network, list(unbalanced))


def _by_matching(network: "nx.Graph[int]", odd: list[int]) -> Counter[int]:
    """Shortest paths that pair up the odd vertices."""
    pairs: nx.Graph[int] = nx.Graph()
    for i, u in enumerate(odd[:-1]):
        distances = nx.single_source_dijkstra_path_length(network, u)
        pairs.add_weighted_edges_from((u, v, distances[v]) for v in odd[i + 1 :])
    paths = (nx.dijkstra_path(network, u, v) for u, v in sorted(nx.min_weight_matching(pairs)))
    return Counter(network[u][v]["edge"] for path in paths for u, v in pairwise(path))


def _by_flow(graph: Graph, network: "nx.DiGraph[int]", unbalanced: dict[int, int]) -> Counter[int]:
    """A cheapest flow into the vertices that have more arcs out than in."""
    parts = nx.condensation(network)
    if len(parts) > 1:
        u, v = (min(parts.nodes[part]["members"]) for part in next(iter(parts.edges)))
        raise InputError(
            f"no closed route exists: the arcs give no way from {name(graph, v)}"
            f" back to {name(graph, u)}"
        )
    nx.set_node_attributes(network, unbalanced, "demand")
    # No flow reaches this capacity. Without one, networkx 3.2 takes a flow that is large beside the
    # costs for an unbounded one.
    nx.set_edge_attributes(network, 2 * graph.m, "capacity")
    flow = nx.min_cost_flow(network)
    return +Counter({network[u][v]["edge"]: flow[u][v] for u, v in network.edges})
