"""The particle filter against exact counts, with the exact counting of parts turned off."""

import math
import random
import statistics

import pytest

import published
from eulertrace import count_cycles, count_trails
from eulertrace.counting.question import Question
from eulertrace.families import circulant, complete, dipole, torus
from eulertrace.runtime.resources import Resources
from eulertrace.touring import filter_runs, seeds
from eulertrace.touring.estimation import estimate_count
from eulertrace.touring.particles import Filter
from graphs import closed_walk, shuffled
from thin_graphs import blobs, stretched


def filtered(graph, runs, effort, precision=0.1, **flags):
    question, resources = Question.ask(graph, **flags), Resources(max_time=effort)
    return [
        estimate_count(question, seed, precision, resources, exact=False) for seed in range(runs)
    ]


def covering(results, count):
    return sum(r.trusted and r.log10_low <= math.log10(count) <= r.log10_high for r in results)


def assert_unbiased(particles, graph, size, runs):
    scale, stream = particles.log_pairings - math.log(count_cycles(graph)), random.Random(1)
    ratios = [
        math.exp(scale + particles.log_chance(size, seeds.native_seed(stream), bytearray(1)))
        for _ in range(runs)
    ]
    error = statistics.stdev(ratios) / runs**0.5
    assert abs(statistics.fmean(ratios) - 1) <= 4 * error + 1e-9
    return error


@pytest.mark.parametrize("inward", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_the_filter_is_unbiased_even_with_three_particles(seed, inward):
    graph = closed_walk(seed, 1 + 2 * seed, 6 + 4 * seed)
    assert_unbiased(Filter(graph, inward=inward), graph, 3, 3000)


@pytest.mark.parametrize(
    "graph",
    [
        circulant(40, 1, 1),
        circulant(40, 1, 1, 1, 1),
        shuffled(circulant(100, 1, 3, 100)),
        blobs([complete(5)] * 14, 2, ring=True),
        stretched(dipole(3), 16),
        stretched(complete(4), 14),
    ],
)
def test_looking_ahead_adds_no_bias(graph):
    particles = Filter(graph, inward=True)
    plain = particles.seconds_per_particle
    particles.look_ahead(bytearray(1))
    assert particles.seconds_per_particle > plain  # it found fronts to weigh
    assert assert_unbiased(particles, graph, 10, 4000) < 0.03


def test_the_interval_covers_the_truth_and_is_not_idle():
    results = filtered(torus(6, 6), 60, 20, precision=0.05)
    assert covering(results, published.TORUS[6]) >= 52
    assert all(r.trusted and r.log10_high - r.log10_low < 0.06 for r in results)


THIN = {
    "doubled ring": (circulant(600, 1, 1), 0.06),
    "thin torus": (torus(2, 150), 0.05),
    "ring of blobs": (blobs([complete(7)] * 30, 2, ring=True), 0.03),
    "handle": (stretched(torus(4, 4), 400, handles=[(0, 10)]), 0.02),
}


@pytest.mark.parametrize(("graph", "effort"), THIN.values(), ids=THIN)
def test_thin_graphs_are_trusted_and_covered_at_low_effort(graph, effort):
    assert covering(filtered(graph, 20, effort), count_cycles(graph)) >= 18


def test_trails_are_covered():
    graph = [*circulant(300, 1, 1).ends, *((v, v + 1) for v in range(30))]
    assert covering(filtered(graph, 20, 0.03, trails=True), count_trails(graph)) >= 18


@pytest.mark.parametrize("relabel", [False, True], ids=["equal parts", "distinct parts"])
def test_the_errors_of_many_parts_add_up(relabel):
    graph = blobs([torus(3, 4)] * 16, 2, ring=False)
    graph = shuffled(graph) if relabel else graph
    results = filtered(graph, 30, 0.02)
    assert covering(results, count_cycles(graph)) >= 26
    assert all(r.log10_high - r.log10_low < 0.15 for r in results)


@pytest.mark.parametrize(("length", "effort"), [(32, 0.0007), (600, 0.06)])
def test_a_filter_that_cannot_look_ahead_is_not_trusted_where_its_runs_agree(
    monkeypatch, length, effort
):
    monkeypatch.setattr(filter_runs, "_LOOK_AHEAD_SHARE", 0)
    monkeypatch.setattr(filter_runs, "_MOST_TRUSTED_SPREAD", math.inf)
    assert not any(r.trusted for r in filtered(circulant(length, 1, 1), 3, effort))


def test_too_many_fronts_are_admitted():
    (result,) = filtered(stretched(dipole(30), 10), 1, 0.1)
    assert "look ahead" in result.warning
