"""An approximate count with its interval, put together from those of the graph's parts."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from random import Random

from eulertrace.arguments import positive_number
from eulertrace.counting import conventions, reductions
from eulertrace.counting.question import Question
from eulertrace.counting.terms import obstacle
from eulertrace.errors import InputError
from eulertrace.graph import Graph, degrees
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.resources import Resources
from eulertrace.runtime.runner import Runner
from eulertrace.touring import filter_runs, seeds
from eulertrace.touring.exact_parts import count_affordable
from eulertrace.touring.log_determinant import log_arborescences
from eulertrace.touring.results import Estimate

DEFAULT_PRECISION = 0.005
DEFAULT_EFFORT = 20.0
"""Predicted seconds on one core."""

_ROUNDING = 1e-12


def estimate_count(
    question: Question,
    seed: int | None,
    precision: float | None,
    resources: Resources,
    *,
    exact: bool = True,
) -> Estimate:
    """Without ``exact``, the particle filter takes every undirected part, even an easy one."""
    if isinstance(question.graph, RuledGraph):
        raise InputError(
            "estimate cannot honour turn rules or the one-way edges of a mixed graph; count can"
        )
    precision = positive_number(DEFAULT_PRECISION if precision is None else precision, "precision")
    budget, master = resources.budget, seeds.master_stream(seed)
    effort = budget.stated_seconds or DEFAULT_EFFORT
    if obstacle(question):
        return Estimate(-math.inf, -math.inf, -math.inf, "not Eulerian")
    summands = list(conventions.terms(question))
    edges = max(1, sum(term.graph.m for term in summands))
    reduced = [reductions.reduce(term.graph) for term in summands]
    with resources.runner() as runner:
        if question.graph.directed:
            products = [
                _directed(each.parts, master, effort * term.graph.m / edges, budget, runner)
                for term, each in zip(summands, reduced, strict=True)
            ]
        else:
            # Equal parts are estimated once.
            copies = Counter(part for each in reduced for part in each.parts)
            known, spent = count_affordable([*copies] if exact else [], effort, budget, runner)
            rest = {part: times for part, times in copies.items() if part not in known}
            known |= _filtered(rest, master, precision, effort - spent, budget, runner)
            products = [
                _product([(known[part], times) for part, times in Counter(each.parts).items()])
                for each in reduced
            ]
    terms = []
    for term, each, product in zip(summands, reduced, products, strict=True):
        factor = (
            math.log(term.times) - math.log(term.over) - math.log(conventions.divisor(question))
        )
        above = each.twos * math.log(2) + log_factorials(each.above)
        below = log_factorials([*each.below, *term.alike])
        terms.append(scaled(product, factor + above - below, abs(above) + below))
    return total(terms)


def log_factorials(values: Sequence[int]) -> float:
    return math.fsum(times * math.lgamma(value + 1) for value, times in Counter(values).items())


def scaled(estimate: Estimate, log_factor: float, size: float = 0.0) -> Estimate:
    """The estimate times exp(log_factor), its interval widened to cover the rounding.

    ``size`` bounds the terms that cancelled in ``log_factor``.
    """
    shift = log_factor / math.log(10)
    slack = _ROUNDING * (1 + size + abs(shift) + min(1e9, abs(estimate.log10)))
    return Estimate(
        estimate.log10 + shift,
        estimate.log10_low + shift - slack,
        estimate.log10_high + shift + slack,
        estimate.method,
        estimate.warning,
    )


def total(parts: Sequence[Estimate]) -> Estimate:
    """The estimate of a sum, which is known to be at least 1."""

    def add(logs: list[float]) -> float:
        top = max(logs)
        if math.isinf(top):
            return top
        return max(0.0, top + math.log10(sum(10 ** (x - top) for x in logs)))

    return Estimate(
        add([part.log10 for part in parts]),
        add([part.log10_low for part in parts]),
        add([part.log10_high for part in parts]),
        max(parts, key=lambda part: part.log10_high).method,
        next((part.warning for part in parts if part.warning), None),
    )


def _product(powers: Sequence[tuple[Estimate, int]]) -> Estimate:
    """The estimate of a product of powers of independent factors, whose errors partly cancel."""
    if not powers:
        return Estimate(0.0, 0.0, 0.0, "reductions")
    middle = math.fsum(times * each.log10 for each, times in powers)
    if middle == -math.inf:
        low, high = middle, math.fsum(times * each.log10_high for each, times in powers)
    else:
        low = middle - math.hypot(*(k * (each.log10 - each.log10_low) for each, k in powers))
        high = middle + math.hypot(*(k * (each.log10_high - each.log10) for each, k in powers))
    factors = [each for each, _ in powers]
    return Estimate(
        middle,
        low,
        high,
        max(factors, key=lambda each: each.log10_high - each.log10_low).method,
        next((each.warning for each in factors if each.warning), None),
    )


def _directed(
    parts: Sequence[Graph], master: Random, effort: float, budget: Budget, runner: Runner
) -> Estimate:
    if not parts:
        return _product([])
    (graph,) = parts  # the reductions never split a digraph
    trees = log_arborescences(Counter(graph.ends), master, effort, budget, runner)
    return scaled(trees, log_factorials([degree // 2 - 1 for degree in degrees(graph)]))


def _filtered(
    copies: Mapping[Graph, int],
    master: Random,
    precision: float,
    effort: float,
    budget: Budget,
    runner: Runner,
) -> dict[Graph, Estimate]:
    """Each part gets a share of the effort, and of the variance that ``precision`` allows."""
    if not copies:
        return {}
    edges = sum(part.m * times for part, times in copies.items())
    shares = {part: part.m * times / edges for part, times in copies.items()}
    runner.expect(0)
    runs = {part: filter_runs.Runs(part, effort * shares[part], budget, runner) for part in copies}
    filter_runs.require(sum(each.seconds for each in runs.values()), 0, budget, runner)
    for part, each in runs.items():
        each.aim_for(precision * math.sqrt(shares[part]) / copies[part], master)
    runner.expect(sum(each.seconds for each in runs.values()))
    return {part: each.estimate(master) for part, each in runs.items()}
