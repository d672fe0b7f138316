"""Routes against a search of every walk, and each proof against what would break it."""

import heapq
import math
import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from importlib.util import find_spec

import numpy as np
import pytest

from eulertrace import BudgetError, Graph, InputError, InputWarning, VerificationError, route
from eulertrace.applications.routes import blossom, flows, matching, solving, tally, two_way
from eulertrace.applications.routes.mixed import program
from eulertrace.applications.routes.network import network_of
from eulertrace.applications.routes.problem import Problem
from eulertrace.formats.streets.network import Details, detailed
from towns import town

needs_pymatching = pytest.mark.skipif(not find_spec("pymatching"), reason="needs the extra routes")

SPREADS = {
    "small": lambda rng: rng.randrange(4),
    "24 bits": lambda rng: 2**24 - 2 - rng.randrange(4),
    "past 24 bits": lambda rng: 2**24 + rng.randrange(-2, 2),
    "past 53 bits": lambda rng: rng.randrange(1, 3) * 2**60 + rng.randrange(3),
    "floats": lambda rng: rng.uniform(0, 100),
    "huge and tiny": lambda rng: Decimal(rng.randrange(4)).scaleb(rng.choice([-300, 0, 300])),
    "fractions": lambda rng: Fraction(rng.randrange(20), 2 ** rng.randrange(40)),
}


def moves(graph, back):
    for edge, (u, v) in enumerate(graph.edges):
        yield u, v, edge, True, Fraction(graph.weights[edge])
        if not graph.one_way[edge]:
            yield v, u, edge, False, Fraction(back[edge])


def best_walk(graph, back, start, end):
    """The least (length, passes), by Dijkstra's search on (streets covered, junction)."""
    ways, queue, seen = list(moves(graph, back)), [(0, 0, 0, start)], set()
    while queue:
        length, passes, done, at = heapq.heappop(queue)
        if (done, at) == (2**graph.m - 1, end):
            return length, passes
        if (done, at) not in seen:
            seen.add((done, at))
            for u, v, edge, _, cost in ways:
                if u == at:
                    heapq.heappush(queue, (length + cost, passes + 1, done | 1 << edge, v))
    return None


def ties(graph, back, tour):
    """The walks with the same ends and passes, in the same directions where those differ."""

    def kind(edge, ahead):
        return edge, ahead or graph.weights[edge] == back[edge]

    ways = list(moves(graph, back))

    @cache
    def walks(at, left):
        found = int(not left and at == tour.vertices[-1])
        for u, v, edge, ahead, _ in ways:
            if u == at and (step := kind(edge, ahead)) in left:
                place = left.index(step)
                found += walks(v, left[:place] + left[place + 1 :])
        return found

    return walks(tour.vertices[0], tuple(sorted(map(kind, tour.edges, tour.forward))))


def small_network(rng, spread, share):
    n = rng.randint(2, 5)
    edges = [(v, rng.randrange(v))[:: rng.choice((1, -1))] for v in range(1, n)]
    edges += [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(1, 4))]
    if share and rng.random() < 0.5:
        edges[: n - 1] = [(v, (v + 1) % n) for v in range(n)]
    weights = [Decimal(str(SPREADS[spread](rng))) for _ in edges]
    return Graph(edges, weights=weights, one_way=[rng.random() < share for _ in edges])


@pytest.mark.parametrize("kind", ["two-way", "mixed", "one-way", "uneven"])
@pytest.mark.parametrize("spread", ["small", "floats", "past 53 bits", "huge and tiny"])
def test_against_every_walk(kind, spread):
    solved = 0
    for seed in range(8):
        rng = random.Random(seed)
        graph = small_network(rng, spread, {"two-way": 0, "one-way": 1}.get(kind, 0.35))
        back = graph.weights
        if kind == "uneven":
            pairs = zip(graph.weights, graph.one_way, strict=True)
            back = [w if arc else Decimal(str(SPREADS[spread](rng))) for w, arc in pairs]
            graph = detailed(graph, Details(back_weights=back))
        for start, end in ((0, 0), (rng.randrange(graph.n), rng.randrange(graph.n))):
            best = best_walk(graph, back, start, end)
            if best is None:
                with pytest.raises(InputError, match="no way from"):
                    route(graph, start=start, end=end)
                continue
            found, solved = route(graph, start=start, end=end), solved + 1
            assert found.lower_bound <= best[0] <= found.length
            assert found.count == ties(graph, back, found.tour)
            if spread in ("small", "floats") or kind in ("two-way", "one-way"):
                assert (found.proven, found.length, len(found.tour.edges)) == (True, *best)
    assert solved >= 4


@pytest.fixture
def uncounted(monkeypatch):
    monkeypatch.setattr(tally, "count_routes", lambda *_: (None, ()))


def town_graph(streets, seed=1, weigh=None, **options):
    rows, _ = town(streets, seed, **options)
    weights = [weigh() if weigh else row[2] for row in rows]
    return Graph([row[:2] for row in rows], weights=weights, one_way=[row[3] for row in rows])


