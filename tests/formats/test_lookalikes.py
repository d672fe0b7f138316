"""Inputs that resemble another kind of input, and would have another count if read as that."""

import csv
import warnings

import flint
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from eulertrace import InputError, InputWarning, count_cycles, count_trails

# Two triangles at one vertex: 4 cycles as edges, and 1 as arcs.
BOWTIE = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]
MATRIX = nx.to_numpy_array(nx.Graph(BOWTIE), dtype=int)


def rows(form, edges=BOWTIE):
    return "".join(form.format(*edge) + "\n" for edge in edges)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (str(MATRIX), 4),
        (str(MATRIX.astype(float)), 4),
        (str(np.array(BOWTIE)), 4),
        (rows("[{} {} {} {} {}]", MATRIX), 4),
        (rows("{} {} {} {} {};", MATRIX), 4),
        ("A = [\n" + rows("{}, {}, {}, {}, {};", MATRIX) + "];\n", 4),
        ("{" + rows("{{{}, {}}},")[:-2] + "}", 4),
        (rows("{} <-> {}"), 4),
        (rows("{} <=> {}"), 4),
        (rows("{} \\[UndirectedEdge] {}"), 4),
        (rows("{} \\[DirectedEdge] {}"), 1),
        (rows("{} \uf3d5 {}"), 1),
        ("# oriented graph\n" + rows("{} {}"), 1),
        ("# made by an object oriented program\n" + rows("{} {}"), 4),
        ('{"name": "directed", "edges": [[0, 1], [1, 2], [2, 0]]}', 2),
    ],
)
def test_printed_forms(read, text, count):
    assert count_cycles(read(text)) == count


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1: 2 3\n2: 1 3\n3: 1 2\n\nAcyclic: No\nGirth: 3\nRegular: Yes\n", "'Acyclic' seems"),
        (rows("road({}, {})."), "other syntax"),
        ("0 1 2 2 3 4\n1 2 0 3 4 2\n", "an edge in each column"),
        (rows("{} {} {} {} {}", np.diag(MATRIX.sum(0)) - MATRIX), "Laplacian"),
        ("4 8\n2 4\n1 3\n2 4\n1 3\n", "halve it"),
        ("+ 3/3 edges from 1a2b:\n[1] 1->2 2->3 3->1\n", "igraph's printed summary"),
        ("     [,1] [,2]\n[1,]    1    2\n[2,]    2    1\n", "as R prints it"),
        ('{"edge_property": "directed", "edges": [[0, 1], [1, 0]]}', "edge_property"),
    ],
)
def test_refused_by_name(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "input.graph")


@pytest.mark.parametrize(
    ("text", "advice", "options", "count"),
    [
        ("directed 5 6\n" + rows("{} {}"), "--header", {"header": True}, 1),
        (pd.DataFrame(BOWTIE, columns=["a", "b"]).to_string(), "2,3", {"columns": "2,3"}, 4),
        (",0,1,2\n0,1,2,3\n1,2,3,1\n2,3,1,2\n", "--format edgelist", {"format": "edgelist"}, 2),
        ("0 1 2\n1 2 0\n2 0 1\n", "--format adjlist", {"format": "adjlist", "directed": True}, 3),
    ],
)
def test_advice_leads_to_the_graph(read, text, advice, options, count):
    with pytest.raises(InputError, match=advice):
        read(text)
    assert count_cycles(read(text, remark="", **options)) == count


@pytest.mark.parametrize("index", [[3, 1, 0, 5, 2, 4], [0, 2, 3, 7, 8, 11], [0, 1, 2, 0, 1, 2]])
def test_the_index_of_a_sorted_filtered_or_joined_frame(read, index):
    frame = pd.DataFrame(BOWTIE, index=index)
    with pytest.raises(InputError, match="2,3"):
        read(frame.to_csv(header=False))
    assert count_cycles(read(frame.to_csv(header=False), columns="2,3")) == 4
    with pytest.raises(InputError, match="index"):
        count_cycles(frame.itertuples(name=None))


def test_labels_of_two_words_are_no_edges(read):
    assert count_cycles(read("a-b,b-c,x-y\nb-c,c-a,y-z\nc-a,a-b,z-w\n", remark="")) == 2
    assert read("Old Town,Town Hall,1.5\n").m == 1


def test_equal_weights_are_no_vertices():
    assert count_cycles([(leaf, 0, 5) for leaf in (1, 2, 3, 4)]) == 0


def test_small_matrices_with_default_labels(read):
    assert count_cycles(read(",0,1\n0,0,4\n1,4,0\n")) == 12
    assert read(",0,1,2\n0,1,1,1\n1,1,0,3\n2,1,3,0\n").m == 6


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("0,1\n0,1\n1,2\n2,3\n", "header that pandas writes"),
        ("1 2\n2 3\n3 1\n0 0\n", "only marks the end"),
        ("# arcs\n1 2\n2 3\n3 1\n3 4\n", "see --directed"),
    ],
)
def test_doubtful_rows_get_a_remark(read, text, remark):
    assert read(text, remark=remark).m == 4


class Tensor:
    """Like PyTorch's: its items are tensors too, and are hashed by identity."""

    def __init__(self, values):
        self.array = np.array(values)
        self.shape, self.tolist = self.array.shape, self.array.tolist

    def __iter__(self):
        return map(Tensor, self.array)


def test_tensors():
    assert count_cycles(Tensor(BOWTIE)) == count_cycles(Tensor(MATRIX)) == 4
    assert count_cycles(list(np.array(BOWTIE))) == 4
    with pytest.raises(InputError, match="tolist"):
        count_cycles(list(Tensor(BOWTIE)))


def test_a_table_of_another_library_is_no_matrix():
    class Table:
        shape, columns = (3, 3), ("u", "v", "w")

    with pytest.raises(InputError, match="to_pandas"):
        count_cycles(Table())


def test_rows_of_exact_integers_may_be_a_matrix():
    with pytest.raises(InputError, match="may be an adjacency matrix"):
        count_cycles(flint.fmpz_mat([[0, 1, 1], [1, 0, 1], [1, 1, 0]]).tolist())


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_the_keys_of_an_edge_view_keep_its_direction(kind):
    assert count_cycles(kind(BOWTIE).edges.keys()) == 1


def test_objects_that_get_a_remark():
    with pytest.warns(InputWarning, match="if it is a header"):
        count_cycles(csv.reader(["source,target", "a,b", "b,a"]))
    counted = pd.DataFrame(BOWTIE * 2, columns=["u", "v"]).value_counts().reset_index(name="count")
    with pytest.warns(InputWarning, match="each row is read as one edge"):
        assert count_cycles(counted) == 4
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert count_trails([("u", "v"), ("v", "w")]) == 2
