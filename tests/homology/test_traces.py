import cmath
import random

import numpy as np
import pytest
from flint import fmpz_mat

from eulertrace import Graph, VerificationError, families
from eulertrace import homology as h
from eulertrace._native import twisted_traces as kernel
from eulertrace.arithmetic.primes import primes_exceeding, root_of_unity
from eulertrace.homology import cyclotomic, reference
from eulertrace.homology.trace_residues import Traces, prime_bits, stays_exact
from graphs import G2, multigraph


def check_every_way(graph, t, length, circuits, twists):
    traces = Traces(graph.n, graph.ends, tuple(range(graph.m)), t, length, circuits)
    expected = [
        [reference.trace(graph, twist, length, circuits, prime, root) for twist in twists]
        for prime, root in zip(traces.primes, traces.roots, strict=True)
    ]
    for way in traces.ways():
        assert traces.evaluate(np.array(twists, np.int32), bytearray(1), way).tolist() == expected
    return set(traces.ways())


@pytest.mark.parametrize("circuits", [False, True])
def test_the_kernel_matches_its_twin(each_simd, circuits):
    for seed in range(36):
        rng, graph, t = random.Random(seed), multigraph(seed, 7, 6), (2, 2, 3, 2, 10)[seed % 5]
        twists = [[rng.randrange(t) for _ in range(6)] for _ in range(rng.choice((1, 3, 9)))]
        check_every_way(graph, t, seed // 2, circuits, twists)


@pytest.mark.parametrize(("circuits", "last_exact"), [(False, 34), (True, 32)])
def test_both_sides_of_exact_doubles(each_simd, circuits, last_exact):
    # On a bouquet the untwisted vertex walk meets its bound, 8^k.
    bouquet, twists = Graph([(0, 0)] * 4), [[0, 0, 0, 0], [1, 0, 0, 0]]
    for length in range(last_exact - 1, last_exact + 4):
        ways = check_every_way(bouquet, 2, length, circuits, twists)
        assert (kernel.EXACT_HALVES in ways) == (length <= last_exact)
    assert stays_exact(2, 0, 52)
    assert not stays_exact(2, 0, 53)


@pytest.mark.parametrize("degree", [3, 4, 7, 8, 255, 256])
@pytest.mark.parametrize("t", [2, 3])
def test_both_sides_of_each_prime_size(each_simd, degree, t):
    assert 2 * degree << prime_bits(degree) <= 2**52
    graph, twist = families.dipole(degree), [1] * degree
    check_every_way(graph, t, 30, False, [twist])
    turns = degree - 1  # that twist is a switch, and the untwisted spectrum is known
    found = h.twisted_trace(graph, twist, length=30, modulus=t, matrix="edge")
    assert found == 2 * turns**30 + 2 * turns


@pytest.mark.parametrize("length", range(44, 52))
def test_signed_values_on_both_sides_of_one_prime(length):
    assert h.twisted_trace([(0, 0)], [1], length=length) == (-2) ** length


@pytest.mark.parametrize(("t", "digits"), [(2, 0), (2, 5), (3, 3), (4, 2), (6, 2), (35, 1)])
def test_the_transform_matches_its_twin(t, digits):
    (prime,) = primes_exceeding(1, order=t)
    root, rng = root_of_unity(t, prime), random.Random(t)
    values = [rng.choice((0, prime - 1, rng.randrange(prime))) for _ in range(t**digits)]
    table = np.array(values)
    kernel.inverse_transform(table, t, digits, prime, root, bytearray(1))
    assert table.tolist() == reference.inverse_transform(values, t, digits, prime, root)


def test_the_kernel_stops_when_told():
    with pytest.raises(RuntimeError, match="halted"):
        Traces(G2.n, G2.ends, (), 2, 8, False).evaluate(np.zeros((1, 0), np.int32), bytearray([1]))


@pytest.mark.parametrize("columns", [1, 5])
def test_residues_past_their_bound_are_caught(columns):
    with pytest.raises(VerificationError):
        cyclotomic.integers(np.full((2, columns), 50), (101, 103), 0, 49)


@pytest.mark.parametrize("matrix", ["vertex", "edge"])
def test_a_high_power_goes_through_newtons_identities(matrix):
    ways = Traces(G2.n, G2.ends, (2,), 2, 3001, matrix == "edge").ways()
    assert min(ways, key=ways.get) == kernel.NEWTON
    power = fmpz_mat(h.twisted_matrix(G2, {2: 1}, matrix=matrix).tolist()) ** 3001
    expected = sum(int(power[i, i]) for i in range(power.nrows()))
    assert h.twisted_trace(G2, {2: 1}, length=3001, matrix=matrix) == expected


@pytest.mark.parametrize("t", [2, 3, 4, 5, 6, 7, 8, 12])
@pytest.mark.parametrize("seed", range(6))
def test_exact_values_match_the_matrices(seed, t):
    rng, graph = random.Random(seed + t), multigraph(seed, 6, 3 + seed)
    twist = [rng.randrange(t) for _ in range(graph.m)]
    for matrix in ("vertex", "edge"):
        entries = h.twisted_matrix(graph, twist, modulus=t, matrix=matrix)
        exact = h.twisted_trace(graph, twist, length=5, modulus=t, matrix=matrix)
        assert float(exact) == pytest.approx(np.linalg.matrix_power(entries, 5).trace(), abs=1e-6)
        values = h.spectrum(graph, twist, modulus=t, matrix=matrix)
        assert float(exact) == pytest.approx((values**5).sum(), abs=1e-6)
    coefficients = h.ihara_polynomial(graph, twist, modulus=t)
    assert [float(c) for c in coefficients] == pytest.approx(np.poly(entries), abs=1e-5)


def test_a_loop_has_conjugate_phases_and_feeds_itself():
    z = cmath.exp(2j * cmath.pi / 5)
    edge = h.twisted_matrix([(0, 0)], [1], modulus=5, matrix="edge")
    assert edge == pytest.approx(np.diag([z, z.conjugate()]))
    golden = h.twisted_trace([(0, 0)], [1], length=1, modulus=5)
    assert (golden, str(golden)) == (h.Cyclotomic(5, (-1, 0, -1, -1)), "-1-1*z^2-1*z^3")
    # Its coefficients have 42 digits, and cancel.
    tiny = h.twisted_trace([(0, 0)], [1], length=200, modulus=5)
    assert float(tiny) == pytest.approx((2 * z.real) ** 200, rel=1e-10, abs=0)
