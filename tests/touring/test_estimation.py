import json
import math
import random
from collections import Counter

import pytest

import published
from eulertrace import BudgetError, count_cycles, count_trails, estimate, families
from eulertrace.engines.best.arborescences import Laplacian, dense_count
from eulertrace.engines.protocol import Job
from eulertrace.runtime.budget import Budget, Cost
from eulertrace.runtime.runner import Runner
from eulertrace.touring import exact_parts
from eulertrace.touring.log_determinant import by_series
from graphs import HOUSE, closed_walk, directed_torus


def covers(result, count):
    return result.log10_low <= math.log10(count) <= result.log10_high


def with_a_ring(graph, length):
    """The graph and a doubled ring, joined by two edges, and the factor that the count gains."""
    (u, v), *edges = graph.ends
    ring = [(-1 - i, -1 - (i + 1) % length) for i in range(length)] * 2
    a, b = ring.pop()
    return [*edges, *ring, (u, a), (v, b)], (length + 1) * 2 ** (length - 1)


def test_an_affordable_graph_is_counted():
    result = estimate(families.circulant(2000, 1, 1), seed=2)
    assert (result.method, result.trusted) == ("exact count", True)
    assert covers(result, 2001 * 2**2000)
    assert result.log10_high - result.log10_low < 1e-8


def test_only_the_part_that_is_too_wide_is_estimated():
    graph, factor = with_a_ring(families.complete(39), 3000)
    one, three = (estimate(graph, seed=1, threads=threads) for threads in (1, 3))
    assert one == three
    assert (one.method, one.trusted) == ("particle filter", True)
    assert abs(one.log10 - math.log10(published.COMPLETE[39] * factor)) < 0.003
    assert one.log10_high - one.log10_low < 0.005


@pytest.mark.parametrize(
    ("seconds", "memory", "method"),
    [(0.9, 0, "exact count"), (1.1, 0, "particle filter"), (0.9, 2e8, "particle filter")],
)
@pytest.mark.parametrize("threads", [1, 8])
def test_the_predicted_cost_on_one_core_decides(monkeypatch, seconds, memory, method, threads):
    job = Job("elimination", Cost(seconds, memory), "", lambda _: published.TORUS[4])
    monkeypatch.setattr(exact_parts.planner, "prepare", lambda *_: job)
    limits = {"max_time": 1, "max_memory": "100M", "threads": threads}
    assert estimate(families.torus(4, 4), seed=1, precision=0.1, **limits).method == method


def test_a_count_that_outgrows_the_memory_is_estimated_instead(monkeypatch):
    def count(_):
        raise BudgetError("the tables outgrew the limit")

    job = Job("elimination", Cost(0.001), "", count)
    monkeypatch.setattr(exact_parts.planner, "prepare", lambda *_: job)
    result = estimate(families.torus(4, 4), seed=1)
    assert result.method == "particle filter"
    assert abs(result.log10 - math.log10(published.TORUS[4])) < 0.005


@pytest.mark.parametrize(
    ("graph", "flags"),
    [
        (HOUSE, {"trails": True}),
        (families.cycle(9), {}),
        ([], {}),
        ([(0, 0)], {"by_vertices": True, "up_to_reversal": True}),
        (families.complete(5).edges * 2, {"by_vertices": True, "up_to_reversal": True}),
        (families.complete(4), {"both_ways": True, "by_vertices": True}),
    ],
)
def test_conventions(graph, flags):
    result = estimate(graph, seed=1, **flags)
    count = count_trails(graph) if flags.get("trails") else count_cycles(graph, **flags)
    assert covers(result, count)
    assert result.log10_high - result.log10_low < 1e-9


def test_a_digraphs_interval_is_certain():
    result = estimate(directed_torus(13))
    assert covers(result, published.DIRECTED_TORUS[13])
    assert result.log10_high - result.log10_low < 1e-6


@pytest.mark.parametrize("graph", [closed_walk(1, 200, 700, directed=True), directed_torus(6)])
def test_the_series_covers_the_determinant(graph):
    arcs = Counter(ends for ends in graph.ends if ends[0] != ends[1])
    laplacian, count = Laplacian.of(arcs), dense_count(arcs)
    results = [by_series(laplacian, 0, random.Random(s), 1, Budget(), Runner()) for s in range(20)]
    assert sum(covers(result, count) for result in results) >= 16
    assert all(r.trusted and r.log10_high - r.log10_low < 20 for r in results)


def test_too_little_effort_is_admitted(cli):
    result = cli("estimate", "--family", "torus:60,60", "--max-time", 0.1, "--seed", 1)
    assert "not to be trusted" in result.stdout
    assert "--max-time" in result.stderr


def test_the_command(cli):
    arguments = ("estimate", "--family", "complete:39", "--seed", 1)
    assert cli(*arguments).stdout.startswith("log10 ~ 853.77")
    one, three = (json.loads(cli(*arguments, "--json", "--threads", k).stdout) for k in (1, 3))
    assert one == three
    assert one["log10_low"] < one["log10"] < one["log10_high"]
    assert "count" not in one
    assert json.loads(cli("estimate", "--family", "complete:4", "--json").stdout)["log10"] is None
