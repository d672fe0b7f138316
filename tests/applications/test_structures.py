"""Counts, lists and samples of structures, for stated copy numbers."""

import math
import random
from collections import Counter
from itertools import product

import pytest

import eulertrace as et
from assemblies import (
    backward,
    brute_structures,
    copies_of,
    gfa,
    links_of,
    repeats,
    small_case,
    structure,
)
from eulertrace.applications.structures import burnside, listing
from eulertrace.applications.structures.words import canonical
from uniformity import assert_uniform

TANDEMS = ["a+", "t+", "t+", "t+", "r+", "c+", "r-", "b-"]


def pairs(text):
    return [tuple(link.split(",")) for link in text.split()]


def complete(names):
    return list(product([name + sign for name in names for sign in "+-"], repeat=2))


def agrees_with_brute_force(assembly, seed):
    """Returns the structures, for each component."""
    copies, links, palindromes = small_case(seed)
    for each in assembly(gfa(copies, links, palindromes), copies=copies)[0]:
        own = [link for link in links if link[0][:-1] in each.copies]
        expected = brute_structures(each.copies, own, palindromes)
        paths = list(each.structures())
        assert each.count(threads=1) == len(expected) == len(paths), seed
        assert {structure(path.split(","), palindromes) for path in paths} == expected, seed
        assert (each.reason() is None) == bool(expected), seed
        if expected and seed % 4 == 0:
            assert set(each.sample(6, seed=seed, threads=1)) <= set(paths), seed
        yield from ((steps, palindromes) for steps in expected)


def test_small_graphs_agree_with_brute_force(assembly):
    seen = Counter()
    for seed in range(180):
        for steps, palindromes in agrees_with_brute_force(assembly, seed):
            turns = [steps[at:] + steps[:at] for at in range(len(steps))]
            back = [s[:-1] + "+" if s[:-1] in palindromes else s for s in backward(steps)]
            seen["periodic"] += steps in turns[1:]
            seen["mirrored", any(s[:-1] in palindromes for s in steps)] += tuple(back) in turns
    assert len(seen) == 3
    assert min(seen.values()) > 20


def test_least_words():
    rng = random.Random(1)
    for _ in range(500):
        word = [rng.randrange(3) for _ in range(rng.randint(1, 7))] * rng.randint(1, 3)
        both = word, [dart ^ 1 for dart in reversed(word)]
        turns = (each[at:] + each[:at] for each in both for at in range(len(word)))
        assert canonical(word, frozenset()) == min(turns)


def test_palindromes_that_link_freely_are_bracelets(component):
    # Bracelets of n black and n white beads: 1, 2, 3, 8, 16, 50.
    counts = [component({"a": n, "b": n}, complete("ab"), "ab").count() for n in range(1, 7)]
    assert counts == [1, 2, 3, 8, 16, 50]


@pytest.mark.parametrize(
    ("copies", "links", "palindromes"),
    [
        ({"a": 4}, complete("a"), ""),
        ({"a": 2, "p": 2}, complete("ap"), "p"),
        ({"a": 2, "p": 1, "q": 1}, complete("apq"), "pq"),
        ({"a": 3, "b": 3}, pairs("a+,a+ a+,b+ b+,a+ b+,b+"), ""),
        ({"a": 2, "b": 4}, pairs("a+,b+ b+,b- b+,a+ b+,b+ a-,a+ b-,b+"), ""),
        (copies_of(TANDEMS), [*links_of(TANDEMS), *pairs("a+,t+ b+,t+ t+,r+ a+,r+")], ""),
        (copies_of(repeats(4, 3)), links_of(repeats(4, 3)), ""),
    ],
)
def test_samples_are_uniform(component, copies, links, palindromes):
    made = component(copies, links, palindromes)
    paths = list(made.structures())
    assert len(paths) == len(brute_structures(copies, links, palindromes)) > 2
    drawn = made.sample(1000, seed=1, threads=1)
    assert_uniform(drawn, paths)
    assert made.sample(5, seed=1, threads=2) == drawn[:5] != made.sample(5, seed=2)


def test_many_copies_cost_no_factorial(component):
    circle = ["a+", *["t+"] * 300, "r+", "b+", "r-"]
    made = component(copies_of(circle), links_of(circle))
    assert made.count(verify=True) == 2 == len(list(made.structures()))
    assert set(made.sample(12, seed=1)) == set(made.structures())
    circle = ["a+", *["t+"] * 5000, "b+", "t-"]
    # The first pass through t takes from 1 to 5000 copies, and b lies either way.
    assert component(copies_of(circle), links_of(circle)).count() == 2 * 5000
    assert component({"t": 720}, pairs("t+,t+")).count(verify=True) == 1


def test_one_repeat_orders_the_segments_between_its_copies(component):
    circle = repeats(1, 0, copies=30, signs="+")
    assert component(copies_of(circle), links_of(circle)).count() == math.factorial(29)


