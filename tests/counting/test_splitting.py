"""The split engine: its sums against the definitions, and its plans, checks and checkpoints."""

import json
import random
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
    count_trails,
    families,
    plan,
)
from eulertrace.counting import planner, reductions
from eulertrace.counting.computation import count
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.counting.splitting import Splitting, expansions, rejoining
from eulertrace.counting.splitting.ledger import Ledger
from eulertrace.engines.best.ruled import MinorSum
from eulertrace.engines.protocol import hopeless
from eulertrace.runtime.checkpoint_file import CheckpointFile
from eulertrace.symmetry.canonical import canonical_ends
from graphs import closed_walk, directed_torus
from interrupting import interrupt_at, saved_state
from turn_rules import all_but, both_ways, doubled, one_way_at, some_turns

STORED = Path(__file__).parents[1] / "runtime" / "checkpoints"
K7, K9, K15 = map(families.complete, (7, 9, 15))
WAYS = (expansions.TURNS, expansions.CONTRARY, expansions.ORIENTATIONS)


@pytest.fixture(params=WAYS)
def way(request, monkeypatch):
    """Makes the engine take this way if it can, in a few terms."""

    def forced(self, graph, told):
        for way in (request.param, *WAYS):
            if expanded := expansions.expansion(graph, way, 40):
                return self._planned(expanded, told)
        return planner.prepare("elimination", graph, told)

    monkeypatch.setattr(Splitting, "prepare", forced)


def split_job(graph, **rules):
    return count(Question.ask(graph, **rules), Settings(method="split"))[1].choices[0].job


def test_brute_force(way):
    for seed in range(70):
        graph, rules = turn_rules.random_case(seed, 6)
        if rules["turns"] != "non-crossing":
            options = {"method": "split", "no_reduce": seed % 2, **rules}
            assert count_cycles(graph, **options) == len(turn_rules.tours(graph, **rules))
            trails = turn_rules.tours(graph, trails=True, **rules)
            assert count_trails(graph, **options) == len(trails)


def test_the_ruled_tables_on_multigraphs(way):
    for seed in range(24):
        rng, walk = random.Random(seed), closed_walk(seed, 6, 14)
        graph = one_way_at(walk, rng.sample(range(14), rng.choice([0, 0, 1, 2, 9, 14])))
        steps = [*walk.edges, *(edge[::-1] for edge in walk.edges if not any(graph.one_way))]
        turns = sorted({(a, v, b) for a, v in steps for w, b in steps if v == w})
        forbid = rng.sample(turns, 2)
        forbid = both_ways(forbid) if seed % 2 and not any(graph.one_way) else forbid
        expected = count_cycles(graph, forbid=forbid, method="elimination")
        assert count_cycles(graph, forbid=forbid, method="split") == expected


@pytest.mark.parametrize("edges", [2, 4, 6])
def test_the_weights_solve_their_equations(edges):
    """All of them, or for six edges one of each shape, from which the rest follow by symmetry."""

    def one_circuit(paths, matching):
        partner = {a: b for pair in matching for a, b in (pair, pair[::-1])}
        end, length = partner[paths[0]], 1
        while end:
            end, length = partner[paths[end]], length + 1
        return length == edges

    weighted = rejoining.weighted_matchings(edges)
    assert rejoining._WEIGHTED[edges] == len(weighted)
    cases = list(rejoining.matchings(tuple(range(2 * edges))))
    if edges == 6:
        cases = {rejoining.circuits(each)[0]: each for each in cases}.values()
    for each in cases:
        paths = {a: b for pair in each for a, b in (pair, pair[::-1])}
        lengths, sign = rejoining.circuits(each)
        total = sum(weight for weight, matching in weighted if one_circuit(paths, matching))
        assert total == 45 * sign * (len(lengths) == 1)


@pytest.mark.parametrize("edges", [[0, 12], [0, 1, 2], [0, 7, 13, 20], [0, 1, 7, 13, 20]])
def test_one_way_edges(edges):
    graph = one_way_at(K7, edges)
    terms = list(rejoining.terms(graph))
    assert len(terms) == rejoining.size(len(edges)) == {2: 3, 3: 7, 4: 73, 5: 321}[len(edges)]
    total = sum(weight * count_cycles(term) for weight, term in terms)
    assert total == rejoining.DENOMINATOR * count_cycles(graph, method="elimination")


