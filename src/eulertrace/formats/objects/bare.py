"""A quick way in for small graphs that say nothing but their edges, so need none of the checks."""

import sys
from itertools import chain
from typing import Any

from eulertrace.graph import Graph, from_ends

_MOST = 10_000  # vertices or edges, which is far below the limits on size
_NETWORKX_TYPES = ("Graph", "MultiGraph", "DiGraph", "MultiDiGraph")


def bare_graph(source: Any) -> Graph | None:
    """What ``as_graph`` gives with no options, or None.

    It takes a list of pairs of integers, and a networkx graph with no attributes on itself or its
    edges.
    """
    kind = type(source)
    if kind in (list, tuple):
        return _from_pairs(source) if len(source) <= _MOST else None
    name = kind.__name__
    if name in _NETWORKX_TYPES and kind is getattr(sys.modules.get("networkx"), name, None):
        return _from_networkx(source) if len(source) <= _MOST and not source.graph else None
    return None


def _from_pairs(edges: Any) -> Graph | None:
    if not (set(map(type, edges)) <= {tuple, list} and set(map(len, edges)) == {2}):
        return None
    labels = list(chain.from_iterable(edges))
    if set(map(type, labels)) != {int}:
        return None
    index = {label: place for place, label in enumerate(dict.fromkeys(labels))}
    places = map(index.__getitem__, labels)
    return from_ends(tuple(index), zip(places, places, strict=True))


def _from_networkx(source: Any) -> Graph | None:
    index = {label: place for place, label in enumerate(source)}
    if not set(map(type, index)) <= {int, str, tuple}:
        return None
    ends: list[tuple[int, int]] = []
    directed, multiple = source.is_directed(), source.is_multigraph()
    for tail, around in source.adjacency():
        u = index[tail]
        if multiple:
            if any(any(keyed.values()) for keyed in around.values()):
                return None
            heads = [index[label] for label, keyed in around.items() for _ in keyed]
        elif any(around.values()):
            return None
        else:
            heads = [*map(index.__getitem__, around)]
        ends += [(u, v) for v in heads if directed or u <= v]
    return from_ends(tuple(index), ends, directed=directed) if len(ends) <= _MOST else None
