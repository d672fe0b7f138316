import random
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from eulertrace import InputError
from eulertrace import homology as h
from graphs import G1, G2, multigraph


@pytest.mark.parametrize("seed", range(20))
def test_restriction_is_an_isomorphism(seed):
    rng, graph = random.Random(seed), multigraph(seed, 7, 9)
    basis, t = h.Basis(graph), rng.choice((None, 2, 6))
    assert basis.genus == graph.genus
    coordinates = {edge: rng.randrange(t or 99) for edge in basis.cotree}
    whole = basis.extend(coordinates, modulus=t)
    assert h.is_circulation(graph, whole, modulus=t)
    assert basis.restrict(whole, modulus=t) == coordinates
    for edge, cycle in zip(basis.cotree, basis.cycles, strict=True):
        assert h.abelianization(graph, cycle * 2) == basis.extend({edge: 2})
        assert basis.canonical_element[edge] == len(cycle) % 2


def test_the_all_one_chain_is_a_circulation_only_on_an_eulerian_graph():
    assert h.is_circulation(G2, [1] * 8)
    assert not h.is_circulation(G1, [1] * 9, modulus=2)
    assert list(h.Basis(G1).extend({6: 1, 7: 1, 8: 1}, modulus=2).values()) == [0] * 6 + [1] * 3


def test_the_users_tree_sets_the_coordinates():
    assert h.Basis(G2, tree=[7, 4, 2]).cotree == (0, 1, 3, 5, 6)
    assert h.walk_distribution(G2, length=8, tree=[7, 4, 2]).edges == (0, 1, 3, 5, 6)
    terms = h.twists(G2, tree=[7, 4, 2], symmetry="all")
    assert not any({2, 4, 7} & set(term.twist) for term in terms)
    assert sum(x.size * (-1) ** x.phase * x.edge_trace for x in terms) == 88 * 8 * 32


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda: h.Basis(G2, tree=[0, 1, 2]), "edge 2 closes a cycle"),
        (lambda: h.Basis(G2, tree=[0, 1]), "does not join 0 to 3"),
        (lambda: h.Basis(G2, tree=[0, 0, 1]), "named twice"),
        (lambda: h.Basis(G2).restrict({0: 1}), "flows"),
        (lambda: h.Basis(G2).extend({0: 1}), "in the tree"),
        (lambda: h.abelianization(G2, [0, 0]), "step 1 leaves 1, but the walk is at 0"),
        (lambda: h.abelianization(G2, [(0, 2)]), "step 0: expected"),
        (lambda: h.twisted_matrix(G2, matrix="face"), "matrix: expected"),
    ],
)
def test_bad_input_is_named(work, message):
    with pytest.raises(InputError, match=message):
        work()


def test_the_example_is_true(capsys):
    root = Path(__file__).parents[2]
    runpy.run_path(str(root / "examples/paper.py"), run_name="__main__")
    assert "6 circuits, 3282 closed walks" in capsys.readouterr().out


def test_the_package_loads_on_first_use():
    script = (
        "import sys, eulertrace as et;"
        "print('numpy' in sys.modules, et.homology.Basis([(0, 0)]).genus, hasattr(et, 'other'))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False 1 False\n"
