"""Assembly graphs: circles with two-copy repeats in random order and direction."""

import json
import random
import statistics
import sys
import tempfile
from pathlib import Path

from harness import EULERTRACE, agree, header, row, run, seconds

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import assemblies

SEEDS = range(5)
CASES = [
    ("Count, 18 repeats", 18, "+-", (), "1 s"),
    ("Count, 30 repeats", 30, "+-", (), "10 s"),
    ("Count, 40 repeats", 40, "+-", (), ""),
    ("Count, 200 direct repeats", 200, "+", (), ""),
    ("List 10,000, 30 repeats", 30, "+-", ("--list", "--limit", 10_000), ""),
    ("Sample 1,000, 30 repeats", 30, "+-", ("--sample", 1000), ""),
]


def write(circle: list[str], seed: int, path: Path) -> Path:
    """Depths scatter by 5%, and the lines are shuffled, so nothing hints at the answer."""
    rng = random.Random(seed)
    copies = assemblies.copies_of(circle)
    depths = {name: round(80 * n * rng.gauss(1, 0.05), 1) for name, n in copies.items()}
    lengths = {name: rng.randint(1000, 20_000) // n**2 for name, n in copies.items()}
    lines = assemblies.gfa(depths, assemblies.links_of(circle), lengths=lengths).splitlines(True)
    path.write_text("".join(rng.sample(lines, len(lines))))
    return path


def main() -> None:
    header("Command", "Median", "Slowest", "Target")
    with tempfile.TemporaryDirectory() as folder:
        for name, repeats, signs, flags, target in CASES:
            times = []
            for seed in SEEDS:
                circle = assemblies.repeats(repeats, seed, signs=signs)
                path = write(circle, seed, Path(folder, "graph.gfa"))
                result = run([*EULERTRACE, "structures", path, "--json", *flags], repeats=1)
                records = list(map(json.loads, result.stdout.splitlines()))
                if flags:
                    agree(name, len(records), flags[-1])
                else:
                    agree(name, records[0]["copies"], assemblies.copies_of(circle))
                times.append(result.seconds)
            row(name, seconds(statistics.median(times)), seconds(max(times)), target)


if __name__ == "__main__":
    main()
