"""Finds one graph's polynomial J by elimination, which can only give its value at a positive x.

The coefficients are not negative and sum to J(1), the number of pairings. So with 2^b > J(1), they
are the digits of J(2^b) in that base. Values at other x, negative or larger, follow from them.
"""

from __future__ import annotations

from collections import Counter

from eulertrace.arithmetic import polynomials
from eulertrace.arithmetic.integers import exact_quotient, factorial_product, product
from eulertrace.counting.answer import Answer
from eulertrace.counting.computation import connected
from eulertrace.counting.execution import Execution, open_journal
from eulertrace.counting.polynomial import reductions
from eulertrace.counting.polynomial.question import Asked
from eulertrace.counting.settings import Settings
from eulertrace.engines.elimination.circuits import most_circuits
from eulertrace.engines.weights import Weights, loop_factor
from eulertrace.errors import VerificationError
from eulertrace.graph import Graph, degrees, from_ends
from eulertrace.runtime.budget import RAISE_THE_LIMITS, Budget

_ADVICE_FOR_COEFFICIENTS = (
    "A small positive --at X takes less; or raise --max-time or --max-memory."
)
# The time and memory that each byte of the result takes to build and to split into coefficients.
_SECONDS_PER_BYTE, _COPIES_HELD = 5e-7, 12


def evaluate(graph: Graph, asked: Asked, settings: Settings) -> Answer:
    asked.check(graph)
    budget = Budget(settings.max_time, settings.max_memory, settings.scratch)
    answer = Answer([0] if asked.coefficients else 0, graph.n, graph.m, graph.genus, graph.directed)
    if reason := asked.obstacle(graph):
        return answer._replace(reason=reason)
    if asked.at is not None and not settings.verify and _is_root(graph, asked.at):
        return answer
    if asked.martin:
        weights, pairings = Weights(loopless=True), None
        graph = from_ends(graph.vertices, graph.ends * asked.martin)
    else:
        weights, pairings = _point(graph, asked, budget)
    # This list is part of the checkpoint format.
    identity = [graph.ends, graph.directed, "polynomial", weights]
    identity += [bool(settings.no_reduce), bool(settings.verify)]
    wholes = reductions.components(graph)
    as_it_is = settings.no_reduce or asked.martin
    reduced = [
        reductions.Factored([whole]) if as_it_is else reductions.reduce(whole, weights.x)
        for whole in wholes
    ]
    checked = [[whole] if settings.verify else [] for whole in wholes]
    with connected(settings) as ready, open_journal(ready, identity) as journal:
        execution = Execution(zip(reduced, checked, strict=True), ready, journal, weights=weights)
        total = product(
            execution.values(_ADVICE_FOR_COEFFICIENTS if pairings else RAISE_THE_LIMITS)
        )
    value: int | list[int] = total
    if pairings:
        value = polynomials.digits(total, pairings.bit_length())
        if sum(value) != pairings:
            raise VerificationError("the coefficients do not sum to the number of pairings")
        if asked.at is not None:
            value = polynomials.value_at(value, asked.at)
    elif asked.orientations:
        # A pairing with directed circuits is an Eulerian orientation with a pairing of its arcs.
        value = exact_quotient(total, factorial_product(d // 2 for d in degrees(graph)))
    return answer._replace(value=value, method=execution.method, verified_by=execution.verified_by)


def _is_root(graph: Graph, x: int) -> bool:
    """Whichever vertex is removed last has only loops, so their factor divides the polynomial."""
    highest = max(degrees(graph), default=0)
    return -x in range(0, highest >> graph.directed, 2 >> graph.directed)


def _point(graph: Graph, asked: Asked, budget: Budget) -> tuple[Weights, int | None]:
    """Where the engine is to evaluate and, if that is for the coefficients, their sum."""
    pairings = product(
        loop_factor(1, degree, 0, directed=graph.directed) ** times
        for degree, times in Counter(degrees(graph)).items()
    )
    base, x = 1 << pairings.bit_length(), 2 if asked.orientations else asked.at or 0
    direct = 0 < x <= base
    largest = x if direct else max(base, abs(x))
    size = (pairings.bit_length() + most_circuits(graph) * largest.bit_length()) / 8
    advice = RAISE_THE_LIMITS if direct else _ADVICE_FOR_COEFFICIENTS
    budget.require("a result of this size", _SECONDS_PER_BYTE * size, _COPIES_HELD * size, advice)
    return (Weights(x), None) if direct else (Weights(base), pairings)
