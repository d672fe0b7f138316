"""Questions with many terms, and tours that take memory, keep to the limits."""

import itertools
import tracemalloc
from types import SimpleNamespace

import pytest

import eulertrace as et
from eulertrace import BudgetError, families
from eulertrace.counting import pace, terms, vertex_sequences

N = 60
RING = et.Graph([(v, (v + step) % N) for v in range(N) for step in (1, 2)])
STRAIGHT = [((v - step) % N, v, (v + step) % N) for v in range(N) for step in (1, 2, -1, -2)]


@pytest.fixture
def built(monkeypatch):
    """The graphs made for trails, on a clock that moves on by ten seconds at each reading."""
    clock, made, closed = itertools.count(0, 10), [], terms.closed
    monkeypatch.setattr(pace, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    monkeypatch.setattr(terms, "closed", lambda *args: made.append(args) or closed(*args))
    return made


@pytest.mark.parametrize("verb", ["count", "sample"])
@pytest.mark.parametrize("limit", [{"max_time": 25}, {"max_memory": "200kB"}])
def test_planning_stops_at_the_limit(built, verb, limit):
    with pytest.raises(BudgetError, match="at least"):
        getattr(et.TourSet(RING, trails=True, forbid=STRAIGHT), verb)(**limit)
    assert len(built) < 10


def test_a_plan_says_that_it_stopped(built):
    tours = et.TourSet(RING, trails=True, forbid=STRAIGHT)
    plan = tours.plan(max_time=25)
    assert (plan.complete, plan.within_budget, len(built) < 10) == (False, False, True)
    assert tours.plan(max_time=1e4).complete
    assert "where the planning stopped" in str(plan)


def test_the_limit_on_a_listing_is_for_each_next_tour(built):
    square = [(0, 1), (1, 2), (2, 3), (3, 0)]
    forbid = [(v, (v + 1) % 4, (v + 2) % 4) for v in range(4)]
    assert len(list(et.tours(square, trails=True, forbid=forbid, max_time=25))) == 4


@pytest.mark.parametrize("rules", [{}, {"forbid": [(0, 1, 2)]}])
def test_a_sample_keeps_to_the_limit_and_is_the_same(rules):
    tours = et.TourSet(families.complete(5), **rules)
    expected = tours.sample(2000, seed=1)
    tracemalloc.start()
    drawn = tours.sample(2000, seed=1, max_memory="2MB")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (drawn == expected, peak < 2e6) == (True, True)
    with pytest.raises(BudgetError, match="Ask for fewer tours"):
        tours.sample(20_000, max_memory="2MB")


@pytest.mark.parametrize("verb", ["count", "plan", "sample", "estimate", "iterate"])
def test_the_search_for_a_first_term_by_vertices_stops_at_the_limit(built, monkeypatch, verb):
    redrawn = vertex_sequences.redrawn
    monkeypatch.setattr(vertex_sequences, "redrawn", lambda *a: built.append(a) or redrawn(*a))
    graph = et.Graph(RING.edges * 2, one_way=[True] * RING.m + [False] * RING.m)
    ask = getattr(et.TourSet(graph, by_vertices=True), verb)
    if verb == "plan":
        plan = ask(max_time=25)
        assert (plan.complete, plan.within_budget) == (False, False)
        assert "no engine needed" not in str(plan)
    else:
        with pytest.raises(BudgetError, match="at least"):
            next(ask(max_time=25)) if verb == "iterate" else ask(max_time=25)
    assert len(built) < 10
