"""Each claim of ``verify`` is tested by breaking the first count, and leaving the check whole."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import published
from eulertrace import Graph, InputWarning, VerificationError, count_cycles, families, route
from eulertrace.counting import checks, planner, reductions
from eulertrace.counting.computation import count
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.engines import best, dense, elimination
from eulertrace.engines.best import arborescences
from eulertrace.engines.elimination.overlap import shared_work
from eulertrace.engines.protocol import Request, hopeless
from eulertrace.runtime.checkpoint_file import CheckpointFile
from eulertrace.runtime.runner import Runner
from graphs import closed_walk, directed_torus

STORED = Path(__file__).parents[1] / "runtime" / "checkpoints"
K5 = families.complete(5)
LOOPS = Graph([(0, 0)] * 4)


def ring(n, times):
    return Graph([(i, (i + 1) % n) for i in range(n)] * times, directed=True)


def with_a_detour(graph):
    """A digraph with one more vertex, which has a single successor and is no mere degree 2."""
    return Graph([*graph.ends, *[(0, "x"), ("x", 0)] * 2], directed=True)


def verified_by(graph, by_vertices=False, **options):
    question = Question.ask(graph, by_vertices=by_vertices)
    return count(question, Settings(verify=True, **options))[1].verified_by


@pytest.fixture
def only(monkeypatch):
    """Puts all other engines out of reach."""

    def leave(*methods):
        prepare = planner.prepare

        def limited(method, graph, request):
            return prepare(method, graph, request) if method in methods else hopeless(method, "")

        monkeypatch.setattr(planner, "prepare", limited)

    return leave


@pytest.fixture
def spoil(monkeypatch):
    """Passes every result of a function through ``fault``."""

    def patch(owner, name, fault):
        sound = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, **k: fault(sound(*a, **k)))

    return patch


@pytest.mark.parametrize(
    ("family", "words", "expected"),
    [
        ("complete:5", "by the elimination engine", 264),
        ("cycle:5", "engine without reductions", 2),
        ("debruijn:2,5", "engine and the best engine without reductions", 2048),
        ("antiprism:21", "elimination engine in another order", published.ANTIPRISM[21]),
        ("complete:15", "dense engine with other primes", published.COMPLETE[15]),
    ],
)
def test_verify_says_how(cli, family, words, expected):
    result = cli("count", "--family", family, "--verify")
    assert (result.exit_code, result.stdout) == (0, f"{expected}\n")
    assert words in result.stderr


def test_a_mismatch_gives_exit_1_and_no_count(cli, monkeypatch):
    prepare = planner.prepare

    def faulty(method, graph, request):
        job = prepare(method, graph, request)
        return replace(job, count=lambda run: job.count(run) + 2) if method == "trace" else job

    monkeypatch.setattr(planner, "prepare", faulty)
    result = cli("count", "--family", "complete:5", "--verify")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "266" in result.stderr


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


@pytest.mark.parametrize("graph", [Graph([*K5.edges, (0, 0)]), families.cycle(5), K5], ids=repr)
def test_verify_checks_the_reductions(graph, spoil):
    spoil(reductions.Reduced, "value", lambda value: 2 * value)
    with pytest.raises(VerificationError, match="without reductions"):
        count_cycles(graph, verify=True)


def test_every_term_is_counted_without_reductions_or_none_is_claimed(monkeypatch):
    graph = Graph([*families.circulant(11, 1, 1).edges, (0, 0), (0, 0)])
    expected, value = count_cycles(graph, by_vertices=True), reductions.Reduced.value
    with monkeypatch.context() as patch:
        # Only the larger of Burnside's two terms leaves a part.
        patch.setattr(reductions.Reduced, "value", lambda r, n: value(r, n) * (1 + len(r.parts)))
        with pytest.raises(VerificationError, match="without reductions"):
            count_cycles(graph, by_vertices=True, verify=True)
    monkeypatch.setattr(checks, "_PLANNING_SECONDS_PER_EDGE", 100)
    with pytest.warns(InputWarning, match="no independent check of the reductions"):
        assert verified_by(graph, by_vertices=True) == []
    with pytest.warns(InputWarning):
        assert count_cycles(graph, by_vertices=True, verify=True) == expected


def test_one_unchecked_part_leaves_the_count_unverified(only, spoil):
    only("elimination")
    graph = Graph([*families.torus(3, 5).ends, *[(0, "x")] * 6])
    with pytest.warns(InputWarning, match="1 of the 2 parts"):
        assert verified_by(graph) == []
    # The checks that can be made are still made.
    spoil(reductions.Reduced, "value", lambda value: 2 * value)
    with pytest.warns(InputWarning), pytest.raises(VerificationError):
        count_cycles(graph, verify=True)


def test_a_check_past_the_limits_is_left_out_until_they_are_raised(cli, tmp_path, spoil):
    flags = ["--family", "complete:5", "--json"]
    seconds = json.loads(cli("plan", *flags).stdout)["seconds"]
    flags += ["--verify", "--checkpoint", tmp_path / "count.ckpt"]
    for _ in range(2):
        result = cli("count", *flags, "--max-time", 1.001 * seconds)
        record = json.loads(result.stdout)
        assert (result.exit_code, record["count"], record["verified_by"]) == (0, "264", [])
        assert "not verified" in result.stderr
        assert "raise --max-time" in result.stderr
    for _ in range(2):
        assert json.loads(cli("count", *flags).stdout)["verified_by"]


def test_each_unverified_graph_and_route_gets_its_remark(cli, only):
    only("best")
    result = cli(
        "count", "-", "--format", "graph6", "--method", "best", "--verify", stdin="D~{\nD~{\n"
    )
    assert (result.stdout, result.stderr.count("not verified")) == ("264\n264\n", 2)
    with pytest.warns(InputWarning, match="not verified"):
        assert route(K5, method="best", verify=True).verified_by == ()


def test_a_false_claim_in_a_checkpoint_is_not_repeated(tmp_path, only):
    """The file holds the same determinant twice, as "the best engine with other primes"."""
    only("best")
    path = shutil.copy(STORED / "format-1-false-claim.ckpt", tmp_path)
    graph, file = ring(10, 5), CheckpointFile(path)
    assert verified_by(graph, checkpoint=path) == [
        "the best engine modulo primes and without contraction"
    ]
    with pytest.warns(InputWarning, match="not verified"):
        assert verified_by(graph, checkpoint=path, max_time=1e-9) == []
    saved = json.loads(next(file.read()))
    assert [job["checking"] for job in saved["plan"]] == ["", "the best engine with other primes"]
    saved["counts"] = [f"{2 * int(each, 16):x}" for each in saved["counts"]]
    file.write([json.dumps(saved).encode()])
    with pytest.raises(VerificationError, match="mismatch"):
        count_cycles(graph, verify=True, checkpoint=path)


def test_a_true_claim_in_a_checkpoint_stands(tmp_path):
    path = shutil.copy(STORED / "format-1-verify.ckpt", tmp_path)
    assert verified_by(directed_torus(6), checkpoint=path, max_time=1e-9) == ["the dense engine"]


@pytest.mark.parametrize("method", planner.ENGINES)
def test_a_resumed_count_makes_the_same_claim(method, tmp_path, only):
    only(method)
    graph = with_a_detour(directed_torus(4)) if method == "best" else K5
    options = {"method": method, "checkpoint": tmp_path / "count.ckpt"}
    assert verified_by(graph, **options) == verified_by(graph, max_time=1e-9, **options) != []
