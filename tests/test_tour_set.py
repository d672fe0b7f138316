"""The one object of which every question is asked, and how it and its answers are shown."""

import copy
import pickle
import random
from itertools import pairwise

import networkx
import pytest

import brute
import eulertrace as et
import turn_rules
from eulertrace import Graph, InputError, Tour, TourSet, families
from eulertrace.touring import existence

K5 = families.complete(5)


def as_tour(vertices, steps):
    return Tour(vertices, *zip(*steps, strict=True))


def test_the_methods_agree_with_the_functions():
    keywords = {"trails": True, "forbid": [(0, 1, 2)]}
    tours = TourSet(K5, **keywords)
    assert tours.count(verify=True) == et.count_trails(K5, forbid=[(0, 1, 2)]) == len(list(tours))
    assert list(tours) == list(tours) == list(et.tours(K5, **keywords))
    assert tours.sample(3, seed=1) == et.sample(K5, 3, seed=1, **keywords)
    assert tours.plan(method="trace") == et.plan(K5, method="trace", **keywords)
    assert TourSet(K5).estimate(seed=1) == et.estimate(K5, seed=1)


def test_it_checks_its_input_and_does_no_other_work():
    with pytest.raises(InputError, match="no vertex 9"):
        TourSet(K5, start=9)
    hopeless = TourSet(families.complete(31), turns=lambda a, _, b: (a + b) % 7 > 0)
    assert "465 edges, under turn rules at 31 vertices" in repr(hopeless)
    assert "465 edges" in hopeless._repr_html_()


def test_it_cannot_be_changed():
    edges, forbid = list(K5.edges), [(0, 1, 2)]
    tours = TourSet(edges, forbid=forbid)
    edges.clear()
    forbid.clear()
    for change in (lambda: setattr(tours, "reason", "x"), lambda: delattr(tours, "_question")):
        with pytest.raises(AttributeError, match="cannot be changed"):
            change()
    assert (
        tours.count()
        == copy.copy(tours).count()
        == pickle.loads(pickle.dumps(tours)).count()
        == 220
    )


def test_membership_and_existence_against_brute_force():
    hidden = 0
    for seed in range(250):
        rng = random.Random(seed)
        graph, rules = turn_rules.random_case(seed, most_edges=5)
        ends = {name: rng.choice(graph.vertices) for name in ("start", "end") if rng.random() < 0.2}
        trails = bool(ends) or rng.random() < 0.4
        tours = TourSet(graph, trails=trails, **ends, **rules)
        wanted = turn_rules.tours(graph, trails=trails, **ends, **rules)
        assert bool(tours) == bool(wanted) == (tours.reason is None), seed
        hidden += not wanted and tours.plan().reason is None
        if not trails:
            wanted = {steps[i:] + steps[:i] for steps in wanted for i in range(graph.m)}
        walks = list(brute.trails(Graph(graph.edges)))
        spelled = {vertices for vertices, steps in walks if steps in wanted}
        for vertices, steps in rng.sample(walks, min(20, len(walks))):
            assert (as_tour(vertices, steps) in tours) == (steps in wanted), seed
            if rules.get("turns") in (None, "no-u-turn"):
                assert (vertices in tours) == (vertices in spelled), seed
                assert (pairwise(vertices) in tours) == (vertices in spelled), seed
    assert hidden


def test_non_crossing_membership_looks_at_whole_pairings():
    graph = Graph([(0, 1)] * 6, rotation={0: range(6), 1: range(5, -1, -1)})
    tours = TourSet(graph, turns="non-crossing")
    assert {tour for tour in TourSet(graph) if tour in tours} == set(tours)
    with pytest.raises(InputError, match="given by its vertices needs rules that treat"):
        _ = [0, 1, 0, 1, 0, 1, 0] in tours


