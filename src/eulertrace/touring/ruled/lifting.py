"""Turns the moves that were read back from the elimination tables into a cycle on real edges.

A move joins two path ends, or fixes a path's direction. It names only ports, which are groups of
edge ends that the rules cannot tell apart, so the ends themselves are chosen here.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from eulertrace.errors import VerificationError
from eulertrace.rules import RuledGraph

T = TypeVar("T")

Move = tuple[tuple[int, int, int], Any]
"""A path's end as (port, far port, directions), and the end that it turns to or its direction."""

_LEAVING, _ARRIVING = 1, 2


class Lift:
    """Many cycles share their moves. ``choice``, a number below ``choices``, picks one of them."""

    def __init__(self, graph: RuledGraph, ports: Sequence[int], choice: int, choices: int) -> None:
        self._graph, self._ports = graph, ports
        self._choice, self._choices = choice, choices
        self._far = [end ^ 1 for end in range(2 * graph.m)]
        self._leaves = list(graph.leaves)
        self._partner = [-1] * (2 * graph.m)
        self._open: dict[int, list[int]] = {}  # the ends without a partner, by port
        for end, port in enumerate(ports):
            self._open.setdefault(port, []).append(end)

    def cycle(self, moves: Iterable[Move]) -> list[int]:
        """As darts, starting anywhere."""
        walk: list[int] = []
        for first, second in moves:
            x = self._ends_like(first)[0]
            if isinstance(second, int):
                self._leaves[x if second == _ARRIVING else self._far[x]] = False
            elif others := [y for y in self._ends_like(second) if y != x and y != self._far[x]]:
                self._turn(x, self._pick(others))
            else:
                walk = self._close(x)
        # What is left are loops at vertices without a rule. Later vertices' loops hold the earlier.
        for port in sorted((port for port, ends in self._open.items() if ends), reverse=True):
            for end in (end for end in self._open[port] if end < self._far[end]):
                passes = [at for at, dart in enumerate(walk) if self._ports[dart] == port]
                at = self._pick(passes or [0])
                walk[at:at] = self._path(self._pick(self._starts(end)))
        if self._choices != 1 or len(walk) != self._graph.m:
            raise VerificationError("a tour does not fit the tables that it was found in")
        return walk

    def _pick(self, options: Sequence[T]) -> T:
        if len(options) == 1:
            return options[0]
        self._choices, remainder = divmod(self._choices, len(options))
        if remainder:
            raise VerificationError("a tour has other choices than the tables counted")
        self._choice, at = divmod(self._choice, len(options))
        return options[at]

    def _ends_like(self, kind: tuple[int, int, int]) -> list[int]:
        port, far_port, directions = kind
        if len(ends := self._open[port]) == 1:
            return ends[:]
        ports, far, leaves = self._ports, self._far, self._leaves
        return [
            end
            for end in ends
            if ports[far[end]] == far_port
            and _LEAVING * leaves[end] + _ARRIVING * leaves[far[end]] == directions
        ]

    def _pair(self, x: int, y: int) -> None:
        self._open[self._ports[x]].remove(x)
        self._open[self._ports[y]].remove(y)
        self._partner[x], self._partner[y] = y, x

    def _turn(self, x: int, y: int) -> None:
        far, leaves, graph = self._far, self._leaves, self._graph
        a, b = far[x], far[y]
        far[a], far[b] = b, a
        if not graph.reversible:
            leaves[a] = leaves[a] and leaves[y] and graph.allows(x, y)
            leaves[b] = leaves[b] and leaves[x] and graph.allows(y, x)
        self._pair(x, y)

    def _starts(self, end: int) -> list[int]:
        return [each for each in (end, self._far[end]) if self._leaves[each]]

    def _close(self, x: int) -> list[int]:
        starts = [end for end in self._starts(x) if self._graph.allows(self._far[end], end)]
        walk = self._path(self._pick(starts))
        self._pair(x, self._far[x])
        return walk

    def _path(self, start: int) -> list[int]:
        walk = [start]
        while (dart := self._partner[walk[-1] ^ 1]) >= 0:
            walk.append(dart)
        return walk
