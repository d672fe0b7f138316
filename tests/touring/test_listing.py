import json
from itertools import product

import pytest

import brute
from eulertrace import Graph, InputError, families, tours
from graphs import HOUSE, closed_walk


def is_tour(graph, tour):
    steps = zip(tour.edges, tour.forward, tour.vertices, tour.vertices[1:], strict=False)
    return sorted(tour.edges) == list(range(graph.m)) and all(
        graph.edges[edge] == ((u, v) if forward else (v, u)) and (forward or not graph.directed)
        for edge, forward, u, v in steps
    )


@pytest.mark.parametrize(("directed", "up_to_reversal"), [(0, 0), (0, 1), (1, 0)])
@pytest.mark.parametrize("by_vertices", [False, True])
def test_each_tour_is_listed_once(directed, up_to_reversal, by_vertices):
    flags = {"up_to_reversal": up_to_reversal, "by_vertices": by_vertices}
    for seed, cut in product(range(14), (0, 1)):
        edges = closed_walk(seed, 4, 2 + seed % 5, directed=directed).edges
        graph = Graph(
            (edges * 2 if len(set(edges)) == len(edges) == 3 else edges)[cut:], directed=directed
        )
        cycles = list(tours(graph, **flags))
        assert len(cycles) == len(set(cycles)) == brute.count_cycles(graph, **flags)
        assert all(is_tour(graph, tour) and tour.edges[0] == 0 for tour in cycles)
        for start in (None, graph.vertices[0]):
            trails = list(tours(graph, trails=True, start=start, **flags))
            assert (
                len(set(trails)) == len(trails) == brute.count_trails(graph, start=start, **flags)
            )
            assert all(is_tour(graph, t) and start in (None, t.vertices[0]) for t in trails)


def test_input_is_checked_at_the_call():
    with pytest.raises(InputError, match="no vertex"):
        tours(HOUSE, start="z")
    with pytest.raises(InputError, match="limit"):
        tours(HOUSE, limit=-1)


def test_a_trap_for_backtracking_has_no_dead_ends():
    # Going home first strands the clique, which plain backtracking learns after 10^17 tries.
    cliques = [(u + shift, v + shift) for shift in (0, 9) for u, v in families.complete(9).edges]
    graph = Graph([(0, 9), (9, 0), *cliques])
    assert len(set(tours(graph, limit=300))) == 300


def test_a_long_cycle_needs_no_recursion():
    assert [len(tour.edges) for tour in tours(families.cycle(20_000))] == [20_000, 20_000]


def test_the_command(cli):
    lines = cli("list", "--family", "complete:5").stdout.splitlines()
    assert len(set(lines)) == len(lines) == 264
    assert len(cli("list", "--family", "complete:41", "--limit", 3).stdout.splitlines()) == 3
    text = "source,target\nNew York,[b]\n[b],New York\n"
    assert cli("list", "-", "--directed", stdin=text).stdout == '"New York" [b] "New York"\n'
    record = json.loads(cli("list", "-", "--directed", "--json", stdin=text).stdout)
    assert (record["vertices"], record["edges"]) == (["New York", "[b]", "New York"], [0, 1])
