"""Checks the user's ``forbid`` and ``turns``, and makes a graph that holds those rules."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import permutations
from typing import Any, NamedTuple

from eulertrace.arguments import TURNS
from eulertrace.errors import InputError
from eulertrace.graph import Graph, incidences, rotation_of
from eulertrace.rules.ruled_graph import Bar, with_rules

Predicate = Callable[[int, Any, int], object]


class WrittenTurn(NamedTuple):
    """A row of a file. Its labels are text, whatever the type of the graph's."""

    place: str
    labels: tuple[str, ...]


def read_turns(path: str | os.PathLike[str], encoding: str | None = None) -> list[WrittenTurn]:
    from eulertrace.formats.tables.turn_list import rows

    return [WrittenTurn(*row) for row in rows(path, encoding)]


def apply(graph: Graph, forbid: Any, turns: str | Predicate | None) -> Graph:
    if not (turns is None or callable(turns) or (isinstance(turns, str) and turns in TURNS)):
        raise InputError(
            f"turns: expected one of {', '.join(TURNS)}, or a function, got {turns!r:.80}"
        )
    bars = [] if forbid is None else list(_forbidden(graph, forbid))
    if callable(turns):
        edge_ids = [end >> 1 for end in range(2 * graph.m)]
        return with_rules(graph, edge_ids, _refused(graph, turns, set(bars)))
    if turns == "no-u-turn":
        bars += [bar for u, v in set(graph.ends) for bar in ((u, v, v), (v, u, u))]
    far_vertices = [w for u, v in graph.ends for w in (v, u)] if bars else ()
    if turns in (None, "no-u-turn"):
        return with_rules(graph, far_vertices, bars)
    rotation = rotation_of(graph)
    if rotation is None:
        from eulertrace.rules.embedding import only_embedding

        rotation = only_embedding(graph, turns)
    return with_rules(graph, far_vertices, bars, rotation, turns == "a-trail")


def _steps(graph: Graph) -> set[tuple[int, int]]:
    two_way = (ends for ends, one_way in zip(graph.ends, graph.one_way, strict=True) if not one_way)
    return {*graph.ends, *((v, u) for u, v in two_way)}


def _forbidden(graph: Graph, forbid: Any) -> Iterator[Bar]:
    if isinstance(forbid, str | os.PathLike):
        forbid = read_turns(forbid)
    if not isinstance(forbid, Iterable):
        raise InputError(f"forbid: expected triples of vertices or a path, got {forbid!r:.80}")
    index = {label: place for place, label in enumerate(graph.vertices)}
    spelled = {str(label): place for label, place in index.items()}
    spelled |= {label: place for label, place in index.items() if isinstance(label, str)}
    steps = _steps(graph)
    for number, turn in enumerate(forbid):
        if isinstance(turn, WrittenTurn):
            place, labels = turn
            if len(labels) == 1 and labels[0] in spelled:
                raise InputError(
                    f"{place}: this may be a comment, or a turn from the vertex {labels[0]!r:.40};"
                    " put quotation marks around the label"
                )
            if len(labels) == 1:
                continue
            a, via, b = (_vertex(label, spelled, spelled, place) for label in labels)
        else:
            place = f"forbid: turn {number}"
            a, via, b = (_vertex(label, index, spelled, place) for label in _triple(turn, place))
        for u, v in (step for step in ((a, via), (via, b)) if step not in steps):
            tail, head = (f"{graph.vertices[w]!r:.60}" for w in (u, v))
            hint = ", only the other way" if (v, u) in steps else ""
            raise InputError(f"{place}: no such path: no edge leads from {tail} to {head}{hint}")
        yield via, a, b


def _triple(turn: Any, place: str) -> Sequence[Hashable]:
    labels = tuple(turn) if isinstance(turn, Iterable) and not isinstance(turn, str | bytes) else ()
    if len(labels) != 3 or isinstance(turn, set | frozenset | dict):
        raise InputError(f"{place}: expected three vertices (from, via, to), got {turn!r:.80}")
    return labels


def _vertex(label: Hashable, index: dict[Any, int], spelled: dict[str, int], place: str) -> int:
    try:
        return index[label]
    except (KeyError, TypeError):
        hint = " (there is one of another type)" if str(label) in spelled else ""
        raise InputError(f"{place}: the graph has no vertex {label!r:.60}{hint}") from None


def _refused(graph: Graph, allowed: Predicate, forbidden: set[Bar]) -> Iterator[Bar]:
    """The predicate is asked once about each turn that the one-way edges leave."""
    ends, one_way = graph.ends, graph.one_way
    for v, around in enumerate(incidences(graph)):
        label = graph.vertices[v]
        for (a, first), (b, second) in dict.fromkeys(permutations(around, 2)):
            if (one_way[first] and ends[first][1] != v) or (
                one_way[second] and ends[second][0] != v
            ):
                continue
            answer = (v, a, b) not in forbidden and allowed(first, label, second)
            if answer is None:
                raise InputError(
                    f"turns: the function gave None for ({first}, {label!r:.60}, {second});"
                    " it must say True for a turn that is allowed, and False otherwise"
                )
            if not answer:
                yield v, first, second