def test_the_planner_halves_a_plain_count_and_says_so():
    graph = one_way_at(K15, [3])
    assert count_cycles(graph) == published.COMPLETE[15] // 2
    (part,) = plan(graph, method="split").parts
    assert (part.method, part.engines[0].detail) == ("split", "a sum of counts: 1 by dense")


def test_a_graph_without_rules_is_its_own_sum():
    assert count_cycles(K7, method="split") == published.COMPLETE[7]


def test_isomorphic_terms_are_counted_once(monkeypatch):
    monkeypatch.setattr("eulertrace.counting.splitting._WORTH_CANONICAL_FORMS", 0)
    forbid = both_ways([(1, 0, 2), (3, 0, 4), (5, 0, 6)])
    assert len(split_job(K9, forbid=forbid).terms) == 4
    expected = count_cycles(K9, forbid=forbid, method="elimination")
    assert count_cycles(K9, forbid=forbid, method="split") == expected


def test_canonical_forms_tell_multigraphs_apart_but_for_their_labels():
    def form(edges):
        return canonical_ends(Graph(edges))

    edges = [(0, 1), (0, 1), (1, 2), (2, 3), (3, 0), (2, 2)]
    assert form(edges) == form([(3 - v, 3 - u) for u, v in reversed(edges)])
    assert form(edges) != form([*edges[:-1], (1, 1)])


def test_vertices_with_all_their_turns_fixed_cost_nothing():
    def straight(a, via, b):
        return via != 0 or a // 2 == b // 2

    assert len(split_job(K9, turns=straight).terms) == 1
    expected = count_cycles(K9, turns=straight, method="elimination")
    assert count_cycles(K9, turns=straight, method="split") == expected
    # At a vertex of two passes, one forbidden turn fixes the others.
    torus = directed_torus(6)
    rule = all_but(some_turns(torus, 20, 1))
    assert len(split_job(torus, turns=rule).terms) <= 1
    expected = count_cycles(torus, turns=rule, method="best")
    assert count_cycles(torus, turns=rule, method="split") == expected


def test_a_few_two_way_edges_leave_their_turns_to_best():
    arcs = doubled(families.torus(4, 5))
    graph = Graph([*arcs.ends, (0, 7), (7, 13), (13, 0)], one_way=[True] * arcs.m + [False] * 3)
    barred = {(a, arcs.ends[a][1], b) for a, _, b in some_turns(arcs, 8, 2)}
    job = split_job(graph, turns=all_but(barred))
    assert [term.method for term in job.terms] == ["best", "best"]
    halves = (
        Graph(ends, directed=True) for ends in (graph.ends, [*arcs.ends, (7, 0), (13, 7), (0, 13)])
    )
    expected = sum(count_cycles(half, turns=all_but(barred), method="best") for half in halves)
    assert count_cycles(graph, turns=all_but(barred), method="split") == expected


@pytest.mark.parametrize(
    ("graph", "vertices", "limits", "most"),
    [
        (K15, 15, {}, 0),
        (K15, 15, {"verify": True}, 0),
        (one_way_at(K15, range(0, 80, 10)), 0, {}, 0),
        (K15, 2, {"max_time": 0.01}, 0),
        (families.complete(41), 2, {}, 1),
        (K15, 2, {"max_memory": "50kB"}, 1),
    ],
)
def test_what_is_too_dear_is_refused_without_its_terms(graph, vertices, limits, most, monkeypatch):
    made, add = [], Ledger.add
    monkeypatch.setattr(Ledger, "add", lambda *arguments: made.append(add(*arguments)))
    rule = all_but(some_turns(graph, vertices, 2))
    with pytest.raises(BudgetError, match="split engine"):
        count_cycles(graph, turns=rule, method="split", **limits)
    assert len(made) <= most


@pytest.fixture
def no_other_check(monkeypatch):
    """Puts the ruled tables and the ruled trace formula out of reach."""
    prepare = planner.prepare

    def limited(method, graph, request):
        if method in ("elimination", "trace") and "split" in planner.methods(
            graph, replace(request, in_a_sum=False)
        ):
            return hopeless(method, "")
        return prepare(method, graph, request)

    monkeypatch.setattr(planner, "prepare", limited)


