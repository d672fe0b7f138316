import pickle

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
