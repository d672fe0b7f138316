"""Assembly graphs: circles with two-copy repeats in random order and direction."""

import json
import random
import statistics
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from harness import EULERTRACE, agree, header, row, run, seconds

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import assemblies

SEEDS = range(5)


class Case(NamedTuple):
    name: str
    repeats: int
    target: str = ""
    signs: str = "+-"
    flags: tuple[object, ...] = ()
    misleading: bool = False
    """Whether a repeat has the depth of three copies, so that HiGHS is needed."""


CASES = [
    Case("Count, 18 repeats", 18, "1 s"),
    Case("The same, with a depth that rounds wrongly", 18, misleading=True),
    Case("Count, 30 repeats", 30, "10 s"),
    Case("Count, 50 repeats", 50),
    Case("Count, 200 direct repeats", 200, signs="+"),
    Case("List 10,000, 30 repeats", 30, flags=("--list", "--limit", 10_000)),
    Case("Sample 1,000, 30 repeats", 30, flags=("--sample", 1000)),
]


def write(circle: list[str], seed: int, misleading: bool, path: Path) -> Path:
    """Depths scatter by 5%, and the lines are shuffled, so nothing hints at the answer."""
    rng = random.Random(seed)
    copies = assemblies.copies_of(circle)
    depths = {name: round(80 * n * rng.gauss(1, 0.05), 1) for name, n in copies.items()}
    depths["r0"] += 80 * misleading
    lengths = {name: rng.randint(1000, 20_000) // n**2 for name, n in copies.items()}
    lines = assemblies.gfa(depths, assemblies.links_of(circle), lengths=lengths).splitlines(True)
    path.write_text("".join(rng.sample(lines, len(lines))))
    return path


def main() -> None:
    header("Command", "Median", "Slowest", "Target")
    with tempfile.TemporaryDirectory() as folder:
        for case in CASES:
            times = []
            for seed in SEEDS:
                circle = assemblies.repeats(case.repeats, seed, signs=case.signs)
                path = write(circle, seed, case.misleading, Path(folder, "graph.gfa"))
                result = run([*EULERTRACE, "structures", path, "--json", *case.flags], repeats=1)
                records = list(map(json.loads, result.stdout.splitlines()))
                if case.flags:
                    agree(case.name, len(records), case.flags[-1])
                else:
                    agree(case.name, records[0]["copies"], assemblies.copies_of(circle))
                times.append(result.seconds)
            row(case.name, seconds(statistics.median(times)), seconds(max(times)), case.target)


if __name__ == "__main__":
    main()
