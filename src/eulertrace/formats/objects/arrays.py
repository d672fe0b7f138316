"""Arrays and matrices of other libraries."""

from collections.abc import Hashable, Sequence
from numbers import Real
from typing import Any, SupportsIndex

from eulertrace.errors import InputError
from eulertrace.formats.building.matrices import from_entries, looks_like_adjacency
from eulertrace.formats.limits import require
from eulertrace.formats.options import Reading
from eulertrace.formats.statements.directions import Mark
from eulertrace.graph import Ends, Graph

_Entries = tuple[list[Ends], list[str]]


def may_be_matrix(rows: Sequence[Any]) -> bool:
    """Whether a square of items is a matrix that could be mistaken for edges."""
    flat = all(isinstance(row, list | tuple) or getattr(row, "ndim", 0) == 1 for row in rows)
    if not (flat and all(isinstance(entry, Real | SupportsIndex) for row in rows for entry in row)):
        return False
    return len(rows) > 3 or isinstance(rows[0], list) or looks_like_adjacency(rows)


def holds_edges(array: Any, reading: Reading) -> bool:
    """Whether a NumPy array has an edge to a row. If not, it is an adjacency matrix."""
    numeric = array.dtype.kind not in "US"
    if array.shape == (2, 2) and numeric:
        raise InputError(
            "a 2x2 array may be two edges or an adjacency matrix: pass array.tolist() for edges,"
            " or scipy.sparse.coo_array(array) for a matrix"
        )
    if array.ndim == 2 and array.shape[0] == array.shape[1] and numeric:
        return False
    if array.ndim == 1 or array.shape[1:] == (2 if reading.weight is None else 3,):
        return True
    raise InputError(
        f"expected a square adjacency matrix or a row per edge, got an array of shape {array.shape}"
    )


def from_dense(
    array: Any, reading: Reading, labels: Sequence[Hashable] = (), stated: Mark | None = None
) -> Graph:
    rows, columns = array.nonzero()
    entries = _entries(rows, columns, array[rows, columns])
    return _graph(labels or range(len(array)), entries, reading, stated)


def from_indexed(matrix: Any, shape: tuple[int, ...], reading: Reading) -> Graph:
    """A matrix of igraph, Sage, SymPy or FLINT, through ``matrix[row, column]``."""
    n = _order(shape)
    require(n * n, "cells")
    ends = [(u, v) for u in range(n) for v in range(n) if matrix[u, v]]
    return _graph(range(n), (ends, [str(matrix[pair]) for pair in ends]), reading)


def from_sparse(matrix: Any, reading: Reading) -> Graph:
    n = _order(matrix.shape)
    entries = matrix.tocoo(copy=True)
    if entries.dtype.kind in "iu" and entries.dtype.itemsize < 8:
        entries.data = entries.data.astype("int64")  # the sums could wrap around
    entries.sum_duplicates()
    return _graph(range(n), _entries(entries.row, entries.col, entries.data), reading)


def _order(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"an adjacency matrix is square, and this one has shape {shape}")
    require(shape[0], "vertices")
    return shape[0]


def _entries(rows: Any, columns: Any, values: Any) -> _Entries:
    require(len(rows) // 2, "edges")
    ends = list(zip(rows.tolist(), columns.tolist(), strict=True))
    return ends, (values.astype(int) if values.dtype.kind == "b" else values).astype(str).tolist()


def _graph(
    labels: Sequence[Hashable], entries: _Entries, reading: Reading, stated: Mark | None = None
) -> Graph:
    ends, cells = entries
    advice = "; if the entries are weights, pass matrix != 0"
    return from_entries(
        labels, ends, cells, lambda at: f"entry {ends[at]}", reading, stated=stated, advice=advice
    )
