"""``verify`` claims nothing unless all of a count was checked, also when it resumes."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import published
from eulertrace import Graph, InputWarning, VerificationError, count_cycles, families, route
from eulertrace.counting import checks, planner, reductions
from eulertrace.engines.elimination.ranked import RankedSteps
from eulertrace.runtime.checkpoint_file import CheckpointFile
from graphs import directed_torus
from verifying import K5, ring, verified_by, with_a_detour

STORED = Path(__file__).parents[1] / "runtime" / "checkpoints"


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


@pytest.mark.parametrize("method", ["trace", "dense", "elimination", "best"])
def test_a_resumed_count_makes_the_same_claim(method, tmp_path, only):
    only(method)
    graph = with_a_detour(directed_torus(4)) if method == "best" else K5
    options = {"method": method, "checkpoint": tmp_path / "count.ckpt"}
    assert verified_by(graph, **options) == verified_by(graph, max_time=1e-9, **options) != []


def test_hashed_tables_check_ranked_ones(only, monkeypatch):
    only("elimination")
    graph = families.torus(7, 7)
    (words,) = verified_by(graph)
    assert words.endswith("with hashed tables in place of ranked ones")
    removed = RankedSteps.removed

    def faulty(self, stage, *rest):
        result = removed(self, stage, *rest)
        result.table.load(0, bytes(4 * result.table.lanes))  # no spare prime could see this
        return result

    monkeypatch.setattr(RankedSteps, "removed", faulty)
    with pytest.raises(VerificationError, match="mismatch"):
        count_cycles(graph, verify=True)
