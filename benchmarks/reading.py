"""Reading speed: a stream of small graphs, refusals, long edge lists, and each format."""

import argparse
import gzip
import io
import shlex
import shutil
import statistics
import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl

import eulertrace as et
from harness import EULERTRACE, Run, agree, header, row, run, seconds
from writers import WRITERS, lines, random_edges

_SIZES = (100_000, 1_000_000)
_READ = """
import sys, time, eulertrace
began = time.perf_counter()
print(eulertrace.read_graph(sys.argv[1]).m, time.perf_counter() - began)
"""
_READ_NCOL = """
import sys, time, igraph
began = time.perf_counter()
print(igraph.Graph.Read_Ncol(sys.argv[1], directed=False).ecount(), time.perf_counter() - began)
"""


def reading(script: str, path: Path, m: int, repeats: int) -> tuple[float, str]:
    """The median time to read m edges, each time in a new process, and the peak memory."""
    runs = [run([sys.executable, "-W", "ignore", "-c", script, path], 1) for _ in range(repeats)]
    agree(script, int(runs[0].stdout.split()[0]), m)
    time = statistics.median(float(each.stdout.split()[1]) for each in runs)
    return time, f"{runs[0].megabytes:.0f} MB"


def edge_lists(path: Path, repeats: int) -> None:
    header("A million edges", "Time", "Peak memory", "igraph's time over this")
    edges = random_edges(_SIZES[-1])
    plain = lines("{} {}", edges).encode()
    path.write_bytes(plain)
    peer, memory = reading(_READ_NCOL, path, len(edges), repeats)
    row("igraph's `Read_Ncol`, `1 2`", seconds(peer), memory, "1.0")
    accents = lines("Zürich-{},Genève-{}", edges).replace("000\n", "000\n# a note\n")
    for name, data in {
        "`1 2`": plain,
        "The same in gzip": gzip.compress(plain, 1),
        'CSV with a header, `"stop 1","stop 2",1.5`': WRITERS["CSV, quoted"](0, edges).encode(),
        "Tabs, a third column and CRLF": lines("{}\t{}\t1.5\r", edges).encode(),
        "`Zürich-1,Genève-2`, with comments between": f"from,to\n{accents}".encode(),
    }.items():
        path.write_bytes(data)
        time, memory = reading(_READ, path, len(edges), repeats)
        row(name, seconds(time), memory, f"{peer / time:.1f}")


def large_files(path: Path, repeats: int) -> None:
    header("Format", *(f"{m:,} edges" for m in _SIZES), "Peak memory", "Ratio", "Target")
    graphs = [random_edges(m) for m in _SIZES]
    for name, write in WRITERS.items():
        times = []
        for edges in graphs:
            data = write(len(edges) // 2, edges).encode()
            path.write_bytes(gzip.compress(data, 1) if "gzip" in name else data)
            time, memory = reading(_READ, path, len(edges), repeats)
            times.append(time)
        ratio = f"{times[1] / times[0]:.1f}"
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
    refused = {"`--family complete:1000000`": "--family complete:1000000"}
    for at, (name, data) in enumerate(oversized().items()):
        (file := path.with_name(f"oversized{at}")).write_bytes(data)
        refused[name] = shlex.quote(str(file))
    for name, argument in refused.items():
        refusal = shell(f"{count} {argument} 2>&1 | grep -c 'limit of'", repeats)
        agree(name, refusal.stdout, "1\n")
        measured = f"{seconds(refusal.seconds)}, {refusal.megabytes:.0f} MB"
        row(f"Refusing {name}", measured, "1 s, 100 MB")


def oversized() -> dict[str, bytes]:
    """Files that declare a size past a limit."""
    book, saved, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for edge in ("ab", "bc", "ca"):
        book.active.append([*edge])
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'row r="3"', b'row r="2000000000"'))
    return {
        "10^12 vertices in DIMACS": b"p edge 1000000000000 1\ne 1 2\n",
        "10^12 vertices in a line of sizes": b"1000000000000 1\n1 2 7\n",
        "row 2,000,000,000 of a sheet": changed.getvalue(),
        "an endless vertex in two-byte planar_code": b">>planar_code be<<\0\1\0"
        + b"\0\2" * 30_000_000,
        "2^31 vertices in four-byte planar_code": b">>planar_code be<<\0\0\0\x7f\xff\xff\xff",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    tables = {each.__name__: each for each in (commands, edge_lists, large_files)}
    parser.add_argument("--only", choices=tables, help="print this table alone")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in [arguments.only] if arguments.only else tables:
            tables[name](Path(folder, "graph"), arguments.repeats)


if __name__ == "__main__":
    main()
