import math
from collections import Counter

import pytest

import brute
from eulertrace import Graph, count_cycles, families
from eulertrace.engines.best import arborescences, orientations
from eulertrace.runtime.runner import Runner
from graphs import G2, closed_walk, directed_torus


def loopless(graph):
    return Counter((u, v) for u, v in graph.ends if u != v)


def test_the_papers_example():
    assert count_cycles(G2, directed=True) == 6
    assert count_cycles(G2, method="best") == 88
    found = orientations.eulerian_orientations(orientations.bundles_of(G2))
    assert sum(ways for ways, _ in found) == 16


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("no_reduce", [False, True])
def test_brute_force(directed, no_reduce):
    for seed in range(30):
        graph = closed_walk(seed, 5, 1 + seed % 7, directed=directed)
        assert count_cycles(graph, method="best", no_reduce=no_reduce) == brute.count_cycles(graph)


def test_orientations_in_many_terms():
    assert count_cycles(families.complete(7), method="best") == 129976320


def test_the_sparse_kernel_matches_its_twin(each_simd):
    for seed in range(40):
        arcs = Counter(closed_walk(seed, 10 + 2 * seed, 30 + seed**2 // 2, directed=True).ends)
        job = arborescences.prepare(arcs, arborescences.Request(second_opinion=seed % 2 == 1))
        with Runner() as runner:
            assert job.count(runner) == arborescences.dense_count(arcs)


def test_primes_at_which_a_pivot_vanishes_are_replaced(each_simd):
    arcs = loopless(directed_torus(9))
    laplacian, expected = arborescences.Laplacian.of(arcs), arborescences.dense_count(arcs)
    small = tuple(p for p in range(257, 512) if all(p % d for d in range(2, 23)))
    assert 0 in arborescences.Residues(laplacian, small).evaluate(0, 6, bytearray(1)).values()
    with Runner() as runner:
        assert arborescences.sparse_count(laplacian, 88, runner, 0, prime_bits=9) == expected


def test_the_logarithm_is_within_its_bound():
    arcs = loopless(closed_walk(1, 150, 600, directed=True))
    value, error = arborescences.Laplacian.of(arcs).log2(bytearray(1))
    assert abs(value - math.log2(arborescences.dense_count(arcs))) <= error < 1e-6


def test_published_digraphs():
    assert count_cycles(families.debruijn(2, 9)) == 2 ** (2**8 - 9)  # A016031
    assert count_cycles(families.complete(7), both_ways=True) == 6022251970560000000  # A232545
    assert count_cycles(directed_torus(10)) == 127722545775271195902771200000  # A212803


def test_long_thin_and_hub_shaped_digraphs():
    n = 5000
    assert count_cycles(families.cycle(n), both_ways=True) == n
    hubs = Graph([(hub, leaf) for hub in "ab" for leaf in range(n)])
    assert count_cycles(hubs, both_ways=True) == n * 2 ** (n - 1) * math.factorial(n - 1) ** 2
