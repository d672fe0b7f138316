"""Routes on seeded towns, as whole commands, against their targets and postman_problems."""

import argparse
import json
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

from harness import EULERTRACE, Run, agree, header, median, row, run, seconds

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from towns import town

_PEER = """
import signal, sys
signal.alarm(int(sys.argv[2]))
from postman_problems.solver import cpp
print(sum(step[3]["distance"] for step in cpp(sys.argv[1])[0]))
"""


def table(folder: str, streets: int, seed: int = 1, **options: float) -> tuple[Path, int]:
    rows, _ = town(streets, seed, **options)
    path = Path(folder, "town.csv")
    width = 4 if options.get("one_way") else 3
    lines = [("node1", "node2", "distance", "oneway"), *rows]
    path.write_text("".join(",".join(map(str, line[:width])) + "\n" for line in lines))
    return path, len(rows)


def route(path: Path, repeats: int, *flags: str) -> tuple[Run, dict]:
    result = run([*EULERTRACE, "route", path, "--weight", "distance", "--json", *flags], repeats)
    return result, json.loads(result.stdout, parse_float=Decimal)


def report(case: str, result: Run, record: dict, target: str = "") -> None:
    excess = (record["length"] - record["lower_bound"]) / Decimal(record["lower_bound"])
    bound = "proven" if record["proven"] else f"within {100 * float(excess):.2g}%"
    row(case, seconds(result.seconds), f"{result.megabytes:.0f} MB", bound, target)


def two_way(folder: str, repeats: int) -> None:
    for streets, places, target in (
        (10_000, 1, ""),
        (100_000, 1, "15 s, 1 GB, about linear"),
        (100_000, 13, "15 s, 1 GB"),
    ):
        path, m = table(folder, streets, places=places)
        report(f"{m:,} two-way streets, decimals: {places}", *route(path, repeats), target)
    # On this town the whole matching takes too long, and gives way to patches.
    path, m = table(folder, 100_000, 2, places=-2)
    report(f"{m:,} two-way streets, in whole hundreds", *route(path, repeats), "15 s, 1 GB")


def one_way(folder: str, repeats: int) -> None:
    for streets, target in ((10_000, ""), (100_000, "15 s, 1 GB")):
        rows, _ = town(streets, one_way=0.2)
        arcs = [each[:3] for each in rows] + [(v, u, x) for u, v, x, arc in rows if not arc]
        path = Path(folder, "arcs.csv")
        path.write_text("u,v,distance\n" + "".join(f"{u},{v},{x}\n" for u, v, x in arcs))
        case = f"{len(rows):,} streets as {len(arcs):,} arcs"
        report(case, *route(path, repeats, "--directed"), target)


def mixed(folder: str, repeats: int) -> None:
    runs = [route(table(folder, 300, seed, one_way=0.2)[0], 1) for seed in range(1, 10)]
    agree("towns proven", sum(record["proven"] for _, record in runs), len(runs))
    results, case = [result for result, _ in runs], "300 streets, a fifth one-way"
    report(f"{case}: median of 9 towns", median(results), runs[0][1], "5 s, proven")
    report(f"{case}: slowest", max(results, key=lambda each: each.seconds), runs[0][1], "5 s")
    path, m = table(folder, 5000, one_way=0.2)
    report(f"{m:,} streets, a fifth one-way", *route(path, repeats), "30 s, 2%")


def beside_peer(folder: str, repeats: int, python: str, limit: int) -> None:
    header("Two-way streets", "eulertrace", "postman_problems")
    for streets in (300, 600, 1300):
        path, m = table(folder, streets)
        ours, record = route(path, repeats)
        try:
            theirs = run([python, "-c", _PEER, path, limit], 1)
        except subprocess.CalledProcessError:
            row(f"{m:,}", seconds(ours.seconds), f"no answer within {limit} s")
            continue
        agree("the peer's length", round(Decimal(theirs.stdout), 1), record["length"])
        row(f"{m:,}", seconds(ours.seconds), seconds(theirs.seconds))


def main() -> None:
    parts = {each.__name__: each for each in (two_way, one_way, mixed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="*", choices=parts, default=list(parts))
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--peer", help="a Python that can import brooksandrew/postman_problems")
    parser.add_argument("--limit", type=int, default=60, help="the peer's seconds for one town")
    parser.add_argument("--trails", help="the Sleeping Giant edges of postman_problems")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.only or arguments.trails:
            header("Case", "Time", "Memory", "Shortest", "Target")
        if arguments.trails:
            result, record = route(arguments.trails, arguments.repeats)
            agree("Sleeping Giant", (str(record["length"]), len(record["repeated"])), ("36.98", 32))
            report("Sleeping Giant, 133 trails", result, record, "3 s")
        for name in arguments.only:
            parts[name](folder, arguments.repeats)
        if arguments.peer:
            beside_peer(folder, arguments.repeats, arguments.peer, arguments.limit)


if __name__ == "__main__":
    main()
