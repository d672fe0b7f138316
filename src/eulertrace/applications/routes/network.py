"""The streets that a route is to cover, their lengths, and where it starts and ends."""

from __future__ import annotations

import decimal
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from eulertrace.applications.routes import geometry
from eulertrace.applications.routes.problem import Flags, Integers, components
from eulertrace.counting.obstacles import disconnection, name
from eulertrace.errors import InputError
from eulertrace.formats import as_graph
from eulertrace.formats.options import remark
from eulertrace.formats.streets.network import details_of
from eulertrace.graph import Graph, vertex_index

EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
_ADVICE = "; --largest-part covers the most that one closed route can"


@dataclass(frozen=True)
class Network:
    """``streets`` has the ids of the edges to cover. ``lengths`` go by id: as written and back."""

    graph: Graph
    streets: list[int]
    lengths: tuple[Sequence[Decimal], Sequence[Decimal]]
    start: int
    end: int


def network_of(
    graph: Graph, start: Hashable | None, end: Hashable | None, largest_part: bool
) -> Network:
    """Refuses streets that no route covers."""
    if not graph.m:
        raise InputError("the network has no edges")
    forth = _lengths(graph)
    ends, one_way = np.array(graph.ends, dtype=np.int64), np.array(graph.one_way)
    kept = np.ones(graph.m, dtype=bool)
    if largest_part:
        kept = _largest_part(graph, ends, one_way, forth)
    elif apart := disconnection(graph):
        raise InputError(f"no route covers the network: {apart}{_ADVICE}")
    covered = ends[kept]
    first = int(covered[0, 0]) if start is None else _junction(graph, covered, start, "start")
    last = first if end is None else _junction(graph, covered, end, "end")
    if one_way.any() and not largest_part:
        _require_way_through(graph, ends, _parts(graph.n, ends, one_way), first, last)
    lengths = forth, details_of(graph).back_weights or forth
    return Network(graph, np.flatnonzero(kept).tolist(), lengths, first, last)


def _lengths(graph: Graph) -> Sequence[Decimal]:
    if graph.weights is None:
        return geometry.measured(graph) if details_of(graph).measured else (Decimal(1),) * graph.m
    if all(type(each) is Decimal and each.is_finite() and each >= 0 for each in graph.weights):
        return graph.weights
    return as_graph(graph, weight="weight", mixed=True).weights or ()  # checks them


def _parts(n: int, ends: Integers, one_way: Flags) -> Integers:
    """Within a part, every junction can be reached from every other."""
    tails, heads = np.concatenate([ends, ends[~one_way, ::-1]]).T
    return components(n, tails, heads, "strong")


def _largest_part(
    graph: Graph, ends: Integers, one_way: Flags, lengths: Sequence[Decimal]
) -> Flags:
    """The part with the most streets. Of several, the one that comes first."""
    sides = _parts(graph.n, ends, one_way)[ends]
    inside = sides[:, 0] == sides[:, 1]
    if not inside.any():
        raise InputError("no closed route exists: no edge has a way back")
    sizes = np.bincount(sides[inside, 0], minlength=graph.n)[sides[:, 0]] * inside
    kept: Flags = inside & (sides[:, 0] == sides[sizes.argmax(), 0])
    if dropped := np.flatnonzero(~kept).tolist():
        with decimal.localcontext(EXACT):
            length = sum((lengths[edge] for edge in dropped), Decimal(0))
        u, v = (name(graph, each) for each in graph.ends[dropped[0]])
        kind = "strongly connected" if one_way.any() else "connected"
        remark(
            f"only the largest {kind} part is covered; dropped {len(dropped):,} of {graph.m:,}"
            f" edges, of length {length:f}, the first from {u} to {v}"
        )
    return kept


def _junction(graph: Graph, covered: Integers, label: Hashable, role: str) -> int:
    try:
        vertex = vertex_index(graph, label, role)
    except InputError:
        nearest = geometry.nearest(graph, label, np.unique(covered).tolist())
        if nearest is None:
            raise
        remark(f"{role}: the junction nearest to {label!r:.60} is {name(graph, nearest)}")
        return nearest
    if vertex not in covered:
        where = " in the largest part" * (len(covered) < graph.m)
        raise InputError(f"{role}: {label!r} has no edges{where}")
    return vertex


def _require_way_through(
    graph: Graph, ends: Integers, part: Integers, start: int, end: int
) -> None:
    """A street between two parts has no way back, so those must line up from start to end."""
    at = part[start]
    crossing = ends[part[ends[:, 0]] != part[ends[:, 1]]].tolist()
    exits = {part[u]: place for place, (u, _) in enumerate(crossing)}
    left = dict(enumerate(crossing))
    while at != part[end] and at in exits:
        at = part[left.pop(exits[at])[1]]
    if not left and at == part[end]:
        return
    u, v = (name(graph, each) for each in next(iter(left.values()), crossing[0]))
    kind = (
        "closed route" if start == end else f"route from {name(graph, start)} to {name(graph, end)}"
    )
    raise InputError(f"no {kind} exists: the arcs give no way from {v} back to {u}{_ADVICE}")
