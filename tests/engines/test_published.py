import pytest

import published
from eulertrace import count_cycles, count_trails, families
from graphs import directed_torus, shuffled


@pytest.mark.parametrize(
    ("terms", "build", "last"),
    [
        (published.COMPLETE, families.complete, 21),
        (published.TORUS, lambda n: families.torus(n, n), 7),
        (published.TORUS_2, lambda n: families.torus(2, n), 21),
        (published.TORUS_3, lambda n: families.torus(3, n), 17),
        (published.COCKTAIL, families.cocktail, 6),
        (published.ANTIPRISM, families.antiprism, 21),
        (published.SIERPINSKI, families.sierpinski, 5),
        (published.DOROGOVTSEV, families.dgm, 4),
        (published.SUN, families.sun, 9),
        (published.AZTEC, families.aztec, 8),
        (published.TRIANGULAR, families.triangular, 9),
        (published.DIRECTED_TORUS, directed_torus, 13),
    ],
)
def test_cycles(terms, build, last):
    expected = {n: term for n, term in terms.items() if n <= last}
    assert {n: count_cycles(shuffled(build(n))) for n in expected} == expected


def test_complete_digraphs():
    for n, term in published.COMPLETE_DIGRAPH.items():
        assert count_cycles(families.complete(n), both_ways=True) == term


def test_dominoes():
    for n, term in published.DOMINOES.items():
        tiles = [(a, b) for a in range(2 * n + 1) for b in range(a + 1)]
        assert count_trails(tiles, by_vertices=True) == term
