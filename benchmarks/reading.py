"""Reading speed: a stream of small graphs, one large graph in each format, and refusals."""

import argparse
import gzip
import json
import random
import shlex
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

import eulertrace as et
from harness import EULERTRACE, Run, agree, header, row, run, seconds

Edges = list[tuple[int, int]]

_SIZES = (100_000, 1_000_000)
_READ = """
import sys, time, eulertrace
began = time.perf_counter()
print(eulertrace.read_graph(sys.argv[1]).m, time.perf_counter() - began)
"""


def lines(pattern: str, edges: Edges) -> str:
    return "".join(pattern.format(u, v) + "\n" for u, v in edges)


def nodes(pattern: str, n: int) -> str:
    return "".join(pattern.format(v) + "\n" for v in range(1, n + 1))


def six_bits(bits: str) -> str:
    return "".join(chr(63 + int(bits[at : at + 6], 2)) for at in range(0, len(bits), 6))


def sparse6(n: int, edges: Edges) -> str:
    width = (n - 1).bit_length()
    pairs = sorted((u - 1, v - 1) for u, v in edges)
    bits = "".join(
        f"0{u:0{width}b}" * (u > last) + f"0{v:0{width}b}"
        for (last, _), (u, v) in pairwise([(0, 0), *pairs])
    )
    return ":~~" + six_bits(f"{n:036b}" + bits + "1" * (-len(bits) % 6))


def densest(m: int) -> tuple[int, Iterator[tuple[int, int]]]:
    """The least order that holds m edges, and all its pairs in the order of graph6."""
    n = next(n for n in range(m) if n * (n - 1) // 2 >= m)
    return n, ((u, v) for v in range(n) for u in range(v))


def graph6(_order: int, edges: Edges) -> str:
    n, _ = densest(len(edges))
    size = n * (n - 1) // 2
    return "~" + six_bits(f"{n:018b}" + ("1" * len(edges)).ljust(size + -size % 6, "0"))


def matrix(_order: int, edges: Edges) -> str:
    n, pairs = densest(len(edges))
    cells = [["0"] * n for _ in range(n)]
    for (u, v), _edge in zip(pairs, edges, strict=False):
        cells[u][v] = cells[v][u] = "1"
    return "".join(" ".join(line) + "\n" for line in cells)


def metis(n: int, edges: Edges) -> str:
    lists: list[list[int]] = [[] for _ in range(n)]
    for u, v in edges:
        lists[u - 1].append(v)
        lists[v - 1].append(u)
    return f"{n} {len(edges)}\n" + "".join(" ".join(map(str, each)) + "\n" for each in lists)


def adjacency_list(n: int, edges: Edges) -> str:
    rows = metis(n, edges).splitlines()[1:]
    return "".join(f"{u}: {others}\n" for u, others in enumerate(rows, 1))


WRITERS: dict[str, Callable[[int, Edges], str]] = {
    "edge list": lambda n, edges: lines("{} {}", edges),
    "edge list, gzip": lambda n, edges: lines("{} {}", edges),
    "CSV, quoted": lambda n, edges: "from,to,km\n" + lines('"stop {}","stop {}",1.5', edges),
    "matrix": matrix,
    "adjacency list": adjacency_list,
    "METIS": metis,
    "DIMACS": lambda n, edges: f"p edge {n} {len(edges)}\n" + lines("e {} {}", edges),
    "graph6": graph6,
    "sparse6": sparse6,
    "GraphML": lambda n, edges: "<graphml><graph>\n{}{}</graph></graphml>".format(
        nodes('<node id="{}"/>', n), lines('<edge source="{}" target="{}"/>', edges)
    ),
    "GEXF": lambda n, edges: (
        "<gexf><graph><nodes>{}</nodes><edges>{}</edges></graph></gexf>".format(
            nodes('<node id="{}"/>', n), lines('<edge source="{}" target="{}"/>', edges)
        )
    ),
    "GML": lambda n, edges: "graph [\n{}{}]".format(
        nodes("node [ id {} ]", n), lines("edge [ source {} target {} ]", edges)
    ),
    "DOT": lambda n, edges: "graph {\n" + lines("{} -- {};", edges) + "}",
    "Pajek": lambda n, edges: f"*Vertices {n}\n*Edges\n" + lines("{} {} 1", edges),
    "Matrix Market": lambda n, edges: (
        f"%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {len(edges)}\n"
        + lines("{} {}", edges)
    ),
    "JSON": lambda n, edges: json.dumps(
        {
            "nodes": [{"id": v} for v in range(1, n + 1)],
            "links": [{"source": u, "target": v} for u, v in edges],
        }
    ),
}


def random_edges(m: int) -> Edges:
    """On the vertices 1 to m/2, each edge with its larger end first."""
    rng = random.Random(1)
    pairs = (rng.sample(range(1, m // 2 + 1), 2) for _ in range(m))
    return [(max(pair), min(pair)) for pair in pairs]


def large_files(path: Path, repeats: int) -> None:
    header("Format", *(f"{m:,} edges" for m in _SIZES), "Peak memory", "Ratio", "Target")
    graphs = [random_edges(m) for m in _SIZES]
    for name, write in WRITERS.items():
        times = []
        for edges in graphs:
            data = write(len(edges) // 2, edges).encode()
            path.write_bytes(gzip.compress(data, 1) if "gzip" in name else data)
            runs = [run([sys.executable, "-c", _READ, path], 1) for _ in range(repeats)]
            agree(name, int(runs[0].stdout.split()[0]), len(edges))
            times.append(statistics.median(float(each.stdout.split()[1]) for each in runs))
        memory, ratio = f"{runs[0].megabytes:.0f} MB", f"{times[1] / times[0]:.1f}"
        row(name, *map(seconds, times), memory, ratio, "about 10")


def shell(command: str, repeats: int) -> Run:
    return run(["sh", "-c", command], repeats)


def commands(path: Path, repeats: int) -> None:
    header("Case", "Measured", "Target")
    count = shlex.join([*EULERTRACE, "count"])
    if geng := shutil.which("nauty-geng") or shutil.which("geng"):
        stream = shell(f"{shlex.quote(geng)} -qc 9 | {count} - 2>/dev/null", repeats)
        counts = stream.stdout.split()
        agree("geng", (len(counts), len(counts) - counts.count("0")), (261_080, 1782))
        measured = f"{len(counts) / stream.seconds:,.0f} graphs/s, {stream.megabytes:.0f} MB"
    else:
        measured = "skipped: nauty is not installed"
    row("`geng -c 9` through `count -`", measured, "5,000 graphs/s")
    for name, text in (
        ("edge list", lines("{} {}", [*et.families.complete(5).ends])),
        ("graph6", "D~{"),
    ):
        path.write_text(text)
        small = run([*EULERTRACE, "count", path], 11)
        agree(name, small.stdout, "264\n")
        row(f"K5 as {name}, whole command", seconds(small.seconds), "0.25 s")
    path.write_text("p edge 1000000000000 1\ne 1 2\n")
    for name, argument in (
        ("p edge 1000000000000 1", shlex.quote(str(path))),
        ("--family complete:1000000", "--family complete:1000000"),
    ):
        refusal = shell(f"{count} {argument} 2>/dev/null; echo $?", repeats)
        agree(name, refusal.stdout, "2\n")
        row(
            f"Refusing `{name}`",
            f"{seconds(refusal.seconds)}, {refusal.megabytes:.0f} MB",
            "at once",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as folder:
        commands(Path(folder, "graph"), repeats)
        large_files(Path(folder, "graph"), repeats)


if __name__ == "__main__":
    main()
