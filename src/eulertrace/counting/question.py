"""What is asked: cycles or trails, their ends, and which tours are taken as one."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

from eulertrace.counting.obstacles import cycle_obstacle, disconnection, imbalance, name, surplus
from eulertrace.errors import InputError
from eulertrace.formats import as_graph
from eulertrace.graph import Ends, Graph, vertex_index
from eulertrace.rules import RuledGraph, is_reversible, with_rules

Forbidden = Iterable[Sequence[Hashable]] | str | os.PathLike[str] | None
Turns = str | Callable[[int, Any, int], object] | None

NO_TOUR = "no tour obeys the rules at all vertices together"
"""The reason for a 0 that only the count shows."""


class Conventions(TypedDict, total=False):
    """The keywords of ``Question.ask``."""

    directed: bool
    undirected: bool
    both_ways: bool
    trails: bool
    start: Hashable | None
    end: Hashable | None
    up_to_reversal: bool
    by_vertices: bool
    forbid: Forbidden
    turns: Turns
    rotation: Any


@dataclass(frozen=True)
class Question:
    """``start`` and ``end`` are places in ``graph.vertices``. Any rules are part of the graph."""

    graph: Graph
    trails: bool = False
    start: int | None = None
    end: int | None = None
    up_to_reversal: bool = False
    by_vertices: bool = False

    def __post_init__(self) -> None:
        if self.graph.mixed and not isinstance(self.graph, RuledGraph):
            object.__setattr__(self, "graph", with_rules(self.graph))
        if not isinstance(self.graph, RuledGraph):
            return
        if self.by_vertices:
            self._state_by_vertices(self.graph)
        if self.up_to_reversal and not is_reversible(self.graph):
            cause = "a turn is forbidden in one direction only"
            raise InputError(
                "--up-to-reversal needs tours that can be reversed, and"
                f" {'this mixed graph has one-way edges' if self.graph.mixed else cause}"
            )

    def _state_by_vertices(self, graph: RuledGraph) -> None:
        from eulertrace.rules.by_vertices import spelled_alike, stated_by_vertices

        if spelled_alike(graph):
            object.__setattr__(self, "graph", stated_by_vertices(graph, "--by-vertices"))
        else:  # each tour has a vertex sequence of its own
            object.__setattr__(self, "by_vertices", False)

    @classmethod
    def ask(
        cls,
        graph: object,
        *,
        directed: bool = False,
        undirected: bool = False,
        both_ways: bool = False,
        trails: bool = False,
        start: Hashable | None = None,
        end: Hashable | None = None,
        up_to_reversal: bool = False,
        by_vertices: bool = False,
        forbid: Forbidden = None,
        turns: Turns = None,
        rotation: Any = None,
    ) -> Question:
        """Check the user's arguments. A start or an end implies trails."""
        checked = as_graph(
            graph,
            directed=directed,
            undirected=undirected,
            both_ways=both_ways,
            rotation=rotation,
            mixed=True,
        )
        if up_to_reversal and checked.directed:
            raise InputError("--up-to-reversal needs an undirected graph: arcs cannot be reversed")
        if forbid is not None or turns is not None:
            from eulertrace.rules import stating

            checked = stating.apply(checked, forbid, turns)
        return cls(
            checked,
            trails or start is not None or end is not None,
            None if start is None else vertex_index(checked, start, "start"),
            None if end is None else vertex_index(checked, end, "end"),
            up_to_reversal,
            by_vertices,
        )

    def obstacle_without_rules(self) -> str | None:
        """Why there would be no tour even if every turn were allowed, or None."""
        if not self.trails:
            return cycle_obstacle(self.graph)
        graph = self.graph
        unbalanced = surplus(graph)
        if sum(map(abs, unbalanced.values())) > 2:
            return imbalance(graph, unbalanced)
        if apart := disconnection(graph):
            return apart
        if unbalanced and not self.open_ends():
            first, last = (name(graph, v) for v in sorted(unbalanced, key=lambda v: -unbalanced[v]))
            if graph.directed:
                return f"every Eulerian trail runs from {first} to {last}"
            return f"every Eulerian trail runs between {first} and {last}"
        if unbalanced or self.base is None:
            return None
        if self.end not in (None, self.base):
            return "every Eulerian trail of this graph ends where it starts"
        if graph.m and not any(self.base in ends for ends in graph.ends):
            return f"{name(graph, self.base)} has no edges"
        return None

    @property
    def base(self) -> int | None:
        """Where a closed trail must start and end, if the user said."""
        return self.end if self.start is None else self.start

    def open_ends(self) -> list[Ends]:
        """The (start, end) that an open trail may have: none on an Eulerian graph."""
        unbalanced = surplus(self.graph) if self.trails else {}
        if len(unbalanced) != 2:
            return []
        a, b = unbalanced
        return [
            (first, last)
            for first, last in ((a, b), (b, a))
            if unbalanced[first] == 1 and self.start in (None, first) and self.end in (None, last)
        ]
