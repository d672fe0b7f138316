import math
import random
from dataclasses import replace
from itertools import combinations, islice, pairwise

import pytest

import published
from eulertrace import Graph, VerificationError, count_cycles, families, plan
from eulertrace.arithmetic.integers import factorial_product
from eulertrace.arithmetic.primes import primes
from eulertrace.engines import dense
from eulertrace.engines.dense import even, odd
from eulertrace.engines.dense.even import forms, reference, skeleton
from eulertrace.engines.dense.even.forecast import forecast
from eulertrace.engines.dense.even.terms import TermSum
from eulertrace.engines.protocol import Request
from eulertrace.graph import degrees
from eulertrace.runtime.runner import Runner
from graphs import blown_up, closed_walk, loopless, shuffled


def trees(graph, cycles=None):
    cycles = cycles or count_cycles(graph, method="elimination")
    return cycles // factorial_product(d // 2 - 1 for d in degrees(graph))


def every_form(graph, symmetries=even.MOST_SYMMETRIES, most_terms=2e4):
    choices = even.ranked(*even.skeletons(graph), symmetries)
    kept = choices[:1] + [each for each in choices[1:] if each.log_terms() < math.log(most_terms)]
    return [each.form() for each in kept]


def residues(task, cuts=()):
    totals = {}
    for start, stop in pairwise([0, *cuts, task.size]):
        for key, value in task.evaluate(start, stop, bytearray(1)).items():
            totals[key] = totals.get(key, 0) + value
    return task.residues(totals)


def check(form, expected, count=2, bits=49):
    moduli = tuple(islice(primes(order=form.order, bits=bits), count))
    assert residues(TermSum(form, moduli)) == {p: expected % p for p in moduli}, form


def dense_multigraph(seed):
    """Nearly complete, with some edges repeated. Odd seeds give regular graphs."""
    rng = random.Random(seed)
    n = rng.randint(4, 7)
    if seed % 2:
        cycles = [rng.sample(range(n), n) for _ in range(rng.randint(2, 4))]
        return Graph((cycle[i - 1], cycle[i]) for cycle in cycles for i in range(n))
    edges = [e for e in combinations(range(n), 2) for _ in range(rng.choice((0, 1, 1, 1, 2)))]
    edges += pairwise(range(n))
    uneven = [v for v, degree in enumerate(degrees(Graph(edges, vertices=range(n)))) if degree % 2]
    return Graph([*edges, *zip(uneven[::2], uneven[1::2], strict=True)])


def test_every_form_matches_the_twin(each_simd):
    kinds = set()
    for seed in range(8):
        graph = loopless(closed_walk(seed, 4, 6 + seed))
        for form in every_form(graph, most_terms=100):
            prime = next(primes(order=form.order))
            assert reference.residue(form, prime) == trees(graph) % prime
            check(form, trees(graph))
            kinds.add(form.kind)
    assert len(kinds) == 3


def test_random_dense_multigraphs_against_the_odd_forms_and_elimination(each_simd):
    for seed in range(24):
        graph = dense_multigraph(seed)
        expected, other = trees(graph), odd.sums(graph, 1)[0]
        prime = next(primes(order=other.order))
        assert other.residues(Runner(1), (prime,))[prime] % prime == expected % prime
        for form in every_form(graph):
            check(form, expected, count=1 + seed % 9)


def test_graphs_with_twins(each_simd):
    for seed in range(40):
        expected = trees(graph := blown_up(seed))
        for form in every_form(graph):
            check(form, expected)


def ring_of_twins(length, twins, cells):
    """Its automorphisms permute families of interchangeable cells."""
    names = [(i, c, t) for i in range(length) for c in range(cells) for t in range(twins)]
    return Graph(
        (a, b)
        for a, b in combinations(names, 2)
        if (a[0] - b[0]) % length in (1, length - 1) or (a[0] == b[0] and a[1] != b[1])
    )


