import math
import random
from functools import cache
from itertools import permutations, product

import pytest

import published
from eulertrace import BudgetError, Graph, count_cycles, families, plan
from eulertrace._native.hashed_tables import Allowance, CircuitWeights, Step, Table
from eulertrace._native.orders import predicted_states
from eulertrace.engines.elimination import order, reference
from eulertrace.engines.elimination.tables import Elimination
from eulertrace.engines.elimination.tree import Tree
from eulertrace.runtime.runner import Runner
from graphs import closed_walk, series_parallel, shuffled


def count_in_order(graph, vertices, memory=10**9):
    with Runner() as runner:
        return Elimination(Tree(graph, order.following(graph, vertices)), memory, runner).count()


def eliminate(graph, **options):
    return count_cycles(graph, method="elimination", no_reduce=True, **options)


@pytest.mark.parametrize("directed", [False, True])
def test_any_order_gives_the_same_count(directed):
    for seed in range(120):
        graph = closed_walk(seed, 2 + seed % 9, 1 + seed % 19, directed=directed)
        expected = count_cycles(graph) if directed else reference.count_cycles(graph)
        vertices = random.Random(seed).sample(range(graph.n), graph.n)
        assert count_in_order(graph, vertices) == eliminate(graph) == expected, graph.edges


@pytest.mark.parametrize("threads", [1, 4])
def test_sharded_tables(threads):
    assert eliminate(shuffled(families.torus(6, 6)), threads=threads) == published.TORUS[6]


@pytest.mark.parametrize("rim", [4, 8, 11, 14, 16, 18])
def test_keys_of_one_word_to_five(rim):
    # Each vertex of the spine has two edges to its own bead. The spine goes first, which leaves
    # one table with every bead on its boundary.
    spine = [(v, (v + 1) % rim) for v in range(rim)]
    graph = Graph(spine + [(v, rim + v) for v in range(rim)] * 2)
    stages = order.following(graph, range(graph.n))
    assert max(stage.width for stage in stages) >= rim
    assert count_in_order(graph, range(graph.n)) == 2 ** (rim + 1)


@pytest.mark.parametrize("edges", [20, 22, 34, 36, 38, 58, 60, 400])
def test_counts_on_both_sides_of_each_limb(edges):
    assert eliminate(families.dipole(edges)) == 2 * math.factorial(edges - 1)


def test_a_count_that_outgrows_its_limbs_is_an_error_not_a_wrong_number():
    def remove_one_of(edges):
        step = Step(
            Table.unit(False, Allowance(10**6)), 0, edges, {1: edges}, 1, CircuitWeights([], False)
        )
        output = step.new_output(1)
        step.run(output, 0, step.slots, bytearray(1))
        return int.from_bytes(output.items()[0][1], "little")

    assert remove_one_of(34) == math.prod(range(1, 34, 2)) < 2**64
    with pytest.raises(OverflowError):
        remove_one_of(36)


@pytest.mark.parametrize("seed", range(4))
def test_series_parallel_graphs_of_high_degree_stay_narrow(seed):
    graph = series_parallel(seed, 300, hub_bias=0.8)
    assert max(stage.width for stage in order.search(graph, 0)) <= 2
    assert eliminate(graph) == eliminate(shuffled(graph)) == count_cycles(graph) > 0


def test_the_search_finds_the_rows_of_a_shuffled_torus():
    rows = order.cost(order.following(families.torus(7, 7), range(49)))
    found = order.search(shuffled(families.torus(7, 7)), math.inf)
    assert order.cost(found).seconds <= rows.seconds
    assert found == order.search(shuffled(families.torus(7, 7)), math.inf)


def test_tables_stop_at_the_memory_limit():
    with pytest.raises(BudgetError, match="outgrew"):
        count_in_order(families.torus(6, 6), range(36), memory=300_000)


@pytest.mark.parametrize("directed", [False, True])
def test_outcomes_too_many_to_list_are_made_one_at_a_time(directed):
    # A limit of 400 kB leaves a list 14 kB, and the first vertex has more outcomes than that.
    graph = Graph([*permutations(range(4), 2)] * (6 if directed else 12), directed=directed)
    other = count_cycles(graph, method="best" if directed else "dense")
    assert count_in_order(graph, range(4), memory=400_000) == other


@pytest.mark.parametrize(("n", "times"), [(3, 600), (4, 60), (5, 12), (8, 2)])
def test_multigraphs_that_take_under_a_second_are_not_refused(n, times):
    graph = Graph(families.complete(n).edges * times)
    assert plan(graph, method="elimination", threads=1, max_time=1).within_budget


@cache
def multigraphs(degrees):
    if not degrees:
        return 1
    first, *rest = degrees
    return sum(
        multigraphs(tuple(sorted(k - c for k, c in zip(rest, spent, strict=True) if k > c)))
        for spent in product(*(range(min(first, k) + 1) for k in rest))
        if sum(spent) <= first and (first - sum(spent)) % 2 == 0
    )


@pytest.mark.parametrize(
    "degrees",
    [
        (1,) * 10,
        (2,) * 8,
        (1, 1, 1, 1, 2, 2, 3, 3),
        (6,) * 5,
        (20, 20, 20),
        (1, 1, 2, 198, 198),
        (2, 2, 2, 2, 2, 70, 70),
        (1,) * 8 + (40,),
        (4, 400),
    ],
)
def test_the_size_model_is_close_with_and_without_hubs(degrees):
    assert 0.6 < predicted_states(degrees) / multigraphs(degrees) < 1.7
