"""What is asked of the circuit partition polynomial, and which graphs and options are refused."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from eulertrace.arguments import whole_number
from eulertrace.counting.obstacles import disconnection, imbalance, name, surplus
from eulertrace.counting.settings import Settings
from eulertrace.errors import InputError
from eulertrace.formats.limits import require
from eulertrace.graph import Graph, degrees
from eulertrace.rules import has_rules
from eulertrace.wording import option

_NO_RULES = "the circuit partition polynomial is not defined under turn rules"


@dataclass(frozen=True)
class Asked:
    """With none of its fields set, the coefficients."""

    at: int | None = None
    orientations: bool = False
    martin: int | None = None

    def __post_init__(self) -> None:
        if (self.at is not None) + bool(self.orientations) + (self.martin is not None) > 1:
            raise InputError("give at most one of --at, --orientations and --martin")
        if self.at is not None:
            object.__setattr__(self, "at", whole_number(self.at, "at"))
        if self.martin is not None:
            object.__setattr__(self, "martin", whole_number(self.martin, "martin", 1))

    @property
    def coefficients(self) -> bool:
        return self.at is None and self.martin is None and not self.orientations

    def check(self, graph: Graph) -> None:
        """Refuse a graph for which there is no answer."""
        if graph.mixed:
            raise InputError(
                "a mixed graph, with both one-way and two-way edges, has no circuit partition"
                " polynomial; --undirected drops the directions"
            )
        if has_rules(graph):
            raise InputError(_NO_RULES)
        if graph.directed and (self.orientations or self.martin):
            what = "Eulerian orientations are" if self.orientations else "the Martin invariant is"
            raise InputError(f"{what} for undirected graphs; --undirected drops the directions")
        if self.martin:
            _require_regular(graph, self.martin)

    def obstacle(self, graph: Graph) -> str | None:
        """Why the answer is 0, if that is plain from the graph."""
        if not self.martin:
            unbalanced = surplus(graph)
            return imbalance(graph, unbalanced) if unbalanced else None
        looped = next((u for u, v in graph.ends if u == v), None)
        return disconnection(graph) if looped is None else f"{name(graph, looped)} has a loop"


def _require_regular(graph: Graph, copies: int) -> None:
    degree = degrees(graph)
    cause = None
    if not graph.m:
        cause = "the graph has no edges"
    elif other := next((v for v, d in enumerate(degree) if d != degree[0]), None):
        cause = (
            f"the graph is not regular ({name(graph, 0)} has degree {degree[0]},"
            f" and {name(graph, other)} has {degree[other]})"
        )
    elif degree[0] * copies % 2:
        cause = f"the graph is regular of odd degree {degree[0]}, and r is odd"
    elif graph.n < 3:
        cause = "the graph has fewer than 3 vertices, where the definition gives fractions"
    if cause:
        raise InputError(f"no Martin invariant: {cause}")
    require(graph.m * copies, "edges", "martin")


def settings_for(options: Any) -> Settings:
    """The options of a count, less those that cannot hold for the polynomial."""
    options = dict(options)
    for rule in ("forbid", "turns"):
        if options.pop(rule, None) is not None:
            raise InputError(f"{option(rule)}: {_NO_RULES}")
    settings = Settings(**options)
    if settings.tunes_trace or settings.method not in ("auto", "elimination"):
        raise InputError("only the elimination engine gives the circuit partition polynomial")
    return settings
