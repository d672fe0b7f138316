"""Edge views, DataFrames and matrices of other libraries, and ``undirected=``."""

import flint
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import eulertrace as et
from eulertrace import route
from eulertrace.errors import InputError, InputWarning
from eulertrace.formats import as_graph

TRIANGLE = [(0, 1), (1, 2), (2, 0)]
LENGTHS = [(0, 1, {"km": 5}), (1, 2, {"km": 7}), (2, 0, {"km": 9})]


def views(graph):
    for view in (graph.edges, *([graph.in_edges] if graph.is_directed() else [])):
        yield from (view, view(data=True), view(data="km"), view([0, 1, 2], data=True))
        if graph.is_multigraph():
            yield from (view(keys=True), view(keys=True, data=True), view(keys=True, data="km"))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_an_edge_view_is_read_like_its_graph(kind):
    graph = kind(LENGTHS)
    for view in views(graph):
        assert et.count_cycles(view) == (1 if graph.is_directed() else 2)
        assert route(view, weight="km").length == 21


def test_keys_are_no_weights():
    graph = nx.MultiGraph(LENGTHS)
    with pytest.raises(InputError, match="weight is missing"):
        route(graph.edges([0, 1, 2], keys=True), weight="km")
    with pytest.warns(InputWarning, match="keys"):
        route(list(graph.edges), weight="km")


def frames():
    plain = pd.DataFrame(TRIANGLE)
    named = pd.DataFrame({"km": [5, 7, 9], "target": [1, 2, 0], "source": [0, 1, 2]})
    for frame in (plain, named, plain.set_axis(["p", "q"], axis=1).assign(weight=4)):
        yield from (frame, frame.reset_index(), frame.itertuples(), frame.to_records())
        yield frame.itertuples(index=False)
    yield named.set_index(["source", "target"])
    yield nx.to_pandas_edgelist(nx.MultiGraph(LENGTHS), edge_key="key")
    labelled = nx.to_pandas_adjacency(nx.relabel_nodes(nx.cycle_graph(3), dict(enumerate("abc"))))
    yield from (labelled, labelled[["c", "a", "b"]], labelled.reset_index(drop=True))
    yield nx.to_pandas_adjacency(nx.cycle_graph(3))


@pytest.mark.parametrize(
    "source",
    [
        *frames(),
        igraph.Graph.Ring(3).get_adjacency(),
        igraph.Graph.Ring(3).es,
        flint.fmpz_mat([[0, 1, 1], [1, 0, 1], [1, 1, 0]]),  # Sage's matrices have its methods
    ],
    ids=lambda source: type(source).__name__,
)
def test_a_triangle_in_a_table_or_a_matrix(source):
    graph = as_graph(source)
    assert (graph.n, graph.m, et.count_cycles(graph)) == (3, 3, 2)


def test_a_frame_s_weights_and_directions():
    frame = nx.to_pandas_edgelist(nx.Graph(LENGTHS))
    assert route(frame, weight="km").length == route(frame.itertuples(), weight="km").length == 21
    assert et.count_cycles(pd.DataFrame(TRIANGLE).assign(Type="Directed")) == 1
    assert et.count_cycles((u, v, {"directed": True}) for u, v in TRIANGLE) == 1


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (pd.DataFrame(TRIANGLE).itertuples(name=None), "index or a vertex"),
        (pd.DataFrame([(0, 1), (1, None), (2, 0)]), "row 1: .* missing"),
        (pd.DataFrame([(0, "1"), (1, "0"), (1, "1")]), "number and as text"),
        (pd.DataFrame([(0, 1), (1, 0)]), "edges or an adjacency matrix"),
        (pd.DataFrame([(0, 1, 2)] * 4), "name them 'source' and 'target'"),
        (pd.DataFrame(TRIANGLE).assign(multiplicity=2), "repeat"),
        (list(1 - np.eye(3)), "adjacency matrix"),
        (nx.cycle_graph(3).degree, "pass the graph itself"),
        (nx.Graph(TRIANGLE, directed=True), "directed = 'True'"),
        (nx.Graph([(0, 1, {"oneway": True})]), "oneway = 'True'"),
        (nx.DiGraph([(0, 1, {"directed": False}), (1, 2)]), "mixed"),
    ],
)
def test_doubtful_objects_are_named(source, message):
    with pytest.raises(InputError, match=message):
        as_graph(source)


def test_a_street_network_s_two_way_arcs_stay_arcs():
    streets = nx.MultiDiGraph((u, v, {"oneway": True}) for u, v in TRIANGLE)
    streets.add_edges_from([(0, 3), (3, 0)], oneway=False)
    assert et.count_cycles(streets) == 1


@pytest.mark.parametrize("make", [nx.DiGraph, lambda arcs: et.Graph(arcs, directed=True)])
def test_every_function_can_drop_directions(make):
    graph = make([(0, 1), (1, 2), (0, 2)])
    assert et.count_cycles(graph) == 0
    assert et.count_cycles(graph, undirected=True) == 2
    assert et.count_trails(graph, undirected=True) == 6
    assert et.plan(graph, undirected=True).reason is None
    assert len(list(et.tours(graph, undirected=True))) == 2
    assert len(et.sample(graph, 3, undirected=True)) == 3
    assert round(10 ** et.estimate(graph, undirected=True).log10) == 2
    assert route(graph, undirected=True).length == 3
    with pytest.raises(InputError, match="contradict"):
        et.count_cycles(graph, directed=True, undirected=True)
