import random

import pytest

from eulertrace import BudgetError, Graph, InputError, families, sample, tours
from eulertrace.engines.elimination import order
from eulertrace.runtime.runner import Runner
from eulertrace.touring.through_tables import TableSampler
from graphs import G2, HOUSE, closed_walk
from uniformity import assert_uniform


@pytest.mark.parametrize(
    ("graph", "flags"),
    [
        (families.complete(5), {}),
        (G2, {"up_to_reversal": True}),
        (G2, {"directed": True, "trails": True}),
        (families.complete(4), {"both_ways": True}),
        ([(0, 0), (0, 1), (1, 0), (1, 1), (0, 0)], {"start": 0}),
        (closed_walk(5, 4, 9, directed=True), {}),
        (HOUSE, {"trails": True}),
        (HOUSE, {"end": "a"}),
        (HOUSE, {"trails": True, "up_to_reversal": True}),
        (families.cycle(3).edges * 4, {"by_vertices": True}),
        (families.cycle(3).edges * 4, {"by_vertices": True, "up_to_reversal": True}),
        (families.cycle(3).edges * 2, {"by_vertices": True, "up_to_reversal": True, "start": 0}),
    ],
)
def test_draws_are_uniform_over_the_list(graph, flags):
    population = list(tours(graph, **flags))
    assert_uniform(sample(graph, max(2000, 20 * len(population)), seed=1, **flags), population)


@pytest.mark.parametrize(
    "graph",
    [
        families.complete(5),
        families.dipole(6),
        families.torus(2, 3),
        Graph([(0, 0), (0, 1), (1, 2), (2, 0), (1, 1), (1, 3), (3, 1), (3, 3)]),
        Graph([(hub, leaf) for leaf in range(4) for hub in "ab"] + [("a", "b")] * 2),
    ],
)
def test_the_tables_give_uniform_cycles_in_any_order(graph):
    listed = tours(graph, up_to_reversal=True)
    population = [
        tuple(2 * e + (not f) for e, f in zip(t.edges, t.forward, strict=True)) for t in listed
    ]
    for vertices in (range(graph.n), sorted(range(graph.n), key=lambda v: (v % 2 == 0, -v))):
        with Runner() as runner:
            sampler = TableSampler(graph, order.following(graph, vertices), 10**8, runner)
            cycles = sampler.cycles([random.Random(i) for i in range(15 * len(population))])
        assert_uniform(map(tuple, cycles), population)


@pytest.mark.parametrize(
    "graph", [families.complete(51), families.torus(4, 200), families.debruijn(4, 6)]
)
def test_a_seed_gives_the_same_tours_at_any_thread_count(graph):
    drawn = sample(graph, 3, seed=7, threads=1)
    assert drawn[:2] == sample(graph, 2, seed=7, threads=3) != sample(graph, 2, seed=-7)
    for tour in drawn:
        steps = zip(tour.edges, tour.vertices, tour.vertices[1:], strict=False)
        assert all({u, v} == set(graph.ends[edge]) for edge, u, v in steps)
        assert sorted(tour.edges) == list(range(graph.m))


def test_refusals():
    with pytest.raises(InputError, match=r"no tour to draw.*odd degree"):
        sample(HOUSE)
    with pytest.raises(InputError, match="number of samples"):
        sample(G2, -1)
    with pytest.raises(BudgetError, match="sampling"):
        sample(families.torus(30, 30))
    with pytest.raises(BudgetError, match="by vertices"):
        sample(families.cycle(3).edges * 2000, by_vertices=True, max_time=1)


def test_the_command(cli):
    arguments = ("sample", "--family", "torus:3,3", "-n", 4, "--seed", 1)
    lines = cli(*arguments).stdout.splitlines()
    assert [len(line.split()) for line in lines] == [19] * 4
    assert lines == cli(*arguments, "--threads", 1).stdout.splitlines()
