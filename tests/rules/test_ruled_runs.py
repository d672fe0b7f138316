"""Plans, limits, checks and checkpoints under rules."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import published
import turn_rules
from eulertrace import (
    BudgetError,
    Graph,
    InputError,
    VerificationError,
    count_cycles,
    families,
    plan,
)
from eulertrace.counting.computation import count
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.engines.elimination import ruled
from eulertrace.engines.elimination.ruled import forecast, tables
from eulertrace.engines.protocol import Request
from eulertrace.runtime import journal
from interrupting import interrupt_at, saved_state

STORED = Path(__file__).parents[1] / "runtime" / "checkpoints"


def halved(graph):
    return Graph(graph.edges, one_way=[True] + [False] * (graph.m - 1))


CASES = {
    "turns": (halved(families.torus(3, 7)), {}, published.TORUS_3[7] // 2),
    "switches": (turn_rules.circles(3, 3), {"turns": "non-crossing"}, 2 * 104290),
    "masked": (halved(families.torus(3, 5)), {"method": "trace"}, published.TORUS_3[5] // 2),
}


def has_work(path):
    saved = saved_state(path)
    return not saved["counts"] and (saved["tables"] or saved["sums"][0]["done"])


@pytest.mark.parametrize("name", ["turns", "masked"])
def test_a_count_resumes_under_its_own_rules_only(name, tmp_path, monkeypatch):
    monkeypatch.setattr(journal, "SAVE_EVERY_SECONDS", 0)
    monkeypatch.setattr(journal, "_WORK_PER_WRITE", 0)
    monkeypatch.setattr(ruled, "_SMALL_WORK", 0)
    (graph, options, expected), path = CASES[name], tmp_path / "count.ckpt"
    options = {"method": "elimination", **options}
    with pytest.raises(KeyboardInterrupt):
        count_cycles(graph, checkpoint=path, progress=interrupt_at(0.3), threads=1, **options)
    assert has_work(path)
    for other in ({"undirected": True}, {"forbid": [(0, 1, 2)]}):
        with pytest.raises(InputError, match="another graph"):
            count_cycles(graph, checkpoint=path, **options, **other)
    assert count_cycles(graph, checkpoint=path, threads=3, **options) == expected


@pytest.mark.parametrize("name", CASES)
def test_files_of_format_1_resume(name, tmp_path, monkeypatch):
    monkeypatch.setattr(ruled, "_SMALL_WORK", 0)
    graph, options, expected = CASES[name]
    path = shutil.copy(STORED / f"format-1-{name}.ckpt", tmp_path)
    assert has_work(path)
    assert count_cycles(graph, checkpoint=path, **options) == expected


@pytest.mark.parametrize(
    ("graph", "rules", "checks"),
    [
        (families.complete(5), {"forbid": [(0, 1, 2)]}, ["the trace engine"]),
        (
            turn_rules.eulerian_triangulation(14, 1),
            {"turns": "non-crossing"},
            ["the elimination engine in another order"],
        ),
    ],
)
def test_verify_takes_the_rules_and_catches_a_wrong_count(graph, rules, checks, monkeypatch):
    question = Question.ask(graph, **rules)
    assert count(question, Settings(verify=True))[1].verified_by == checks
    right, errors = ruled.small_job, iter([1, 0])

    def wrong_once(*arguments):
        job, error = right(*arguments), next(errors)
        return job and replace(job, count=lambda runner: job.count(runner) + error)

    monkeypatch.setattr(ruled, "small_job", wrong_once)
    with pytest.raises(VerificationError, match="mismatch"):
        count(question, Settings(verify=True))


@pytest.mark.parametrize(
    ("graph", "rules"),
    [
        (turn_rules.partly_one_way(families.torus(5, 5), 2), {}),
        # In these, some states have far more histories than others.
        (families.torus(6, 6), {"forbid": [(0, 1, 2)]}),
        (turn_rules.drawn_torus(8, 8), {"turns": "a-trail", "max_memory": "10MB"}),
    ],
)
def test_the_forecast_is_near_the_largest_table(graph, rules, monkeypatch):
    sizes = []
    run = tables.Tables._run

    def measured(self, index):
        run(self, index)
        sizes.append((self._waiting[index].states, self._forecast.states[index]))

    monkeypatch.setattr(tables.Tables, "_run", measured)
    count_cycles(graph, method="elimination", **rules)
    actual, predicted = map(max, zip(*sizes, strict=True))
    assert actual > 10_000
    assert actual / 2 < predicted < 2.5 * actual


def test_the_memory_limit_holds_even_against_a_wrong_forecast(monkeypatch):
    graph = halved(families.torus(6, 6))
    assert not plan(graph, max_memory="200kB").within_budget
    monkeypatch.setattr(forecast.Forecast, "cost", lambda _, **__: forecast.Cost(1.0, 1.0))
    with pytest.raises(BudgetError, match="outgrew"):
        count_cycles(graph, max_memory="200kB", method="elimination")


def test_a_stated_time_holds_even_against_a_wrong_forecast(monkeypatch, tmp_path):
    graph, options = halved(families.torus(3, 7)), {"method": "elimination", "max_time": 1e-6}
    monkeypatch.setattr(ruled, "_SMALL_WORK", 0)
    monkeypatch.setattr(forecast.Forecast, "cost", lambda _, **__: forecast.Cost(1e-9, 1.0))
    with pytest.raises(BudgetError, match="were not done in"):
        count_cycles(graph, checkpoint=tmp_path / "count.ckpt", **options)
    resumed = count_cycles(graph, checkpoint=tmp_path / "count.ckpt", **options)
    assert resumed == published.TORUS_3[7] // 2


def test_the_rough_forecast_is_that_of_release_0_2():
    """It chooses the order of the vertices, on which seeded draws and orders of listing depend."""
    graph = Question.ask(turn_rules.partly_one_way(families.torus(6, 6), 1)).graph
    cost = ruled.forecast_for(graph, Request()).cost(keeping=True)
    assert (cost.seconds, cost.memory) == pytest.approx((1.22669809112, 81460036.827), rel=1e-9)
