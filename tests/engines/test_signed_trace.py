import math

import pytest

import brute
from eulertrace import Graph, count_cycles, families
from eulertrace.engines.trace import reference, signed
from graphs import G1, G2, closed_walk


def trace(graph, **options):
    return count_cycles(graph, method="trace", no_reduce=True, **options)


def test_the_twin_gives_the_papers_examples():
    assert (reference.count_cycles(G1), reference.count_cycles(G2)) == (0, 88)


@pytest.mark.parametrize("seed", range(20))
def test_the_twin_matches_brute_force(seed):
    graph = closed_walk(seed, 4, 1 + seed % 6)
    assert reference.count_cycles(graph) == brute.count_cycles(graph)


def test_the_kernel_matches_its_twin(each_simd):
    for seed in range(26):
        graph = closed_walk(seed, 5, 1 + seed // 2)
        assert trace(graph) == trace(graph, symmetry="none") == reference.count_cycles(graph)


@pytest.mark.parametrize("threads", [1, 3])
def test_published_values(each_simd, threads):
    assert trace(G2, threads=threads) == 88
    assert trace(families.complete(7), threads=threads) == 129976320
    assert trace(families.torus(4, 4), threads=threads) == 31279872


@pytest.mark.parametrize("edges", [2, 12, 20, 24])
def test_sums_past_64_bits(each_simd, edges):
    assert trace(families.dipole(edges)) == 2 * math.factorial(edges - 1)


def subdivided(graph, extra):
    """``extra`` more vertices, spread over the edges."""
    edges = list(graph.edges)
    for i in range(extra):
        u, v = edges.pop(0)
        edges += [(u, f"new {i}"), (f"new {i}", v)]
    return Graph(edges)


@pytest.mark.parametrize("edges", [*range(25, 31), *range(57, 63), *range(96, 103), 400])
def test_walks_on_both_sides_of_each_word_size(each_simd, edges):
    # At degree 4, the three widths end after 13, 29 and 49 steps of a half walk.
    assert trace(subdivided(families.complete(5), edges - 10)) == 264


@pytest.mark.parametrize("loops", range(4, 19))
def test_walks_that_grow_as_fast_as_the_bound_allows(each_simd, loops):
    assert trace([(0, 0)] * loops) == 2**loops * math.factorial(loops - 1)
    assert trace(families.dipole(loops // 2 * 2)) == 2 * math.factorial(loops // 2 * 2 - 1)
    ring = [(v, (v + 1) % 40) for v in range(40)]
    assert trace(ring + [(0, 0)] * (loops - 3)) == 2 ** (loops - 2) * math.factorial(loops - 3)


@pytest.mark.parametrize("degree", [3, 4, 7, 8, 24, 126])
def test_the_schedule_is_safe_and_tight(degree):
    r, (shorts, ints, doubles) = signed.radius(degree), signed.last_steps(degree)
    assert 2 * r**shorts < 2**15 <= 2 * r ** (shorts + 1)
    assert 2 * r**ints < 2**31 <= 2 * r ** (ints + 1)
    largest = degree * 2 * r ** (doubles - 1) + r * r * 2 * r ** (doubles - 2)
    assert largest <= 2**52 < largest * r
    assert (degree + r * r) * (2 ** signed.prime_bits(degree) // 2 + 1) <= 2**52
