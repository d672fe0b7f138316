"""The dense sum at values of which no two are opposite, so that every term is a plain determinant.

These forms are quick to set up, and share no kernel with the even ones, which they check.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from eulertrace.engines.dense.odd import forms
from eulertrace.engines.dense.odd.terms import TermSum
from eulertrace.engines.dense.sums import Sum
from eulertrace.graph import Graph

KINDS = (forms.ROTATING, forms.LESS_AN_EDGE, forms.LESS_A_ZERO)


def sums(graph: Graph, primes: int) -> list[Sum]:
    """The cheapest sum of each kind, for this many primes."""
    cheapest: dict[str, forms.Form] = {}
    for form in sorted(forms.candidates(graph), key=lambda form: form.seconds(primes)):
        cheapest.setdefault(form.kind, form)
    return [_sum(form, primes) for form in cheapest.values()]


def recalled(graph: Graph, primes: int, recipe: Sequence[Any]) -> Sum:
    kind, reflect, spread = recipe
    form = next(each for each in forms.candidates(graph) if each.kind == kind)
    return _sum(replace(form, reflect=reflect, spread=tuple(spread)), primes)


def _sum(form: forms.Form, prime_count: int) -> Sum:
    cost = form.cost(prime_count)
    return Sum(
        (form.kind,),
        form.common_order,
        form.terms,
        form.kind,
        cost,
        [form.kind, form.reflect, form.spread],
        lambda runner, primes: runner.sum(TermSum(form, primes), cost.seconds),
    )
