"""Chains: a whole number on each edge, which changes sign when the edge is walked backward."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set

from eulertrace.arguments import whole_number
from eulertrace.errors import InputError
from eulertrace.formats import as_graph
from eulertrace.graph import Graph, Step

Chain = dict[int, int]
ChainLike = Mapping[int, int] | Sequence[int]


def edge_id(graph: Graph, value: object, role: str) -> int:
    edge = whole_number(value, f"{role}: edge id")
    if not 0 <= edge < graph.m:
        known = f"ids run from 0 to {graph.m - 1}" if graph.m else "the graph has no edges"
        raise InputError(f"{role}: there is no edge {edge} ({known})")
    return edge


def edge_ids(graph: Graph, values: Iterable[int], role: str) -> list[int]:
    if not isinstance(values, Iterable):
        raise InputError(f"{role}: expected edge ids, got {values!r:.80}")
    edges: dict[int, None] = {}
    for value in values:
        if (edge := edge_id(graph, value, role)) in edges:
            raise InputError(f"{role}: edge {edge} is named twice")
        edges[edge] = None
    return list(edges)


def as_chain(graph: Graph, value: ChainLike | None, role: str, modulus: int | None) -> Chain:
    """From {edge id: coefficient} or a coefficient per edge. Zeros that were named are kept."""
    if value is None:
        return {}
    if isinstance(value, str | bytes | Set) or not isinstance(value, Iterable):
        raise InputError(f"{role}: expected {{edge id: coefficient}}, got {value!r:.80}")
    if not isinstance(value, Mapping):
        value = dict(enumerate(value))
        if len(value) != graph.m:
            raise InputError(f"{role}: {len(value)} coefficients for {graph.m} edges")
    chain = {
        edge_id(graph, edge, role): whole_number(c, f"{role}: the coefficient of edge {edge}")
        for edge, c in value.items()
    }
    return reduced(chain, modulus)


def reduced(chain: Chain, modulus: int | None) -> Chain:
    if modulus is None:
        return chain
    modulus = whole_number(modulus, "modulus", 2)
    return {edge: c % modulus for edge, c in chain.items()}


def inflows(graph: Graph, chain: Chain) -> list[int]:
    """What flows into each vertex, less what flows out."""
    net = [0] * graph.n
    for edge, c in chain.items():
        u, v = graph.ends[edge]
        net[u] -= c
        net[v] += c
    return net


def is_circulation(graph: object, chain: ChainLike, *, modulus: int | None = None) -> bool:
    """Say whether as much of a chain flows into each vertex as out of it.

    Takes `graph` of the shared [homology keywords][].

    Args:
        chain: The flow along each edge. An edge that is left out has 0.
        modulus: Compare the flows modulo this. By default they are integers.

    Examples:
        >>> et.homology.is_circulation([(0, 1), (0, 1)], [1, 1])
        False
        >>> et.homology.is_circulation([(0, 1), (0, 1)], [1, 1], modulus=2)
        True
    """
    checked = as_graph(graph)
    net = inflows(checked, as_chain(checked, chain, "chain", modulus))
    return not any(reduced(dict(enumerate(net)), modulus).values())


def abelianization(
    graph: object, walk: Iterable[int | Step], *, modulus: int | None = None
) -> Chain:
    """Turn a walk into a chain: on each edge, its steps along the edge minus those against it.

    Takes `graph` of the shared [homology keywords][].

    Args:
        walk: The steps in order. A step is `(edge id, 1)` along the edge as written, or
            `(edge id, -1)` against it. A bare id goes along.
        modulus: Reduce the coefficients modulo this. By default they are integers.

    Returns:
        A coefficient for every edge, so that a closed walk's result can serve as its class.

    Raises:
        InputError: A step does not start where the one before it ended.

    Examples:
        >>> et.homology.abelianization([(0, 1), (0, 1), (1, 2)], [0, (1, -1)])
        {0: 1, 1: -1, 2: 0}
    """
    checked = as_graph(graph)
    if not isinstance(walk, Iterable):
        raise InputError(f"walk: expected a sequence of steps, got {walk!r:.80}")
    chain = dict.fromkeys(range(checked.m), 0)
    here = None
    for place, step in enumerate(walk):
        role = f"walk: step {place}"
        pair = tuple(step) if isinstance(step, Iterable) else (step, 1)
        if len(pair) != 2 or pair[1] not in (1, -1):
            raise InputError(f"{role}: expected an edge id or (edge id, 1 or -1), got {step!r:.80}")
        edge, direction = edge_id(checked, pair[0], role), int(pair[1])
        tail, head = checked.ends[edge][::direction]
        if here is not None and here != tail:
            labels = checked.vertices
            raise InputError(f"{role} leaves {labels[tail]!r}, but the walk is at {labels[here]!r}")
        chain[edge] += direction
        here = head
    return reduced(chain, modulus)
