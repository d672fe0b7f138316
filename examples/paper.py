"""Recomputes the worked examples of Ye Luo, "On a Trace Formula for Counting Eulerian Cycles"."""

import eulertrace as et
from eulertrace import homology

G1 = et.Graph([(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (3, 6), (4, 5), (6, 4), (5, 6)])
G2 = et.Graph([(1, 0), (2, 0), (0, 2), (0, 3), (1, 2), (3, 1), (3, 1), (2, 3)], vertices=range(4))


def spelled(twist):
    return " + ".join(f"{c if c > 1 else ''}e{edge}" for edge, c in twist.items() if c) or "0"


def swaps(*pairs):
    return dict(pairs) | {b: a for a, b in pairs}


def not_eulerian():
    print("G1: walks of length 9 that use each edge of F an odd number of times")
    for name, edges in (("the cotree", homology.Basis(G1).cotree), ("all edges", range(G1.m))):
        ones = dict.fromkeys(edges, 1)
        circuits = homology.count_walks(G1, length=9, homology_class=ones, nonbacktracking=True)
        walks = homology.count_walks(G1, length=9, homology_class=ones)
        print(f"  F = {name}: {circuits} circuits, {walks} closed walks")


def eulerian():
    print("\nG2: Eulerian cycles")
    for matrix in ("vertex", "edge"):
        options = {"method": "trace", "matrix": matrix}
        directed = [et.count_cycles(G2, directed=True, modulus=t, **options) for t in (3, 4, 5)]
        count = et.count_cycles(G2, **options)
        print(f"  {matrix} matrix: {count}; directed, with t = 3, 4, 5: {directed}")
    arcs, whole = (et.count_cycles(G2, directed=flag, method="best") for flag in (True, False))
    print(f"  BEST theorem: {whole}; directed: {arcs}")


def antisymmetry():
    print(f"\nG2: the canonical element is {spelled(homology.Basis(G2).canonical_element)}")
    print(f"  {'twist':18} sign  Tr B^8  Tr A^8")
    for term in homology.twists(G2, symmetry="antisymmetry"):
        sign = (-1) ** term.phase
        print(f"  {spelled(term.twist):18} {sign:4} {term.edge_trace:7} {term.vertex_trace:7}")


def similar_matrices():
    tau = homology.Automorphism(
        G2, vertices=swaps((0, 2), (1, 3)), edges=swaps((1, 2), (5, 6), (0, 7), (3, 4))
    )
    gamma = {1: 1, 2: 2, 3: 3, 5: 2, 6: 1, 7: 3}
    for twist in (gamma, tau(gamma, modulus=4)):
        print(f"\nG2 modulo 4, twisted by {spelled(twist)}")
        print(homology.twisted_matrix(G2, twist, modulus=4))
        print("spectrum:", homology.spectrum(G2, twist, modulus=4).round(4))
        print("det(I - uB):", homology.ihara_polynomial(G2, twist, modulus=4))


def orbits():
    print("\nG2: the 32 twists on the cotree, by orbit of the automorphism group")
    for orbit in homology.restricted_orbits(G2):
        print("  " + ", ".join(map(spelled, orbit)))
    every = [term.twist for term in homology.twists(G2)]
    whole, first, second = (
        len(homology.restricted_orbits(G2, within=part)) for part in (every, every[:16], every[16:])
    )
    both = len(homology.restricted_orbits(G2, antisymmetry=True))
    print(f"{whole} orbits; {first} on S1 and {second} on S2; {both} with antisymmetry")
    print("(The paper has 15, 10, 10 and 7: it joins e2 + e4 + e7 to the orbit of e4 + e5 + e7.)")
    alone, both = (len(homology.twists(G2, symmetry=name)) for name in ("automorphisms", "all"))
    print(f"{alone} orbits of switching classes; {both} with antisymmetry")


if __name__ == "__main__":
    not_eulerian()
    eulerian()
    antisymmetry()
    similar_matrices()
    orbits()