def test_larger_graphs_agree_with_the_trace_formula_and_the_list(component):
    circle = repeats(11, 1)
    made = component(copies_of(circle), links_of(circle))
    paths = list(made.structures())
    assert made.count(verify=True) == len(set(paths)) == len(paths) > 100
    assert structure(circle) in {structure(path.split(",")) for path in paths}
    assert list(made.structures(limit=3)) == paths[:3]


def hamiltonian(size, seed, arcs):
    """Segments with one copy and arbitrary links, where dead ends are hard to foresee."""
    rng = random.Random(seed)
    names = [f"s{i}+" for i in range(size)]
    links = links_of(rng.sample(names, size))
    return copies_of(names), links + [tuple(rng.sample(names, 2)) for _ in range(arcs)]


def test_counting_completions_drops_only_dead_ends(component, monkeypatch):
    answers = Counter()
    is_dead = listing._Search._is_dead

    def watched(search, beginning, _):
        answers[dead := is_dead(search, beginning, listing.Budget())] += 1
        return dead

    for seed in range(2):
        made = component(*hamiltonian(9, seed, 24))
        paths = list(made.structures())
        with monkeypatch.context() as patch:
            patch.setattr(listing, "_PATIENT_SECONDS", -1e9)
            patch.setattr(listing._Search, "_is_dead", watched)
            # Without the test for connection, there are dead ends to find.
            patch.setattr(listing._Search, "_is_viable", closes)
            assert list(made.structures()) == paths
        assert len(paths) == made.count()
    assert min(answers[True], answers[False]) > 2


def test_a_search_that_stalls_keeps_to_its_time(component, monkeypatch):
    monkeypatch.setattr(listing, "_PATIENT_SECONDS", -1e9)
    with pytest.raises(et.BudgetError, match="no further structure"):
        list(component(*hamiltonian(9, 0, 24)).structures(max_time=1e-9))


def closes(search):
    return search._groups_at(search._tangle.ports[search._word[-1]]) is not None


@pytest.mark.parametrize(
    ("copies", "links", "reason"),
    [
        ({"a": 1, "b": 1}, "a+,b+", "no link leads to another copy from the start of a and the"),
        ({"a": 2, "b": 1}, "a+,b+ b+,a+", "the start of a (2 copies) lead only to the end of b (1"),
        ({"a": 3}, "a+,a- a-,a+", "an odd number of copies must pair up at the start of a (3"),
        ({"a": 1, "b": 1, "c": 0}, "a+,a+ b+,b+ a+,c+ c+,b+", "2 groups that no circle can join"),
        ({"a": 1, "b": 1}, "a+,a+ b+,b+ a+,b+", "the smallest is a"),
        ({"a": 0}, "a+,a+", "no segment has a copy: a"),
        (
            dict.fromkeys("abc", 1) | dict.fromkeys("x", 1),
            "a+,a+ b+,b+ c+,c+ x+,x+ a+,x+ x+,a+ b+,x+ x+,b+ c+,x+ x+,c+",
            "links are lacking between a, b, c and x",
        ),
    ],
)
def test_a_zero_names_segments(component, copies, links, reason):
    made = component(copies, pairs(links))
    assert (made.count(verify=True), list(made.structures())) == (0, [])
    assert reason in made.reason()
    with pytest.raises(et.InputError, match="no structure to draw"):
        made.sample()


def test_a_lost_term_is_noticed(component, monkeypatch):
    terms = burnside.terms
    monkeypatch.setattr(burnside, "terms", lambda tangle: terms(tangle)[:-1])
    with pytest.raises(et.VerificationError, match="remainder"):
        component({"a": 2}, pairs("a+,a- a-,a+")).count()
    monkeypatch.setattr(burnside, "terms", lambda tangle: terms(tangle) * 2)
    with pytest.raises(et.VerificationError, match="2 were counted, but 1 listed"):
        component({"a": 2}, pairs("a+,a- a-,a+")).count(verify=True)


def test_limits_and_progress(component):
    circle = repeats(30, 0)
    made = component(copies_of(circle), links_of(circle))
    for work in (made.count, made.sample):
        with pytest.raises(et.BudgetError, match="predicted to take"):
            work(max_time=1e-5)
    with pytest.raises(et.BudgetError, match="of memory"):
        made.count(max_memory="1kB")
    assert len(set(made.structures(limit=20, max_memory="1kB"))) == 20
    with pytest.raises(et.InputError, match="threads"):
        made.structures(threads=0)
    done = []
    component({"a": 4, "p": 2}, complete("ap"), "p").count(progress=done.append)
    assert done == sorted(done)
    assert done[-1] == 1


def test_paths_turn_a_palindrome_to_follow_the_listed_links(component):
    made = component({"a": 1, "p": 1, "q": 1}, pairs("a+,p- p-,q+ q+,a+"), "pq")
    assert "a+,p-,q+" in made.structures()