@pytest.mark.usefixtures("uncounted")
@pytest.mark.parametrize("spread", SPREADS)
@needs_pymatching
def test_the_sparse_matching_claims_only_what_is_true(spread, monkeypatch):
    """Rounding to 24 bits really does miss the best here, and the bound must own up to it."""
    proofs = 0
    for seed in range(3):
        rng = random.Random(seed)
        graph = town_graph(40, seed, lambda rng=rng: SPREADS[spread](rng))
        end = rng.choice(graph.vertices)
        best = route(graph, end=end)
        with monkeypatch.context() as patch:
            patch.setattr(matching, "exact_seconds", lambda *_: 1e9)
            found = route(graph, end=end)
        assert best.proven
        assert found.lower_bound <= best.length <= found.length
        assert found.length - found.lower_bound <= best.length / 10**5
        if spread in ("small", "floats"):
            assert len(found.repeated) == len(best.repeated)
        proofs += found.proven
    assert proofs == seed + 1 or spread not in ("small", "24 bits", "floats")


@pytest.mark.usefixtures("uncounted")
@pytest.mark.parametrize("short", [0, 1])
@pytest.mark.parametrize("long", [2**24 - 3, 2**24 - 1, 2**24, 2**40])
@needs_pymatching
def test_a_difference_in_the_last_bit_decides(long, short, monkeypatch):
    """Two of the three ways from a to b take many streets, and are shorter than the third by 1."""
    chain = [(i, i + 1) for i in range(5)]
    edges, weights = (
        [*chain, (0, 5), (0, "c"), ("c", 5)],
        [long - 4 - short, 1, 1, 1, 1, *[long] * 3],
    )
    graph = Graph(edges, weights=weights)
    best = sum(weights) + long - short
    with monkeypatch.context() as patch:
        patch.setattr(matching, "exact_seconds", lambda *_: 1e9)
        rough = route(graph)
    assert rough.lower_bound <= best <= rough.length
    assert rough.proven or long >= blossom.LARGEST_WEIGHT
    monkeypatch.setattr(two_way, "_LOADING_SECONDS", 0)
    found = route(graph)
    assert (found.length, found.proven, len(found.repeated)) == (best, True, 5 if short else 1)


@pytest.mark.usefixtures("uncounted")
@needs_pymatching
def test_one_huge_bridge_does_not_blur_the_rest(monkeypatch):
    graph = town_graph(60, places=9)
    graph = Graph([*graph.edges, (graph.vertices[0], "far")], weights=[*graph.weights, 1e30])
    best = route(graph)
    monkeypatch.setattr(matching, "exact_seconds", lambda *_: 1e9)
    assert (found := route(graph)).proven
    assert found.length == best.length


@pytest.mark.usefixtures("uncounted")
@needs_pymatching
def test_a_city_gets_a_bound_from_one_matching_in_another_process(monkeypatch):
    graph = town_graph(60, places=13)
    best = route(graph)
    monkeypatch.setattr(matching, "exact_seconds", lambda *_: 1e9)
    monkeypatch.setattr(two_way, "_SECONDS_PER_STREET", 1)
    monkeypatch.setattr(blossom, "_MOST_EDGES_IN_PROCESS", 0)
    found = route(graph)
    assert best.length - Decimal("0.01") < found.lower_bound < best.length == found.length


@pytest.mark.usefixtures("uncounted")
@pytest.mark.parametrize("spread", ["small", "floats", "huge and tiny"])
@needs_pymatching
def test_a_matching_that_takes_too_long_gives_way_to_patches(spread, monkeypatch):
    rng, each_matched = random.Random(1), blossom.each_matched
    graph = town_graph(80, 1, lambda: SPREADS[spread](rng))
    best = route(graph, end=graph.vertices[-1])

    def only_with_a_price(tasks, *rest):
        if not tasks[0].price:
            raise blossom.TooSlowError
        return each_matched(tasks, *rest)

    monkeypatch.setattr(matching, "exact_seconds", lambda *_: 1e9)
    monkeypatch.setattr(blossom, "each_matched", only_with_a_price)
    found = route(graph, end=graph.vertices[-1])
    assert best.length / 2 < found.lower_bound <= best.length <= found.length


@pytest.mark.usefixtures("uncounted")
def test_without_pymatching(monkeypatch):
    monkeypatch.setattr(matching, "has_pymatching", lambda: False)
    monkeypatch.setattr(blossom, "matched_edges", None)
    assert route(town_graph(60)).proven
    with pytest.raises(BudgetError, match="extra 'routes'"):
        route(town_graph(1200), max_time=1)
    found = route(town_graph(1200, one_way=0.2), max_time=1e-9)
    assert found.lower_bound < found.length < 2 * found.lower_bound
    monkeypatch.setattr(matching, "exact_seconds", lambda *_: 120)
    with pytest.warns(InputWarning, match=r"2 min.*extra 'routes'"):
        assert route(town_graph(60)).proven


