import math
from itertools import combinations_with_replacement, islice

import pytest

import published
from eulertrace import count_cycles, families
from eulertrace.arithmetic.integers import factorial_product
from eulertrace.arithmetic.primes import primes
from eulertrace.engines.dense.odd import forms, reference, terms
from eulertrace.graph import degrees
from graphs import blown_up, closed_walk, loopless, shuffled


def check_every_form(graph, expected, bits=49):
    trees = expected // factorial_product(d // 2 - 1 for d in degrees(graph))
    for form in forms.candidates(graph):
        moduli = tuple(islice(primes(order=form.common_order, bits=bits), 2))
        task = terms.TermSum(form, moduli)
        sums = task.evaluate(0, task.size, bytearray(1))
        assert [(sums[p] - trees) % p for p in moduli] == [0, 0], (form, graph.edges)


def test_every_form_matches_the_twin(each_simd):
    for seed in range(12):
        if (graph := loopless(closed_walk(seed, 4, 4 + seed))).m:
            check_every_form(graph, reference.count_cycles(graph))


def test_every_form_on_graphs_with_twins(each_simd):
    for seed in range(40):
        graph = blown_up(seed)
        check_every_form(graph, count_cycles(graph, method="elimination"))


def test_pivots_that_vanish_modulo_small_primes(each_simd):
    check_every_form(families.complete(9), published.COMPLETE[9], bits=7)
    check_every_form(families.cocktail(4), published.COCKTAIL[4], bits=7)


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [((4, 4), 6336), ((6, 6), 84690070732800), ((3, 3, 3), 26646994944)],
)
def test_values_from_an_independent_program(sizes, expected):
    assert count_cycles(shuffled(families.multipartite(*sizes)), method="dense") == expected


@pytest.mark.parametrize("leaves", [126, 128, 130])
def test_bonds_on_both_sides_of_the_tabulated_powers(each_simd, leaves):
    graph = families.multipartite(2, leaves)
    assert count_cycles(graph, method="dense", no_reduce=True) == 2 * math.factorial(leaves - 1)


def test_matrices_large_enough_to_reduce_their_row_sums(each_simd):
    graph = loopless(closed_walk(3, 30, 40))
    assert graph.n > 17
    assert count_cycles(graph, method="dense", no_reduce=True) == count_cycles(graph)


@pytest.mark.parametrize(("kinds", "size"), [(1, 3), (4, 1), (5, 4)])
def test_multisets_are_found_by_rank(kinds, size):
    expected = list(combinations_with_replacement(range(kinds), size))
    assert [tuple(terms._multiset(r, kinds, size)) for r in range(len(expected))] == expected
