"""Estimates under rules against exact counts, mostly with exact parts turned off."""

import json
import math
import random
import statistics

import pytest

import eulertrace as et
import turn_rules
from eulertrace.counting import terms
from eulertrace.counting.question import Question
from eulertrace.counting.terms import closed_starts, obstacle
from eulertrace.families import circulant, complete, torus
from eulertrace.rules import RuledGraph
from eulertrace.runtime.resources import Resources
from eulertrace.touring import exact_parts, seeds
from eulertrace.touring.estimation import estimate_count
from eulertrace.touring.ruled.determinant import Determinants
from eulertrace.touring.ruled.particles import filters
from ruled_cases import arcs, barred, genome, one_way, tangle, toured, two_senses

RUNNING = bytearray(1)


def sampled(case, runs, effort, **flags):
    question, resources = Question.ask(case[0], **case[1], **flags), Resources(1, effort)
    return [estimate_count(question, seed, 0.1, resources, exact=False) for seed in range(runs)]


def covers(result, count):
    return result.trusted and result.log10_low <= math.log10(count) <= result.log10_high


def error_if_unbiased(sampler, count, size, runs):
    sampler.look_ahead(RUNNING)
    stream = random.Random(1)
    logs = [sampler.log_chance(size, seeds.native_seed(stream), RUNNING) for _ in range(runs)]
    values = [math.exp(sampler.log_pairings + log) for log in logs]
    error = statistics.stdev(values) / runs**0.5
    assert abs(statistics.fmean(values) - count) <= 4.5 * error + 1e-9 * count
    return error / max(1, count)


def test_the_filters_are_unbiased_with_few_particles_under_any_mixture_of_rules():
    checked = 0
    for seed in range(160):
        graph, rules = turn_rules.random_case(seed)
        question = Question.ask(graph, **rules)
        if not isinstance(ruled := question.graph, RuledGraph) or obstacle(question):
            continue
        count = len(turn_rules.tours(graph, trails=True, **rules))
        cycles, starts = et.count_cycles(graph, **rules), closed_starts(question)
        for each in filters(ruled, (), RUNNING):
            error_if_unbiased(each, cycles, 4, 200)
        # An added loop that is two-way gives each trail twice.
        for each in filters(ruled, {*starts[0], *starts[1]}, RUNNING):
            error_if_unbiased(each, count << ruled.reversible, 4, 200)
        checked += 1
    assert checked > 30


def ringed(graph):
    around = {
        v: [e for e, ends in enumerate(graph.edges) for w in ends if w == v] for v in graph.vertices
    }
    return et.Graph(graph.edges, one_way=graph.one_way, rotation=around)


@pytest.mark.parametrize(
    ("graph", "rules"),
    [
        one_way(genome(3, (7,)), 0.3),
        barred(genome(2, (5,)), 0.3),
        barred(genome(2, (6,)), 0.4, both_ways=True),
        barred(genome(2, (6,)), 0.3, directed=True),
        tangle(genome(3, (6,))),
        (circulant(4, 1, 1, 1, 1, 1), {"turns": "no-u-turn"}),
        (ringed(circulant(3, 1, 1, 1, 1, 1)), {"turns": "non-crossing"}),
        (ringed(one_way(genome(2, (5,)), 0.1)[0]), {"turns": "non-crossing"}),
        one_way(toured(circulant(30, 1, 1)), 0.1),
        two_senses("+-" * 14),
    ],
)
def test_high_degrees_and_distant_fronts_add_no_bias(graph, rules):
    count = et.count_cycles(graph, **rules)
    for each in filters(Question.ask(graph, **rules).graph, (), RUNNING):
        assert error_if_unbiased(each, count, 40, 200) < 0.15


@pytest.mark.parametrize("share", [0.05, 0.25, 0.5])
def test_determinants_are_unbiased(share):
    graph, rules = barred(genome(7, (2, 3, 4)), share, directed=True)
    determinants = Determinants.of(Question.ask(graph, **rules).graph)
    determinants.factor(RUNNING)
    assert error_if_unbiased(determinants, et.count_cycles(graph, **rules), 20, 30) < 0.05


def test_determinants_find_no_tour_where_the_rules_keep_two_circuits_apart():
    eight = et.Graph([(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)], directed=True)
    determinants = Determinants.of(Question.ask(eight, forbid=[(2, 0, 3), (4, 0, 1)]).graph)
    determinants.factor(RUNNING)
    assert determinants.log_chance(4, [0], RUNNING) == -math.inf


@pytest.mark.parametrize(
    "case",
    [
        one_way(toured(torus(4, 8)), 0.3),
        (turn_rules.eulerian_triangulation(40, 0), {"turns": "a-trail"}),
        tangle(genome(20, (2, 2, 3))),
    ],
)
def test_trusted_intervals_cover_the_count_at_low_effort(case):
    results, count = sampled(case, 20, 0.02), et.count_cycles(case[0], **case[1])
    trusted = sum(each.trusted for each in results)
    assert trusted >= 18
    assert sum(covers(each, count) for each in results) >= 0.9 * trusted


def test_a_winding_that_half_a_ring_disfavours_is_kept():
    # Without resampling by flow, every run of both sweeps gives half the count.
    case = two_senses("+" * 15 + "-" * 30 + "+" * 15)
    count = et.count_cycles(case[0], **case[1])
    assert sum(covers(each, count) for each in sampled(case, 3, 0.4)) >= 2


