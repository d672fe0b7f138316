"""Plain `eulertrace count` against its targets, and the planner's choices against the truth."""

import argparse
import sys
import tempfile
from pathlib import Path

import eulertrace as et
from eulertrace import families
from eulertrace.arithmetic.integers import decimal
from harness import (
    EULERTRACE,
    add_against,
    agree,
    header,
    median,
    random_regular,
    row,
    run,
    seconds,
    shuffled,
    timed,
    write_edges,
)

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import published
from graphs import series_parallel

TARGETS = (
    ("Torus 7x7", families.torus(7, 7), "1 s", published.TORUS[7]),
    ("Aztec diamond 8", families.aztec(8), "2 s", published.AZTEC[8]),
    ("Random 4-regular, 50 vertices", random_regular(4, 50), "5 s", None),
    ("Random 6-regular, 22 vertices", random_regular(6, 22), "5 s", None),
    ("Sierpinski gasket 7", families.sierpinski(7), "5 s", None),
    ("Dipyramid, 200 vertices", families.dipyramid(198), "5 s", None),
    ("Torus 4x1000", families.torus(4, 1000), "5 s", None),
    ("Series-parallel, 10,000 edges", series_parallel(1, 10_000), "5 s", None),
)
CONTESTED = {
    "Torus 4x5": families.torus(4, 5),
    "K9": families.complete(9),
    "K11": families.complete(11),
    "K6,6": families.multipartite(6, 6),
    "Q4": families.hypercube(4),
    "Random 4-regular, 12 vertices": random_regular(4, 12),
    "Random 4-regular, 22 vertices": random_regular(4, 22),
    "Random 6-regular, 13 vertices": random_regular(6, 13),
    "Random 8-regular, 12 vertices": random_regular(8, 12),
    "Cocktail party, 12 vertices": families.cocktail(6),
}
_LONGEST_RIVAL = 15


def targets(against: list[str] | None) -> None:
    header(
        "Graph",
        "Engine",
        "Whole command",
        "Memory",
        "Target",
        "Predicted / counting",
        "Other / this",
    )
    for name, graph, target, expected in TARGETS:
        planning, plan = timed(lambda g=graph: et.plan(shuffled(g)), 1)
        with tempfile.TemporaryDirectory() as folder:
            path = write_edges(shuffled(graph), folder)
            # The two builds take turns, so that the machine's moods fall on both alike.
            builds = [EULERTRACE, *([against] if against else [])]
            turns = range(1 if plan.seconds > 10 else 3 if plan.seconds > 1 else 9)
            rounds = [[run([*build, "count", path], 1) for build in builds] for _ in turns]
        result, *others = map(median, zip(*rounds, strict=True))
        for other in others:
            agree(name, other.stdout, result.stdout)
        if expected:
            agree(name, result.stdout.strip(), decimal(expected))
        ratio = f"{plan.seconds / (result.seconds - planning):.2f}" if result.seconds > 1 else ""
        cost = seconds(result.seconds), f"{result.megabytes:.0f} MB"
        gain = f"{others[0].seconds / result.seconds:.2f}" if others else ""
        row(name, plan.method, *cost, target, ratio, gain)


def choices() -> None:
    methods = ("auto", "trace", "elimination", "dense")
    header("Graph", *methods, "auto / best")
    for name, graph in CONTESTED.items():
        graph, times, counts = shuffled(graph), {}, set()
        for method in methods:
            predicted = et.plan(graph, method=method).seconds
            if predicted < _LONGEST_RIVAL:
                repeats = 1 if predicted > 1 else 5
                times[method], count = timed(
                    lambda g=graph, m=method: et.count_cycles(g, method=m), repeats
                )
                counts.add(count)
        agree(name, len(counts), 1)
        best = min(time for method, time in times.items() if method != "auto")
        cells = (seconds(times[method]) if method in times else "" for method in methods)
        row(name, *cells, f"{times['auto'] / best:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("targets", "choices"), help="run one table")
    add_against(parser)
    arguments = parser.parse_args()
    if arguments.only in (None, "targets"):
        targets(arguments.against)
    if arguments.only in (None, "choices"):
        choices()


if __name__ == "__main__":
    main()
