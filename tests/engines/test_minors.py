"""BEST under forbidden turns: the kernel of minors, its primes, and its zero pivots."""

import math
import random
import shutil
from dataclasses import replace
from itertools import islice, product
from pathlib import Path

import pytest

import turn_rules
from eulertrace import (
    Graph,
    InputError,
    VerificationError,
    count_cycles,
    count_trails,
    families,
    plan,
)
from eulertrace.arithmetic.primes import primes
from eulertrace.counting.question import Question
from eulertrace.engines.best import reference, ruled
from eulertrace.rules import RuledGraph
from eulertrace.runtime import journal
from eulertrace.runtime.runner import Runner
from graphs import closed_walk
from interrupting import interrupt_at, saved_state
from turn_rules import all_but, doubled, some_turns

STORED = Path(__file__).parents[1] / "runtime" / "checkpoints" / "format-1-minors.ckpt"
TORUS = doubled(families.torus(3, 4))
RULE = all_but(some_turns(TORUS, 10, 2))


def random_case(seed, n, m, most):
    graph = closed_walk(seed, n, m, directed=True)
    pairs = product(enumerate(graph.edges), repeat=2)
    turns = [(e, v, f) for (e, (_, v)), (f, (w, _)) in pairs if v == w]
    return graph, all_but(random.Random(seed).sample(turns, min(len(turns), 1 + seed % most)))


def sums(cases):
    for graph, rule in cases:
        graph = Question.ask(graph, turns=rule).graph
        if isinstance(graph, RuledGraph):
            yield ruled.minor_sum(graph.without_isolated_vertices())


def twin(task):
    return reference.minor_sum(task.laplacian, [*task.lone, *sum(task.groups, ())]) * task.orders


def test_brute_force():
    for seed in range(60):
        graph, rule = random_case(seed, 1 + seed % 4, 1 + seed % 7, 6)
        options = {"turns": rule, "method": "best", "no_reduce": seed % 2}
        assert count_cycles(graph, **options) == len(turn_rules.tours(graph, turns=rule))
        trails = turn_rules.tours(graph, trails=True, turns=rule)
        assert count_trails(graph, **options) == len(trails)


def test_the_ruled_tables():
    cases = [random_case(seed, 3 + seed % 12, 12 + seed % 17, 17) for seed in range(80)]
    for graph, rule in [*cases, (doubled(families.complete(4)), "no-u-turn")]:
        expected = count_cycles(graph, turns=rule, method="elimination")
        assert count_cycles(graph, turns=rule, method="best") == expected


def test_the_twin_with_any_number_of_groups_fixed(each_simd):
    for task in sums(random_case(seed, 6, 14, 6) for seed in range(12)):
        expected = twin(task)
        for fixed in range(len(task.groups) + 1):
            chosen = replace(task, fixed=fixed, primes=tuple(islice(primes(), 11)))
            terms = [chosen.evaluate(i, i + 1, bytearray(1)) for i in range(chosen.size)]
            for p in chosen.primes:
                assert sum(term.get(p, 0) for term in terms) * task.orders % p == expected
            # Pivots that are truly 0 cost no prime.
            assert min(map(min, terms)) > 0


def test_a_prime_that_divides_a_pivot_is_replaced(each_simd):
    unlucky, small = 0, tuple(islice(primes(bits=7), 24))
    for task in sums(random_case(seed, 8, 26, 7) for seed in range(12)):
        expected, batches = twin(task), replace(task, primes=small)
        found = batches.evaluate(0, batches.size, bytearray(1))
        unlucky += sum(-p in found for p in small)
        assert all(found[p] * task.orders % p == expected % p for p in small if -p not in found)
        assert task.scaled(task.laplacian.proven_bits(bytearray(1)), Runner(1), 0, 9) == expected
    assert unlucky > 20


def test_too_low_a_bound_gives_no_count():
    (task,) = sums([(TORUS, all_but(some_turns(TORUS, 2, 2)))])
    bits = int(twin(task)).bit_length() - task.orders.bit_length()
    assert task.scaled(bits, Runner(1), 0) == twin(task)
    with pytest.raises(VerificationError, match="above its proven bound"):
        task.scaled(bits - 1, Runner(1), 0)


def test_lone_turns_are_one_minor_however_many():
    # The core of this Laplacian is dense, and spans several bands of the kernel.
    graph = doubled(families.complete(30))
    rule = all_but(some_turns(graph, 30, 1))
    (part,) = plan(graph, turns=rule, method="best").parts
    assert part.engines[0].detail.startswith("one minor")
    few = all_but(some_turns(graph, 3, 1))
    expected = count_cycles(graph, turns=few, method="split")
    assert count_cycles(graph, turns=few, method="best") == expected


def test_a_hub_by_its_formula():
    """A cycle of h loops is a cyclic order, and k disjoint turns make k of them pairs."""
    h, k = 40, 12
    rule = all_but({(2 * i, 0, 2 * i + 1) for i in range(k)})
    expected = sum((-1) ** i * math.comb(k, i) * math.factorial(h - 1 - i) for i in range(k + 1))
    assert count_cycles(Graph([(0, 0)] * h, directed=True), turns=rule, method="best") == expected


def test_two_way_edges_are_refused():
    with pytest.raises(InputError, match=r"best engine cannot honour .* two-way edges"):
        count_cycles(families.complete(5), forbid=[(0, 1, 2)], method="best")


def test_the_kernel_stops_when_told():
    (task,) = sums([(TORUS, RULE)])
    with pytest.raises(RuntimeError, match="halted"):
        replace(task, primes=(101,)).evaluate(0, 1, bytearray([1]))


def test_a_count_resumes(tmp_path, monkeypatch):
    monkeypatch.setattr(journal, "SAVE_EVERY_SECONDS", 0)
    monkeypatch.setattr("eulertrace.runtime.runner._CHUNK_SECONDS", 1e-4)
    options, path = {"turns": RULE, "method": "best"}, tmp_path / "count.ckpt"
    expected = count_cycles(TORUS, **options)
    with pytest.raises(KeyboardInterrupt):
        count_cycles(TORUS, **options, checkpoint=path, progress=interrupt_at(0.3), threads=1)
    for file in (path, shutil.copy(STORED, tmp_path)):
        saved = saved_state(file)
        assert saved["sums"][0]["done"]
        assert not saved["counts"]
        assert count_cycles(TORUS, **options, checkpoint=file) == expected
