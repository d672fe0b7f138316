import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pytest
import rustworkx
import scipy.sparse

from eulertrace import Graph, InputError, count_cycles
from eulertrace.errors import InputWarning
from eulertrace.formats import as_graph
from graphs import G2

TRIPLES = [(u, v, {"km": 0.1}) for u, v in G2.edges]


def from_rustworkx(kind):
    graph = kind()
    graph.extend_from_weighted_edge_list(TRIPLES)
    return graph


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (TRIPLES, 88),
        ([(u, v, np.float32(0.1)) for u, v in G2.edges], 88),
        (Graph(G2.edges, weights=[Fraction(1, 10)] * 8), 88),
        (nx.MultiGraph(TRIPLES), 88),
        (nx.MultiGraph(TRIPLES).edges(keys=True, data=True), 88),
        (nx.MultiDiGraph(TRIPLES), 6),
        (nx.Graph(TRIPLES), 0),
        (nx.DiGraph(TRIPLES), 0),
        (igraph.Graph(G2.edges, edge_attrs={"km": [0.1] * 8}), 88),
        (igraph.Graph(G2.edges, directed=True, edge_attrs={"km": [0.1] * 8}), 6),
        (from_rustworkx(rustworkx.PyGraph), 88),
        (from_rustworkx(rustworkx.PyDiGraph), 6),
    ],
)
def test_graphs_of_other_libraries(source, expected):
    assert count_cycles(source) == expected
    assert set(as_graph(source, weight="km", both_ways=True).weights) == {Decimal("0.1")}


def test_sage_is_used_through_its_public_methods(monkeypatch):
    class GenericGraph:
        def edges(self, sort):
            return [(u, v, None) for u, v in G2.edges]

        def vertices(self, sort):
            return range(5)

        def is_directed(self):
            return True

    module = SimpleNamespace(GenericGraph=GenericGraph)
    monkeypatch.setitem(sys.modules, "sage.graphs.generic_graph", module)
    assert as_graph(GenericGraph()) == Graph(G2.edges, directed=True, vertices=range(5))


def test_igraph_names_are_labels_only_if_they_differ():
    graph = igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "b"]})
    assert as_graph(graph).edges == (("a", "b"),)
    graph.vs["name"] = ["a", "a"]
    assert as_graph(graph).edges == ((0, 1),)


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_matrix_entries_are_multiplicities(kind):
    assert count_cycles(kind(nx.to_numpy_array(nx.MultiGraph(G2.edges)))) == 88
    assert count_cycles(kind(~np.eye(5, dtype=bool))) == 264
    with pytest.warns(InputWarning, match="read as directed"):
        assert count_cycles(kind(nx.to_numpy_array(nx.MultiDiGraph(G2.edges)))) == 6
    halves = kind((1 - np.eye(3)) / 2)
    with pytest.raises(InputError, match=r"entry \(0, 1\): 0.5 .* != 0"):
        as_graph(halves)
    assert as_graph(halves, weight="km").weights == (Decimal("0.5"),) * 3


def test_sparse_entries_are_summed_and_zeros_dropped():
    data = np.array([100, 100, 100, 100, 0], dtype=np.int8)
    matrix = scipy.sparse.coo_array((data, ([0, 0, 1, 1, 0], [1, 1, 0, 0, 0])))
    assert as_graph(matrix).ends == ((0, 1),) * 200
    assert matrix.nnz == 5


def test_a_2x2_array_must_be_made_explicit():
    array = np.array([[0, 2], [2, 0]])
    with pytest.raises(InputError, match=r"tolist.*coo_array"):
        as_graph(array)
    assert as_graph(array.tolist()).edges == ((0, 2), (2, 0))
    assert as_graph(scipy.sparse.coo_array(array)).edges == ((0, 1), (0, 1))
    assert count_cycles(np.array(G2.edges)) == 88


def test_labels_of_mixed_types():
    labels = [1, "1", (1, 2), None, frozenset()]
    assert count_cycles((labels[i - 1], labels[i]) for i in range(5)) == 2


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("graph.csv", {}, "no such file"),
        (5, {}, "got int"),
        ({"from": [0, 1], "to": [1, 0]}, {}, "may hold columns"),
        (["ab"], {}, "edge 0"),
        ([(0, 1), ([], 1)], {}, "edge 1"),
        ([(0, float("nan"))], {}, "edge 0"),
        ([(0, 1, 2, 3)], {}, "edge 0"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], {}, "adjacency matrix"),
        (np.zeros((2, 5)), {}, "shape"),
        (scipy.sparse.coo_array((2, 5)), {}, "square"),
        (nx.cycle_graph(3), {"directed": True}, "undirected"),
        ([("a", "b", 1), ("b", "c")], {"weight": "km"}, r"edge 1 \('b', 'c'\): .* missing"),
        ([(0, 1, float("inf"))], {"weight": "km"}, "not a finite"),
        ([(0, 1, Fraction(1, 3))], {"weight": "km"}, "not a finite decimal"),
        ([(0, 1, True)], {"weight": "km"}, "not a finite"),
        ([(0, 1, -1)], {"weight": "km"}, "negative"),
        (G2, {"weight": "km"}, "missing"),
    ],
)
def test_what_is_no_graph_is_refused(source, options, message):
    with pytest.raises(InputError, match=message):
        as_graph(source, **options)


def test_no_library_is_imported_unasked(saved):
    paths = [str(saved(text, f"{at}")) for at, text in enumerate(["a b", "D~{", "graph { a }"])]
    script = (
        f"import sys, eulertrace as et; [et.read_graph(path) for path in {paths}];"
        "et.count_cycles([(0, 0)]);"
        "print({'numpy', 'scipy', 'networkx', 'igraph', 'rustworkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