@pytest.mark.parametrize("bits", [3, 62, 117, 118, 119, 125])
def test_flows_on_both_sides_of_the_kernel_s_limit(bits):
    rng = random.Random(bits)
    arcs = [(v, (v + 1) % 16) for v in range(16)] + [rng.sample(range(16), 2) for _ in range(30)]
    tails, heads = np.array(arcs).T
    room = np.array([99] * 16 + [rng.randrange(3) for _ in range(30)])
    costs = np.array([2**bits - 2 - rng.randrange(6) for _ in arcs], dtype=object)
    surplus = np.array(rng.sample([*range(1, 9), *range(-8, 0)], 16))
    flow = flows.cheapest_flow(tails, heads, room, costs, surplus)
    assert (np.bincount(tails, flow) - np.bincount(heads, flow) == surplus).all()
    assert ((flow >= 0) & (flow <= room)).all()
    assert flow @ costs == flows.flow_of_any_cost(tails, heads, room, costs, surplus) @ costs


def by_integer_program(graph):
    from scipy.optimize import Bounds, LinearConstraint, milp

    net = np.zeros((graph.n, graph.m))
    for edge, (u, v) in enumerate(graph.ends):
        net[u, edge], net[v, edge] = 1, -1
    none, ones = np.zeros((graph.m, graph.n)), np.eye(graph.m)
    rows = [
        LinearConstraint(np.hstack([net, -net, np.zeros((graph.n, graph.n))]), 0, 0),
        LinearConstraint(np.hstack([abs(net), abs(net), -2 * np.eye(graph.n)]), 0, 0),
        LinearConstraint(np.hstack([ones, ones, none]), 1),
    ]
    most = [99] * graph.m + [99 * (not arc) for arc in graph.one_way] + [999] * graph.n
    costs = [*graph.weights, *graph.weights, *[0] * graph.n]
    options = {"mip_rel_gap": 0}
    result = milp(costs, constraints=rows, integrality=1, bounds=Bounds(0, most), options=options)
    return round(Decimal(result.fun), 1)


@pytest.mark.usefixtures("uncounted")
def test_a_town_that_needs_branching(monkeypatch):
    branches, limit = [], program.Program.limit
    monkeypatch.setattr(program.Program, "limit", lambda *a: branches.append(limit(*a)))
    graph = town_graph(45, 90, one_way=0.3)
    found = route(graph)
    assert (found.proven, found.length) == (True, by_integer_program(graph))
    assert len(branches) > 1


def test_only_an_empty_branch_is_proven_empty():
    ends, lengths = np.array([[0, 1], [1, 2]]), np.ones((2, 2), dtype=object)
    path = program.Program(Problem(3, *ends, np.zeros(2, dtype=bool), lengths, 0, 0), 1)
    assert (path.solve(math.inf), path.is_empty()) == (True, False)
    path.limit(path.lower, np.where(np.arange(9) < 2, 1, 0))  # nothing is repeated
    assert (path.solve(math.inf), path.is_empty()) == (False, True)


@pytest.mark.usefixtures("uncounted")
def test_a_wrong_linear_solver_proves_nothing_false(monkeypatch):
    graph = town_graph(60, 2, one_way=0.25)
    best = route(graph)
    rng, honest = np.random.default_rng(1), program.as_floats

    def distorted(values, unit, most):
        return honest(values, unit, most) * rng.uniform(0.2, 3, len(values))

    monkeypatch.setattr(program, "as_floats", distorted)
    found = route(graph)
    assert found.lower_bound < best.length <= found.length


@pytest.mark.usefixtures("uncounted")
@needs_pymatching
def test_no_time_still_gives_a_route_and_a_bound():
    found = route(town_graph(1200, one_way=0.2), max_time=1e-9)
    assert found.lower_bound < found.length < found.lower_bound * Decimal("1.15")


def test_a_faulty_route_is_caught():
    graph = Graph([(0, 1), (1, 2), (2, 0)], one_way=[True, False, False])
    network, tour = network_of(graph, None, None, False), route(graph).tour
    assert solving.checked_length(network, tour) == 3
    for fault, change in {
        "cover": {"edges": (0, 1, 1)},
        "one-way": {"edges": (2, 1, 0), "forward": (False,) * 3, "vertices": (0, 2, 1, 0)},
        "start to end": {"edges": (1, 2, 0), "vertices": (1, 2, 0, 1)},
        "other junctions": {"vertices": (0, 2, 1, 0)},
    }.items():
        with pytest.raises(VerificationError, match=fault):
            solving.checked_length(network, replace(tour, **change))


@needs_pymatching
def test_a_large_network_does_not_wait_for_its_count(monkeypatch):
    assert "planning the count" in route(town_graph(3000)).reason
    monkeypatch.setattr(tally, "monotonic", iter(range(0, 10**9, 100)).__next__)
    assert "given up" in route(town_graph(60)).reason
