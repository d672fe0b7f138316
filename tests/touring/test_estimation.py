import json
import math
import random
import statistics
from collections import Counter

import pytest

import published
from eulertrace import count_cycles, count_trails, estimate, families
from eulertrace.engines.best.arborescences import Laplacian, dense_count
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner
from eulertrace.touring import seeds
from eulertrace.touring.log_determinant import by_series
from eulertrace.touring.particles import Filter
from graphs import HOUSE, closed_walk, directed_torus


def covers(result, count):
    return result.log10_low <= math.log10(count) <= result.log10_high


@pytest.mark.parametrize("seed", range(12))
def test_the_filter_is_unbiased_even_with_three_particles(seed):
    graph = closed_walk(seed, 1 + 2 * seed, 6 + 4 * seed)
    particles, stream = Filter(graph), random.Random(seed)
    scale = particles.log_pairings - math.log(count_cycles(graph))
    ratios = [
        math.exp(scale + particles.log_chance(3, seeds.native_seed(stream), bytearray(1)))
        for _ in range(3000)
    ]
    assert abs(statistics.fmean(ratios) - 1) <= 4 * statistics.stdev(ratios) / 3000**0.5 + 1e-9


def test_the_interval_covers_the_truth_and_is_not_idle():
    results = [estimate(families.torus(6, 6), seed=seed, precision=0.05) for seed in range(60)]
    assert sum(covers(result, published.TORUS[6]) for result in results) >= 52
    assert all(r.trusted and r.log10_high - r.log10_low < 0.06 for r in results)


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
    assert abs(result.log10 - math.log10(count)) < 0.005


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
    result = cli("estimate", "--family", "torus:4,1000", "--max-time", 0.1, "--seed", 1)
    assert "not to be trusted" in result.stdout
    assert "--max-time" in result.stderr


def test_the_command(cli):
    arguments = ("estimate", "--family", "complete:9", "--seed", 1)
    assert cli(*arguments).stdout.startswith("log10 ~ 17.9")
    one, three = (json.loads(cli(*arguments, "--json", "--threads", k).stdout) for k in (1, 3))
    assert one == three
    assert one["log10_low"] < one["log10"] < one["log10_high"]
    assert "count" not in one
    assert json.loads(cli("estimate", "--family", "complete:4", "--json").stdout)["log10"] is None
