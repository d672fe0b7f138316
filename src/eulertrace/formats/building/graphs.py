"""The last steps from a reader's edges to a ``Graph``, and a test of its shape."""

from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal

from eulertrace.formats.limits import require
from eulertrace.formats.records import repeated
from eulertrace.graph import Ends, Graph, component_roots, from_ends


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
    require(len(ends) if counts is None else sum(counts), "edges")
    ends, one_way = repeated(ends, counts), one_way and repeated(one_way, counts)
    kept = None if weights is None else repeated(weights, counts)
    return from_ends(vertices, ends, directed=directed, weights=kept, one_way=one_way)


def named(labels: Sequence[Hashable | None], ids: Sequence[Hashable]) -> Sequence[Hashable]:
    """The labels if they tell all vertices apart, and the ids otherwise."""
    return labels if len(set(labels) - {None}) == len(ids) else ids


def is_bipartite(n: int, ends: Iterable[Ends]) -> bool:
    """Whether no vertex is connected to its own copy in the double cover."""
    roots = component_roots(2 * n, (arc for u, v in ends for arc in ((u, v + n), (u + n, v))))
    return all(roots[v] != roots[v + n] for v in range(n))
