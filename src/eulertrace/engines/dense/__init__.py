"""The dense engine, for graphs with few vertices, high degrees and much symmetry.

Give each vertex v of a loopless graph a value w_v, and orient each edge uv out of u with weight
w_u. With h = degree / 2, the arborescences to a root r, over all Eulerian orientations, number

    T = the coefficient of  w_r * prod_v w_v^(h_v - 1)
        in the sum over spanning trees of  prod_(uv not in the tree) (w_u + w_v).

That polynomial is a determinant, and its values at roots of unity give the coefficient: see
``odd`` and ``even``. BEST then gives ec = T * prod_v (h_v - 1)!, and each loop doubles T. McKay and
Robinson counted K_n in this way ("Asymptotic Enumeration of Eulerian Circuits in the Complete
Graph").

A digraph has one orientation, so its T is one dense determinant.

A form is one choice of the values that each vertex takes, and a term is one assignment of such
values. The cost is a determinant for each term: about prod_v h_v of them, divided by the symmetry.
"""

import math
from collections import Counter
from dataclasses import replace
from typing import Any

from eulertrace.arithmetic.integers import factorial_product, multiply
from eulertrace.arithmetic.primes import LANE_BITS, primes_exceeding, reconstruct
from eulertrace.engines.best.arborescences import dense_count
from eulertrace.engines.dense import odd
from eulertrace.engines.dense.sums import Sum
from eulertrace.engines.protocol import (
    Job,
    Recount,
    Request,
    cycle_bound,
    cycle_bound_bits,
    hopeless,
    if_different,
)
from eulertrace.graph import Graph, degrees, from_ends
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.runner import Runner

# An odd form that is this quick is done before an even one is loaded and surveyed.
_NOT_WORTH_A_SURVEY = 0.015


def prepare(graph: Graph, request: Request) -> Job:
    loopless = _loopless(graph)
    if not loopless.m:
        trees = replace(_one_determinant(loopless), same_work_as=("best",))
    elif graph.directed:
        trees = _one_determinant(loopless)
    else:
        trees = _mean_over_roots(loopless, request)
    doublings = 0 if graph.directed else graph.m - loopless.m

    def count(runner: Runner) -> int:
        passes = factorial_product(degree // 2 - 1 for degree in degrees(graph))
        return multiply(trees.count(runner), passes) << doublings

    return replace(trees, count=count)


def recount(graph: Graph, first: Job, request: Request) -> Recount | None:
    """Prefers the other kernel, then another form in the same kernel, then only other primes."""
    if not first.recipe:
        return None
    loopless = _loopless(graph)
    done = _recalled(loopless, first.recipe)
    time_left = request.budget.seconds * request.workers - first.cost.seconds
    limit = min(request.rival_seconds, time_left)

    def odds() -> list[Sum]:
        return [
            each for each in odd.sums(loopless, _prime_count(loopless)) if each.form != done.form
        ]

    def evens() -> list[Sum]:
        return sorted(_even_sums(loopless, max(limit, 1e-3), done.form), key=_seconds)

    kernels = (evens, odds) if first.recipe[0] in odd.KINDS else (odds, evens)
    chosen = next((each for sums in kernels for each in sums() if each.cost.seconds <= limit), done)
    again = prepare(graph, replace(request, second_opinion=True, recipe=chosen.recipe))
    return if_different(again, difference(graph, first, again))


def difference(graph: Graph, first: Job, again: Job) -> str | None:
    if not (first.recipe and again.recipe):  # one determinant, which has no other route
        return None
    loopless = _loopless(graph)
    one, other = _recalled(loopless, first.recipe), _recalled(loopless, again.recipe)
    if one.form == other.form:
        return "with other primes"
    # Each form needs its own roots of unity, so the primes of one may also serve the other.
    _, before = _bound_and_primes(loopless, one, fresh=False)
    _, after = _bound_and_primes(loopless, other, fresh=True)
    return "with " + "other primes and " * set(before).isdisjoint(after) + "another form of the sum"


def _loopless(graph: Graph) -> Graph:
    return from_ends(range(graph.n), (ends for ends in graph.ends if ends[0] != ends[1]))


def _bound_and_primes(graph: Graph, chosen: Sum, *, fresh: bool) -> tuple[int, tuple[int, ...]]:
    bound = cycle_bound(graph) // factorial_product(degree // 2 - 1 for degree in degrees(graph))
    return bound, primes_exceeding(bound, order=chosen.order, fresh=fresh)


def _one_determinant(graph: Graph) -> Job:
    seconds = 1e-4 + 1e-6 * graph.n**2 + 4e-9 * graph.n**3 + 2e-12 * graph.n**4
    cost = Cost(seconds, 60.0 * graph.n**2, serial=seconds)
    return Job("dense", cost, "one dense determinant", lambda _: dense_count(Counter(graph.ends)))


def _prime_count(graph: Graph) -> int:
    passes = sum(math.lgamma(degree // 2) for degree in degrees(graph)) / math.log(2)
    return int((cycle_bound_bits(graph) - passes) / LANE_BITS) + 1


def _seconds(each: Sum) -> float:
    return each.cost.seconds


def _even_sums(graph: Graph, rival_seconds: float, avoid: tuple[Any, ...] = ()) -> list[Sum]:
    from eulertrace.engines.dense import even

    return even.sums(graph, _prime_count(graph), rival_seconds, avoid)


def _recalled(graph: Graph, recipe: list[Any]) -> Sum:
    if recipe[0] in odd.KINDS:
        return odd.recalled(graph, _prime_count(graph), recipe)
    from eulertrace.engines.dense import even

    return even.recalled(graph, _prime_count(graph), recipe)


def _cheapest(graph: Graph, request: Request) -> Sum | None:
    sums = odd.sums(graph, _prime_count(graph))
    if sums and sums[0].cost.seconds > _NOT_WORTH_A_SURVEY:
        sums += _even_sums(graph, min(request.rival_seconds, sums[0].cost.seconds))
    fitting = [each for each in sums if request.budget.holds(each.cost.memory)]
    return min(fitting or sums, key=_seconds, default=None)


def _mean_over_roots(graph: Graph, request: Request) -> Job:
    chosen = _recalled(graph, request.recipe) if request.recipe else _cheapest(graph, request)
    if chosen is None:
        return hopeless("dense", "more than 1e+100 terms")

    def count(runner: Runner) -> int:
        bound, primes = _bound_and_primes(graph, chosen, fresh=request.second_opinion)
        residues = chosen.residues(runner, primes)
        return reconstruct([residues[prime] for prime in primes], primes, bound)

    detail = f"{chosen.terms:.2g} terms ({chosen.words}), modulo {_prime_count(graph)} primes"
    return Job("dense", chosen.cost, detail, count, chosen.recipe)
