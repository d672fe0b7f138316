"""The cycles that the ruled tables give for numbers."""

import hashlib
import random
from itertools import islice, pairwise

import pytest

import turn_rules
from eulertrace import BudgetError, Graph, families, sample, tours
from eulertrace.counting.question import Question
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner
from eulertrace.touring.ruled.numbering import Numbering


def branching(seed):
    """Closed walks hung on one another: joins, and many loops, with counts far past 64 bits."""
    rng, edges, n = random.Random(seed), [], 1
    for _ in range(40):
        size = rng.randint(0, 3)
        walk = [rng.randrange(n), *range(n, n + size)] * rng.choice([1, 2, 3] if size else [1, 25])
        edges += pairwise([*walk, walk[0]])
        n += size
    return Graph(edges, one_way=[rng.random() < 0.3 for _ in edges])


RELEASED = [
    (branching(1), {}, "5fcb7d85dc66"),
    (branching(2), {"start": 3}, "b7cb5b00068a"),
    (turn_rules.partly_one_way(families.torus(3, 40), 1), {"forbid": [(0, 1, 2)]}, "1d9a22bd41f6"),
    (turn_rules.circles(2, 30), {"turns": "non-crossing", "up_to_reversal": True}, "0fc97f69c8fc"),
    (turn_rules.eulerian_triangulation(40, 1), {"turns": "a-trail"}, "cb926ad844d7"),
]


def digest(graph, asked):
    found = [*islice(tours(graph, **asked), 30), *sample(graph, 30, seed=1, **asked)]
    steps = [[*zip(tour.edges, tour.forward, strict=True)] for tour in found]
    return hashlib.sha256(repr(steps).encode()).hexdigest()[:12]


@pytest.mark.parametrize(("graph", "asked", "expected"), RELEASED)
def test_long_numbers_give_the_tours_of_release_0_2(graph, asked, expected):
    assert digest(graph, asked) == expected


@pytest.fixture
def runner():
    with Runner(1) as result:
        yield result


def numbering_of(graph, **limits):
    return Numbering(Question.ask(graph).graph, Budget(**limits))


def cycles(numbering, numbers, runner, first=None):
    darts = memoryview(b"".join(numbering.cycles(numbers, runner, first))).cast("I").tolist()
    m = numbering.graph.m
    return [tuple(darts[at : at + m]) for at in range(0, len(darts), m)]


def test_numbers_beside_the_ends_of_limbs_give_different_cycles(runner):
    numbering = numbering_of(branching(1))
    total = numbering.build(runner)
    powers = [1 << bit for bit in range(64, total.bit_length(), 64)]
    numbers = [0, total - 1, *(power + step for power in powers for step in (-1, 0, 1))]
    assert len(powers) > 5
    assert len(set(cycles(numbering, numbers, runner, 0))) == len(numbers)
    with pytest.raises(ValueError, match="not below"):
        cycles(numbering, [total], runner)


def test_a_cycle_can_start_with_any_edge(runner):
    numbering = numbering_of(turn_rules.partly_one_way(families.complete(5), 1))
    numbers = range(numbering.build(runner))
    found = cycles(numbering, numbers, runner), cycles(numbering, numbers, runner, 7)
    for cycle, turned in zip(*found, strict=True):
        at = cycle.index(turned[0])
        assert turned[0] // 2 == 7
        assert turned == cycle[at:] + cycle[:at]


def test_batches_shrink_to_the_memory_that_is_left(runner, monkeypatch):
    numbering = numbering_of(turn_rules.partly_one_way(families.torus(4, 5), 1), max_memory="5MB")
    numbers = random.Random(1).sample(range(numbering.build(runner)), 3000)
    expected, failed, batch = cycles(numbering, numbers, runner), [], Numbering._batch

    def watched(*arguments):
        failed.append(not (result := batch(*arguments)))
        return result

    monkeypatch.setattr(Numbering, "_batch", watched)
    numbering._batch_bytes = 100_000
    assert cycles(numbering, numbers, runner) == expected
    assert any(failed)
    numbering._batch_bytes = 100
    with pytest.raises(BudgetError, match="no room for tours"):
        cycles(numbering, numbers, runner)
    with pytest.raises(BudgetError, match="outgrew"):
        numbering.build(runner, reserved=4_990_000)
