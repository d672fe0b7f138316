"""The options that this package's functions share, and work done within their limits."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from eulertrace.arguments import MATRICES, SYMMETRIES, one_of, whole_number
from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.resources import Resources
from eulertrace.runtime.runner import Runner

T = TypeVar("T")

# The kernels hold a coefficient in 32 bits, and a length in 64.
_MAX_MODULUS = 10**9
_MAX_LENGTH = 10**18
# Seconds on one core. Loading igraph can hold up every core for more than one of them.
_TOO_QUICK_FOR_ORBITS = 6.0


def checked_modulus(value: object) -> int:
    return whole_number(value, "modulus", 2, _MAX_MODULUS)


def checked_length(value: object) -> int:
    return whole_number(value, "length", 0, _MAX_LENGTH)


def is_edge_matrix(matrix: str) -> bool:
    return one_of(matrix, "matrix", MATRICES) == "edge"


@dataclass(frozen=True)
class Symmetry:
    """What the ``symmetry`` option allows. If ``optional``, orbits must save time."""

    antisymmetry: bool
    automorphisms: bool
    optional: bool

    @classmethod
    def named(cls, name: str) -> Symmetry:
        one_of(name, "symmetry", SYMMETRIES)
        both = name in ("auto", "all")
        return cls(both or name == "antisymmetry", both or name == "automorphisms", name == "auto")


def worth_a_group(symmetry: Symmetry, plain: Cost, budget: Budget) -> bool:
    """Whether to look for automorphisms: not if the work is quick, or one trace is too much."""
    quick = symmetry.optional and plain.seconds < _TOO_QUICK_FOR_ORBITS
    return symmetry.automorphisms and not quick and plain.serial <= budget.seconds


@dataclass(frozen=True)
class Route(Generic[T]):
    """One way to compute something."""

    cost: Cost
    detail: str
    run: Callable[[Runner], T]


def run_quickest(
    resources: Resources, routes: Iterable[Route[T]], work: str, advice: str = ""
) -> T:
    """Take the quickest route within the budget, or refuse before any work."""

    def rank(route: Route[T]) -> tuple[bool, float]:
        seconds = route.cost.wall_seconds(resources.workers)
        return resources.budget.excess(seconds, route.cost.memory) is not None, seconds

    best = min(routes, key=rank)
    advice = f"{advice}, or raise" if advice else "Raise"
    resources.budget.require(
        f"{work} ({best.detail})",
        best.cost.wall_seconds(resources.workers),
        best.cost.memory,
        f"{advice} --max-time or --max-memory.",
    )
    with resources.runner(best.cost.seconds) as runner:
        return best.run(runner)
