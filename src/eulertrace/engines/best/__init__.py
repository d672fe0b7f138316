"""The BEST theorem: ec = arborescences * the product of (out-degree - 1)!.

It is polynomial on a digraph. On an undirected graph it is summed over the Eulerian orientations.
"""

from collections import Counter
from dataclasses import replace

from eulertrace.arithmetic.integers import factorial_product, multiply
from eulertrace.engines.best import arborescences, orientations
from eulertrace.engines.protocol import Job, Recount, Request
from eulertrace.graph import Graph, degrees
from eulertrace.runtime.runner import Runner


def prepare(graph: Graph, request: Request) -> Job:
    if graph.directed:
        trees = arborescences.prepare(Counter(graph.ends), request)
    else:
        trees = orientations.prepare(graph)

    def count(runner: Runner) -> int:
        return multiply(trees.count(runner), factorial_product(d // 2 - 1 for d in degrees(graph)))

    return replace(trees, count=count)


def recount(graph: Graph, first: Job, request: Request) -> Recount:
    return Recount(prepare(graph, replace(request, second_opinion=True)), "with other primes")
