import networkx as nx
import pytest

import brute
from eulertrace import (
    BudgetError,
    Graph,
    count_cycles,
    count_trails,
    families,
    plan,
)
from graphs import closed_walk, shuffled

ENGINES = ("trace", "best", "elimination", "dense")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("method", ENGINES)
def test_every_engine_counts_cycles_and_trails(method, directed):
    for seed in range(16):
        graph = closed_walk(seed, 4, 2 + seed % 6, directed=directed)
        options = {"method": method, "no_reduce": seed % 2 == 0}
        assert count_cycles(graph, **options) == brute.count_cycles(graph)
        graph = Graph(graph.edges[1:], directed=directed)
        assert count_trails(graph, **options) == brute.count_trails(graph)
        options["by_vertices"] = True
        assert count_trails(graph, **options) == brute.count_trails(graph, by_vertices=True)


@pytest.mark.parametrize("seed", range(40))
def test_the_engines_agree_beyond_brute_force(seed):
    graph = closed_walk(seed, 3 + seed % 8, 14 + seed % 11)
    methods = ("auto", "trace", "elimination", "dense")
    assert len({count_cycles(graph, method=m, no_reduce=seed % 3 == 0) for m in methods}) == 1


@pytest.mark.parametrize(
    ("graph", "method"),
    [
        (families.complete(5), "trace"),
        (families.complete(15), "dense"),
        (families.multipartite(8, 8), "dense"),
        (families.torus(6, 6), "elimination"),
        (families.sierpinski(6), "elimination"),
        (families.debruijn(2, 8), "best"),
    ],
)
def test_the_choice_follows_the_structure(graph, method):
    assert plan(shuffled(graph)).method == method


@pytest.mark.parametrize(
    ("graph", "options", "limit"),
    [
        (families.torus(30, 30), {}, "1 h"),
        (families.torus(30, 30), {"max_time": float("inf"), "method": "trace"}, "years"),
        (families.complete(101), {}, "1 h"),
        (nx.random_regular_graph(4, 600, seed=1), {}, "1 h"),
        (families.torus(7, 7), {"max_time": 0.01}, "10 ms"),
        (families.torus(7, 7), {"max_memory": "1M", "method": "elimination"}, "1 MB"),
    ],
)
def test_work_over_budget_is_refused(graph, options, limit):
    assert not plan(graph, **options).within_budget
    with pytest.raises(BudgetError, match=f"the limit is .*{limit}.*estimate"):
        count_cycles(graph, **options)


def test_an_engine_that_fits_in_memory_beats_a_quicker_one_that_does_not():
    graph = families.torus(5, 6)
    assert plan(graph).method == "elimination"
    assert plan(graph, max_memory="100k", threads=1).method in ("trace", "dense")
