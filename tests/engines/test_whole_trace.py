import math
import subprocess
import sys

import pytest

import brute
from eulertrace import BudgetError, Graph, InputError, count_cycles, families, plan
from eulertrace.engines import trace
from eulertrace.engines.protocol import Request
from eulertrace.engines.trace import forecast
from eulertrace.runtime.runner import Runner
from eulertrace.symmetry.groups import Group, orientation_colours
from graphs import G2, closed_walk, shuffled

SYMMETRIES = ("none", "antisymmetry", "automorphisms", "all")


@pytest.mark.parametrize("t", [2, 3, 4, 5])
@pytest.mark.parametrize("seed", range(12))
def test_every_form_matches_brute_force(seed, t):
    graph = closed_walk(seed, 4, 1 + seed % 6, directed=t > 2)
    found = {
        count_cycles(graph, method="trace", no_reduce=True, modulus=t, matrix=kind, symmetry=name)
        for kind in ("vertex", "edge")
        for name in SYMMETRIES
    }
    assert found == {brute.count_cycles(graph)}


@pytest.mark.parametrize("matrix", ["vertex", "edge"])
def test_published_values_by_orbits(each_simd, matrix):
    options = {"method": "trace", "symmetry": "all", "matrix": matrix, "no_reduce": True}
    assert count_cycles(shuffled(families.complete(7)), **options) == 129976320
    assert count_cycles(shuffled(families.multipartite(3, 3, 3)), **options) == 26646994944
    assert count_cycles(families.dipole(80), **options) == 2 * math.factorial(79)


def test_directed_orbits_match_the_best_theorem():
    graph = families.complete(4)
    by_trace = count_cycles(graph, both_ways=True, method="trace", symmetry="all")
    assert by_trace == count_cycles(graph, both_ways=True, method="best")


def test_a_second_opinion_agrees():
    job = trace.prepare(G2, Request(matrix="edge", symmetry="all", second_opinion=True))
    with Runner(1) as runner:
        assert job.count(runner) == 88


@pytest.mark.parametrize(("directed", "modulus"), [(True, 2), (False, 3)])
def test_a_modulus_that_counts_something_else_is_refused(directed, modulus):
    with pytest.raises(InputError, match="modulus"):
        count_cycles(G2, directed=directed, modulus=modulus, no_reduce=True)


def test_auto_takes_orbits_only_where_they_save_time():
    def detail(graph):
        return plan(graph, method="trace").parts[0].engines[0].detail

    assert "orbits" in detail(families.complete(9))
    assert count_cycles(families.complete(9), method="trace") == 911520057021235200
    assert "orbits" not in detail(families.complete(7))
    assert "orbits" not in detail(closed_walk(1, 20, 50))


@pytest.mark.parametrize("seed", range(10))
def test_the_forecast_never_underrates_the_group(seed):
    for graph in (closed_walk(seed, 5, 8), shuffled(families.circulant(7 + seed, 1, 3), seed)):
        assert forecast.group_bound(graph) >= Group(graph, orientation_colours(graph)).vertex_order


def test_an_overrated_group_does_not_break_the_budget(monkeypatch):
    monkeypatch.setattr(forecast, "group_bound", lambda _: 10**30)
    with pytest.raises(BudgetError):
        count_cycles(closed_walk(1, 25, 70), method="trace", no_reduce=True, max_time=5)


@pytest.mark.parametrize("options", [{"symmetry": "all"}, {"matrix": "edge"}, {"directed": True}])
def test_hopeless_graphs_are_refused(options):
    with pytest.raises(BudgetError):
        count_cycles(
            Graph(closed_walk(1, 300, 1500, directed=True).ends), method="trace", **options
        )


def test_planning_imports_nothing_heavy():
    script = (
        "import sys; from eulertrace import families as f, plan;"
        "[plan(g) for g in (f.complete(9), f.torus(30, 30))];"
        "print({'numpy', 'igraph', 'flint'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
