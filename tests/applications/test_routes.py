import json
import random
from collections import Counter
from decimal import Decimal
from itertools import product

import pytest

import brute
from eulertrace import Graph, InputError, families, route
from graphs import closed_walk


def network(seed, directed):
    """Connected, strongly if directed, and seldom Eulerian."""
    rng = random.Random(seed)
    ring = closed_walk(seed, 4, 3, directed=directed)
    chords = [tuple(rng.choices(ring.vertices, k=2)) for _ in range(2)]
    lengths = [Decimal(rng.randrange(30)) / 10 for _ in range(5)]
    return Graph([*ring.edges, *chords], directed=directed, weights=lengths)


def is_balanced(graph, passes):
    flow = Counter()
    for (u, v), times in zip(graph.ends, passes, strict=True):
        flow[u] += times
        flow[v] -= times
    return not any(excess if graph.directed else excess % 2 for excess in flow.values())


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_against_brute_force(seed, directed):
    graph = network(seed, directed)
    found = route(graph, start=graph.vertices[-1])
    balanced = (passes for passes in product((1, 2, 3), repeat=5) if is_balanced(graph, passes))
    assert found.length == min(sum(map(Decimal.__mul__, graph.weights, p)) for p in balanced)

    ids = [*range(5), *found.repeated]
    covered = Graph([graph.edges[edge] for edge in ids], directed=directed)
    routes = {
        tuple((ids[edge], forward) for edge, forward in steps)
        for vertices, steps in brute.trails(covered)
        if vertices[0] == graph.vertices[-1]
    }
    assert found.count == len(routes)
    assert tuple(zip(found.tour.edges, found.tour.forward, strict=True)) in routes


def test_a_directed_route_with_no_length_repeats_the_fewest_arcs():
    arcs = [(i, (i + 1) % 6) for i in range(6)] + [(3, 0), (4, 2)] * 9
    found = route(Graph(arcs, directed=True, weights=[0] * len(arcs)))
    assert (found.length, Counter(found.repeated)) == (0, {0: 9, 1: 9, 2: 18, 3: 9})


def test_a_count_over_budget_still_gives_the_route():
    found = route(families.torus(30, 30).edges[1:])
    assert (found.count, found.length, len(found.tour.edges)) == (None, 1802, 1802)
    assert "predicted" in found.reason


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ([("a", "b"), ("c", "d")], {}, "'a' is not connected to 'c'"),
        ([("a", "b"), ("b", "a"), ("b", "c")], {"directed": True}, "from 'c' back to 'b'"),
        ([("a", "b", -1)], {"weight": "km"}, "negative"),
        (Graph([("a", "b")], weights=[float("nan")]), {}, "edge 0"),
        ([("a", "b")], {"start": "z"}, "no vertex 'z'"),
        ([], {}, "no edges"),
    ],
)
def test_refusals(graph, options, message):
    with pytest.raises(InputError, match=message):
        route(graph, **options)


def test_the_command_reads_decimal_commas(cli):
    table = "from;to;km\nOld Mill;b;0,1\nb;c;0,2\nc;Old Mill;1,25\nc;d;0,2\n"
    record = json.loads(cli("route", "-", "--weight", "km", "--json", stdin=table).stdout)
    assert (record["length"], record["repeated"], record["count"]) == (1.95, [3], "2")
    text = cli("route", "-", "--weight", "km", "--start", "d", stdin=table).stdout
    assert "length: 1.95\nrepeated edges: 1 (other sets may tie)\n  edge 3: c -- d\n" in text
    assert text.endswith("c d\ncount: 2\n")
    exact = cli("route", "-", "--weight", 3, "--json", stdin="a b 12345678901234567.3\nb a 1\n")
    assert json.loads(exact.stdout, parse_float=str)["length"] == "12345678901234568.3"
    missing = cli("route", "-", "--weight", "km", stdin=table.replace("0,2\nc;O", "\nc;O"))
    assert (missing.exit_code, "line 3" in missing.stderr) == (2, True)