ARCS = doubled(families.complete(4))
CHECKED = {
    "turns": (K7, {"forbid": both_ways([(0, 1, 2)])}),
    "one-way": (one_way_at(K9, [0, 20]), {}),
    "digraph": (ARCS, {"turns": all_but(some_turns(ARCS, 2, 2))}),
}


def verified_by(name, **options):
    graph, rules = CHECKED[name]
    return count(Question.ask(graph, **rules), Settings(verify=True, **options))[1].verified_by


def test_verify_says_how(no_other_check):
    assert verified_by("turns") == ["the split engine with another sum of terms"]
    assert verified_by("one-way") == ["the split engine with each term counted by another route"]


@pytest.mark.parametrize("method", ["trace", "dense", "elimination"])
@pytest.mark.parametrize("name", ["turns", "one-way"])
def test_verify_catches_an_engine_that_triples_every_term(
    name, method, no_other_check, monkeypatch
):
    prepare, used = planner.prepare, []

    def faulty(asked, graph, request):
        job = prepare(asked, graph, request)
        if asked != method:
            return job
        return replace(job, count=lambda runner: used.append(1) or 3 * job.count(runner))

    monkeypatch.setattr(planner, "prepare", faulty)
    try:
        verified_by(name)
    except VerificationError:
        assert used
    else:
        assert not used


def test_verify_catches_a_wrong_sign(no_other_check, spoil):
    spoil(expansions, "branches", lambda found: found and [b._replace(sign=1) for b in found])
    with pytest.raises(VerificationError, match="mismatch"):
        verified_by("turns")


def test_verify_catches_a_wrong_reduction_of_the_terms(no_other_check, spoil):
    def doubling(reduced):
        return replace(reduced, twos=reduced.twos + (not reduced.parts[0].mixed))

    spoil(reductions, "reduce", doubling)
    with pytest.raises(VerificationError, match="mismatch"):
        verified_by("one-way")


def test_verify_catches_wrong_minors(no_other_check, spoil):
    assert verified_by("digraph", method="best") == ["the split engine"]
    spoil(MinorSum, "scaled", lambda value: value + 1)
    with pytest.raises(VerificationError, match="the split engine gave"):
        verified_by("digraph", method="best")


RESUMED = {
    "split": (one_way_at(families.torus(4, 5), [3]), {"forbid": [(0, 1, 2), (7, 8, 13)]}),
    "split-verify": (K9, {"forbid": both_ways([(1, 0, 2), (3, 0, 4)]), "verify": True}),
    "split-orientations": (
        one_way_at(doubled(families.torus(3, 3)), [e for e in range(36) if e % 18 > 2]),
        {"forbid": [(0, 1, 2), (2, 1, 4), (4, 5, 8)]},
    ),
}


def resumed(name, path, **more):
    graph, options = RESUMED[name]
    return count_cycles(graph, method="split", checkpoint=path, **options, **more)


def by_tables(name):
    graph, options = RESUMED[name]
    return count_cycles(graph, forbid=options["forbid"], method="elimination")


@pytest.mark.parametrize("name", RESUMED)
def test_a_count_resumes(name, tmp_path, no_other_check, monkeypatch):
    path, done = tmp_path / "count.ckpt", [0]
    for share in (0.4, 0.7):
        with pytest.raises(KeyboardInterrupt):
            resumed(name, path, progress=interrupt_at(share), threads=1)
        done.append(len(saved_state(path)["counts"]))
    assert done[0] < done[2] >= done[1]
    monkeypatch.undo()
    assert resumed(name, path) == by_tables(name)


@pytest.mark.parametrize("name", RESUMED)
def test_files_of_format_1_resume(name, tmp_path):
    path = shutil.copy(STORED / f"format-1-{name}.ckpt", tmp_path)
    assert saved_state(path)["counts"]
    assert resumed(name, path) == by_tables(name)


def test_a_checkpoint_of_other_terms_is_refused(tmp_path):
    saved = saved_state(STORED / "format-1-split.ckpt")
    saved["plan"][0]["recipe"]["digest"] = "0"
    CheckpointFile(path := tmp_path / "count.ckpt").write([json.dumps(saved).encode()])
    with pytest.raises(InputError, match="another plan"):
        resumed("split", path)
