"""The values that Ye Luo prints in "On a Trace Formula for Counting Eulerian Cycles"."""

import pytest

from eulertrace import count_cycles
from eulertrace import homology as h
from graphs import G2

A_GAMMA = """
   0    1 -1-i   -i
   1    0    1 -1-i
-1+i    1    0   -i
   i -1+i    i    0
"""
A_IMAGE = """
   0   -i -1+i    1
   i    0    i -1+i
-1-i   -i    0    1
   1 -1-i    1    0
"""
B_GAMMA = """
 0  0  1  1  0  0  0  0  0  1  0  0  0  0  0  0
 0  0  i  i  0  0  0  0  i  0  0  0  0  0  0  0
 0 -1  0  0  0  0  0 -1  0  0  0  0 -1  0  0  0
 0  0  0  0  0 -i -i  0  0  0  0  0  0  0  0 -i
 0  1  0  0  0  0  0  1  0  0  1  0  0  0  0  0
-1  0  0  0 -1  0  0  0  0  0  0  0  0  0 -1  0
 i  0  0  0  i  0  0  0  0  0  0  0  0  i  0  0
 0  0  0  0  0 -i -i  0  0  0  0 -i  0  0  0  0
 0  0  0  0  1  0  0  0  0  0  0  0  0  1  1  0
 0  0  0  0  0  0  0 -i  0  0 -i  0 -i  0  0  0
 0  0  0 -1  0  0  0  0 -1 -1  0  0  0  0  0  0
 0  0  i  0  0  0  0  0  i  i  0  0  0  0  0  0
 1  0  0  0  0  0  0  0  0  0  0  0  0  1  1  0
 0  0  0  0  0  0 -1  0  0  0  0 -1  0  0  0 -1
 0  0  0  0  0 -i  0  0  0  0  0 -i  0  0  0 -i
 0  i  0  0  0  0  0  0  0  0  i  0  i  0  0  0
"""
B_IMAGE = """
 0  0  i  i  0  0  0  0  0  i  0  0  0  0  0  0
 0  0 -1 -1  0  0  0  0 -1  0  0  0  0  0  0  0
 0  i  0  0  0  0  0  i  0  0  0  0  i  0  0  0
 0  0  0  0  0  1  1  0  0  0  0  0  0  0  0  1
 0  i  0  0  0  0  0  i  0  0  i  0  0  0  0  0
-i  0  0  0 -i  0  0  0  0  0  0  0  0  0 -i  0
-1  0  0  0 -1  0  0  0  0  0  0  0  0 -1  0  0
 0  0  0  0  0  1  1  0  0  0  0  1  0  0  0  0
 0  0  0  0 -i  0  0  0  0  0  0  0  0 -i -i  0
 0  0  0  0  0  0  0 -1  0  0 -1  0 -1  0  0  0
 0  0  0 -i  0  0  0  0 -i -i  0  0  0  0  0  0
 0  0  1  0  0  0  0  0  1  1  0  0  0  0  0  0
-i  0  0  0  0  0  0  0  0  0  0  0  0 -i -i  0
 0  0  0  0  0  0  i  0  0  0  0  i  0  0  0  i
 0  0  0  0  0 -1  0  0  0  0  0 -1  0  0  0 -1
 0  1  0  0  0  0  0  0  0  0  1  0  1  0  0  0
"""
# The twisted edges, the sign, and the traces of the eighth powers of B and A.
TABLE = [
    ([], 1, 6800, 66048),
    ([2], -1, -112, 12288),
    ([4], -1, -624, 20032),
    ([2, 4], 1, 144, 6208),
    ([5], -1, -112, 12288),
    ([2, 5], 1, 400, 512),
    ([4, 5], 1, 144, 6208),
    ([2, 4, 5], -1, -624, 64),
    ([6], -1, -112, 12288),
    ([2, 6], 1, 400, 512),
    ([4, 6], 1, 144, 6208),
    ([2, 4, 6], -1, -624, 64),
    ([5, 6], 1, 144, 8704),
    ([2, 5, 6], -1, -112, 12288),
    ([4, 5, 6], -1, -624, 20032),
    ([2, 4, 5, 6], 1, 144, 6208),
]


def swaps(*pairs):
    return dict(pairs) | {b: a for a, b in pairs}


