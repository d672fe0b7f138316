import networkx as nx
import pytest

from eulertrace.formats import as_graph
from eulertrace.formats.objects.bare import bare_graph
from graphs import multigraph


def test_the_quick_way_in_gives_the_same_graph():
    for seed in range(60):
        edges = list(multigraph(seed, 6, 1 + seed % 12).edges)
        kinds = (nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph)
        for source in (edges, [*map(list, edges)], *(kind(edges) for kind in kinds)):
            assert bare_graph(source) == as_graph(source)


@pytest.mark.parametrize(
    "source",
    [
        [("source", "target"), ("a", "b")],
        [(0, 1, 5), (1, 0, 5)],
        [(0, float("nan"))],
        [(0, 1), "ab"],
        nx.Graph([(0, 1, {"oneway": True})]),
        nx.MultiDiGraph([(0, 1, {"directed": False})]),
        nx.Graph([(0, 1)], directed=True),
        nx.check_planarity(nx.cycle_graph(3))[1],
    ],
)
def test_whatever_may_say_more_takes_the_full_way(source):
    assert bare_graph(source) is None
