"""The circuit partition polynomial and what follows from it, by both of its routes."""

import math
import random
from fractions import Fraction

import pytest

import brute
import eulertrace as et
import published
from eulertrace import Graph, InputError, VerificationError, families
from eulertrace.arithmetic import polynomials
from eulertrace.engines.elimination import circuits, order
from eulertrace.engines.elimination.footprint import Footprint
from eulertrace.engines.elimination.moduli import Moduli, enough_primes
from eulertrace.engines.elimination.passes import Passes
from eulertrace.engines.elimination.ranked import Pass
from eulertrace.engines.elimination.schedule import Schedule, log_total
from eulertrace.engines.elimination.tables import Elimination
from eulertrace.engines.elimination.tree import Tree
from eulertrace.engines.weights import Weights
from eulertrace.graph import degrees, renumbered
from eulertrace.runtime.runner import Runner
from graphs import closed_walk, multigraph, regular, shuffled, side_by_side

ENGINE = {"method": "elimination"}
ROUTES = [{}, ENGINE, {"no_reduce": True}]


def at(coefficients, x):
    return sum(c * x**k for k, c in enumerate(coefficients))


def tiny(seed, directed):
    if seed % 4 == 0:
        return multigraph(seed, 3, seed % 7, directed=directed)
    if seed % 4 == 1:
        return side_by_side(*(closed_walk(seed + i, 3, 4, directed=directed) for i in (0, 1)))
    n = 2 + seed % 5
    return closed_walk(seed, n, n + 3, directed=directed)


@pytest.mark.parametrize("directed", [False, True])
def test_against_all_pairings(directed):
    for seed in range(48):
        graph = tiny(seed, directed)
        expected = brute.circuit_polynomial(graph)
        x = (-7, -2, -1, 0, 1, 2, 3, 2**64 - 1, 10**30, -(10**30), 5)[seed % 11]
        for route in ROUTES:
            assert et.circuit_polynomial(graph, **route) == expected
            assert et.circuit_polynomial(graph, at=x, **route) == at(expected, x)
        if not directed:
            found = {et.count_orientations(graph, **route) for route in ROUTES}
            assert found == {brute.count_orientations(graph)}


