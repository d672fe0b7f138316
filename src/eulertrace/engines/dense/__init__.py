"""A constant term, read off at roots of unity: for few vertices, high degrees and twins.

Give each vertex v of a loopless graph a value w_v, and orient each edge uv out of u with weight
w_u. With h = degree / 2, the arborescences to a root r, over all Eulerian orientations, number

    T = the mean over w of  (1 / w_r) * prod_v w_v^(1 - h_v) * prod_uv (w_u + w_v) * tau(w),

where tau sums the spanning trees with conductance 1 / (w_u + w_v) on each edge, and each w_v runs
over roots of unity of an order that tells out-degree h_v from all others. BEST then gives
ec = T * prod_v (h_v - 1)!, and each loop doubles T. McKay and Robinson counted K_n in this way
("Asymptotic Enumeration of Eulerian Circuits in the Complete Graph").

A digraph has one orientation, so its T is one dense determinant.
"""

import math
from collections import Counter
from dataclasses import replace

from eulertrace.arithmetic.integers import factorial_product, multiply
from eulertrace.arithmetic.primes import LANE_BITS, primes_exceeding, reconstruct
from eulertrace.engines.best.arborescences import dense_count
from eulertrace.engines.dense import forms
from eulertrace.engines.dense.terms import TermSum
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

_SECOND_OPINION_SLOWDOWN = 6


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
    again = prepare(graph, replace(request, second_opinion=True))
    return if_different(again, difference(graph, first, again))


def difference(graph: Graph, first: Job, again: Job) -> str | None:
    if not (first.recipe and again.recipe):  # one determinant, which has no other route
        return None
    if again.recipe[0] == first.recipe[0]:
        return "with other primes"
    # Each form needs its own roots of unity, so the primes of one may also serve the other.
    loopless = _loopless(graph)
    kinds = {form.kind: form for form in forms.candidates(loopless)}
    _, before = _bound_and_primes(loopless, kinds[first.recipe[0]], fresh=False)
    _, after = _bound_and_primes(loopless, kinds[again.recipe[0]], fresh=True)
    return "with " + "other primes and " * set(before).isdisjoint(after) + "another form of the sum"


def _loopless(graph: Graph) -> Graph:
    return from_ends(range(graph.n), (ends for ends in graph.ends if ends[0] != ends[1]))


def _bound_and_primes(
    graph: Graph, form: forms.Form, *, fresh: bool
) -> tuple[int, tuple[int, ...]]:
    bound = cycle_bound(graph) // factorial_product(degree // 2 - 1 for degree in degrees(graph))
    return bound, primes_exceeding(bound, order=form.common_order, fresh=fresh)


def _one_determinant(graph: Graph) -> Job:
    seconds = 1e-4 + 1e-6 * graph.n**2 + 4e-9 * graph.n**3 + 2e-12 * graph.n**4
    cost = Cost(seconds, 60.0 * graph.n**2, serial=seconds)
    return Job("dense", cost, "one dense determinant", lambda _: dense_count(Counter(graph.ends)))


def _mean_over_roots(graph: Graph, request: Request) -> Job:
    halves = [degree // 2 for degree in degrees(graph)]
    bits = cycle_bound_bits(graph) - sum(map(math.lgamma, halves)) / math.log(2)
    prime_count = int(bits / LANE_BITS) + 1
    ranked = sorted(forms.candidates(graph), key=lambda form: form.seconds(prime_count))
    if not ranked:
        return hopeless("dense", "more than 1e+100 terms")
    form = ranked[0]
    if request.recipe:
        kind, reflect, spread = request.recipe
        same = next(each for each in ranked if each.kind == kind)
        form = replace(same, reflect=reflect, spread=tuple(spread))
    elif request.second_opinion:
        limit = _SECOND_OPINION_SLOWDOWN * form.seconds(prime_count) + 30
        others = (f for f in ranked if f.kind != form.kind and f.seconds(prime_count) < limit)
        form = next(others, form)
    cost = form.cost(prime_count)

    def count(runner: Runner) -> int:
        bound, primes = _bound_and_primes(graph, form, fresh=request.second_opinion)
        sums = runner.sum(TermSum(form, primes), cost.seconds)
        return reconstruct([sums[prime] for prime in primes], primes, bound)

    detail = f"{form.terms:.2g} terms ({form.kind}), modulo {prime_count} primes"
    return Job("dense", cost, detail, count, [form.kind, form.reflect, form.spread])
