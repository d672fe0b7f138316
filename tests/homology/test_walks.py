import pickle
import random
from collections import Counter

import numpy as np
import pytest

from eulertrace import BudgetError, Graph, InputError, families
from eulertrace import homology as h
from eulertrace.homology import one_class
from eulertrace.runtime.runner import Runner
from graphs import G1, G2, multigraph

SYMMETRIES = ("auto", "none", "antisymmetry", "automorphisms", "all")


def listed(graph, length, nonbacktracking):
    """How many closed walks have each abelianization, by listing them all."""
    steps = [(e, 1, u, v) for e, (u, v) in enumerate(graph.ends)]
    steps += [(e, -1, v, u) for e, _, u, v in steps]
    walks = [(step,) for step in steps]
    for _ in range(length - 1):
        walks = [(*walk, step) for walk in walks for step in steps if step[2] == walk[-1][3]]
    tally = Counter()
    for walk in walks:
        undone = any(walk[i - 1][:2] == (e, -way) for i, (e, way, _, _) in enumerate(walk))
        if walk[0][2] == walk[-1][3] and not (nonbacktracking and undone):
            tally[tuple(sum(s[1] for s in walk if s[0] == e) for e in range(graph.m))] += 1
    return tally


def in_class(tally, chain, t):
    return sum(k for ab, k in tally.items() if all((ab[e] - c) % t == 0 for e, c in chain.items()))


@pytest.mark.parametrize("symmetry", SYMMETRIES)
@pytest.mark.parametrize(("nonbacktracking", "expected"), [(True, 6), (False, 3282)])
def test_the_papers_non_eulerian_example(symmetry, nonbacktracking, expected):
    options = {"length": 9, "nonbacktracking": nonbacktracking, "symmetry": symmetry}
    assert h.count_walks(G1, homology_class={6: 1, 7: 1, 8: 1}, **options) == expected
    assert h.count_walks(G1, homology_class=[1] * 9, **options) == 0
    assert h.walk_distribution(G1, **options)[{6: 1, 7: 1, 8: 1}] == expected


@pytest.mark.parametrize("t", range(2, 7))
@pytest.mark.parametrize("seed", range(14))
def test_counts_match_enumeration(seed, t):
    rng = random.Random(100 * t + seed)
    graph, length, circuits = multigraph(seed, 4, 5), rng.randint(1, 5), seed % 2 == 1
    tally = listed(graph, length, circuits)
    options = {"length": length, "modulus": t, "nonbacktracking": circuits}
    for symmetry in ("none", "antisymmetry", "all"):
        edges = rng.sample(range(5), rng.choice((1, 2, 3, 4, 5, 5)))
        some_walk = rng.choice([*tally, (0,) * 5])
        for chain in ({e: some_walk[e] for e in edges}, {e: rng.randrange(t) for e in edges}):
            found = h.count_walks(graph, homology_class=chain, symmetry=symmetry, **options)
            assert found == in_class(tally, chain, t)
        table = h.walk_distribution(graph, edges=edges, symmetry=symmetry, **options)
        expected = Counter()
        for ab, k in tally.items():
            expected[tuple(ab[e] % t for e in table.edges)] += k
        assert {tuple(c.values()): k for c, k in table.items() if k} == expected
        assert table[chain] == in_class(tally, chain, t)


@pytest.mark.parametrize(
    ("graph", "t"),
    [(G2, 2), (G2, 3), (G2, 4), (families.complete(4), 6), (families.multipartite(2, 4), 5)],
)
@pytest.mark.parametrize("length", [7, 40])
def test_orbits_change_no_count(graph, t, length):
    options = {"length": length, "modulus": t}
    table = h.walk_distribution(graph, symmetry="none", **options)
    for symmetry in SYMMETRIES:
        assert h.walk_distribution(graph, symmetry=symmetry, **options).counts == table.counts
    rows = list(table.items())
    for chain, count in [rows[0], *random.Random(t).sample(rows, 5)]:
        assert h.count_walks(graph, homology_class=chain, symmetry="all", **options) == count


