import random
from itertools import permutations

import numpy as np
import pytest

from eulertrace import BudgetError, Graph, InputError, families
from eulertrace import homology as h
from eulertrace._native.twist_orbits import label_orbits
from eulertrace.homology import orbit_search, reference
from eulertrace.symmetry.groups import Group, orientation_colours
from graphs import G2, multigraph, shuffled


def switching_orbits(graph, t, antisymmetry):
    """The orbits on cotree coordinates, by following the generators from every twist."""
    basis = h.Basis(graph)
    cycles = [h.abelianization(graph, cycle) for cycle in basis.cycles]

    def on_coordinates(change):
        def move(point):
            twist = change(dict(zip(basis.cotree, point, strict=True)))
            return tuple(sum(c * cycle[e] for e, c in twist.items()) % t for cycle in cycles)

        return move

    changes = h.automorphisms(graph)
    if antisymmetry and t % 2 == 0:
        changes.append(lambda twist: {e: twist.get(e, 0) + t // 2 for e in range(graph.m)})
    return reference.orbits(reference.points(t, basis.genus), list(map(on_coordinates, changes)))


def check_against_twin(graph, t):
    cotree = h.Basis(graph).cotree
    for symmetry in ("automorphisms", "all"):
        orbits = switching_orbits(graph, t, symmetry == "all")
        place = {point: number for number, orbit in enumerate(orbits) for point in orbit}
        terms = h.twists(graph, modulus=t, symmetry=symmetry, length=1)
        found = [(place[tuple(x.twist.get(e, 0) for e in cotree)], x.size) for x in terms]
        assert sorted(found) == list(enumerate(map(len, orbits)))


@pytest.mark.parametrize("seed", range(40))
def test_the_search_matches_its_twin(seed):
    t = (2, 2, 3, 4)[seed % 4]
    half = multigraph(seed, 3, 3 if t == 2 else 2, directed=seed % 3 == 0).ends
    # Two copies, joined or not, so that there is a group to speak of.
    links = random.Random(seed).choice([[], [(0, 3), (3, 0)], [(0, 4), (3, 1)]])
    edges = [*half, *((u + 3, v + 3) for u, v in half), *links]
    check_against_twin(shuffled(Graph(edges, directed=seed % 3 == 0), seed), t)


@pytest.mark.parametrize(
    ("graph", "t"),
    [
        (families.multipartite(3, 4), 2),
        (families.multipartite(2, 5), 3),
        (families.hypercube(3), 2),
        (families.cocktail(3), 2),
        (families.complete(4), 6),
        (Graph(families.cycle(4).edges * 2), 3),
        (Graph(families.cycle(3).edges * 2, directed=True), 4),
    ],
)
def test_the_search_matches_its_twin_on_large_groups(graph, t):
    check_against_twin(shuffled(graph), t)


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (G2, [9, 7]),
        (families.complete(5), [7, 4]),
        (families.complete(7), [54, 27]),
        (families.complete(9), [2038, 1024]),
        (families.multipartite(2, 40), [21, 21]),
        (families.dipole(100), [51, 51]),
    ],
)
def test_the_numbers_of_switching_orbits(graph, expected):
    tables = [h.twists(shuffled(graph), symmetry=name) for name in ("automorphisms", "all")]
    assert list(map(len, tables)) == expected
    assert {sum(term.size for term in table) for table in tables} == {2**graph.genus}


def test_restricted_orbits_of_a_star_tree():
    assert len(h.restricted_orbits(families.complete(5))) == 11


@pytest.mark.parametrize(("t", "k"), [(2, 6), (3, 4), (4, 3)])
def test_the_labels_match_their_twin(t, k):
    rng = np.random.default_rng(t)
    maps = np.zeros((2, k + 1, k), np.int32)
    maps[0, :k] = np.eye(k)[rng.permutation(k)]
    maps[1] = np.eye(k + 1, k) * (t - 1)
    maps[1, 0, 1], maps[1, k, 2] = 1, t // 2
    moves = [lambda x, a=a: tuple(((*x, 1) @ a % t).tolist()) for a in maps]
    points, labels = reference.points(t, k), np.empty(t**k, np.uint32)
    firsts = np.frombuffer(label_orbits(maps, t, labels, bytearray(1)), np.uint32)
    expected = reference.orbits(points, moves)
    assert [{points[i] for i in np.flatnonzero(labels == labels[x])} for x in firsts] == expected


@pytest.mark.parametrize("seed", range(20))
def test_the_order_of_the_group(seed):
    graph = Graph(multigraph(seed, 4, 4).ends, directed=seed % 2 == 0)
    spelled = tuple if graph.directed else sorted
    ends = [spelled(pair) for pair in graph.ends]
    expected = sum(
        [spelled((images[u], images[v])) for u, v in edges] == ends
        for images in permutations(range(graph.n))
        for edges in permutations(graph.ends)
    )
    assert Group(graph, orientation_colours(graph)).order == expected


def test_more_orbits_than_predicted_are_refused(monkeypatch):
    monkeypatch.setattr(orbit_search, "orbit_count", lambda *_: 1.0)
    with pytest.raises(BudgetError, match="more than predicted"):
        h.twists(families.circulant(10, 1, 2, 3), symmetry="all", max_memory="9MB", threads=1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"edges": {0: 3, 3: 0}}, "the ends of edge 0"),
        ({"edges": {1: 2}}, "same image"),
        ({"vertices": {0: 9}}, "no vertex 9"),
        ({"vertices": [1, 0]}, "expected a mapping"),
    ],
)
def test_what_is_no_automorphism(options, message):
    with pytest.raises(InputError, match=message):
        h.Automorphism(G2, **options)


def test_a_subgroup_belongs_to_its_graph():
    with pytest.raises(InputError, match="no Automorphism of this graph"):
        h.restricted_orbits(G2, subgroup=h.automorphisms(families.complete(4)))
