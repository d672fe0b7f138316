"""The trace engine against its targets, a NumPy baseline and, if given, a peer's binary."""

import argparse
import csv
import statistics
import subprocess
import tempfile
from pathlib import Path

import numpy as np

import eulertrace as et
from eulertrace.graph import breadth_first_tree
from harness import EULERTRACE, agree, header, random_regular, row, run, seconds, timed, write_edges

_BATCH = 4096


def numpy_baseline(graph: et.Graph) -> int:
    """The paper's algorithm on batches of twists. Exact while m 2^g ec is below 2^64."""
    _, cotree = breadth_first_tree(graph)
    total = 0
    for first in range(0, 1 << len(cotree), _BATCH):
        twists = np.arange(first, min(first + _BATCH, 1 << len(cotree)))
        signs = np.ones((graph.m, len(twists)), dtype=np.int64)
        signs[cotree] = 1 - 2 * (twists >> np.arange(len(cotree))[:, None] & 1)
        matrices = np.zeros((len(twists), graph.n, graph.n), dtype=np.int64)
        for (u, v), sign in zip(graph.ends, signs, strict=True):
            matrices[:, u, v] += sign
            matrices[:, v, u] += sign
        traces = np.linalg.matrix_power(matrices, graph.m).trace(axis1=1, axis2=2)
        total += int((traces * signs.prod(axis=0)).sum())
    return total % 2**64 // (graph.m << len(cotree))


def peer_count(binary: str, graph: et.Graph) -> int:
    """The peer reads a folder of .gr files, and counts up to reversal."""
    with tempfile.TemporaryDirectory() as folder:
        edges = "".join(f"{u + 1} {v + 1}\n" for u, v in graph.ends)
        Path(folder, "graph.gr").write_text(f"p tw {graph.n} {graph.m}\n{edges}")
        results = Path(folder, "results.csv")
        subprocess.run([binary, folder, results], check=True, stdout=subprocess.DEVNULL)
        return 2 * int(list(csv.reader(results.read_text().splitlines()))[1][1])


def trace(graph: et.Graph, threads: int = 2) -> int:
    return et.count_cycles(graph, method="trace", symmetry="antisymmetry", threads=threads)


def against_others(name: str, graph: et.Graph, peer: str | None) -> None:
    ours, count = timed(lambda: trace(graph), 101)
    rivals = {"NumPy baseline": lambda: numpy_baseline(graph)}
    if peer:
        rivals["peer"] = lambda: peer_count(peer, graph)
    for rival, work in rivals.items():
        theirs, other = timed(work, 1)
        agree(rival, other, count)
        row(name, seconds(ours), rival, seconds(theirs), f"{theirs / ours:,.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", help="fwht_solver of AndyShan11/FWHT-Counting-Eulerian-Circuits")
    peer = parser.parse_args().peer

    header("Graph", "eulertrace", "Against", "Its time", "Ratio")
    against_others("Torus 4x4 (g = 17)", et.families.torus(4, 4), peer)
    against_others("K7 (g = 15)", et.families.complete(7), peer)

    header("Case", "Measured", "Target")
    graph = random_regular(4, 24)
    pairs = [[timed(lambda k=k: trace(graph, k), 1)[0] for k in (1, 2)] for _ in range(5)]
    row("Random 4-regular, g = 25", seconds(statistics.median(two for _, two in pairs)), "1 s")
    row("Two threads against one", f"{statistics.median(a / b for a, b in pairs):.2f}", "1.8")
    with tempfile.TemporaryDirectory() as folder:
        path = write_edges(random_regular(4, 28), folder)
        large = run([*EULERTRACE, "count", path, "--method", "trace", "--threads", 2], 1)
    measured = f"{seconds(large.seconds)}, {large.megabytes:.0f} MB"
    row("Random 4-regular, g = 29", measured, "20 s, 100 MB")


if __name__ == "__main__":
    main()