@pytest.mark.parametrize("matrix", ["vertex", "edge"])
@pytest.mark.parametrize(("t", "length"), [(2, 0), (2, 90), (3, 41), (5, 12), (6, 9)])
def test_a_distribution_sums_to_the_untwisted_trace(matrix, t, length):
    table = h.walk_distribution(G2, length=length, modulus=t, nonbacktracking=matrix == "edge")
    power = np.linalg.matrix_power(h.twisted_matrix(G2, matrix=matrix).astype(object), length)
    assert (len(table), sum(table.counts)) == (t**5, power.trace())


@pytest.mark.parametrize("t", [7, 8, 9, 10, 11, 12, 10**40])
def test_a_modulus_beyond_the_length(t):
    graph = Graph([(0, 0), (0, 1), (1, 0)])
    tally = listed(graph, 4, False)
    for c in range(-6, 7):
        found = h.count_walks(graph, length=4, homology_class={0: c, 1: 0}, modulus=t)
        assert found == in_class(tally, {0: c, 1: 0}, t)


def test_an_invariant_class_needs_no_table_of_twists():
    graph = families.multipartite(6, 6)
    count = h.count_walks(graph, length=36, homology_class=[1] * 36, max_time=5, max_memory="99M")
    assert count == 36 * 84690070732800


def test_graphs_with_nothing_to_twist():
    assert h.walk_distribution([(0, 1)], length=4, modulus=10**9).counts == [2]
    assert h.walk_distribution([], length=3, symmetry="all").counts == [0]
    assert h.count_walks(Graph(vertices="ab"), length=0) == 2
    assert h.count_walks([(0, 1), (1, 2)], length=4, nonbacktracking=True) == 0


@pytest.mark.parametrize("symmetry", ["none", "all"])
def test_the_sums_travel_and_split(monkeypatch, symmetry):
    def piecemeal(runner, task, seconds):
        totals = Counter()
        for term in range(task.size):
            copy = pickle.loads(pickle.dumps(task))
            assert copy == task
            totals.update(copy.evaluate(term, term + 1, runner.halt))
        return totals

    monkeypatch.setattr(Runner, "sum", piecemeal)
    monkeypatch.setattr(one_class.orbit_search, "_ORBITS_PER_PREFIX", 1)
    graph = families.cocktail(3)
    assert h.count_walks(graph, length=12, homology_class=[1] * 12, symmetry=symmetry) == 12 * 744


def test_progress_reaches_the_end():
    seen = []
    h.walk_distribution(families.complete(7), length=20, threads=2, progress=seen.append)
    assert seen == sorted(seen)
    assert seen[0] < seen[-1] == 1


@pytest.mark.parametrize(
    "work",
    [
        lambda: h.walk_distribution(families.torus(8, 8), length=4),
        lambda: h.walk_distribution(families.torus(40, 40), length=4, modulus=7),
        lambda: h.walk_distribution(families.torus(4, 4), length=4, max_memory="1MB"),
        lambda: h.count_walks(G2, length=10**17),
        lambda: h.count_walks(families.multipartite(6, 60), length=4, homology_class=[0] * 360),
    ],
)
def test_hopeless_work_is_refused(work):
    with pytest.raises(BudgetError, match="predicted"):
        work()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"length": -1}, "length: expected"),
        ({"length": 2.5}, "length: expected"),
        ({"modulus": 1}, "modulus: expected"),
        ({"symmetry": "some"}, "symmetry: expected"),
        ({"homology_class": {8: 1}}, "no edge 8"),
        ({"homology_class": {0: 0.5}}, "coefficient of edge 0"),
        ({"homology_class": [1, 1]}, "2 coefficients for 8 edges"),
        ({"homology_class": {2, 4}}, "class: expected"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        h.count_walks(G2, **{"length": 3} | options)


def test_a_table_does_not_guess_at_edges_it_left_free():
    with pytest.raises(InputError, match="edge 5"):
        h.walk_distribution(G2, length=4, edges=[2])[{2: 0, 5: 0}]