def test_a_count_that_one_sweep_misses_is_not_trusted():
    (result,) = sampled(two_senses("-" * 5 + "+" * 8 + "-" * 5, 5), 1, 0.3)
    assert result.log10_high < 37  # the count is 1.2e37
    assert "second sweep" in result.warning


@pytest.mark.parametrize("flags", [{}, {"trails": True}, {"start": 0}, {"end": 1}])
def test_cheap_counts_are_exact(flags):
    for seed in range(60):
        graph, rules = turn_rules.random_case(seed)
        if graph.n > 1:
            count = len(turn_rules.tours(graph, **rules, **flags | {"trails": bool(flags)}))
            result = et.estimate(graph, **rules, **flags)
            assert result.trusted
            assert 10**result.log10_low <= count <= 10**result.log10_high < count + 0.01


@pytest.mark.parametrize("by_vertices", [False, True])
def test_closed_trails_take_one_sweep_for_all_their_starts(monkeypatch, by_vertices):
    graph, rules = circulant(12, 1, 1, 2), {"turns": "no-u-turn", "by_vertices": by_vertices}
    count, closed, made = et.count_trails(graph, **rules), terms.closed, []
    monkeypatch.setattr(terms, "closed", lambda *given: made.append(1) or closed(*given))
    (result,) = sampled((graph, rules), 1, 0.2, trails=True)
    assert covers(result, count)
    assert len(made) < graph.n // 2


def test_forced_turns_leave_a_plain_digraph():
    walk = [
        ((x, y), far)
        for x in range(6)
        for y in range(6)
        for far in (((x + 1) % 6, y), (x, (y + 1) % 6))
    ]
    graph, rules = barred(toured(et.Graph(walk, directed=True)), 0.1, directed=True)
    (result,) = sampled((graph, rules), 1, 0.1)
    assert result.method == "log-determinant"
    assert covers(result, et.count_cycles(graph, **rules))


def test_tours_that_cannot_cross_have_one_of_two_orientations():
    graph = turn_rules.eulerian_triangulation(60, 0)
    rules = {"turns": "a-trail", "forbid": [next(et.tours(graph, turns="a-trail")).vertices[:3]]}
    (result,) = sampled((graph, rules), 1, 0.5)
    assert covers(result, et.count_cycles(graph, **rules))


def test_a_wide_digraph_is_estimated_by_determinants():
    graph, rules = barred(toured(arcs(14, 14)), 0.1, directed=True)
    question = Question.ask(graph, **rules)
    found = estimate_count(question, 1, 0.02, Resources(), exact=False)
    assert (found.method, found.trusted) == ("determinants", True)
    other = filters(question.graph, (), RUNNING)[0]
    log = other.log_pairings + other.log_chance(3000, [1, 2, 3, 4], RUNNING)
    assert log == pytest.approx(found.log10 * math.log(10), abs=0.3)


def test_a_vertex_may_have_more_pairings_than_a_float_holds():
    graph = et.Graph([(0, 1)] * 400, one_way=[True] + [False] * 399)
    (result,) = sampled((graph, {}), 1, 0.2)
    assert covers(result, math.factorial(399))


def test_a_seed_gives_one_result_on_any_number_of_threads():
    question = Question.ask(one_way(toured(complete(15)), 0.2)[0])
    first, second = (
        estimate_count(question, 1, 0.01, Resources(n, 0.2), exact=False) for n in (1, 3)
    )
    assert first == second
    assert (first.method, first.trusted) == ("particle filter", True)


def test_limits_are_kept():
    question = Question.ask(turn_rules.partly_one_way(torus(30, 30), 0))
    for limit in ({"max_time": 0.001}, {"max_memory": "1M"}):
        with pytest.raises(et.BudgetError, match="estimating is predicted"):
            estimate_count(question, 1, 0.1, Resources(**limit), exact=False)


# Each vertex can pair its edges without a U-turn, but never so that they make one cycle.
NO_TOURS = "1 1\n1 5\n5 2\n2 0\n0 5\n5 1\n1 2\n2 1\n"


def test_a_proven_zero_is_zero(cli):
    result = cli("estimate", "-", "--directed", "--turns", "no-u-turn", "--json", stdin=NO_TOURS)
    record = json.loads(result.stdout)
    assert (record["log10_high"], record["trusted"]) == (None, True)
    assert "no tour obeys the rules" in result.stderr


def test_finding_no_tour_is_not_a_count_of_zero(cli, monkeypatch):
    monkeypatch.setattr(exact_parts, "_job", lambda *_: None)
    edges = [line.split() for line in NO_TOURS.splitlines()]
    found = et.estimate(edges, directed=True, turns="no-u-turn", max_time=0.01)
    assert math.isnan(found.log10)
    assert found.log10_high > 0
    assert found.warning.startswith("no tour was found")
    command = "estimate", "-", "--directed", "--turns", "no-u-turn", "--max-time", 0.01
    text = cli(*command, stdin=NO_TOURS)
    assert text.stdout.startswith("no tour found")
    assert "not Eulerian" not in text.stderr
    record = json.loads(cli(*command, "--json", stdin=NO_TOURS).stdout)
    assert (record["log10"], record["trusted"]) == (None, False)
    assert record["warning"].startswith("no tour was found")


def test_a_start_whose_tours_are_hard_to_find_is_not_hidden_by_the_others():
    case = turn_rules.random_case(181, 30, 7)
    assert case[0].mixed
    assert case[1]["turns"] == "a-trail"
    assert not any(each.trusted for each in sampled(case, 2, 0.1, trails=True))