def test_the_identities():
    for seed in range(12):
        graph = closed_walk(seed, 5 + seed // 2, 24)
        found, degree = et.circuit_polynomial(graph, **ENGINE), degrees(graph)
        assert found == et.circuit_polynomial(graph)
        assert found[1] == et.count_cycles(graph, up_to_reversal=True)
        assert at(found, 1) == math.prod(math.prod(range(1, d, 2)) for d in degree)
        alike = math.prod(math.factorial(d // 2) for d in degree)
        assert at(found, 2) == alike * et.count_orientations(graph, **ROUTES[seed % 3])
        digraph = closed_walk(seed, 5 + seed // 2, 24, directed=True)
        found = et.circuit_polynomial(digraph, **ENGINE)
        assert found == et.circuit_polynomial(digraph)
        assert found[1] == et.count_cycles(digraph)
        assert sum(found) == math.prod(math.factorial(d // 2) for d in degrees(digraph))
        for each in (graph, digraph):
            whole = et.circuit_polynomial(each)
            points = range(-max(degrees(each)) - 1, 0, 1 + seed)
            assert all(et.circuit_polynomial(each, at=x, **ENGINE) == at(whole, x) for x in points)


@pytest.mark.parametrize("route", ROUTES)
def test_the_values_of_panzer_and_yeats(route):
    k5, octahedron = families.complete(5), families.cocktail(3)
    assert et.circuit_polynomial(k5, **route) == [0, 132, 96, 15]
    assert et.circuit_polynomial(octahedron, **route) == [0, 372, 296, 59, 2]
    found = [et.martin_invariant(g, r, **route) for g in (k5, octahedron) for r in (1, 2)]
    assert found == [6, 2016, 14, 84096]
    for edges, values in published.MARTIN.items():
        assert tuple(et.martin_invariant(edges, r, **route) for r in (1, 2)) == values


def test_the_martin_invariant_is_the_scaled_derivative():
    def slope(graph, x):
        return at([k * c for k, c in enumerate(et.circuit_polynomial(graph))][1:], x)

    zeros = 0
    for seed in range(40):
        degree, r = ((4, 1), (2, 1), (6, 1), (3, 2), (4, 2), (2, 3), (1, 2), (8, 1))[seed % 8]
        graph, k = regular(seed, 4 + 2 * (seed % 3), degree), degree * r // 2
        triangle = [(0, 1), (1, 2), (2, 0)] * k
        expected = Fraction(slope(graph.edges * r, 2 - 2 * k), slope(triangle, 2 - 2 * k))
        assert {et.martin_invariant(graph, r, **route) for route in ROUTES[:2]} == {expected}
        zeros += not expected
    assert 5 < zeros < 30
    assert et.martin_invariant(families.cycle(3), 40) == 1
    # Only the engine cuts short the pairings that cannot end without a loop.
    for graph, r in (
        (families.complete(5), 6),
        (families.complete(4), 8),
        (families.complete(7), 2),
    ):
        assert et.martin_invariant(graph, r) == et.martin_invariant(graph, r, **ENGINE)


def test_published_orientations():
    for family, table, largest in (
        (lambda n: families.torus(n, n), published.TORUS_ORIENTATIONS, 6),
        (families.complete, published.COMPLETE_ORIENTATIONS, 9),
        (families.aztec, published.AZTEC_ORIENTATIONS, 7),
    ):
        for n in (n for n in table if n <= largest):
            assert et.count_orientations(family(n)) == table[n]


def tree_of(graph, weights, seed):
    vertices = random.Random(seed).sample(range(graph.n), graph.n)
    return Tree(graph, order.following(graph, vertices, ranking=True), weights)


def ranked_where_possible(tree):
    stages = frozenset(i for i, stage in enumerate(tree.stages[:-1]) if stage.can_be_ranked)
    moduli = Moduli(enough_primes(log_total(tree), spare=True), spare=True)
    buffers = Footprint(tree, stages).needs(moduli, 1, 10**9, spilling=False).buffers
    with Runner(1) as runner:
        return Elimination(tree, 10**9, runner, plan=Pass(stages, moduli, buffers)).count()


def test_ranked_tables_in_any_order(each_simd):
    for seed in range(6):
        graph = renumbered(closed_walk(seed, 7, 15).ends)
        whole = et.circuit_polynomial(graph)
        for x in (2, 3**90):
            assert ranked_where_possible(tree_of(graph, Weights(x), seed)) == at(whole, x)
        graph = renumbered(shuffled(families.circulant(7 + seed % 3, 1, 2), seed).ends)
        tree = tree_of(graph, Weights(loopless=True), seed)
        assert ranked_where_possible(tree) == et.martin_invariant(graph)


def test_passes_that_each_have_too_few_primes():
    graph, x = families.torus(3, 4), 10**20
    tree = Tree(graph, order.following(graph, range(12), ranking=True), Weights(x))
    primes = enough_primes(log_total(tree), spare=False)
    schedule = Schedule((2, 3, 4, 6, 7), (primes[0::3], primes[1::3], primes[2::3]))
    task = Passes(graph.ends, False, tree.vertices, schedule, weights=tree.weights)
    with Runner(1) as runner:
        assert task.count(runner.sum(task, 0)) == at(et.circuit_polynomial(graph), x)


def test_the_bound_on_circuits_holds_and_is_reached(monkeypatch):
    rose = Graph([(0, 0)] * 5)
    for graph in (families.torus(4, 4), families.complete(7), families.dipole(8), rose):
        assert circuits.most_circuits(graph) == len(et.circuit_polynomial(graph)) - 1
    # With one circuit fewer at each stage, the tables overflow, and that is an error.
    true = circuits.most_new_circuits
    monkeypatch.setattr(circuits, "most_new_circuits", lambda *a: [max(0, c - 1) for c in true(*a)])
    with pytest.raises(OverflowError):
        et.circuit_polynomial(families.torus(4, 4), **ENGINE)


def test_wrong_coefficients_are_caught_by_their_sum(monkeypatch):
    total = Elimination.total
    monkeypatch.setattr(Elimination, "total", lambda self: total(self) + 1)
    with pytest.raises(VerificationError, match="do not sum"):
        et.circuit_polynomial(families.complete(5), **ENGINE)


def test_long_polynomials():
    rose = et.circuit_polynomial([(0, 0)] * 200)
    assert (len(rose), rose[1], rose[-1]) == (201, 2**199 * math.factorial(199), 1)
    assert polynomials.value_at(rose, -3) == math.prod(range(-3, 397, 2))
    assert et.circuit_polynomial(families.cycle(5000)) == [0, 1]
    triangles = side_by_side(*[families.cycle(3)] * 100)
    assert et.circuit_polynomial(triangles) == [0] * 100 + [1]
    ladder = families.torus(3, 30)
    assert et.circuit_polynomial(ladder)[1] == et.count_cycles(ladder, up_to_reversal=True)


def test_graphs_without_edges_or_pairings():
    for graph in (Graph(), Graph(vertices="ab")):
        assert (et.circuit_polynomial(graph), et.circuit_polynomial(graph, at=0)) == ([1], 1)
        assert et.count_orientations(graph) == 1
    assert (et.circuit_polynomial([(0, 1)]), et.count_orientations([(0, 1)])) == ([0], 0)
    assert et.circuit_polynomial([(0, 1)], both_ways=True) == [0, 1]


MIXED = Graph([(0, 1), (1, 2), (2, 0)], one_way=[True, False, False])
TRIANGLE = families.cycle(3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: et.martin_invariant(families.complete(4)), "odd degree 3"),
        (lambda: et.martin_invariant(families.dipyramid(6)), "not regular"),
        (lambda: et.martin_invariant(side_by_side(TRIANGLE)), "'isolated' has degree 0"),
        (lambda: et.martin_invariant(families.dipole(4)), "fewer than 3"),
        (lambda: et.martin_invariant([(0, 0), (0, 0)]), "fewer than 3"),
        (lambda: et.martin_invariant(Graph(vertices="abc")), "no edges"),
        (lambda: et.martin_invariant(families.debruijn(2, 3)), "undirected"),
        (lambda: et.martin_invariant(TRIANGLE, 0), "r: expected"),
        (lambda: et.martin_invariant(TRIANGLE, 10**12), "limit"),
        (lambda: et.count_orientations(families.debruijn(2, 3)), "undirected"),
        (lambda: et.circuit_polynomial(MIXED), "mixed graph"),
        (lambda: et.circuit_polynomial(TRIANGLE, turns="no-u-turn"), "turn rules"),
        (lambda: et.circuit_polynomial(TRIANGLE, forbid=[(0, 1, 2)]), "turn rules"),
        (lambda: et.circuit_polynomial(TRIANGLE, at=0.5), "whole number"),
        (lambda: et.circuit_polynomial(TRIANGLE, method="trace"), "only the elimination"),
        (lambda: et.polynomial_many([], at=1, martin=1), "at most one"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
