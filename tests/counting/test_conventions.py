import random
from itertools import pairwise, product

import pytest

import brute
from eulertrace import Graph, InputError, count_cycles, count_trails, families, plan
from graphs import G1, HOUSE, closed_walk


def small_graphs(directed):
    """Eulerian or not, and often with every edge doubled or tripled."""
    for seed in range(150):
        rng = random.Random(seed)
        times = rng.choice((1, 1, 2, 2, 3))
        walk = [rng.randrange(3) for _ in range(rng.randint(1, 5 // times) + 1)]
        edges = list(pairwise(walk)) * times
        edges += [(v, v) for v in rng.choices(walk, k=rng.randint(0, 6 - len(edges)) % 3)]
        if len(edges) < 6 or len(set(walk)) > 1:
            yield Graph(edges, directed=directed, vertices=range(3))
    for seed in range(20):
        yield closed_walk(seed, 4, 6, directed=directed)


@pytest.mark.parametrize(("directed", "up_to_reversal"), [(0, 0), (0, 1), (1, 0)])
@pytest.mark.parametrize("by_vertices", [False, True])
def test_every_convention_matches_brute_force(directed, up_to_reversal, by_vertices):
    flags = {"up_to_reversal": up_to_reversal, "by_vertices": by_vertices}
    for graph in dict.fromkeys(small_graphs(directed)):
        assert count_cycles(graph, **flags) == brute.count_cycles(graph, **flags), graph.edges
        first, last = graph.vertices[0], graph.vertices[-1]
        for start, end in [(None, None), (first, None), (None, last), (first, last)]:
            ends = {"start": start, "end": end, **flags}
            assert count_trails(graph, **ends) == brute.count_trails(graph, **ends), graph.edges


def test_loops_have_two_directions():
    assert [count_cycles([(0, 0)] * k) for k in (1, 2, 3)] == [2, 4, 16]


def test_no_edges_is_one_tour():
    for reversal, by_vertices in product((False, True), repeat=2):
        flags = {"up_to_reversal": reversal, "by_vertices": by_vertices}
        assert count_cycles([], **flags) == count_trails(Graph(vertices="ab"), **flags) == 1


def test_the_house_of_santa_claus():
    assert count_cycles(HOUSE) == 0
    assert count_trails(HOUSE) == 88
    assert count_trails(HOUSE, start="a") == count_trails(HOUSE, start="b", end="a") == 44
    assert count_trails(HOUSE, start="e") == 0


def test_double_six_dominoes():
    dominoes = [*families.complete(7).edges, *((v, v) for v in range(7))]
    assert count_trails(dominoes, by_vertices=True) == 7959229931520  # Reiss, 1859


@pytest.mark.parametrize(
    ("graph", "options", "reason"),
    [
        (G1, {}, "4 vertices have odd degree: 0, 4, 5, 6"),
        ([(0, 0), ("x", "x")], {}, "0 is not connected to 'x'"),
        ([(0, 1)], {"directed": True}, "0 (+1), 1 (-1)"),
        (HOUSE, {"start": "e"}, "between 'a' and 'b'"),
        ([(0, 1)], {"directed": True, "start": 1}, "from 0 to 1"),
        (families.cycle(3), {"start": 0, "end": 1}, "ends where it starts"),
    ],
)
def test_a_zero_names_its_witness(graph, options, reason):
    assert reason in plan(graph, **options).reason


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": "0"}, r"no vertex '0' \(there is 0\)"),
        ({"directed": True, "up_to_reversal": True}, "undirected"),
        ({"method": "guess"}, "method"),
        ({"method": "dense", "matrix": "edge"}, "belong to method='trace'"),
        ({"threads": 0}, "threads"),
        ({"max_time": float("nan")}, "max_time"),
        ({"max_memory": "lots"}, "max_memory"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        count_trails(families.cycle(3), **options)
