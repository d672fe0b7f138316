from collections import Counter
from itertools import islice

import pytest

import turn_rules
from eulertrace import (
    BudgetError,
    Graph,
    InputError,
    count_cycles,
    count_trails,
    families,
    sample,
    tours,
)
from eulertrace.counting.question import Question
from eulertrace.engines.elimination.ruled import search
from eulertrace.touring.ruled import numbering
from eulertrace.touring.ruled import tours as ruled_tours


def steps(found):
    return [tuple(zip(tour.edges, tour.forward, strict=True)) for tour in found]


@pytest.mark.parametrize("orients", [False, True])
def test_listing_gives_each_tour_once_and_sampling_only_those(orients, monkeypatch):
    following = search.following
    monkeypatch.setattr(
        search, "following", lambda g, n, order, _, *rest: following(g, n, order, orients, *rest)
    )
    for seed in range(orients, 90, 2):
        graph, rules = turn_rules.random_case(seed, most_edges=5)
        reversible = getattr(Question.ask(graph, **rules).graph, "reversible", False)
        for ends in ({}, {"trails": True}, {"start": 0}):
            expected = turn_rules.tours(graph, **ends, **rules)
            assert sorted(steps(tours(graph, **ends, **rules))) == sorted(expected), seed
            if expected:
                assert set(steps(sample(graph, 3, seed=1, **ends, **rules))) <= expected
            if expected and reversible:
                asked = {**rules, "up_to_reversal": True, "start": ends.get("start")}
                halved = steps(tours(graph, **{**ends, **asked}))
                count = count_trails(graph, **asked) if ends else len(expected) // 2
                assert len(halved) == len(set(halved) & expected) == count, seed
                assert set(steps(sample(graph, 3, seed=1, **{**ends, **asked}))) <= set(halved)


@pytest.mark.parametrize(
    ("graph", "asked"),
    [
        (Graph([(0, 1), (0, 1), (1, 2), (1, 2), (1, 1)], one_way=[1, 0, 0, 0, 0]), {}),
        (Graph([(0, 1), (0, 1), (1, 2), (1, 2)]), {"forbid": [(0, 1, 0)], "trails": True}),
        (turn_rules.circles(2, 2), {"turns": "non-crossing", "up_to_reversal": True}),
    ],
)
def test_sampling_is_uniform(graph, asked):
    listed = steps(tours(graph, **asked))
    drawn = Counter(steps(sample(graph, 40 * len(listed), seed=5, **asked)))
    assert drawn.keys() == set(listed)
    chi_squared = sum((times - 40) ** 2 / 40 for times in drawn.values())
    assert chi_squared < len(listed) + 4 * (2 * len(listed)) ** 0.5


def test_a_seed_gives_the_same_tours_on_any_threads():
    graph = turn_rules.partly_one_way(families.torus(4, 5), 1)
    one, three = (sample(graph, 5, seed=2, threads=threads) for threads in (1, 3))
    assert one == three
    assert len(set(one)) == 5
    assert all(turn_rules.is_cycle(graph, tour) for tour in one)


def test_an_a_trail_of_a_large_triangulation():
    graph = turn_rules.eulerian_triangulation(120, 3)
    found = [*tours(graph, turns="a-trail", limit=3), *sample(graph, 2, seed=1, turns="a-trail")]
    assert len(set(found)) == 5
    assert all(turn_rules.is_cycle(graph, tour, turns="a-trail") for tour in found)


@pytest.mark.parametrize("forbid", [[], [(1, 2, 3)]])
def test_tours_found_without_the_whole_tables_are_not_repeated(forbid, monkeypatch):
    graph = turn_rules.partly_one_way(families.complete(5), 1)
    monkeypatch.setattr(ruled_tours, "_PATIENT_SECONDS", 0)
    monkeypatch.setattr(ruled_tours, "_CAPS", (1, 2))
    monkeypatch.setattr(numbering.Numbering, "affords", lambda *_: True)
    found = list(tours(graph, forbid=forbid))
    assert len(found) == len(set(found)) == count_cycles(graph, forbid=forbid)


@pytest.mark.parametrize("forbid", [[], [(0, 1, 2)]])
def test_the_first_tours_do_not_wait_for_tables_that_are_out_of_reach(forbid):
    torus = families.torus(8, 8)
    graph = Graph(torus.edges, one_way=[1] + [0] * (torus.m - 1))
    found = list(islice(tours(graph, forbid=forbid, max_memory="8MB"), 2))
    assert len(set(found)) == 2
    assert all(turn_rules.is_cycle(graph, tour, forbid) for tour in found)


def test_sampling_is_refused_over_budget_and_without_a_tour():
    with pytest.raises(BudgetError, match="sampling"):
        sample(families.torus(4, 4), forbid=[(0, 1, 2)], max_time=1e-9)
    with pytest.raises(InputError, match="no tour obeys the rules"):
        sample(families.complete(4), both_ways=True, turns="no-u-turn")
