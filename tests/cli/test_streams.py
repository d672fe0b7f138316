"""A stream gives the same lines whether the kernel for small graphs takes it or the planner."""

import json
import random
import subprocess
import sys

import networkx as nx
import pytest

from eulertrace import InputError, read_graphs
from eulertrace.counting.census import batches
from eulertrace.formats.reading import parsed, read_batches
from graphs import closed_walk

COMMAND = [sys.executable, "-m", "eulertrace"]
K5, K4, OCTAHEDRON = "D~{", "C~", "E}lw"


def lines(*graphs):
    return "".join(f"{graph}\n" for graph in graphs)


def digraph6(graph):
    bits = "".join("01"[(u, v) in graph.ends] for u in range(graph.n) for v in range(graph.n))
    bits += "0" * (-len(bits) % 6)
    sixes = [graph.n, *(int(bits[i : i + 6], 2) for i in range(0, len(bits), 6))]
    return "&" + "".join(chr(63 + six) for six in sixes)


def graph6(graph, write=nx.to_graph6_bytes):
    return write(graph, header=False).decode().strip()


UNDIRECTED = [
    *(K5, K4, OCTAHEDRON, "# a comment", "", f" {K5} ", "?", "@", "B?", "EwCW", "Dw?", ":@N"),
    *(graph6(nx.gnm_random_graph(9, 3 * seed, seed)) for seed in range(9)),
    *(graph6(nx.MultiGraph(closed_walk(s, 5, 9).edges), nx.to_sparse6_bytes) for s in range(4)),
    *(graph6(nx.cycle_graph(n)) for n in (62, 63, 70)),
    *(OCTAHEDRON, ";o", K5),
]
DIRECTED = [digraph6(closed_walk(seed, 3 + seed, 9, directed=True)) for seed in range(9)]


def outcome(result):
    """The planner may choose another engine, so only the need for one is compared."""
    records = [json.loads(line) for line in result.stdout.splitlines() if line[0] == "{"]
    records = [[*{**each, "method": each["method"] is None}.items()] for each in records]
    return result.exit_code, records or result.stdout, result.stderr


@pytest.mark.parametrize(
    ("arguments", "graphs", "code"),
    [
        ("count", UNDIRECTED + DIRECTED, 0),
        ("count --json --threads 3", UNDIRECTED + DIRECTED, 0),
        ("count --up-to-reversal", UNDIRECTED + DIRECTED, 2),
        ("count --both-ways", UNDIRECTED + DIRECTED, 0),
        ("count --undirected", [K5, *DIRECTED], 0),
        ("count --directed", [*DIRECTED, K5], 2),
        ("count --trails", [K5, K5, "Bg"], 0),
        ("count --turns no-u-turn", UNDIRECTED[21:25], 0),
        ("count", [K5, K4, K5, "D~|", K5], 2),
        ("count", [K5, K4, K5, "D~"], 2),
        ("polynomial --json", UNDIRECTED + DIRECTED, 0),
        ("polynomial --at -3", UNDIRECTED + DIRECTED, 0),
        ("polynomial --orientations", UNDIRECTED + DIRECTED, 2),
        ("polynomial --martin 2", [K5, K4, "EwCW", OCTAHEDRON, "Bg", K5], 2),
    ],
)
def test_the_kernel_and_the_planner_agree(cli, monkeypatch, arguments, graphs, code):
    def run():
        return outcome(cli(*arguments.split(), "-", stdin=lines(*graphs)))

    quick = run()
    monkeypatch.setattr(batches.kernel, "solve_all", lambda given, *_: [None] * len(given))
    assert run() == quick
    assert (quick[0], bool(quick[1])) == (code, True)


def test_batches_hold_what_the_plain_reader_reads(tmp_path):
    def read(graphs):
        found = []
        try:
            found.extend(graphs)
        except InputError as error:
            found.append(str(error))
        return found

    rng, path = random.Random(0), tmp_path / "graphs.g6"
    for _ in range(150):
        graphs = rng.choices(UNDIRECTED[12:21] + DIRECTED + [K5, K4, "A_", "Bw"], k=3)
        graphs[1] = graphs[1][: -rng.randint(0, 2) or None] + chr(rng.randint(58, 127))
        path.write_text(lines(K5, *graphs))
        batched = (parsed(each) for batch in read_batches(path) for each in batch)
        assert read(batched) == read(read_graphs(path))


def test_order_and_places_across_blocks(cli):
    result = cli("count", "-", "--threads", 3, stdin=lines(K5, OCTAHEDRON, K4) * 6000 + "!\n")
    assert result.stdout == "264\n744\n0\n" * 6000
    *reasons, error = result.stderr.splitlines()
    assert [int(line.split()[2][:-1]) for line in reasons] == [*range(3, 18001, 3)]
    assert "line 18001" in error


def test_a_pipe_is_answered_before_it_ends_with_reasons_in_place():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([*COMMAND, "count", "-"], text=True, **pipes) as process:
        for text, expected in (
            (f"{K5}\n", ["264"]),
            (f"{K5}\n{K4}\n{K5}\nD~", ["264", "graph 3: not Eulerian", "0", "264"]),
            ("{\n" + lines(OCTAHEDRON) * 50, ["264"] + ["744"] * 50),
        ):
            process.stdin.write(text)
            process.stdin.flush()
            assert all(each in process.stdout.readline() for each in expected)
    assert process.returncode == 0


def test_the_polynomial_command(cli):
    def run(*flags, stdin=f"{K5}\n"):
        result = cli("polynomial", "-", *flags, stdin=stdin)
        return result.exit_code, result.stdout, result.stderr

    assert run() == (0, "0 132 96 15\n", "")
    assert run("--at", -1) == (0, "-51\n", "")
    huge = "1" + "0" * 5000
    assert run("--at", huge, stdin="a a\n") == (0, f"{huge}\n", "")
    assert json.loads(run("--json")[1])["coefficients"] == ["0", "132", "96", "15"]
    assert json.loads(run("--json", "--orientations")[1])["value"] == "24"
    for flags, stdin, code, stdout, message in (
        ((), f"{K4}\n", 0, "0\n", "not Eulerian: 4 vertices have odd degree"),
        ((), "B?\n", 0, "1\n", "no edges"),
        (("--martin", 1), "EwCW\n", 0, "0\n", "2 components"),
        (("--martin", 1, "--no-header"), "a a\nb c\nc b\n", 0, "0\n", "'a' has a loop"),
        (("--martin", 1), lines(K5, K4), 2, "6\n", "graph 2: no Martin invariant"),
        (("--at", "1.5"), f"{K5}\n", 2, "", "whole number"),
        (("--at", 1, "--orientations"), f"{K5}\n", 2, "", "at most one"),
        (("--turns", "a-trail"), f"{K5}\n", 2, "", "turn rules"),
        (("--checkpoint", "file"), lines(K5, K5), 2, "", "one graph"),
        (("--verify",), f"{K5}\n", 0, "0 132 96 15\n", "verified by the elimination engine in"),
        (("--max-time", 1e-9), f"{K5}\n", 3, "", "predicted to take"),
    ):
        found = run(*flags, stdin=stdin)
        assert (*found[:2], message in found[2]) == (code, stdout, True)
