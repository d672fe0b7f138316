"""The twisted adjacency matrices and their spectra, in floating point."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulertrace.arguments import whole_number
from eulertrace.formats import as_graph
from eulertrace.graph import Graph
from eulertrace.homology.chains import ChainLike, as_chain
from eulertrace.homology.options import is_edge_matrix
from eulertrace.runtime.budget import Budget, Cost


def _phase(coefficient: int, modulus: int) -> complex:
    quarters, rest = divmod(4 * coefficient, modulus)
    if rest:
        return complex(np.exp(2j * np.pi * (coefficient / modulus)))
    return (1, 1j, -1, complex(0, -1))[quarters]


def spectrum_cost(graph: Graph, matrix: str) -> Cost:
    size = 2 * graph.m if is_edge_matrix(matrix) else graph.n
    seconds = 1e-4 + (3e-7 * size**2 + 1e-9 * size**3) * (5 if matrix == "edge" else 1)
    return Cost(seconds, 50 * size**2, seconds)


def twisted_matrix(
    graph: object, twist: ChainLike | None = None, *, modulus: int = 2, matrix: str = "vertex"
) -> NDArray[Any]:
    """Build the adjacency matrix in which each step carries the phase that a twist gives it.

    The "vertex" matrix has a row for each vertex, in the graph's order. An entry is the sum of the
    phases of the steps from one vertex to another. The "edge" (Hashimoto) matrix has rows for the
    m edges as written and then for their reverses. A row has its step's phase at each step that
    can follow without undoing it. Takes the shared [homology keywords][].

    Returns:
        A square NumPy array: of integers for modulus 2, and otherwise of complex numbers.

    Raises:
        BudgetError: The matrix would not fit in memory.

    Examples:
        >>> et.homology.twisted_matrix([(0, 1), (1, 1)], {0: 1}).tolist()
        [[0, -1], [-1, 2]]
    """
    checked, modulus = as_graph(graph), whole_number(modulus, "modulus", 2)
    forward = np.ones(checked.m, complex)
    for edge, c in as_chain(checked, twist, "twist", modulus).items():
        forward[edge] = _phase(c, modulus)
    memory = spectrum_cost(checked, matrix).memory
    Budget().require("the dense matrix", 0, memory, "twisted_trace needs no dense matrix.")
    phases = np.concatenate([forward, forward.conj()])
    entries = phases.real.astype(np.int64) if modulus == 2 else phases
    ends = np.array(checked.ends, np.intp).reshape(-1, 2)
    tails, heads = ends.T.ravel(), ends.T[::-1].ravel()
    if matrix == "vertex":
        result = np.zeros((checked.n, checked.n), entries.dtype)
        np.add.at(result, (tails, heads), entries)
        return result
    feeds = heads[:, None] == tails
    arcs = np.arange(2 * checked.m)
    feeds[arcs, np.roll(arcs, checked.m)] = False
    return np.where(feeds, entries[:, None], 0)


def spectrum(
    graph: object, twist: ChainLike | None = None, *, modulus: int = 2, matrix: str = "vertex"
) -> NDArray[Any]:
    """Compute the eigenvalues of `twisted_matrix`, in floating point.

    Takes the shared [homology keywords][].

    Returns:
        A sorted NumPy array: real for the "vertex" matrix, and complex for the "edge" matrix.

    Examples:
        >>> et.homology.spectrum([(0, 1), (1, 2), (2, 0)], {0: 1}).round(6).tolist()
        [-2.0, 1.0, 1.0]
    """
    entries = twisted_matrix(graph, twist, modulus=modulus, matrix=matrix)
    if matrix == "vertex":
        return np.linalg.eigvalsh(entries)
    return np.sort_complex(np.linalg.eigvals(entries))
