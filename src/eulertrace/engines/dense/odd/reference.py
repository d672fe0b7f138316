"""An odd form's sum in plain Python, with no use of symmetry: the twin of the kernel."""

from itertools import product
from math import factorial, prod

from eulertrace.arithmetic.determinant import determinant
from eulertrace.arithmetic.primes import primes_exceeding, reconstruct, root_of_unity
from eulertrace.engines.protocol import cycle_bound
from eulertrace.graph import Graph, degrees


def count_cycles(graph: Graph) -> int:
    """For a connected, loopless, Eulerian graph. Vertex 0 is the root."""
    halves = [degree // 2 for degree in degrees(graph)]
    order, bound = max(halves) + 1 | 1, cycle_bound(graph)
    primes = primes_exceeding(bound, order=order)
    trees = reconstruct([_mean(graph, halves, order, p) for p in primes], primes, bound)
    return trees * prod(factorial(half - 1) for half in halves)


def _mean(graph: Graph, halves: list[int], order: int, p: int) -> int:
    roots = [pow(root_of_unity(order, p), a, p) for a in range(order)]
    total = 0
    for w in product([1], *[roots] * (graph.n - 1)):
        term = prod(pow(value, -half, p) for value, half in zip(w, halves, strict=True))
        laplacian = [[0] * graph.n for _ in w]
        for u, v in graph.ends:
            term *= w[u] + w[v]
            for tail, head in ((u, v), (v, u)):
                share = w[tail] * pow(w[u] + w[v], -1, p)
                laplacian[tail][tail] += share
                laplacian[tail][head] -= share
        total += term * determinant([row[1:] for row in laplacian[1:]])
    return total * pow(order, 1 - graph.n, p)
