"""The last steps from a reader's edges to a ``Graph``, and a test of its shape."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import chain, repeat
from typing import TypeVar

from eulertrace.formats.limits import require
from eulertrace.formats.streets.network import carried_over
from eulertrace.graph import Ends, Graph, component_roots, from_ends

T = TypeVar("T")


def multiplied(
    vertices: Sequence[Hashable],
    ends: Sequence[Ends],
    counts: Sequence[int] | None,
    weights: Sequence[Decimal] | None,
    *,
    directed: bool,
    one_way: Sequence[bool] | None = None,
) -> Graph:
    """The copies of an edge get consecutive ids, and share its weight."""

    def copied(items: Iterable[T]) -> Iterable[T]:
        return items if counts is None else chain.from_iterable(map(repeat, items, counts))

    require(len(ends) if counts is None else sum(counts), "edges")
    kept = None if weights is None else tuple(copied(weights))
    one_way = one_way and tuple(copied(one_way))
    return from_ends(vertices, copied(ends), directed=directed, weights=kept, one_way=one_way)


def named(labels: Sequence[Hashable | None], ids: Sequence[Hashable]) -> Sequence[Hashable]:
    """The labels if they tell all vertices apart, and the ids otherwise."""
    return labels if len(set(labels) - {None}) == len(ids) else ids


def labelled(graph: Graph, labels: Mapping[Hashable, Hashable]) -> Graph:
    """The graph with the labels of its vertices' ids, if they tell all vertices apart."""
    if not labels:
        return graph
    vertices = named([labels.get(vertex) for vertex in graph.vertices], graph.vertices)
    one_way = graph.one_way if graph.mixed else None
    renamed = from_ends(
        vertices, graph.ends, directed=graph.directed, weights=graph.weights, one_way=one_way
    )
    return carried_over(graph, renamed)


def is_bipartite(n: int, ends: Iterable[Ends]) -> bool:
    """Whether no vertex is connected to its own copy in the double cover."""
    roots = component_roots(2 * n, (arc for u, v in ends for arc in ((u, v + n), (u + n, v))))
    return all(roots[v] != roots[v + n] for v in range(n))
