"""The kernel for batches of small graphs, against the planner and at each of its bounds."""

import math
from itertools import count, islice

import pytest

import eulertrace as et
from eulertrace import Graph, InputError, families
from eulertrace.counting.answer import Answer
from eulertrace.counting.census.batches import count_census
from eulertrace.counting.polynomial.census import polynomial_census
from eulertrace.counting.polynomial.question import Asked
from eulertrace.counting.settings import Settings
from graphs import closed_walk, multigraph, regular


def by_kernel(graph, asked=None, **options):
    """The value, or None if the kernel declines."""
    settings = Settings(**options)
    cycles = count_census(settings, cycles=True, up_to_reversal=False)
    with polynomial_census(asked, settings) if asked else cycles as census:
        ((answer,),) = census.answers([graph])
    return answer.value if isinstance(answer, Answer) else None


def ring(n, copies, directed=False):
    return Graph([(v, (v + 1) % n) for v in range(n)] * copies, directed=directed)


@pytest.mark.parametrize("directed", [False, True])
def test_against_the_planner(directed):
    graphs = [closed_walk(s, 1 + s % 16, 1 + s % 29, directed=directed) for s in range(90)]
    assert sum(by_kernel(graph) is None for graph in graphs) < 5
    graphs += [multigraph(seed, 5, seed % 6, directed=directed) for seed in range(30)]
    assert list(et.count_many(graphs, threads=3)) == list(map(et.count_cycles, graphs))
    expected = list(et.polynomial_many(graphs, method="elimination"))
    assert list(et.polynomial_many(graphs, threads=3)) == expected


def test_keys_of_one_word_and_of_two():
    for graph in (families.complete(7), families.torus(4, 5), regular(1, 20, 4), regular(1, 10, 6)):
        assert by_kernel(graph, Asked()) == et.circuit_polynomial(graph, method="elimination")
        assert by_kernel(graph, Asked(martin=1)) == et.martin_invariant(graph, no_reduce=True)
    assert by_kernel(families.complete(11), Asked()) is None


@pytest.mark.parametrize("n", [9, 10, 19, 20])
def test_both_sides_of_64_and_of_128_bits(n):
    """The coefficients sum to the bound, 105^n."""
    expected = et.circuit_polynomial(ring(n, 4), method="elimination")
    assert (max(expected) < 2**64, sum(expected) < 2**128) == (n == 9, n < 20)
    assert by_kernel(ring(n, 4), Asked()) == (expected if n < 20 else None)
    assert by_kernel(ring(n, 4)) == (2 * expected[1] if n < 19 else None)
    assert list(et.polynomial_many([ring(n, 4)])) == [expected]


def test_the_other_bounds():
    # 8^n bounds the polynomial at 2, and 105^(n - 3) the Martin invariant.
    orientations, martin = Asked(orientations=True), Asked(martin=4)
    found = [by_kernel(ring(n, 2), orientations) for n in (21, 22, 42, 43)]
    assert found == [2**21 + 2, 2**22 + 2, 2**42 + 2, None]
    found = [by_kernel(ring(n, 1), martin) for n in (12, 13, 22, 23)]
    assert found == [24**9, 24**10, 24**19, None]
    assert [by_kernel(families.dipole(m)) for m in (24, 26)] == [2 * math.factorial(23), None]
    assert [by_kernel(families.cycle(n)) for n in (64, 65)] == [2, None]
    assert [by_kernel(Graph([(0, 1)] * m, directed=True)) for m in (1024, 1025)] == [0, None]


def test_the_bounds_of_the_determinant():
    assert [by_kernel(ring(n, 2, True)) for n in (63, 64)] == [2**62, None]
    expected = math.factorial(20) * math.factorial(19)
    assert [by_kernel(ring(2, copies, True)) for copies in (20, 21)] == [expected, None]


@pytest.mark.parametrize(
    "option",
    [
        {"verify": True},
        {"method": "trace"},
        {"no_reduce": True},
        {"matrix": "edge"},
        {"checkpoint": "file"},
        {"max_time": 0.5},
        {"max_memory": "10M"},
    ],
)
def test_it_steps_aside(option):
    assert by_kernel(families.complete(5), max_time=10, max_memory="100M") == 264
    assert by_kernel(families.complete(5), **option) is None


@pytest.mark.parametrize(
    "keywords",
    [
        {"up_to_reversal": True},
        {"both_ways": True},
        {"directed": True},
        {"by_vertices": True},
        {"turns": "no-u-turn"},
    ],
)
def test_conventions(keywords):
    graphs = [Graph(), *(closed_walk(seed, 4, 9).edges for seed in range(6))]
    expected = [et.count_cycles(graph, **keywords) for graph in graphs]
    assert list(et.count_many(graphs, **keywords)) == expected


def test_one_way_edges_and_forbidden_turns_are_honoured():
    triangle = families.cycle(3)
    assert list(et.count_many([Graph(triangle.edges, one_way=[1, 0, 0]), triangle])) == [1, 2]
    assert list(et.count_many([triangle] * 2, forbid=iter([(0, 1, 2)]))) == [1, 1]


def test_it_is_lazy():
    taken = count()
    counts = et.count_many(families.complete(5) for _ in taken)
    assert (next(counts), next(taken)) == (264, 1)
    assert set(islice(counts, 1000)) == {264}
    assert next(taken) < 3000


def test_results_come_before_an_error_which_names_its_place():
    k5 = families.complete(5)
    for results, error in (
        (et.count_many([k5] * 20 + [[(1, 2, 3, 4)]]), InputError),
        (et.count_many([k5] * 20 + [families.debruijn(2, 2)], up_to_reversal=True), InputError),
        (et.polynomial_many([k5] * 20 + [families.complete(4)], martin=1), InputError),
        (et.polynomial_many([k5] * 20 + [families.complete(21)]), et.BudgetError),
    ):
        assert len(set(map(str, islice(results, 20)))) == 1
        with pytest.raises(error, match=r"graphs\[20\]: "):
            next(results)


def test_one_graph_is_not_many():
    for wrong in (families.complete(5), "graphs.g6", {"a": [(0, 0)]}, 3):
        with pytest.raises(InputError, match="expected"):
            et.count_many(wrong)
    with pytest.raises(InputError, match="checkpoint"):
        et.count_many([], checkpoint="file")


def test_progress_is_the_share_of_the_graphs():
    seen = []
    assert list(et.count_many([[(0, 0)]] * 50, progress=seen.append)) == [2] * 50
    assert (seen, seen[-1]) == (sorted(seen), 1)
