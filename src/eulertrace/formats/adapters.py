"""Turns whatever the caller passed into a ``Graph``.

Libraries are looked up in ``sys.modules``: one that is not loaded cannot have made the object.
"""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import islice
from numbers import Real
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.limits import require
from eulertrace.formats.options import Column, Reading
from eulertrace.graph import Graph, from_ends


def as_graph(
    source: object,
    *,
    directed: bool = False,
    both_ways: bool = False,
    weight: Column | None = None,
) -> Graph:
    """With ``both_ways``, edge i becomes arc 2i as written and arc 2i + 1 back.

    ``weight`` names the edge attribute that fills ``Graph.weights`` with exact decimals. The
    third items of triples, a matrix's entries and a ``Graph``'s own weights answer to any name.
    """
    if isinstance(source, Graph) and weight is None:
        graph = source
    else:
        graph = _convert(source, Reading(directed=directed, both_ways=both_ways, weight=weight))
    if both_ways:
        arcs = (arc for u, v in graph.ends for arc in ((u, v), (v, u)))
        weights = graph.weights and tuple(each for each in graph.weights for _ in range(2))
        return from_ends(graph.vertices, arcs, directed=True, weights=weights)
    if directed and not graph.directed:
        return from_ends(graph.vertices, graph.ends, directed=True, weights=graph.weights)
    return graph


def _is(source: object, module: str, *classes: str) -> bool:
    loaded = sys.modules.get(module)
    return any(isinstance(source, getattr(loaded, name, ())) for name in classes)


def _convert(source: Any, reading: Reading) -> Graph:
    if isinstance(source, Graph):
        weights = source.weights or [None] * source.m
        triples = ((u, v, weight) for (u, v), weight in zip(source.edges, weights, strict=True))
        return _from_edges(triples, reading, source.vertices, source.directed or None)
    if _is(source, "networkx", "Graph"):
        return _from_edges(source.edges(data=True), reading, source.nodes, source.is_directed())
    if _is(source, "igraph", "Graph"):
        return _from_igraph(source, reading)
    if _is(source, "rustworkx", "PyGraph", "PyDiGraph"):
        directed = _is(source, "rustworkx", "PyDiGraph")
        return _from_edges(source.weighted_edge_list(), reading, source.node_indices(), directed)
    if _is(source, "sage.graphs.generic_graph", "GenericGraph"):
        edges, vertices = source.edges(sort=False), source.vertices(sort=False)
        return _from_edges(edges, reading, vertices, source.is_directed())
    if _is(source, "scipy.sparse", "sparray", "spmatrix"):
        return _from_sparse(source, reading)
    if _is(source, "numpy", "ndarray"):
        return _from_array(sys.modules["numpy"].asarray(source), reading)
    _require_edges(source)
    return _from_edges(source, reading)


def _require_edges(source: object) -> None:
    """Some things iterate as pairs or triples that are not their edges."""
    advice = None
    if isinstance(source, str | bytes) or hasattr(source, "__fspath__"):
        advice = "; read_graph reads a file"
    elif _is(source, "pandas", "DataFrame"):
        advice = "; pass frame[[source, target]].values.tolist()"
    elif isinstance(source, Mapping) and not isinstance(source, Set):  # an edge view is both
        advice = "; networkx.MultiGraph converts a dict of neighbours"
    elif not isinstance(source, Iterable):
        advice = ""
    if advice is not None:
        kind = type(source).__name__
        raise InputError(f"expected a graph or an iterable of edges, got {kind}{advice}")
    if isinstance(source, list | tuple) and len(source) > 2 and _may_be_matrix(source):
        raise InputError(
            "these rows may be an adjacency matrix: pass numpy.array(rows) if they are,"
            " and iter(rows) if they are edges"
        )


def _may_be_matrix(rows: Sequence[Any]) -> bool:
    if not all(
        isinstance(row, list | tuple)
        and len(row) == len(rows)
        and all(isinstance(entry, Real) for entry in row)
        for row in rows
    ):
        return False
    from eulertrace.formats.matrices import looks_like_adjacency

    return len(rows) > 3 or isinstance(rows[0], list) or looks_like_adjacency(rows)


def _from_edges(
    source: Iterable[Any],
    reading: Reading,
    vertices: Iterable[Hashable] = (),
    directed: bool | None = None,
) -> Graph:
    from eulertrace.formats.edges import Edges

    def place(edge: int) -> str:
        labels = list(edges.index)
        return f"edge {edge} {tuple(labels[v] for v in edges.ends[edge])!r:.80}"

    edges = Edges(reading, place if reading.weight is not None else "edge {}".format)
    edges.index.update((label, at) for at, label in enumerate(vertices))
    for number, edge in enumerate(source):
        try:
            if isinstance(edge, str | bytes | dict):
                raise TypeError
            u, v, *rest = islice(edge, 5)
            attributes = bool(rest) and isinstance(rest[-1], Mapping)
            # A NaN is unequal to itself, so each one would be a vertex of its own.
            if len(rest) > 1 + attributes or u != u or v != v:
                raise TypeError
            hash((u, v))
        except (TypeError, ValueError):
            raise InputError(
                f"edge {number}: expected a pair of hashable labels, got {edge!r:.80}"
            ) from None
        edges.join(u, v, number, rest[-1] if attributes else rest)
    return edges.graph(directed=directed, quiet=True)


def _from_igraph(source: Any, reading: Reading) -> Graph:
    from eulertrace.formats.edges import named

    labels: Sequence[Hashable] = range(source.vcount())
    if "name" in source.vs.attributes():
        labels = named(source.vs["name"], labels)
    edges = ((labels[edge.source], labels[edge.target], edge.attributes()) for edge in source.es)
    return _from_edges(edges, reading, labels, source.is_directed())


def _from_array(array: Any, reading: Reading) -> Graph:
    numeric = array.dtype.kind not in "US"
    if array.shape == (2, 2) and numeric:
        raise InputError(
            "a 2x2 array may be two edges or an adjacency matrix: pass array.tolist() for edges,"
            " or scipy.sparse.coo_array(array) for a matrix"
        )
    if array.ndim == 2 and array.shape[0] == array.shape[1] and numeric:
        rows, columns = array.nonzero()
        return _from_matrix(len(array), rows, columns, array[rows, columns], reading)
    if array.ndim == 2 and array.shape[1] == (2 if reading.weight is None else 3):
        return _from_edges(array.tolist(), reading)
    if array.ndim == 1:
        return _from_edges(array.tolist(), reading)
    raise InputError(
        f"expected a square adjacency matrix or a row per edge, got an array of shape {array.shape}"
    )


def _from_sparse(matrix: Any, reading: Reading) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, and this one has shape {matrix.shape}")
    require(matrix.shape[0], "vertices")
    entries = matrix.tocoo(copy=True)
    if entries.dtype.kind in "iu" and entries.dtype.itemsize < 8:
        entries.data = entries.data.astype("int64")  # the sums could wrap around
    entries.sum_duplicates()
    return _from_matrix(matrix.shape[0], entries.row, entries.col, entries.data, reading)


def _from_matrix(n: int, rows: Any, columns: Any, values: Any, reading: Reading) -> Graph:
    from eulertrace.formats.matrices import from_entries

    require(len(rows) // 2, "edges")
    ends = list(zip(rows.tolist(), columns.tolist(), strict=True))
    cells = (values.astype(int) if values.dtype.kind == "b" else values).astype(str).tolist()
    advice = "; if the entries are weights, pass matrix != 0"
    return from_entries(
        range(n), ends, cells, lambda at: f"entry {ends[at]}", reading, advice=advice
    )
