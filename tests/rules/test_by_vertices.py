"""Vertex sequences under rules, against a search through the sequences themselves."""

import random
from collections import Counter
from itertools import pairwise

import pytest

import eulertrace as et
import turn_rules
from eulertrace import Graph, InputError, families
from eulertrace.touring.ruled import tours as ruled_tours
from eulertrace.touring.ruled.numbering import Numbering
from uniformity import assert_uniform

SEEDS = 250


def words(graph, forbidden):
    """The vertex sequences of all trails that make no forbidden turn."""
    left, found = Counter(zip(graph.edges, graph.one_way, strict=True)), set()

    def extend(word):
        if word[-3:] in forbidden:
            return
        if len(word) > graph.m:
            found.add(word)
        for kind in [kind for kind in left if left[kind]]:
            (u, v), one_way = kind
            for tail, head in {(u, v)} if one_way else {(u, v), (v, u)}:
                if tail == word[-1]:
                    left[kind] -= 1
                    extend((*word, head))
                    left[kind] += 1

    for v in graph.vertices:
        extend((v,))
    return found


def canonical(word, trails, up_to_reversal):
    both = [word, word[::-1]] if up_to_reversal else [word]
    if trails:
        return min(both)
    return min(w[i:-1] + w[:i] for w in both for i in range(len(w) - 1))


def expected(graph, forbidden, trails=False, up_to_reversal=False, start=None, end=None):
    found = [w for w in words(graph, forbidden) if start in (None, w[0]) and end in (None, w[-1])]
    if not trails:
        found = [w for w in found if w[0] == w[-1] and (w[-2], w[0], w[1]) not in forbidden]
    return {canonical(word, trails, up_to_reversal) for word in found}


