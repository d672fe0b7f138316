import networkx as nx
import pytest

from eulertrace import InputError, families
from eulertrace.formats.family_names import named_family


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("complete:6", nx.complete_graph(6)),
        ("multipartite:2,3,4", nx.complete_multipartite_graph(2, 3, 4)),
        ("cocktail:3", nx.octahedral_graph()),
        ("dipyramid:4", nx.octahedral_graph()),
        ("antiprism:3", nx.octahedral_graph()),
        ("torus:3x5", nx.grid_2d_graph(3, 5, periodic=True)),
        ("circulant:9,1,3", nx.circulant_graph(9, [1, 3])),
        ("hypercube:4", nx.hypercube_graph(4)),
        ("cycle:5", nx.cycle_graph(5)),
        ("aztec:1", nx.cycle_graph(4)),
        ("sierpinski:2", nx.dorogovtsev_goltsev_mendes_graph(2)),
        ("sun:3", nx.dorogovtsev_goltsev_mendes_graph(2)),
        ("dgm:0", nx.path_graph(2)),
        ("dgm:4", nx.dorogovtsev_goltsev_mendes_graph(4)),
        ("paley:13", nx.Graph(nx.paley_graph(13))),
        ("paley:9", nx.grid_2d_graph(3, 3, periodic=True)),
        ("rook:3,4", nx.line_graph(nx.complete_bipartite_graph(3, 4))),
        ("johnson:6,2", nx.line_graph(nx.complete_graph(6))),
        ("johnson:5,3", nx.complement(nx.petersen_graph())),
    ],
)
def test_members_match_networkx(text, expected):
    assert nx.is_isomorphic(nx.MultiGraph(named_family(text).edges), nx.MultiGraph(expected))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("petersen", "unknown family"),
        ("torus:3", "torus:ROWS,COLUMNS"),
        ("complete:five", "whole numbers"),
        ("complete:-1", "from 1 up"),
        ("circulant:5", "jump"),
        ("paley:21", "prime power"),
        ("paley:7", "1 modulo 4"),
        ("johnson:3,4", "no subsets"),
        ("johnson:1000000000,500000000", "limit"),
        ("dgm:1000000000000", "limit"),
        ("complete:1000000", "limit"),
        ("hypercube:1000000000000", "limit"),
        ("debruijn:4,1000000000000", "limit"),
        ("sierpinski:1000000000000", "limit"),
    ],
)
def test_bad_members_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        named_family(text)


@pytest.mark.parametrize("q", [25, 49, 81])
def test_paley_graphs_of_prime_powers_are_strongly_regular(q):
    graph = nx.MultiGraph(families.paley(q).edges)
    assert graph.number_of_edges() == q * (q - 1) // 4
    assert nx.intersection_array(nx.Graph(graph)) == ([q // 2, q // 4], [1, q // 4])
