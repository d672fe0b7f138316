import pickle

import networkx as nx
import pytest

from eulertrace import Graph, InputError, count_cycles


def test_labels_of_any_hashable_type_are_kept_in_order():
    graph = Graph([("a", 1), (1, (2, 3)), ((2, 3), None), (None, "a")], vertices=[2.5])
    assert graph.vertices == (2.5, "a", 1, (2, 3), None)
    assert graph.edges[1] == (1, (2, 3))
    assert (graph.n, graph.m, graph.genus) == (5, 4, 1)
    assert count_cycles(graph) == 2


def test_a_graph_is_an_immutable_value():
    graph = Graph([(0, 1)], directed=True)
    assert {pickle.loads(pickle.dumps(graph))} == {graph}
    assert graph != Graph([(0, 1)])
    with pytest.raises(AttributeError):
        graph.directed = False


@pytest.mark.parametrize("edge", [(1,), (1, 2, 3), "ab", 5, ([], 1)])
def test_a_bad_edge_is_named(edge):
    with pytest.raises(InputError, match="edge 1"):
        Graph([(0, 1), edge])


def test_an_edge_view_gives_its_direction_unless_the_caller_does():
    arcs = nx.DiGraph([(0, 1), (1, 2), (0, 2)])
    for view in (arcs.edges, arcs.in_edges, arcs.edges([0, 1]), nx.MultiDiGraph(arcs).edges()):
        assert Graph(view).directed
        assert not Graph(view, directed=False).directed
    assert not Graph(nx.Graph(arcs).edges).directed
    assert not Graph(list(arcs.edges)).directed
