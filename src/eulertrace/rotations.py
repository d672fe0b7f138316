"""The cyclic order of the edge ends at each vertex. Edge e has the ends 2e and 2e + 1."""

import operator
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from eulertrace.errors import InputError

Rotation = tuple[tuple[int, ...], ...]


def checked_rotation(
    vertices: Sequence[Hashable], ends: Sequence[tuple[int, int]], given: Any
) -> Rotation:
    """From the edge ids around each vertex, or from a ``networkx.PlanarEmbedding``."""
    if hasattr(given, "neighbors_cw_order"):
        given = _edge_ids(vertices, ends, given)
    if not isinstance(given, Mapping):
        raise InputError(
            "rotation: expected a dict from each vertex to its edge ids in order,"
            f" or a networkx.PlanarEmbedding, got {given!r:.80}"
        )
    known = set(vertices)
    for label in (label for label in given if label not in known):
        raise InputError(f"rotation: the graph has no vertex {label!r:.60}")
    around: list[list[int]] = [[] for _ in vertices]
    for edge, (u, v) in enumerate(ends):
        around[u].append(2 * edge)
        around[v].append(2 * edge + 1)
    return tuple(_in_order(label, own, given) for label, own in zip(vertices, around, strict=True))


def _in_order(label: Hashable, own: list[int], given: Mapping[Any, Any]) -> tuple[int, ...]:
    if label not in given and len(own) <= 2:  # there is only one order
        return tuple(own)
    wanted = [end >> 1 for end in own]
    try:
        edges = list(map(operator.index, given[label]))
    except (KeyError, TypeError):
        edges = []
    if sorted(edges) != wanted:
        found = f"{given[label]!r:.80}" if label in given else "nothing"
        raise InputError(
            f"rotation: expected the edge ids {wanted!r:.80} at {label!r:.60}, in some order,"
            f" got {found}"
        )
    unused = set(own)
    order = []
    for edge in edges:  # a loop comes twice, with its first end first
        order.append(2 * edge + (2 * edge not in unused))
        unused.remove(order[-1])
    return tuple(order)


def _edge_ids(
    vertices: Sequence[Hashable], ends: Sequence[tuple[int, int]], embedding: Any
) -> dict[Hashable, list[int]]:
    ids = {frozenset((vertices[u], vertices[v])): edge for edge, (u, v) in enumerate(ends)}
    if len(ids) < len(ends) or any(u == v for u, v in ends):
        raise InputError(
            "rotation: a PlanarEmbedding cannot place loops or parallel edges;"
            " give a dict from each vertex to its edge ids in order"
        )
    order = {}
    for v in embedding:
        try:
            pairs = [(v, w) for w in embedding.neighbors_cw_order(v)]
        except KeyError:
            raise InputError(f"rotation: the embedding has no order at {v!r:.60}") from None
        for pair in (pair for pair in pairs if frozenset(pair) not in ids):
            raise InputError(f"rotation: the graph has no edge {pair!r:.80}")
        if pairs:
            order[v] = [ids[frozenset(pair)] for pair in pairs]
    return order


def doubled(rotation: Rotation) -> Rotation:
    """For edge i turned into the arcs 2i and 2i + 1, side by side."""
    return tuple(
        tuple(new for end in ends for new in (2 * end, 2 * (end ^ 1) + 1)) for ends in rotation
    )


def faces(rotation: Rotation) -> dict[int, int]:
    """For each end, the face beside it, named by one of its ends."""
    following = {ends[i - 1]: end for ends in rotation for i, end in enumerate(ends)}
    face: dict[int, int] = {}
    for first in following:
        end = first
        while end not in face:
            face[end], end = first, following[end ^ 1]
    return face
