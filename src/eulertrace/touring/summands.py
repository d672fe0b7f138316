"""Writes a question as a sum of products of parts, with its factors as logarithms."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from eulertrace.counting import conventions, reductions
from eulertrace.counting.pace import Pace
from eulertrace.counting.question import Question
from eulertrace.counting.reduced import Reduced
from eulertrace.counting.terms import Term, closed_starts
from eulertrace.graph import Graph
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Budget
from eulertrace.touring.exact_parts import RULED_SECONDS_PER_EDGE, is_affordable

_BYTES_PER_EDGE = 600  # of a term and its parts


class Part(NamedTuple):
    """The cycles of a graph. With ``starts``, those with one more loop at any one of them."""

    graph: Graph
    starts: frozenset[int] = frozenset()

    @property
    def is_determinant(self) -> bool:
        return self.graph.directed and not isinstance(self.graph, RuledGraph)


class Summand(NamedTuple):
    """exp(log_factor) times the counts of the parts. ``size`` bounds the terms of the factor."""

    parts: list[Part]
    log_factor: float
    size: float
    edges: int
    """Before the reductions."""


def log_factorials(values: Sequence[int]) -> float:
    return math.fsum(times * math.lgamma(value + 1) for value, times in Counter(values).items())


def summands_of(question: Question, effort: float, budget: Budget) -> list[Summand]:
    """For a question with no obstacle. Those that are seen to be 0 are left out.

    Closed trails have a term for each vertex with a rule. Unless ``effort`` pays for exact counts
    of them all, they are not made, and one part stands for their sum.
    """
    terms = conventions.terms(question, partial(Pace(budget).require, "estimating"))
    divisor = conventions.divisor(question)
    first, found, edges = list(islice(terms, 3)), [], 0
    looped = [term for term in first if term.added]
    if len(looped) > 1 and _differ_only_in_start(question, looped[0]):
        starts = frozenset(closed_starts(question)[1])
        if not _is_cheap(looped[0], effort / 2 / len(starts), len(starts), budget):
            whole = _summand(looped[0], Reduced(), divisor)
            found.append(whole._replace(parts=[Part(question.graph, starts)]))
            first, terms = [term for term in first if not term.added], iter(())
    for number, term in enumerate(chain(first, terms)):
        if number > 2 and isinstance(question.graph, RuledGraph):
            edges += term.graph.m
            budget.require("estimating", RULED_SECONDS_PER_EDGE * edges, _BYTES_PER_EDGE * edges)
        found += [_summand(term, reduced, divisor) for reduced in _reduced(term.graph)]
    return found


def _differ_only_in_start(question: Question, term: Term) -> bool:
    """Whether every term with an added edge is like this one: the whole graph, and a loop."""
    if not question.trails or question.open_ends():
        return False
    # A count by vertices may have terms for palindromes, and for the directions of parallel edges.
    mirrored = question.by_vertices and question.up_to_reversal
    return not mirrored and term.graph.one_way[:-1] == question.graph.one_way


def _summand(term: Term, reduced: Reduced, divisor: int) -> Summand:
    factor = math.log(term.times) - math.log(term.over) - math.log(divisor)
    above = reduced.twos * math.log(2) + log_factorials(reduced.above)
    below = log_factorials([*reduced.below, *term.alike])
    parts = [Part(graph) for graph in reduced.parts]
    return Summand(parts, factor + above - below, abs(above) + below, term.graph.m)


def _reduced(graph: Graph) -> list[Reduced]:
    """The count is the sum of these."""
    if not isinstance(graph, RuledGraph):
        return [reductions.reduce(graph)]
    from eulertrace.touring.ruled.forced import simpler_graphs

    return [reductions.reduce(each) for each in simpler_graphs(graph)]


def _is_cheap(term: Term, effort: float, copies: int, budget: Budget) -> bool:
    """Whether a term can be counted exactly with this effort, and so many such terms be held."""
    effort -= RULED_SECONDS_PER_EDGE * term.graph.m
    if effort <= 0 or not budget.holds(_BYTES_PER_EDGE * term.graph.m * copies):
        return False
    found = _reduced(term.graph)
    parts = [graph for reduced in found for graph in reduced.parts]
    return bool(found) and all(
        Part(graph).is_determinant or is_affordable(graph, effort / len(parts), budget)
        for graph in parts
    )
