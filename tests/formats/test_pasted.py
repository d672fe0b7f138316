"""Graphs as people paste them, and the same things as Python objects."""

import igraph
import networkx as nx
import pytest

import eulertrace as et
from eulertrace import InputError

BOWTIE = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]
GRAPH = nx.Graph(BOWTIE)


def joined(form, between=", "):
    return between.join(form.format(*edge) for edge in BOWTIE)


@pytest.mark.parametrize(
    "text",
    [
        str(BOWTIE),
        f"edges = {BOWTIE}",
        str(set(BOWTIE)),
        str(GRAPH.edges),
        str(nx.MultiGraph(BOWTIE).edges(data=True)),
        str(nx.to_dict_of_lists(GRAPH)),
        str(nx.to_dict_of_dicts(GRAPH)),
        str({v: set(GRAPH[v]) for v in GRAPH}),
        str(list(nx.to_dict_of_lists(GRAPH).values())),
        f"import networkx as nx\nG = nx.Graph()\nG.add_edges_from({BOWTIE})\n",
        "G = nx.Graph()\n" + joined("G.add_edge({}, {})", "\n"),
        "edges = [\n" + joined("    ('v{}', 'v{}'),  # a road", "\n") + "\n]",
        "{" + joined("{} <-> {}") + "}",
        "Graph[{" + joined("{} \\[UndirectedEdge] {}") + '}, VertexLabels -> "Name"]',
        "{" + joined("UndirectedEdge[{}, {}]") + "}",
        "V = {0, 1, 2, 3, 4}\nE = {" + joined("{{{}, {}}}") + "}",
        "AB, BC, CA, CD, DE, EC",
        "G = ({0, 1, 2, 3, 4}, {" + joined("{{{}, {}}}") + "})",
        joined("{}-{}:7"),
        "{AB, BC, CA, CD, DE, EC}",
        "[" + joined("{} {}") + "]",
        "AB\nBC\nCA\nCD\nDE\nEC\n",
        joined("{}-{}", " "),
        joined("{}-{}", "\n"),
        joined("{} {}", "; "),
        joined("({},{})", ","),
        joined("{}--{}", "; "),
        joined("edge({}, {}).", "\n"),
        "A = [0 1 1 0 0; 1 0 1 0 0; 1 1 0 1 1; 0 0 1 0 1; 0 0 1 1 0];",
    ],
)
def test_pasted_graphs(read, cli, text):
    graph = read(text)
    assert (graph.n, graph.m, graph.directed) == (5, 6, False)
    assert cli("count", "-", stdin=text).stdout == "4\n"


@pytest.mark.parametrize(
    "text",
    [
        "{" + joined("{} -> {}") + "}",
        joined("DirectedEdge[{}, {}]", "\n"),
        f"G = nx.DiGraph({BOWTIE})",
        f"# directed\n{BOWTIE}",
        f"g = ig.Graph({BOWTIE}, directed=True)",
        str(nx.to_dict_of_lists(nx.DiGraph(BOWTIE))),
    ],
)
def test_pasted_digraphs(read, text):
    graph = read(text, remark="")
    assert (graph.directed, graph.m, et.count_cycles(graph)) == (True, 6, 1)


def test_mathematica_s_two_kinds_of_edge_make_a_mixed_graph(read):
    assert read("{1 -> 2, 2 <-> 3, 3 <-> 1}").one_way == (True, False, False)


@pytest.mark.parametrize(
    "text",
    [
        f"edges = {BOWTIE}\nedges.remove((0, 1))",
        f"a = {BOWTIE}\nb = {BOWTIE}",
        "A-B(3), B-C(4), C-A(1)",
        "edges = [(i, i + 1) for i in range(5)]",
        str(BOWTIE)[:-9],
        "G = nx.Graph([(0, 1), (1, 0), (1, 2), (2, 0)])",
    ],
)
def test_code_that_is_not_just_one_graph_is_refused(read, text):
    with pytest.raises(InputError):
        read(text)


def test_pasted_code_is_never_run(read, tmp_path):
    with pytest.raises(InputError):
        read(f"[(0, 1), (1, open({str(tmp_path / 'ran')!r}, 'w'))]")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    "text",
    [
        "a b,2 c,3\nb a,2 c,4\nc a,3 b,4\n",
        "a: b(2), c(3)\nb: a(2), c(4)\nc: a(3), b(4)\n",
        "{'a': {'b': 2, 'c': 3}, 'b': {'a': 2, 'c': 4}, 'c': {'a': 3, 'b': 4}}",
        "{'a': [('b', 2), ('c', 3)], 'b': [('a', 2), ('c', 4)], 'c': [('a', 3), ('b', 4)]}",
        "[('a', 'b', 2), ('a', 'c', 3), ('b', 'c', 4)]",
    ],
)
def test_weights_are_no_neighbours(read, text):
    assert read(text).edges == (("a", "b"), ("a", "c"), ("b", "c"))
    assert read(text, weight="weight").weights == (2, 3, 4)


@pytest.fixture(params=["networkx", "igraph", "dict", "graph6", "bytes", "path", "text"])
def bowtie(request, saved):
    code, path = nx.to_graph6_bytes(GRAPH), saved(joined("{} {}", "\n"))
    return {
        "networkx": GRAPH,
        "igraph": igraph.Graph(BOWTIE),
        "dict": nx.to_dict_of_lists(GRAPH),
        "graph6": code.decode().removeprefix(">>graph6<<"),
        "bytes": code,
        "path": path,
        "text": str(path),
    }[request.param]


def test_each_kind_of_graph_is_taken_everywhere(bowtie):
    assert et.count_cycles(bowtie) == et.count_cycles(et.Graph(bowtie)) == 4
    assert list(et.count_many([bowtie])) == [len(list(et.tours(bowtie)))] == [4]
    assert et.circuit_polynomial(bowtie) == et.circuit_polynomial(BOWTIE)
    assert et.route(bowtie).length == 6
    assert et.homology.Basis(bowtie).genus == 2


def test_graph_keeps_what_a_whole_graph_has():
    digraph = nx.MultiDiGraph([*BOWTIE, (0, 1)])
    digraph.add_node("alone")
    graph = et.Graph(digraph)
    assert (graph.directed, graph.n, graph.m) == (True, 6, 7)
    assert not et.Graph(digraph, directed=False).directed
    assert et.Graph(GRAPH, weights=range(6), vertices=[4]).vertices[0] == 4
    mixed = et.Graph(BOWTIE, one_way=[True] + [False] * 5, weights=range(6))
    assert et.Graph(mixed) == mixed
    embedding = nx.check_planarity(GRAPH)[1]
    assert et.count_cycles(et.Graph(embedding), turns="a-trail") == 2


def test_labels_that_are_pairs_are_no_edges():
    grid = nx.grid_2d_graph(2, 3)
    for source in (grid, nx.to_dict_of_lists(grid)):
        assert (et.Graph(source).n, et.Graph(source).m) == (6, 7)


@pytest.mark.parametrize("value", [1.5, "road", {"km": 2}, [1, 2]])
def test_a_dict_keyed_by_edges_gives_its_keys(value):
    assert et.Graph(dict.fromkeys(BOWTIE, value)).edges == tuple(BOWTIE)
