"""Writes the rule of one vertex as a signed sum of turns that are split off.

A tour joins the end x to exactly one other end. So "x takes no forbidden turn" is both the sum over
the turns that x may take, and 1 less the sum over those that it may not. The shorter of the two is
used, for one end after another, until no forbidden turn is left.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from eulertrace.engines.forbidden import forbidden_turns
from eulertrace.rules import RuledGraph

_MOST_TURNS = 20_000
# Branches that end in nothing take time too. This many steps are allowed for each result.
_STEPS_PER_BRANCH = 4


class Join(NamedTuple):
    """Tours arrive by the end x and leave by the end y, or with ``both`` the other way too."""

    x: int
    y: int
    both: bool


class Branch(NamedTuple):
    sign: int
    joins: tuple[Join, ...]


class _State(NamedTuple):
    branch: Branch
    left: frozenset[int]
    """The ends that are not joined."""
    live: frozenset[int]
    """Those of them whose forbidden turns are still to be dealt with."""


def branches(
    graph: RuledGraph, v: int, most: int, *, contrary: bool = False
) -> list[Branch] | None:
    """None if there are more than ``most``. ``contrary`` takes the other sum at every end."""
    turns = set(islice(forbidden_turns(graph, v), _MOST_TURNS + 1))
    if len(turns) > _MOST_TURNS:
        return None
    vertex, ends = _Vertex(graph, turns), frozenset(graph.ends_at[v])
    found: list[Branch] = []
    pending = [iter([_State(Branch(1, ()), ends, frozenset(vertex.barred))])]
    for _ in range(_STEPS_PER_BRANCH * (most + len(ends))):
        if not pending:
            return found
        if not (state := next(pending[-1], None)):
            pending.pop()
        elif any(vertex.barred[x] & state.live for x in state.live):
            pending.append(vertex.expanded(state, contrary))
        elif len(found) == most:
            break
        else:
            found.append(state.branch)
    return None


class _Vertex:
    def __init__(self, graph: RuledGraph, turns: set[tuple[int, int]]) -> None:
        self._graph, self._turns = graph, turns
        self.barred: defaultdict[int, set[int]] = defaultdict(set)
        for x, y in turns:
            self.barred[x].add(y)
            self.barred[y].add(x)
        self._shut = {
            x: {y for y in others if not self._join(x, y, forbidden=False)}
            for x, others in self.barred.items()
        }

    def _ways(self, x: int, y: int) -> list[tuple[int, int]]:
        """The directions in which the one-way edges let a tour pass between two ends."""
        leaves = self._graph.leaves
        return [(a, b) for a, b in ((x, y), (y, x)) if leaves[a ^ 1] and leaves[b]]

    def _join(self, x: int, y: int, *, forbidden: bool | None) -> Join | None:
        """In the directions that are forbidden, or are not, or with None in any."""
        ways = [way for way in self._ways(x, y) if forbidden in (None, way in self._turns)]
        return Join(*ways[0], both=len(ways) == 2) if ways else None

    def expanded(self, state: _State, contrary: bool) -> Iterator[_State]:
        (sign, joins), left, live = state
        leaves, lone_loop = self._graph.leaves, self._graph.m == 1
        arrivals, departures = {y for y in left if leaves[y ^ 1]}, {y for y in left if leaves[y]}

        def allowed(x: int) -> set[int]:
            reached = departures if x not in departures else arrivals if x not in arrivals else left
            return {*reached} - (self._shut[x] & live) - {x, x if lone_loop else x ^ 1}

        sizes = {x: (len(allowed(x)), len(self.barred[x] & live) + 1) for x in sorted(live)}
        x = min((x for x in sizes if sizes[x][1] > 1), key=lambda x: min(sizes[x]))
        subtracting = (sizes[x][1] < sizes[x][0]) != contrary
        if subtracting:
            yield _State(state.branch, left, live - {x})
        for y in sorted(self.barred[x] & live if subtracting else allowed(x)):
            join = self._join(x, y, forbidden=subtracting if y in live else None)
            assert join
            branch = Branch(-sign if subtracting else sign, (*joins, join))
            yield _State(branch, left - {x, y}, live - {x, y})
