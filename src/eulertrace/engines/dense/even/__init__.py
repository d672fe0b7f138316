"""The dense sum at values that come in opposite pairs, where most terms are 0.

An edge whose ends have opposite values is tight. Its factor w_u + w_v is 0, so only spanning trees
that hold it count. A term is 0 unless its tight edges form a forest, and then they are contracted,
which shrinks the determinant. The search visits one live term from each orbit of the automorphisms
and rotations, and leaves a branch as soon as its tight edges close a cycle.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from eulertrace.engines.dense.even.choices import Choice, candidates
from eulertrace.engines.dense.even.forecast import Parts, forecast, least_seconds
from eulertrace.engines.dense.even.forms import Form
from eulertrace.engines.dense.even.skeleton import Skeleton
from eulertrace.engines.dense.even.terms import TermSum
from eulertrace.engines.dense.sums import Sum
from eulertrace.engines.dense.twins import less_an_edge, neighbours_of
from eulertrace.graph import Graph, degrees
from eulertrace.runtime.runner import Runner

MOST_SYMMETRIES = 1 << 17
"""The kernel lists its group. Of a larger one it takes a subgroup."""

_LOG_MOST_TERMS = 62 * math.log(2)
_LEAST_SECONDS_PER_TERM = 5e-10  # with the terms that are 0
_WORTH_A_GROUP = 1.0  # seconds; loading the library that finds it takes a good part of this
_FIRST_LOOK_SECONDS = 100.0
_LOG_CLOSE = math.log(1.7)
_MOST_SURVEYS = 3
_COSTLY_GROUP = 4000  # automorphisms that double the cost of a node
_FIRST_SAMPLE, _LARGEST_SAMPLE, _SAMPLE_PER_SECOND = 256, 2048, 300


def sums(graph: Graph, primes: int, rival_seconds: float, avoid: tuple[Any, ...] = ()) -> list[Sum]:
    """The cheapest sums that may beat the rival job, leaving out the form to ``avoid``.

    A rival of 0 seconds is not known yet, and then no automorphisms are sought.
    """
    both = skeletons(graph)
    limit = min(rival_seconds or _FIRST_LOOK_SECONDS, 1e300)
    log_limit = min(_LOG_MOST_TERMS, math.log(limit) - math.log(_LEAST_SECONDS_PER_TERM))

    def is_hopeful(choice: Choice) -> bool:
        if choice.log_terms() >= log_limit:
            return False
        return _name(form := choice.form()) != avoid and least_seconds(form) < limit

    def surveyed(choices: list[Choice], sample: float) -> list[Sum]:
        best = list(islice(filter(is_hopeful, choices), _MOST_SURVEYS))
        close = (each for each in best if each.log_terms() < best[0].log_terms() + _LOG_CLOSE)
        return [_sum(each, primes, sample) for each in close]

    choices = ranked(*both, symmetries=1)
    found = surveyed(choices, _FIRST_SAMPLE)
    seconds = min([rival_seconds, *(each.cost.seconds for each in found)])
    if seconds < _WORTH_A_GROUP or choices[0].log_terms() - math.log(MOST_SYMMETRIES) > log_limit:
        return found
    return surveyed(ranked(*both, symmetries=MOST_SYMMETRIES), _SAMPLE_PER_SECOND * seconds)


def ranked(whole: Skeleton, less_one: Skeleton, symmetries: int) -> list[Choice]:
    """The forms under groups of at most this order, from the one with the fewest terms."""
    cosets = whole.cosets(symmetries)
    # If twins are all the symmetry, the little that is left without an edge is not worth a search.
    choices = [
        *candidates(whole, cosets, rooted=True),
        *candidates(less_one, less_one.cosets(symmetries if cosets else 1), rooted=False),
    ]
    return sorted(choices, key=lambda each: round(each.log_terms(), 6))


def recalled(graph: Graph, primes: int, recipe: Sequence[Any]) -> Sum:
    _, order, roots, symmetries, bits, depths = recipe
    skeleton = skeletons(graph)[0 if roots else 1]
    choice = Choice(skeleton, order, roots, skeleton.cosets(symmetries))
    return _sum(choice, primes, _LARGEST_SAMPLE, (bits, tuple(depths)))


def skeletons(graph: Graph) -> tuple[Skeleton, Skeleton]:
    """The skeleton of the graph, and that of the graph with one edge taken out."""
    halves = [degree // 2 for degree in degrees(graph)]
    neighbours = neighbours_of(graph.n, graph.ends)
    return Skeleton(neighbours, halves), Skeleton(less_an_edge(neighbours, halves)[0], halves)


def _name(form: Form) -> tuple[Any, ...]:
    return form.kind, form.order


def _sum(choice: Choice, prime_count: int, most_sample: float, parts: Parts | None = None) -> Sum:
    form, sample = choice.form(), 128 + math.exp(choice.log_terms() / 2) / 12
    most_sample = min(most_sample, _LARGEST_SAMPLE / (1 + form.symmetries / _COSTLY_GROUP) ** 0.5)
    seen = forecast(form, prime_count, int(min(sample, most_sample)))
    bits, depths = parts or seen.parts()

    def residues(runner: Runner, primes: tuple[int, ...]) -> Mapping[int, int]:
        task = TermSum(form, primes, bits, depths)
        return task.residues(runner.sum(task, seen.cost.seconds))

    words = f"{form.kind}; order {form.order}"
    words += f"; {form.symmetries:,} automorphisms" * (form.symmetries > 1)
    recipe = [form.kind, form.order, form.root_cells, form.symmetries, bits, depths]
    return Sum(_name(form), form.order, seen.terms, words, seen.cost, recipe, residues)