def test_a_walk_may_run_either_way_up_to_reversal():
    assert "cba" not in TourSet([("a", "b"), ("b", "c")], start="a")
    assert "cba" in TourSet([("a", "b"), ("b", "c")], start="a", up_to_reversal=True)
    assert all(tour in TourSet(K5, up_to_reversal=True) for tour in TourSet(K5))
    doubled = [(0, 1), (0, 1), (1, 1)]
    assert all(tour in TourSet(doubled, by_vertices=True) for tour in TourSet(doubled))


def test_other_forms_of_a_walk():
    grid = networkx.grid_2d_graph(3, 3, periodic=True)
    tours = TourSet(grid)
    tour = next(iter(tours))
    assert networkx.eulerian_circuit(grid) in tours
    assert list(tour) in tours
    twice = Tour(tour.vertices, (0,) * 18, tour.forward)
    for other in (None, 3, "x", [], [[]] * 19, set(tour), tour.vertices[1:], tour.edges, twice):
        assert other not in tours
    for empty in (TourSet([]), TourSet(Graph(vertices=["a"]), start="a")):
        assert [tour in empty for tour in empty] == [True]


def test_existence_does_not_wait_for_a_count():
    torus = families.torus(9, 9)
    assert TourSet(Graph(torus.edges, one_way=[1, 0, 0] * 54))
    assert TourSet(torus, forbid=[(0, 1, 2)], trails=True)


def test_count_many_takes_trails():
    graphs = [K5, [(0, 1), (1, 2)], families.complete(4)]
    assert list(et.count_many(graphs, trails=True)) == [2640, 2, 0]
    assert list(et.count_many(graphs, start=0)) == [528, 1, 0]
    assert list(et.count_many(graphs, end=1)) == [528, 0, 0]


class Printer(list):
    text = list.append


def test_labels_stay_text_when_shown():
    labels = ["<b>$x$", "\x1b[2J", "New York"]
    tours = TourSet(list(pairwise(labels)), start=labels[0], end=labels[2])
    (tour,) = tours
    assert list(tour) == labels
    assert str(tour) == '<b>$x$ -> "\\u001b[2J" -> "New York"'
    for each in (tours, tour, TourSet(list(pairwise(labels))).plan()):
        assert "&lt;b&gt;$x$" in each._repr_html_()
        assert "<b>" not in each._repr_html_()
        assert "\x1b" not in each._repr_html_() + str(each)


def test_a_notebook_gets_a_long_tour_shortened():
    tour, printer = next(et.tours(families.cycle(1000))), Printer()
    tour._repr_pretty_(printer, False)
    assert printer[0].endswith("99 -> ... -> 0 (1,000 edges)>")
    assert str(tour).count("->") == 1000


def test_a_plan_prints_as_the_command_does(cli):
    assert f"{et.plan(K5)}\n" == cli("plan", "--family", "complete:5").stdout
    assert repr(et.plan(K5)).startswith("Plan(n=5, m=10, ")


def test_random_tours_settle_few_rules_and_never_claim_a_tour_falsely(monkeypatch):
    def refuse(*_):
        raise et.BudgetError

    monkeypatch.setattr(existence, "list_batches", refuse)
    monkeypatch.setattr(existence, "count", refuse)
    assert TourSet(families.complete(41), forbid=[(0, 1, 2)])
    undecided = 0
    for seed in range(300):
        graph, rules = turn_rules.random_case(seed, most_edges=6)
        for trails in (False, True):
            wanted = bool(turn_rules.tours(graph, trails=trails, **rules))
            try:
                assert bool(TourSet(graph, trails=trails, **rules)) == wanted, seed
            except et.BudgetError:
                undecided += not wanted
    assert undecided


def test_steps_with_keys_are_not_taken_for_a_wrong_walk():
    graph = networkx.MultiGraph([(0, 1), (0, 1)])
    with pytest.raises(et.InputError, match="without a key"):
        assert networkx.eulerian_circuit(graph, keys=True) in et.TourSet(graph)


def test_a_rule_given_to_a_graph_names_where_it_belongs():
    with pytest.raises(TypeError, match=r"Graph\(\) got .* 'forbid'. It is a keyword of"):
        et.Graph([(0, 0)], forbid=[])