def random_case(seed):
    """Often a walk that repeats or turns back on itself, so that its symmetries matter."""
    rng = random.Random(seed)
    n, shape = rng.randint(1, 4), rng.choice(["open", "closed", "periodic", "mirrored"])
    walk = [
        rng.randrange(n) for _ in range(rng.randint(2, 8 if shape in ("open", "closed") else 4))
    ]
    if shape == "mirrored":
        walk += walk[-rng.randint(1, 2) :: -1] + walk[:1] * rng.randint(0, 1)
    elif shape != "open":
        walk = walk * (rng.randint(2, 9 // len(walk)) if shape == "periodic" else 1) + walk[:1]
    share = rng.choice([0, 0, 1] if shape == "mirrored" else [0, 0.2, 0.5, 1])
    steps = rng.sample([*pairwise(walk)], len(walk) - 1)
    one_way = [rng.random() < share for _ in steps]
    edges = [e if way else e[:: rng.choice([1, -1])] for e, way in zip(steps, one_way, strict=True)]
    graph = Graph(edges, one_way=one_way)
    moves = {*edges, *((v, u) for (u, v), way in zip(edges, one_way, strict=True) if not way)}
    turns = sorted((a, v, b) for a, v in moves for w, b in moves if v == w)
    forbidden = set(rng.sample(turns, min(len(turns), rng.randint(0, 2))))
    asked = {"trails": shape == "open" or rng.random() < 0.4}
    if asked["trails"] and rng.random() < 0.4:
        asked[rng.choice(["start", "end"])] = rng.choice([walk[0], walk[-1]])
    if not any(one_way) and rng.random() < 0.7:
        asked["up_to_reversal"] = True
        forbidden |= {turn[::-1] for turn in forbidden}
    rules = {"forbid": sorted(forbidden)}
    if (chance := rng.random()) < 0.15:
        rules["turns"] = "no-u-turn"
        forbidden |= {(a, v, b) for a, v, b in turns if a == b}
    elif chance < 0.4:

        def allowed(first, v, second):
            return (sum(edges[first]) - v, v, sum(edges[second]) - v) not in forbidden

        rules = {"turns": allowed}
    return graph, forbidden, asked, {**asked, **rules, "by_vertices": True}


def count(graph, trails=False, **keywords):
    return (et.count_trails if trails else et.count_cycles)(graph, **keywords)


def spelled(tours, asked):
    return [canonical(t.vertices, asked["trails"], asked.get("up_to_reversal")) for t in tours]


def test_counts_lists_and_samples():
    for seed in range(SEEDS):
        graph, forbidden, asked, keywords = random_case(seed)
        wanted = expected(graph, forbidden, **asked)
        assert count(graph, **keywords) == len(wanted), seed
        listed = list(et.tours(graph, **keywords))
        assert sorted(spelled(listed, asked)) == sorted(wanted), seed
        for tour in listed:
            assert sorted(tour.edges) == list(range(graph.m)), seed
            assert asked["trails"] or tour.edges[0] == 0, seed
            for edge, forward, step in zip(tour.edges, tour.forward, pairwise(tour.vertices)):  # noqa: B905
                assert graph.edges[edge][:: 1 if forward else -1] == step, seed
                assert forward or not graph.one_way[edge], seed
        if wanted:
            assert set(et.sample(graph, 5, seed=seed, **keywords)) <= set(listed), seed


BESIDE = Graph([*families.cycle(3).edges * 3, (0, 0)], one_way=[1] + [0] * 9)


@pytest.mark.parametrize(
    ("graph", "keywords"),
    [
        (BESIDE, {}),
        (BESIDE, {"start": 0, "forbid": [(1, 0, 1)]}),
        (Graph(families.cycle(3).edges * 4), {"forbid": [(0, 1, 0)], "up_to_reversal": True}),
        (Graph([(0, 1)] * 4 + [(0, 2)] * 4, one_way=[1, 0, 0, 0, 0, 0, 0, 0]), {}),
    ],
)
def test_samples_are_uniform(graph, keywords):
    listed = list(et.tours(graph, by_vertices=True, **keywords))
    drawn = et.sample(graph, 200 + 25 * len(listed), seed=1, by_vertices=True, **keywords)
    assert len(listed) > 1
    assert_uniform(drawn, listed)


def test_a_listing_does_not_go_through_the_labellings():
    # Each sequence has 20! * 20! of them.
    graph = Graph([(0, 1)] * 20 + [(1, 2)] * 20 + [(2, 2)], one_way=[0] * 40 + [1])
    keywords = {"by_vertices": True, "forbid": [(0, 1, 0)]}
    assert len(list(et.tours(graph, **keywords))) == et.count_cycles(graph, **keywords) == 1


@pytest.mark.parametrize("keywords", [{}, {"trails": True}, {"forbid": [(1, 2, 1)], "start": 2}])
def test_tours_found_without_the_whole_tables_count_towards_the_end(keywords, monkeypatch):
    monkeypatch.setattr(ruled_tours, "_PATIENT_SECONDS", 0)
    monkeypatch.setattr(ruled_tours, "_CAPS", (1, 2))
    monkeypatch.setattr(Numbering, "affords", lambda *_: True)
    tours = et.TourSet(BESIDE, by_vertices=True, **keywords)
    listed = list(tours)
    assert len(listed) == len(set(listed)) == tours.count()


def test_a_listing_that_cannot_remember_its_tours_is_refused():
    graph = Graph(families.complete(5).edges * 2)
    with pytest.raises(et.BudgetError, match="remembers"):
        for _ in et.tours(graph, by_vertices=True, forbid=[(0, 1, 0)], max_memory="600kB"):
            pass


def test_rules_by_edges_are_taken_if_they_treat_parallel_edges_alike():
    taken = refused = 0
    for seed in range(SEEDS):
        graph, rules = turn_rules.random_case(seed, most_edges=6)
        steps = turn_rules.tours(graph, trails=True, **rules)
        wanted = {tuple(graph.edges[e][:: 1 if way else -1] for e, way in each) for each in steps}
        try:
            assert et.count_trails(graph, by_vertices=True, **rules) == len(wanted), seed
            taken += 1
        except InputError as error:
            assert "tells them apart" in str(error)  # noqa: PT017
            assert rules["turns"] not in (None, "no-u-turn")
            refused += 1
    assert taken > refused > 0


def test_a_trails_of_a_simple_graph():
    octahedron = families.cocktail(3)
    assert et.count_cycles(octahedron, turns="a-trail", by_vertices=True) == 32
