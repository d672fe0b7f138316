"""An approximate count with its interval, put together from those of the graph's parts."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING

from eulertrace.arguments import positive_number
from eulertrace.counting.question import Question
from eulertrace.counting.terms import obstacle
from eulertrace.graph import degrees
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.resources import Resources
from eulertrace.runtime.runner import Runner
from eulertrace.touring import seeds
from eulertrace.touring.exact_parts import count_affordable
from eulertrace.touring.filter_runs import Runs, require
from eulertrace.touring.log_determinant import log_arborescences
from eulertrace.touring.particles import Filter
from eulertrace.touring.results import Estimate
from eulertrace.touring.summands import Part, Summand, log_factorials, summands_of

if TYPE_CHECKING:
    from eulertrace.touring.ruled.runs import RivalRuns

DEFAULT_PRECISION = 0.005
DEFAULT_EFFORT = 20.0
"""Predicted seconds on one core."""

_ROUNDING = 1e-12
_NONE_FOUND = (
    "no tour was found, which does not show that there is none; a larger --max-time buys more"
    " particles, and `eulertrace count` would decide"
)


def estimate_count(
    question: Question,
    seed: int | None,
    precision: float | None,
    resources: Resources,
    *,
    exact: bool = True,
) -> Estimate:
    """Without ``exact``, even an easy part is sampled, unless it is a digraph without rules."""
    precision = positive_number(DEFAULT_PRECISION if precision is None else precision, "precision")
    budget, master = resources.budget, seeds.master_stream(seed)
    effort = budget.stated_seconds or DEFAULT_EFFORT
    if obstacle(question):
        return _zero("not Eulerian")
    summands = summands_of(question, effort if exact else 0, budget)
    if not summands:
        return _zero("reductions")
    with resources.runner() as runner:
        known, effort = _digraphs(summands, master, effort, budget, runner)
        rest = _unknown(summands, known)
        countable = [part.graph for part in rest if exact and not part.starts]
        counted, spent = count_affordable(countable, effort, budget, runner)
        known |= {Part(graph): estimate for graph, estimate in counted.items()}
        zeros = {part for part, estimate in known.items() if estimate.log10 == -math.inf}
        summands = [each for each in summands if zeros.isdisjoint(each.parts)]
        if not summands:
            return _zero("exact count")
        rest = _unknown(summands, known)
        known |= _filtered(rest, master, precision, effort - spent, budget, runner)
    terms = []
    for each in summands:
        product = _product([(known[part], times) for part, times in Counter(each.parts).items()])
        terms.append(scaled(product, each.log_factor, each.size))
    found = total(terms)
    # Only a proof may say 0.
    return found if found.log10 > -math.inf else replace(found, log10=math.nan, warning=_NONE_FOUND)


def _zero(method: str) -> Estimate:
    return Estimate(-math.inf, -math.inf, -math.inf, method)


def _unknown(summands: Sequence[Summand], known: Mapping[Part, Estimate]) -> Counter[Part]:
    """Equal parts are estimated once."""
    return Counter(part for each in summands for part in each.parts if part not in known)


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
    """The estimate of a sum, which is at least 1 if any of it was found."""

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


def _digraphs(
    summands: Sequence[Summand], master: Random, effort: float, budget: Budget, runner: Runner
) -> tuple[dict[Part, Estimate], float]:
    """The parts that the BEST theorem counts, and the effort that they leave to the others."""
    known, left, edges = {}, effort, sum(each.edges for each in summands)
    for each in summands:
        whole = sum(part.graph.m for part in each.parts)
        for part in (part for part in each.parts if part.is_determinant):
            share = effort * each.edges / edges * (part.graph.m / whole)
            trees = log_arborescences(Counter(part.graph.ends), master, share, budget, runner)
            known[part] = scaled(trees, log_factorials([d // 2 - 1 for d in degrees(part.graph)]))
            left -= share
    return known, left


def _filtered(
    copies: Mapping[Part, int],
    master: Random,
    precision: float,
    effort: float,
    budget: Budget,
    runner: Runner,
) -> dict[Part, Estimate]:
    """Each part gets a share of the effort, and of the variance that ``precision`` allows."""
    if not copies:
        return {}
    edges = sum(part.graph.m * times for part, times in copies.items())
    shares = {part: part.graph.m * times / edges for part, times in copies.items()}
    runner.expect(0)
    runs, least = {}, 0.0
    for part in copies:
        runs[part] = _runs(part, effort * shares[part], budget, runner)
        require(least := least + runs[part].seconds, 0, budget, runner)
    for part, each in runs.items():
        each.aim_for(precision * math.sqrt(shares[part]) / copies[part], master)
    runner.expect(sum(each.seconds for each in runs.values()))
    return {part: each.estimate(master) for part, each in runs.items()}


def _runs(part: Part, effort: float, budget: Budget, runner: Runner) -> Runs | RivalRuns:
    if isinstance(part.graph, RuledGraph):
        from eulertrace.touring.ruled.runs import runs_for

        return runs_for(part.graph, part.starts, effort, budget, runner)
    return Runs(Filter(part.graph, inward=True), effort, budget, runner)
