"""The dense sum at values that come in opposite pairs, where most terms are 0.

An edge whose ends have opposite values is tight. Its factor w_u + w_v is 0, so only spanning trees
that hold it count. A term is 0 unless its tight edges form a forest, and then they are contracted,
which shrinks the determinant. The search visits one live term from each orbit of the automorphisms
and rotations, and leaves a branch as soon as its tight edges close a cycle.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from eulertrace.engines.dense.even import forms
from eulertrace.engines.dense.even.forecast import Forecast, forecast
from eulertrace.engines.dense.even.forms import Choice, Form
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
_LOG_CLOSE = math.log(2.5)
_MOST_SURVEYS = 3
_SMALL_SAMPLE, _LARGE_SAMPLE = 48, 768


def sums(graph: Graph, primes: int, rival_seconds: float, avoid: tuple[Any, ...] = ()) -> list[Sum]:
    """The cheapest sums, if any may beat the rival, but for the form to ``avoid``.

    A rival of 0 seconds is not known yet, and then no automorphisms are sought.
    """
    both = skeletons(graph)
    seconds = min(rival_seconds or _FIRST_LOOK_SECONDS, 1e300)
    log_limit = min(_LOG_MOST_TERMS, math.log(seconds) - math.log(_LEAST_SECONDS_PER_TERM))

    def surveyed(choices: list[Choice]) -> Iterator[Sum]:
        wanted = (each for each in choices if each.log_terms() < log_limit)
        wanted = (each for each in wanted if _name(each.form()) != avoid)
        best = [each for each, _ in zip(wanted, range(_MOST_SURVEYS), strict=False)]
        for each in best:
            if each.log_terms() < best[0].log_terms() + _LOG_CLOSE:
                seen = _forecast(form := each.form(), primes)
                yield _sum(form, seen, *seen.parts())

    plain = ranked(*both, symmetries=1)
    found = list(surveyed(plain))
    slow = min([rival_seconds, *(each.cost.seconds for each in found)]) > _WORTH_A_GROUP
    if slow and plain[0].log_terms() - math.log(MOST_SYMMETRIES) < log_limit:
        symmetric = ranked(*both, symmetries=MOST_SYMMETRIES)
        found += surveyed(symmetric) if any(each.cosets for each in symmetric) else ()
    return found


def ranked(whole: Skeleton, less_one: Skeleton, symmetries: int) -> list[Choice]:
    """The forms under groups of at most this order, from the one with the fewest terms."""
    choices = [
        *forms.choices(whole, whole.cosets(symmetries), rooted=True),
        *forms.choices(less_one, less_one.cosets(symmetries), rooted=False),
    ]
    return sorted(choices, key=lambda each: round(each.log_terms(), 6))


def recalled(graph: Graph, primes: int, recipe: Sequence[Any]) -> Sum:
    _, order, roots, symmetries, bits, depths = recipe
    skeleton = skeletons(graph)[0 if roots else 1]
    form = Choice(skeleton, order, roots, skeleton.cosets(symmetries)).form()
    return _sum(form, _forecast(form, primes), bits, tuple(depths))


def skeletons(graph: Graph) -> tuple[Skeleton, Skeleton]:
    """That of the graph, and that of the graph less an edge."""
    halves = [degree // 2 for degree in degrees(graph)]
    neighbours = neighbours_of(graph.n, graph.ends)
    return Skeleton(neighbours, halves), Skeleton(less_an_edge(neighbours, halves)[0], halves)


def _forecast(form: Form, primes: int) -> Forecast:
    rough = forecast(form, primes, _SMALL_SAMPLE)
    return rough if rough.cost.seconds < 3 else forecast(form, primes, _LARGE_SAMPLE)


def _name(form: Form) -> tuple[Any, ...]:
    return form.kind, form.order


def _sum(form: Form, seen: Forecast, bits: int, depths: tuple[int, ...]) -> Sum:
    def residues(runner: Runner, primes: tuple[int, ...]) -> Mapping[int, int]:
        task = TermSum(form, primes, bits, depths)
        return task.residues(runner.sum(task, seen.cost.seconds))

    words = f"{form.kind}; order {form.order}"
    words += f"; {form.symmetries:,} automorphisms" * (form.symmetries > 1)
    recipe = [form.kind, form.order, form.root_cells, form.symmetries, bits, depths]
    return Sum(_name(form), form.order, seen.terms, words, seen.cost, recipe, residues)
