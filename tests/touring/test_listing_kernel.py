"""The kernel against its twin in Python, and the command's lines against the library's tours."""

import hashlib
import json
import os
import random
import subprocess
import sys
from itertools import islice

import pytest

from eulertrace import Graph, Tour, families, tours
from eulertrace._native.listed_tours import LineMaker
from eulertrace.cli.tour_lines import as_line, as_record
from eulertrace.counting.question import Question
from eulertrace.counting.terms import obstacle
from eulertrace.touring import listing, listing_reference, search
from eulertrace.touring.spelling import Spelling

LIST = (sys.executable, "-m", "eulertrace", "list")


def by_reference(graph, limit, **conventions):
    question = Question.ask(graph, **conventions)
    spelling = Spelling(question)
    walks = () if obstacle(question) else listing_reference.walks(spelling)
    return [as_tour(spelling, spelling.labelled(walk)) for walk in islice(walks, limit)]


def as_tour(spelling, walk):
    places = [*(spelling.tails[dart] for dart in walk), spelling.tails[walk[-1] ^ 1]]
    vertices = tuple(spelling.graph.vertices[v] for v in places)
    return Tour(vertices, tuple(d >> 1 for d in walk), tuple(not d & 1 for d in walk))


def random_question(seed):
    """A closed or open walk with loops and parallel edges, in any order, and conventions for it."""
    rng = random.Random(seed)
    n, directed = rng.randint(1, 8), rng.random() < 0.4
    walk = rng.choices(range(n), k=rng.choice((2, 4, 7, 11, 12, 13, 16, 22)))
    edges = list(zip(walk, walk[1:] + walk[:1], strict=True))[rng.random() < 0.3 :]
    edges = [edge if directed or rng.random() < 0.5 else edge[::-1] for edge in edges]
    rng.shuffle(edges)
    conventions = {
        "by_vertices": rng.random() < 0.5,
        "up_to_reversal": not directed and rng.random() < 0.5,
        **rng.choice(({}, {}, {"trails": True}, {"start": walk[1]}, {"end": walk[0]})),
    }
    return Graph(edges, directed=directed, vertices=rng.sample(range(n), n)), conventions


def test_the_kernel_keeps_the_order_of_its_twin():
    for seed in range(120):
        graph, conventions = random_question(seed)
        expected = by_reference(graph, 150, **conventions)
        assert list(tours(graph, limit=150, **conventions)) == expected, seed


@pytest.mark.parametrize("by_vertices", [False, True])
def test_endings_that_are_replayed_keep_the_order(by_vertices):
    # Many ways through the knot lead to the same few endings in the ring.
    ring = [(0, 10), *((v, v + 1) for v in range(10, 18)), (18, 0), (17, 17)]
    graph = Graph([*families.complete(5).edges, (1, 2), (2, 1), *ring])
    expected = by_reference(graph, 3000, by_vertices=by_vertices)
    assert list(tours(graph, limit=3000, by_vertices=by_vertices)) == expected


def test_the_released_order_of_k7():
    # Far enough for the stored endings to be dropped and gathered again.
    graph, digest = families.complete(7), hashlib.md5()
    lines = LineMaker(graph.ends, list("0123456"), None).lines
    for batch in listing.list_batches(Question.ask(graph), 1_000_000):
        digest.update(lines(batch).encode())
    assert digest.hexdigest() == "0afb73ca8c0730429f6786d4c7db8757"


def test_a_long_search_comes_back_to_python():
    # Between its two tours, the search backs out of every step.
    batches = search.batches(Question.ask(families.cycle(150_000)))
    assert [len(batch) for batch in islice(batches, 3)] == [4 * 150_000, 0, 0]


@pytest.mark.parametrize("flags", [(), ("--json",), ("--by-vertices", "--trails", "--json")])
def test_lines_spell_the_tours(cli, flags):
    labels = ["New York", 'a"b\\', "é東\U0001f600", "x" * 15, "y" * 16, "\x1b[0m", "", 7, -1]
    labels.append((1, "a"))
    edges = [(labels[at], labels[(at + step) % 10]) for step in (1, 3) for at in range(10)]
    text = json.dumps({"links": [{"source": u, "target": v} for u, v in edges]})
    conventions = dict.fromkeys(("by_vertices", "trails"), len(flags) > 1)
    expected = [
        json.dumps({**as_record(tour), "graph": 1}) if flags else as_line(tour)
        for tour in tours(edges, limit=1200, **conventions)
    ]
    printed = cli("list", "-", "--limit", 1200, *flags, stdin=text).stdout
    assert (len(expected), printed.split("\n")) == (1200, [*expected, ""])


def test_graphs_of_a_stream_are_kept_apart(cli):
    assert cli("list", "-", "--limit", 1, stdin="Bw\nA_\nBw\n").stdout == "0 1 2 0\n\n\n0 1 2 0\n"
    lines = cli("list", "-", "--json", stdin="Bw\nBw\n").stdout.splitlines()
    assert [json.loads(line)["graph"] for line in lines] == [1, 1, 2, 2]


def endless(**environment):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    command = [*LIST, "--family", "complete:9"]
    return subprocess.Popen(command, bufsize=0, env=os.environ | environment, **pipes)


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_ctrl_c_leaves_whole_lines(ctrl_c, unbuffered):
    with endless(PYTHONUNBUFFERED=unbuffered) as child:
        # Small reads keep the pipe full, so the signal meets a write that is half done.
        start = b"".join(child.stdout.read(1) for _ in range(30_000))
        child.send_signal(ctrl_c)
        rest, errors = child.communicate()
    assert (child.returncode, errors) == (130, b"eulertrace: interrupted\n")
    assert {len(line) for line in (start + rest).splitlines(keepends=True)} == {74}


def test_a_reader_may_leave():
    with endless() as child:
        child.stdout.readline()
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)
