"""The BEST theorem: ec = arborescences * the product of (out-degree - 1)!.

An arborescence is a spanning tree whose arcs all lead to one root. On a digraph they are counted by
one determinant, in polynomial time. On an undirected graph the formula is summed over the Eulerian
orientations, of which there are exponentially many.
"""

from collections import Counter
from dataclasses import replace

from eulertrace.arithmetic.integers import factorial_product, multiply, product
from eulertrace.engines.best import arborescences, orientations
from eulertrace.engines.protocol import Job, Recount, Request, if_different
from eulertrace.graph import Graph, degrees
from eulertrace.runtime.runner import Runner


def prepare(graph: Graph, request: Request) -> Job:
    if graph.directed:
        trees = arborescences.prepare(Counter(graph.ends), request)
    else:
        trees = orientations.prepare(graph)

    def count(runner: Runner) -> int:
        passes = [degree // 2 - 1 for degree in degrees(graph)]
        if request.second_opinion:  # the factorials can be most of the count, so they are redone
            orders = product(k for most in passes for k in range(2, most + 1))
        else:
            orders = factorial_product(passes)
        return multiply(trees.count(runner), orders)

    return replace(trees, count=count)


def recount(graph: Graph, first: Job, request: Request) -> Recount | None:
    recipe = arborescences.UNCONTRACTED
    again = prepare(graph, replace(request, second_opinion=True, recipe=recipe))
    return if_different(again, difference(graph, first, again))


def difference(graph: Graph, first: Job, again: Job) -> str | None:
    # The sum over orientations has one route, and so has the determinant in Python's integers.
    if not graph.directed or again.recipe == arborescences.DENSE:
        return None
    words = "modulo primes" if first.recipe == arborescences.DENSE else "with other primes"
    merged, _ = arborescences.contract(Counter(graph.ends))
    if not merged:
        return words
    return f"{words} and without contraction" if again.recipe else None
