"""The options that this package's functions share, and work done within their limits."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypedDict, TypeVar

from eulertrace.errors import InputError
from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.runner import Runner, thread_count

T = TypeVar("T")

# The kernels hold a coefficient in 32 bits, and a length in 64.
_MAX_MODULUS = 10**9
_MAX_LENGTH = 10**18
# Seconds on one core. Loading igraph can hold up every core for more than one of them.
_TOO_QUICK_FOR_ORBITS = 6.0


def whole_number(value: Any, role: str, least: int | None = None, most: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{role}: expected a whole number, got {value!r:.80}") from None
    if least is not None and number < least:
        raise InputError(f"{role}: expected a whole number from {least} up, got {number}")
    if most is not None and number > most:
        raise InputError(f"{role}: the greatest supported value is {most}")
    return number


def checked_modulus(value: object) -> int:
    return whole_number(value, "modulus", 2, _MAX_MODULUS)


def checked_length(value: object) -> int:
    return whole_number(value, "length", 0, _MAX_LENGTH)


def _choice(value: str, role: str, *choices: str) -> str:
    if value not in choices:
        raise InputError(f"{role}: expected one of {', '.join(choices)}, got {value!r}")
    return value


def is_edge_matrix(matrix: str) -> bool:
    return _choice(matrix, "matrix", "vertex", "edge") == "edge"


@dataclass(frozen=True)
class Symmetry:
    """What the ``symmetry`` option allows. If ``optional``, orbits must save time."""

    antisymmetry: bool
    automorphisms: bool
    optional: bool

    @classmethod
    def named(cls, name: str) -> Symmetry:
        _choice(name, "symmetry", "auto", "none", "antisymmetry", "automorphisms", "all")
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


class Limits(TypedDict, total=False):
    """The arguments of ``Resources``, as keywords."""

    threads: int | None
    max_time: float | None
    max_memory: int | str | None
    progress: Callable[[float], object] | None


class Resources:
    def __init__(
        self,
        threads: int | None = None,
        max_time: float | None = None,
        max_memory: int | str | None = None,
        progress: Callable[[float], object] | None = None,
    ) -> None:
        self.threads = thread_count(threads)
        self.budget = Budget(max_time, max_memory)
        self._progress = progress

    def run(self, routes: Iterable[Route[T]], work: str, advice: str = "") -> T:
        """Take the quickest route within the budget, or refuse before any work."""

        def rank(route: Route[T]) -> tuple[bool, float]:
            seconds = route.cost.wall_seconds(self.threads)
            return self.budget.excess(seconds, route.cost.memory) is not None, seconds

        best = min(routes, key=rank)
        advice = f"{advice}, or raise" if advice else "Raise"
        self.budget.require(
            f"{work} ({best.detail})",
            best.cost.wall_seconds(self.threads),
            best.cost.memory,
            f"{advice} --max-time or --max-memory.",
        )
        with Runner(self.threads, seconds=best.cost.seconds, progress=self._progress) as runner:
            return best.run(runner)
