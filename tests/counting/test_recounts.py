"""Each engine's second count is tested by breaking a step of the first."""

from dataclasses import replace

import pytest

from eulertrace import Graph, InputWarning, VerificationError, count_cycles, families
from eulertrace.engines import best, dense, elimination
from eulertrace.engines.best import arborescences
from eulertrace.engines.elimination.overlap import shared_work
from eulertrace.engines.protocol import Request
from eulertrace.runtime.runner import Runner
from graphs import closed_walk, directed_torus
from verifying import K5, ring, verified_by, with_a_detour

LOOPS = Graph([(0, 0)] * 4)


@pytest.mark.parametrize("method", ["auto", "best", "dense"])
@pytest.mark.parametrize(
    "graph", [ring(10, 1000), ring(3, 1), closed_walk(1, 4, 20, directed=True)], ids=repr
)
def test_a_digraphs_second_count_shares_no_determinant(graph, method, only, spoil):
    only("best", "dense")
    assert verified_by(graph, method=method, no_reduce=True)
    spoil(arborescences, "determinant", lambda value: value + 1)
    with pytest.raises(VerificationError, match="mismatch"):
        count_cycles(graph, method=method, no_reduce=True, verify=True)


@pytest.mark.parametrize("method", ["best", "dense"])
@pytest.mark.parametrize("graph", [LOOPS, Graph(LOOPS.edges, directed=True)], ids=repr)
def test_best_and_dense_do_not_check_each_other_on_loops(graph, method, only, spoil):
    spoil(arborescences, "determinant", lambda value: value + 1)
    with pytest.raises(VerificationError, match="mismatch"):
        count_cycles(graph, method=method, no_reduce=True, verify=True)
    only("best", "dense")
    with pytest.warns(InputWarning, match="not verified"):
        assert verified_by(graph, method=method, no_reduce=True) == []


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (ring(10, 5), "modulo primes and without contraction"),
        (with_a_detour(directed_torus(4)), "with other primes and without contraction"),
    ],
)
@pytest.mark.parametrize(
    ("owner", "step", "fault"),
    [
        (arborescences, "contract", lambda both: (both[0] + both[0], both[1])),
        (best, "factorial_product", lambda value: 2 * value),
    ],
)
def test_bests_own_check_redoes_every_step(graph, words, owner, step, fault, only, spoil):
    only("best")
    assert verified_by(graph) == [f"the best engine {words}"]
    spoil(owner, step, fault)
    with pytest.raises(VerificationError, match="mismatch"):
        count_cycles(graph, verify=True)


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (directed_torus(4), {"method": "best"}),
        (families.complete(7), {"method": "dense"}),
        (families.multipartite(4, 4), {"method": "dense"}),
        (K5, {"method": "trace"}),
        (K5, {"symmetry": "none"}),
        (K5, {"symmetry": "all"}),
        (K5, {"matrix": "edge"}),
        (directed_torus(2), {"method": "trace"}),
        (directed_torus(2), {"modulus": 4, "symmetry": "automorphisms"}),
    ],
    ids=repr,
)
def test_other_primes_are_other_primes(graph, options, only, monkeypatch):
    only(options.get("method", "trace"))
    primes, sound = [], Runner.sum

    def noted(runner, task, seconds):
        primes.append(set(getattr(task, "traces", task).primes))
        return sound(runner, task, seconds)

    monkeypatch.setattr(Runner, "sum", noted)
    (words,) = verified_by(graph, **options)
    assert "with other primes" in words
    assert primes[0].isdisjoint(primes[1])

    def wrong_for_one_prime(runner, task, seconds):
        unlucky = max(primes[0]) in getattr(task, "traces", task).primes
        sums = sound(runner, task, seconds)
        return {key: value + (unlucky and key >= 0) for key, value in sums.items()}

    monkeypatch.setattr(Runner, "sum", wrong_for_one_prime)
    with pytest.raises(VerificationError):
        count_cycles(graph, verify=True, **options)


def test_dense_claims_other_primes_only_if_two_forms_share_none(monkeypatch):
    graph = families.complete(7)
    first = dense.prepare(graph, Request())
    monkeypatch.setattr(dense, "primes_exceeding", lambda *_, **__: (7,))
    assert dense.recount(graph, first, Request()).difference == "with another form of the sum"


@pytest.mark.parametrize(
    ("graph", "method"),
    [
        (K5, "best"),
        (directed_torus(3), "dense"),
        (families.dipole(6), "elimination"),
        (LOOPS, "elimination"),
    ],
    ids=repr,
)
def test_an_engine_with_one_route_does_not_check_itself(graph, method, only):
    options = {"method": method, "no_reduce": True}
    expected = count_cycles(graph, verify=True, **options)
    only(method)
    with pytest.warns(InputWarning, match="not verified: no independent check of the count"):
        assert count_cycles(graph, verify=True, **options) == expected
    with pytest.warns(InputWarning):
        assert verified_by(graph, **options) == []


def test_orders_share_the_tables_of_equal_sets():
    path = Graph([(i, i + 1) for i in range(4)] * 2)
    assert shared_work(path, [0, 1, 4, 3, 2], [4, 0, 3, 1, 2]) == 1
    assert shared_work(path, [0, 1, 2, 3, 4], [0, 1, 2, 4, 3]) == 3 / 4
    assert shared_work(path, [0, 1, 2, 3, 4], [4, 3, 2, 1, 0]) == 0


@pytest.mark.parametrize("graph", [K5, families.torus(3, 9), families.sierpinski(4)], ids=repr)
def test_another_order_builds_other_tables(graph, monkeypatch):
    first = elimination.prepare(graph, Request())
    order = list(first.recipe["order"])
    nearly = {**first.recipe, "order": [*order[:-2], order[-1], order[-2]]}
    assert not elimination.difference(graph, first, replace(first, recipe=nearly))
    # Even if every search ends in the first order.
    prepare = elimination.prepare
    monkeypatch.setattr(
        elimination, "prepare", lambda g, request: prepare(g, request) if request.recipe else first
    )
    again = elimination.recount(graph, first, Request()).job
    assert shared_work(graph, order, again.recipe["order"]) <= 0.5
    with Runner(1) as runner:
        assert again.count(runner) == first.count(runner)


def test_a_fault_in_one_order_is_caught_by_another(only, monkeypatch):
    only("elimination")
    graph = families.torus(3, 9)
    assert verified_by(graph) == ["the elimination engine in another order"]
    prepare, orders = elimination.prepare, []

    def faulty(graph, request):
        job = prepare(graph, request)
        orders.append(list(job.recipe["order"])[:5])
        wrong = orders[-1] == orders[0]
        return replace(job, count=lambda runner: job.count(runner) + wrong)

    monkeypatch.setattr(elimination, "prepare", faulty)
    with pytest.raises(VerificationError, match="mismatch"):
        count_cycles(graph, verify=True)
