"""Streams of small graphs, the Martin invariant and the circuit partition polynomial."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import networkx as nx

import eulertrace as et
from harness import EULERTRACE, add_against, agree, header, row, run, seconds, timed

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import published

QUARTIC_GRAPHS = 10_778  # connected, on 13 vertices
LONG = 20  # copies of them, in a stream where start-up counts for little


def streams(path: Path, against: list[str] | None) -> None:
    header(
        "`geng -c -d4 -D4 13`", "Threads", "Time", "Graphs a second", "Memory", "Ratio", "Target"
    )

    def report(name, threads, result, graphs, ratio="", target=""):
        rate, memory = f"{graphs / result.seconds:,.0f}", f"{result.megabytes:.0f} MB"
        row(name, threads, seconds(result.seconds), rate, memory, ratio, target)

    def ours(file, threads, *arguments):
        return run([*EULERTRACE, *arguments, file, "--threads", threads])

    other = against and run([*against, "count", path, "--threads", 1], repeats=1)
    if other:
        report("`count`, the other build", 1, other, QUARTIC_GRAPHS)
    counts = {threads: ours(path, threads, "count") for threads in (1, 2)}
    for threads, target in ((1, "15"), (2, "27")):
        agree("counts", counts[threads].stdout, (other or counts[1]).stdout)
        ratio = f"{other.seconds / counts[threads].seconds:.0f} of the other" if other else ""
        report("`count`", threads, counts[threads], QUARTIC_GRAPHS, ratio, target)
    for flags, target in ((("--martin", "1"), "0.5"), ((), "")):
        result = ours(path, 1, "polynomial", *flags)
        ratio = f"{counts[1].seconds / result.seconds:.2g} of `count`"
        report(f"`{' '.join(['polynomial', *flags])}`", 1, result, QUARTIC_GRAPHS, ratio, target)
    long = path.with_name("long.g6")
    long.write_text(path.read_text() * LONG)
    one, two = (ours(long, threads, "count") for threads in (1, 2))
    agree("the long stream", (one.stdout, two.stdout), (counts[1].stdout * LONG,) * 2)
    report(f"`count`, {LONG} times over", 1, one, LONG * QUARTIC_GRAPHS)
    ratio = f"{one.seconds / two.seconds:.2f} of one thread"
    report(f"`count`, {LONG} times over", 2, two, LONG * QUARTIC_GRAPHS, ratio, "1.8")


def library(path: Path) -> None:
    header("`count_many`, on all cores", "Graphs a second")
    graphs = list(et.read_graphs(path))
    edge_lists = [list(graph.edges) for graph in graphs]
    networkx_graphs = [nx.Graph(edges) for edges in edge_lists]
    totals = set()
    for name, source in (
        ("A list of `Graph`", lambda: graphs),
        ("`read_graphs(path)`", lambda: et.read_graphs(path)),
        ("Lists of edges", lambda: edge_lists),
        ("networkx graphs", lambda: networkx_graphs),
    ):
        time, total = timed(lambda source=source: sum(et.count_many(source())))
        totals.add(total)
        row(name, f"{len(graphs) / time:,.0f}")
    agree("different totals", len(totals), 1)


def single_graphs() -> None:
    header("In process, on one thread", "Time", "Target")
    edges, known = next(iter(published.MARTIN.items()))
    for r, target in ((1, ""), (2, "20 ms"), (3, "1 s"), (4, "")):
        time, value = timed(lambda r=r: et.martin_invariant(edges, r, threads=1))
        if r <= len(known):
            agree("Martin", value, known[r - 1])
        row(f"M(G^[{r}]) of a quartic graph on 15 vertices", seconds(time), target)
    torus = et.families.torus(7, 7)
    time, value = timed(lambda: et.count_orientations(torus, threads=1))
    agree("orientations", value, published.TORUS_ORIENTATIONS[7])
    row("Eulerian orientations of torus 7x7", seconds(time), "")
    time, coefficients = timed(lambda: et.circuit_polynomial(torus, threads=1))
    agree("cycles", 2 * coefficients[1], published.TORUS[7])
    agree("J(2)", sum(c << k for k, c in enumerate(coefficients)), value << torus.n)
    row("The polynomial of torus 7x7", seconds(time), "5 s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_against(parser)
    arguments = parser.parse_args()
    single_graphs()
    if not (geng := shutil.which("geng") or shutil.which("nauty-geng")):
        sys.exit("the streams need nauty's geng")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "quartic.g6")
        path.write_bytes(subprocess.check_output([geng, "-q", "-c", "-d4", "-D4", "13"]))
        agree("graphs", len(path.read_text().split()), QUARTIC_GRAPHS)
        streams(path, arguments.against)
        library(path)


if __name__ == "__main__":
    main()