@pytest.mark.parametrize(
    ("graph", "order"),
    [
        (families.paley(9), 72),
        (families.johnson(5, 2), 120),
        (families.rook(2, 4), 48),
        (families.hypercube(4), 384),
        (families.sun(5), 10),
        (families.circulant(9, 1, 1, 2, 4), 18),
        (ring_of_twins(5, 2, 1), 10),
        (Graph([*families.complete(5).edges, *combinations(range(4, 9), 2)]), 1),
    ],
    ids=repr,
)
def test_orbits_under_the_whole_group_and_its_subgroups(graph, order, each_simd):
    graph = shuffled(graph)
    expected = trees(graph)
    assert skeleton.order_of(even.skeletons(graph)[0].cosets(10**6)) == order
    for most in {1, order // 2 + 1, order}:
        for form in every_form(graph, most, most_terms=3e4):
            assert form.symmetries <= most
            check(form, expected)


def test_automorphisms_that_move_families_of_cells():
    rim = [(v, (v + 1) % 4) for v in range(4)] + [(0, 1), (2, 3)] * 2
    clusters = [((v, 0), (v, 1)) for v in range(4)]
    cliques = [((a, i), (b, j)) for a, b in clusters for i in range(2) for j in range(2)]
    spokes = [(v, ((v, c), i)) for v in (0, 2) for c in range(2) for i in range(2)] * 2
    graph = shuffled(Graph(rim + [e for e in cliques if e[0][0][0] in (0, 2)] + spokes))
    moving = [f for f in every_form(graph, most_terms=1e5) if f.symmetries > 1]
    assert any(cell.follows for cell in moving[0].cells)
    for form in moving:
        check(form, trees(graph))


def test_orbits_that_do_not_add_up_give_no_count(monkeypatch):
    graph = families.paley(13)
    job = even.ranked(*even.skeletons(graph), 78)[0].form()
    recipe = [job.kind, job.order, job.root_cells, job.symmetries, 0, []]
    count = dense.prepare(graph, Request(recipe=recipe)).count
    assert count(Runner(1)) == count_cycles(graph, method="elimination")
    sound = skeleton.Skeleton.cosets
    monkeypatch.setattr(
        skeleton.Skeleton, "cosets", lambda *a: (sound(*a)[0], sound(*a)[1][:-1], *sound(*a)[2:])
    )
    with pytest.raises(VerificationError, match="do not add up"):
        dense.prepare(graph, Request(recipe=recipe)).count(Runner(1))


def test_a_part_that_is_lost_gives_no_count():
    task = TermSum(every_form(families.cocktail(4))[0], (next(primes(order=12)),), bits=2)
    with pytest.raises(VerificationError, match="do not add up"):
        task.residues(task.evaluate(0, 3, bytearray(1)))


def test_a_map_that_is_no_automorphism_is_refused():
    form = next(f for f in every_form(families.paley(9)) if f.cosets)
    with pytest.raises(ValueError, match="no automorphism"):
        replace(form, cosets=(((1, 0, *range(2, 9)),),)).search()


def test_any_cut_into_parts_gives_the_same_sum():
    rng = random.Random(1)
    for graph in (families.complete(11), families.cocktail(4), families.johnson(5, 2)):
        expected = trees(graph, count_cycles(graph))
        for form in every_form(graph):
            prime = next(primes(order=form.order))
            depths = tuple(sorted(rng.choices(range(1, 12), k=rng.randint(0, 6))))
            cuts = sorted(rng.sample(range(1, 64), 9))
            assert residues(TermSum(form, (prime,), 6, depths), cuts) == {prime: expected % prime}


@pytest.mark.parametrize("bits", [8, 10])
def test_pivots_that_vanish_modulo_small_primes(each_simd, bits):
    for graph in (families.complete(9), families.cocktail(4), families.johnson(5, 2)):
        for form in every_form(graph):
            check(form, trees(graph, count_cycles(graph)), count=3, bits=bits)


@pytest.mark.parametrize("edges", [14, 16, 64, 66, 130])
def test_links_and_bonds_on_both_sides_of_their_quick_ways(each_simd, edges):
    for form in every_form(families.dipole(edges))[:3]:
        check(form, trees(families.dipole(edges), 2 * math.factorial(edges - 1)))


def test_matrices_large_enough_to_reduce_their_row_sums(each_simd):
    graph = families.circulant(17, 1, 2)
    check(every_form(graph)[0], trees(graph))


def test_as_many_cells_as_a_word_has_bits():
    def chain(n):
        return Graph([*families.cycle(n).edges, (0, 9), (9, 20), (20, 0)])

    check(every_form(chain(64), symmetries=1)[0], trees(chain(64)))
    assert even.sums(chain(65), 1, math.inf) == []


def test_the_sample_foresees_the_terms():
    for graph in (families.complete(19), families.cocktail(6), families.paley(13)):
        form = every_form(graph)[0]
        exact = forecast(form, 2, sample=10**9).terms
        assert 0.6 < forecast(form, 2, sample=256).terms / exact < 1.6


def test_the_planner_takes_an_even_form_and_checks_it_by_an_odd_one():
    graph = shuffled(families.complete(15))
    first = dense.prepare(graph, Request())
    assert first.recipe[0] == forms.EVEN
    again = dense.recount(graph, first, Request()).job
    assert again.recipe[0] in odd.KINDS
    assert first.count(Runner(1)) == again.count(Runner(1)) == published.COMPLETE[15]


def test_another_even_form_checks_where_an_odd_one_is_too_slow():
    graph = families.cocktail(9)
    first = dense.prepare(graph, Request())
    again = dense.recount(graph, first, Request(rival_seconds=20 * first.cost.seconds))
    assert again.job.recipe[0] not in odd.KINDS
    assert again.job.recipe[:2] != first.recipe[:2]
    assert "another form" in again.difference


def test_automorphisms_are_sought_only_where_they_can_pay():
    assert "22 automorphisms" in str(plan(shuffled(families.sun(11))))
    assert "automorphisms" not in str(plan(families.paley(9), method="dense"))


@pytest.mark.parametrize("graph", [families.complete(29), families.cocktail(9)], ids=repr)
def test_parts_are_of_like_cost(graph):
    form = every_form(graph)[0]
    task = TermSum(form, (), *forecast(form, 4, sample=512).parts())
    starts = random.Random(0).sample(range(task.size), 6)
    terms = [form.search().work(task.all_depths, i, i + 1, bytearray(1))[2] for i in starts]
    assert max(terms) < 3 * min(terms)


def test_vertices_of_degree_2_do_not_mislead_the_sample():
    form = every_form(families.sun(7))[0]
    exact = forecast(form, 1, sample=10**9).terms
    assert 0.3 < forecast(form, 1, sample=200).terms / exact < 3


def test_a_sample_that_dies_out_is_not_taken_for_a_small_sum():
    graph = families.circulant(24, 1, 1, 1, 2, 2)
    form = every_form(graph, symmetries=1)[0]
    assert form.search().survey(4, bytearray(1))[3]
    assert forecast(form, 1, sample=1).terms == pytest.approx(math.exp(form.log_terms))
