import random
from itertools import product

import networkx as nx
import pytest

import published
import turn_rules
from eulertrace import Graph, count_cycles, count_trails, families, plan
from eulertrace._native.ruled_tables import Program
from eulertrace.arithmetic.primes import primes
from eulertrace.counting import reductions
from eulertrace.counting.question import Question
from eulertrace.counting.terms import obstacle
from eulertrace.engines.elimination.ruled import network_of
from eulertrace.engines.trace.ruled import prime_bits
from eulertrace.graph import component_roots
from eulertrace.rules import RuledGraph, with_rules

K5 = families.complete(5)


def one_way(graph, *arcs):
    return Graph(graph.edges, one_way=[edge in arcs for edge in graph.edges])


@pytest.mark.parametrize("method", ["elimination", "trace"])
def test_known_counts(method, each_simd):
    assert count_cycles(one_way(K5, (0, 1)), method=method) == 132
    assert count_cycles(one_way(K5, (0, 1), (0, 2)), method=method) == 44
    assert count_cycles(K5, forbid=[(0, 1, 2)], method=method) == 220
    no_u_turn = {"both_ways": True, "turns": "no-u-turn", "method": method}
    assert count_cycles(families.complete(4), **no_u_turn) == 0
    assert count_cycles(K5, **no_u_turn) == 8400


@pytest.mark.parametrize(("a", "b", "count"), [(1, 2, 2), (2, 2, 37), (3, 3, 104290)])
def test_project_euler_289(a, b, count):
    assert (
        count_cycles(turn_rules.circles(a, b), turns="non-crossing", up_to_reversal=True) == count
    )


def test_both_engines_equal_brute_force():
    with_tours = 0
    for seed in range(150):
        graph, rules = turn_rules.random_case(seed, most_edges=6)
        methods = ["elimination"] + ["trace"] * (rules["turns"] != "non-crossing")
        for ends in ({}, {"start": None}, {"start": seed % graph.n}, {"end": 0}):
            expected = len(turn_rules.tours(graph, trails=bool(ends), **ends, **rules))
            with_tours += expected > 0
            count = count_trails if ends else count_cycles
            for method in methods:
                found = count(graph, **ends, **rules, method=method, no_reduce=seed % 2)
                assert found == expected, (seed, ends, method)
    assert with_tours > 200


def ruled_cases(seeds, **sizes):
    for seed in seeds:
        graph, rules = turn_rules.random_case(seed, **sizes)
        question = Question.ask(graph, **rules)
        if isinstance(question.graph, RuledGraph) and not obstacle(question):
            yield seed, question.graph


def test_any_order_and_either_kind_of_path_agree_with_the_trace_formula():
    checked = 0
    for seed, graph in ruled_cases(range(250), most_edges=12, most_vertices=6):
        (part,) = reductions.unreduced(graph).parts
        crossing = part.rings and not part.neighbours_only
        expected = count_cycles(part, method="elimination" if crossing else "trace", no_reduce=True)
        for orients in (False, True):
            order = random.Random(seed + orients).sample(range(part.n), part.n)
            count, *_ = Program(network_of(part), order, orients).count_small(10**8, 10**8)
            assert int.from_bytes(count, "little") == expected, seed
        checked += expected > 0
    assert checked > 25


def test_reductions_keep_the_count():
    steps = set()
    for seed, graph in ruled_cases(range(400), most_edges=16, most_vertices=12):
        reduced = reductions.reduce(graph, uncut_genus=0)
        counts = [count_cycles(part, no_reduce=True) for part in reduced.parts]
        assert reduced.value(counts) == count_cycles(graph, no_reduce=True), seed
        steps |= set(+reduced.steps)
    assert len(steps) == 4


@pytest.mark.parametrize("bridges", [[(0, "a"), (0, "b")], [(0, "a"), (1, "b")]])
def test_a_part_without_rules_goes_to_any_engine(bridges):
    small = [(u, v) for u in "abcde" for v in "abcde" if u < v and (u, v) != ("a", "b")]
    large = [edge for edge in families.complete(13).edges if edge != (bridges[0][0], bridges[1][0])]
    graph, forbid = Graph([*large, *small, *bridges]), [("c", "d", "e")]
    assert plan(graph, forbid=forbid).method == "dense"
    assert count_cycles(graph, forbid=forbid) * 264 == count_cycles(graph) * 220


