"""What lists of neighbours mean. Some name an undirected edge from both ends, and some once."""

from collections import Counter
from collections.abc import Hashable, Sequence

from eulertrace.errors import InputError
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.doubts import Doubt, use
from eulertrace.formats.options import remark
from eulertrace.formats.statements.directions import Mark


def _keys(edges: Edges) -> list[tuple[int, int, str]]:
    """The two listings of an edge have the same weight, if weights are read."""
    values = edges.weights or edges.copies or [""] * len(edges.ends)
    return [(u, v, str(value)) for (u, v), value in zip(edges.ends, values, strict=True)]


def unanswered(edges: Edges) -> int | None:
    """The first listing that the other end does not repeat, or None if the lists are symmetric."""
    keys = _keys(edges)
    times = Counter(keys)
    return next((at for at, (u, v, w) in enumerate(keys) if times[u, v, w] > times[v, u, w]), None)


def pair_off(edges: Edges) -> None:
    """Of the two listings of each edge in symmetric lists, keep the first. A loop has one."""
    awaited: dict[tuple[int, int, str], int] = {}
    kept = []
    for at, (u, v, w) in enumerate(_keys(edges)):
        if u != v and awaited.get((u, v, w)):
            awaited[u, v, w] -= 1
        else:
            awaited[v, u, w] = awaited.get((v, u, w), 0) + 1
            kept.append(at)
    edges.keep(kept)


def one_sided(edges: Edges, at: int, vertices: Sequence[Hashable] | None = None) -> str:
    """Words for a listing that ``unanswered`` found."""
    labels = list(edges.index) if vertices is None else vertices
    u, v = (f"{labels[end]!r:.40}" for end in edges.ends[at])
    return f"{edges.edge_place(at)}: {u} lists {v}, which does not list it back alike"


def interpret(
    edges: Edges, stated: Mark | None, *, keyed: bool, by_networkx: bool = False
) -> Mark | None:
    """Leave each edge once in ``edges``, and tell the direction that the lists show.

    Vertices must be numbered in the order of their rows. ``keyed``: rows have the form "u: v w".
    """
    reading, ends = edges.reading, edges.ends
    if (stated and stated.one_way is not False) or reading.as_arcs or all(u == v for u, v in ends):
        return stated
    odd = unanswered(edges)
    if odd is None and not by_networkx:
        pair_off(edges)
        loops = Counter(u for u, v in edges.ends if u == v)
        if loops and not any(count % 2 for count in loops.values()):
            remark("a vertex that lists itself twice has two loops; list a loop once")
        return stated or Mark(False, "each edge is listed from both of its ends")
    listed = set(ends)
    once = not any((v, u) in listed for u, v in listed if u != v)
    if stated:
        if once:
            return stated
        cause = one_sided(edges, odd) if odd is not None else "edges are listed from both ends"
        raise InputError(f"{cause}, but {stated.source} says undirected")
    if reading.undirected or reading.both_ways:
        return None
    # networkx lists an undirected edge in the earlier of its two rows.
    onwards = all(u <= v for u, v in ends)
    if onwards and not keyed:
        return None
    if once and (onwards or not (keyed or by_networkx)):
        raise Doubt(
            one_sided(edges, odd or 0),
            use("the lists hold arcs", directed=True),
            use("they name each edge once", undirected=True),
        )
    cause = "networkx lists an undirected edge only in its first row"
    shown = cause if by_networkx else one_sided(edges, odd or 0)
    remark(f"the lists are read as directed: {shown}")
    return Mark(True, cause if by_networkx else "the lists are not symmetric")
