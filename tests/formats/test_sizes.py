"""Edges under their sizes, as courses and contests write them."""

import random

import pytest

import eulertrace as et
from eulertrace import InputError

pytestmark = pytest.mark.filterwarnings("ignore::eulertrace.InputWarning")

BOWTIE = "1 2\n2 3\n3 1\n3 4\n4 5\n5 3\n"
WEIGHTED = BOWTIE.replace("\n", " 7\n")
SQUARE, TRIANGLE = "1 2\n2 3\n3 4\n4 1\n", "1 2\n2 3\n3 1\n"


def sizes(path, **options):
    return [(graph.n, graph.m) for graph in et.read_graphs(path, **options)]


@pytest.mark.parametrize(
    "text",
    [
        "5 6\n" + BOWTIE,
        "5\n6\n" + BOWTIE,
        "5\n" + BOWTIE,
        "6 5\n" + BOWTIE,
        "5 5 6\n" + BOWTIE,
        "5 6\n" + WEIGHTED,
        "5 6 1\n" + WEIGHTED,
        "5 6 1 4\n" + WEIGHTED,
        "6, 5, 1\n" + WEIGHTED.replace(" ", ", "),
        "5 6\n" + BOWTIE.replace(" ", ","),
        "5 6\n" + BOWTIE.translate(str.maketrans("12345", "01234")),
        "5 6\n" + BOWTIE.translate(str.maketrans("12345", "abcde")),
        "1\n5 6\n" + BOWTIE,
        "5 6\n" + BOWTIE + "0 0\n",
        "5 6\n" + BOWTIE + "-1 -1\n",
        "5\n" + BOWTIE + "0\n",
        "5 6\n9 8 7 6 5\n" + BOWTIE,
        "Sample input\n5 6\n" + BOWTIE,
    ],
)
def test_sizes_that_fit_need_no_flag(read, text):
    graph = read(text)
    assert (graph.n, graph.m, et.count_cycles(graph)) == (5, 6, 4)


@pytest.mark.parametrize(
    "text",
    [
        f"4 4\n{SQUARE}3 3\n{TRIANGLE}",
        f"2\n4 4\n{SQUARE}\n3 3\n{TRIANGLE}",
        f"4 4\n{SQUARE}3 3\n{TRIANGLE}0 0\n",
        f"2\n4\n4\n{SQUARE}3\n3\n{TRIANGLE}",
        f"4\n{SQUARE}3\n{TRIANGLE}0\n",
    ],
)
def test_several_graphs(saved, text):
    assert list(map(et.count_trails, et.read_graphs(saved(text)))) == [8, 6]


@pytest.mark.parametrize("m", [200, 201])
@pytest.mark.parametrize(("cases", "weight"), [("", " 5"), ("2\n", "")])
def test_several_long_graphs_whose_labels_exceed_their_sizes(saved, m, cases, weight):
    edges = (f"{1000 + at % 50} {1000 + (at + 1 + at // 50) % 50}{weight}\n" for at in range(m))
    assert sizes(saved(cases + (f"50 {m}\n" + "".join(edges)) * 2)) == [(50, m)] * 2


def test_declared_vertices_need_no_edges(saved):
    assert sizes(saved("7 6\n" + WEIGHTED)) == [(7, 6)]
    assert sizes(saved("2\n3 0\n3 3\n" + TRIANGLE)) == [(3, 0), (3, 3)]


@pytest.mark.parametrize(
    "text",
    [
        "5 6\n" + WEIGHTED + "2\n1 4\n2 5\n",
        "6 5\n" + BOWTIE + "1 9\n2 8\n3 9\n4 7\n5 8\n",
    ],
)
def test_queries_and_values_of_vertices_are_no_edges(read, text):
    assert read(text, remark="line 8: the edges end above").m == 6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("5 7\n" + WEIGHTED, "line 1: 7 edges seem to be declared, and 6 rows follow.*cut off"),
        ("5 9\n" + BOWTIE, "line 1: 9 edges seem to be declared, and 6 rows follow"),
        ("5 4\n" + WEIGHTED, "some are no edges, or the size is wrong"),
        ("1000000000000 6\n" + WEIGHTED, "line 1: .*limit of 10,000,000 vertices"),
    ],
)
def test_sizes_that_do_not_fit_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_flags_decide_what_the_first_row_is(saved):
    path = saved("5 6\n" + BOWTIE)
    assert sizes(path, header=False) == [(6, 7)]
    assert sizes(path, header=True) == [(5, 6)]


def test_a_head_that_may_be_an_edge_gets_a_remark(read):
    assert read("4 3\n1 2\n2 3\n3 4\n", remark="--no-header if it is an edge").m == 3


def test_a_header_is_no_title_above_sizes(saved):
    assert sizes(saved("from,to,note\n2,1\n1,2\n")) == [(2, 2)]


def random_edges(rng, n, m, first):
    ring = [(v, (v + 1) % n) for v in range(n)]
    chords = [tuple(rng.sample(range(n), 2)) for _ in range(m - n)]
    return [(str(u + first), str(v + first)) for u, v in rng.sample(ring + chords, m)]


@pytest.mark.parametrize("seed", range(150))
def test_a_contest_s_file_is_read_rightly(saved, seed):
    rng = random.Random(seed)
    head = rng.choice(["{n} {m}", "{n}\n{m}", "{n} {m} 1"])
    weight, first, cases = rng.choice(["", " 5"]), rng.randrange(2), rng.randint(1, 3)
    graphs = [(n := rng.randint(4, 12), rng.randint(n + 1, 3 * n)) for _ in range(cases)]
    edges = [random_edges(rng, n, m, first) for n, m in graphs]
    lines = [str(cases)] * rng.randrange(2)
    for (n, m), own in zip(graphs, edges, strict=True):
        lines += [head.format(n=n, m=m), *(f"{u} {v}{weight}" for u, v in own)]
    path = saved("\n".join(lines + ["0 0"] * rng.randrange(2)))
    assert [list(graph.edges) for graph in et.read_graphs(path)] == edges


@pytest.mark.parametrize("seed", range(150))
def test_bare_edges_lose_no_row_in_silence(saved, recwarn, seed):
    rng = random.Random(seed)
    edges = random_edges(rng, n := rng.randint(4, 7), rng.randint(n, n + 3), rng.randrange(2))
    graph = et.read_graph(saved("".join(f"{u} {v}\n" for u, v in edges)))
    assert list(graph.edges) == edges or "--no-header" in str(recwarn[0].message)