@pytest.mark.parametrize(
    "graph", [families.dipole(120), families.complete(7), families.torus(3, 60), families.aztec(4)]
)
def test_one_edge_made_one_way_halves_a_count_of_many_words(graph):
    mixed = Graph(graph.edges, one_way=[1] + [0] * (graph.m - 1))
    assert 2 * count_cycles(mixed, method="elimination", no_reduce=True) == count_cycles(graph)


def test_a_turn_and_its_rivals_share_out_the_cycles():
    """Of the cycles that arrive along 0-1, each leaves by one of three edges."""
    graph = families.torus(5, 5)
    onward = [w for edge in graph.edges if 1 in edge for w in edge if w not in (0, 1)]
    lost = [published.TORUS[5] - count_cycles(graph, forbid=[(0, 1, w)]) for w in onward]
    assert 2 * sum(lost) == published.TORUS[5]


def test_ends_that_no_rule_tells_apart_share_a_port():
    """Two segments with many copies each, as in an assembly graph, can only alternate."""
    graph = Graph([(0, 1)] * 80)
    ruled = with_rules(graph, [end < 80 for end in range(160)], product((0, 1), [0], [0]))
    assert len(set(ruled.labels)) == 4
    assert (
        count_cycles(ruled) == count_cycles(Graph([(0, 1)] * 40 + [(1, 0)] * 40, directed=True)) * 2
    )
    assert count_cycles(graph, turns=lambda a, _, b: max(a, b) >= 40) == count_cycles(ruled)


@pytest.mark.parametrize("seed", range(3))
def test_a_trails_against_every_choice_of_corners(seed):
    graph = turn_rules.eulerian_triangulation(9 + seed % 2, seed)
    expected = 0
    for settings in product((0, 1), repeat=graph.n):
        rings = zip(graph.rotation.values(), settings, strict=True)
        turns = [(ring[i - 1], ring[i]) for ring, at in rings for i in range(at, len(ring), 2)]
        expected += not any(component_roots(graph.m, turns))
    assert count_cycles(graph, turns="a-trail", up_to_reversal=True) == expected


def test_the_a_trails_of_a_medial_graph_are_the_spanning_trees():
    grid = nx.grid_2d_graph(6, 6)
    embedding = nx.check_planarity(grid)[1]
    corners = [(v, w) for v in grid for w in embedding.neighbors_cw_order(v)]
    ids = {corner: at for at, corner in enumerate(corners)}
    edges = [(frozenset((v, w)), frozenset((v, embedding[v][w]["cw"]))) for v, w in corners]
    rotation = {
        frozenset(edge): [
            ids[v, x] for v, w in (edge, edge[::-1]) for x in (embedding[v][w]["ccw"], w)
        ]
        for edge in grid.edges
    }
    found = count_cycles(edges, rotation=rotation, turns="a-trail", up_to_reversal=True)
    assert found == 32565539635200  # OEIS A007341


@pytest.mark.parametrize("degree", [2, 7, 8, 1023, 1024])
def test_a_step_of_the_trace_formula_stays_exact(degree):
    assert degree * (next(primes(bits=prime_bits(degree))) // 2 + 1) <= 2**52


def test_the_trace_formula_with_several_primes_and_a_high_degree():
    graph = Graph([(0, 0)] * 15, one_way=[True] + [False] * 14)
    assert 2 * count_cycles(graph, method="trace", no_reduce=True) == count_cycles(graph.edges)


def test_the_non_crossing_cycles_of_a_dipole_are_the_meanders():
    rotation = {0: range(16), 1: range(15, -1, -1)}
    rules = {"rotation": rotation, "turns": "non-crossing", "up_to_reversal": True}
    assert count_cycles([(0, 1)] * 16, **rules) == 110954  # OEIS A005315