def parsed(text):
    rows = text.replace("i", "j").strip().splitlines()
    return [[complex(entry) for entry in row.split()] for row in rows]


@pytest.mark.parametrize("matrix", ["vertex", "edge"])
@pytest.mark.parametrize("symmetry", ["auto", "none", "antisymmetry", "automorphisms", "all"])
def test_the_eulerian_counts(matrix, symmetry):
    options = {"method": "trace", "matrix": matrix, "symmetry": symmetry, "no_reduce": True}
    assert count_cycles(G2, **options) == 88
    assert [count_cycles(G2, directed=True, modulus=t, **options) for t in (3, 4, 5)] == [6] * 3


def test_the_table_of_traces():
    basis = h.Basis(G2)
    assert (basis.tree, basis.canonical_element) == ((0, 1, 3), {2: 0, 4: 1, 5: 1, 6: 1, 7: 1})
    terms = h.twists(G2, symmetry="antisymmetry")
    assert [(list(x.twist), (-1) ** x.phase, x.edge_trace, x.vertex_trace) for x in terms] == TABLE
    for edges, _, edge_trace, vertex_trace in TABLE:
        partner = dict.fromkeys(set(edges) ^ {4, 5, 6, 7}, 1)
        assert h.twisted_trace(G2, partner, length=8) == vertex_trace
        assert h.twisted_trace(G2, partner, length=8, matrix="edge") == edge_trace
        assert h.spectrum(G2, partner) == pytest.approx(
            -h.spectrum(G2, dict.fromkeys(edges, 1))[::-1]
        )


def test_the_matrices_modulo_4():
    tau = h.Automorphism(
        G2, vertices=swaps((0, 2), (1, 3)), edges=swaps((1, 2), (5, 6), (0, 7), (3, 4))
    )
    gamma = {1: 1, 2: 2, 3: 3, 5: 2, 6: 1, 7: 3}
    image = tau(gamma, modulus=4)
    assert image == {0: 1, 1: 2, 2: 1, 4: 1, 5: 3, 6: 2}
    for twist, vertex, edge in ((gamma, A_GAMMA, B_GAMMA), (image, A_IMAGE, B_IMAGE)):
        assert h.twisted_matrix(G2, twist, modulus=4).tolist() == parsed(vertex)
        assert h.twisted_matrix(G2, twist, modulus=4, matrix="edge").tolist() == parsed(edge)


@pytest.mark.parametrize("given", [True, False])
def test_the_restricted_orbits(given):
    generators = [
        h.Automorphism(G2, edges=swaps((1, 2))),
        h.Automorphism(G2, edges=swaps((5, 6))),
        h.Automorphism(G2, vertices=swaps((1, 3)), edges=swaps((0, 3), (4, 7))),
        h.Automorphism(G2, vertices=swaps((0, 2)), edges=swaps((0, 4), (3, 7))),
        h.Automorphism(G2, vertices=swaps((0, 1), (2, 3)), edges=swaps((1, 5), (2, 6), (3, 4))),
    ]
    subgroup = generators if given else None
    every = [term.twist for term in h.twists(G2)]
    partitions = [
        h.restricted_orbits(G2, subgroup=subgroup, within=within, antisymmetry=antisymmetry)
        for within, antisymmetry in (
            (None, False),
            (every[:16], False),
            (every[16:], False),
            (None, True),
        )
    ]
    assert list(map(len, partitions)) == [16, 10, 11, 8]
    # The paper has 15, 10, 10 and 7, because it puts a star and a triangle in one orbit. No
    # automorphism relates them, but their traces of even powers are equal, so its sums hold.
    star, triangle = {2: 1, 4: 1, 7: 1}, {4: 1, 5: 1, 7: 1}
    assert [len({v for e in twist for v in G2.ends[e]}) for twist in (star, triangle)] == [4, 3]
    assert h.twisted_trace(G2, star, length=8) == h.twisted_trace(G2, triangle, length=8)
    joined = [
        len(orbits) - any(star in orbit and triangle not in orbit for orbit in orbits)
        for orbits in partitions
    ]
    assert joined == [15, 10, 10, 7]
    assert [{2: 1}, {5: 1}, {6: 1}] in h.restricted_orbits(G2, subgroup=subgroup)
    assert len(h.restricted_orbits(G2, subgroup=generators[1:2])) == 24
