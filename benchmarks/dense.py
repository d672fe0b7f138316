"""Dense graphs as whole commands, beside the record holder's program for complete graphs."""

import argparse
import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from time import process_time

import eulertrace as et
from eulertrace import families
from eulertrace.arithmetic.integers import decimal
from eulertrace.engines import dense
from eulertrace.engines.protocol import Request
from eulertrace.formats.family_names import named_family
from eulertrace.runtime.runner import Runner
from eulertrace.runtime.tasks import RangeSum
from harness import (
    EULERTRACE,
    Run,
    agree,
    header,
    row,
    run,
    seconds,
    shuffled,
    timed,
    write_edges,
)

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import published

# With the most seconds that each should take on two cores.
GRAPHS = {
    "cocktail:8": 5,
    "cocktail:9": 120,
    "multipartite:14,14": 180,
    "paley:17": 30,
}
# With the least ratio to the peer that each should reach.
COMPLETE = {19: 5, 21: 20, 23: 10, 25: 20}
UNKNOWN = ("complete:41", "rook:5,5", "cocktail:11", "sun:15", "multipartite:16,16")
_SAMPLED_PARTS = 12


def count(graph: et.Graph, repeats: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        return run([*EULERTRACE, "count", write_edges(shuffled(graph), folder)], repeats)


def graphs() -> None:
    recorded = (Path(__file__).parents[1] / "docs/records.md").read_text().split()
    header("Graph", "Whole command", "Memory", "Target")
    for family, target in GRAPHS.items():
        result = count(named_family(family), 3)
        agree(family, int(result.stdout), 2 * int(recorded[recorded.index(family) + 1]))
        row(family, seconds(result.seconds), f"{result.megabytes:.0f} MB", seconds(target))


def peer_command(binary: str, n: int) -> list[object]:
    """Its quickest mode for K_n."""
    return [binary, "-q", *(["--jack", "both"] if n % 4 == 3 and n > 3 else []), n]


def against_peer(binary: str, patience: float) -> None:
    header("Graph", "eulertrace", "Peer", "Ratio", "Target")
    for n, target in COMPLETE.items():
        ours = count(families.complete(n), 5 if n < 23 else 3)
        agree(f"K{n}", ours.stdout.strip(), decimal(published.COMPLETE[n]))
        command = list(map(str, peer_command(binary, n)))
        try:
            time, printed = timed(
                lambda c=command: subprocess.check_output(c, timeout=patience), 3 if n < 21 else 1
            )
            # The peer leaves out BEST's factorials.
            agree(f"K{n}", int(printed) * math.factorial(n // 2 - 1) ** n, published.COMPLETE[n])
            more = ""
        except subprocess.TimeoutExpired:
            time, more = patience, "more than "
        ratio = f"{more}{time / ours.seconds:.1f}"
        row(f"K{n}", seconds(ours.seconds), more + seconds(time), ratio, target)


def published_terms() -> None:
    header("Graph", "CPU time", "Agrees with A007082")
    for n in (25, 27, 29):
        result = count(families.complete(n), 1)
        agree(f"K{n}", result.stdout.strip(), decimal(published.COMPLETE[n]))
        row(f"K{n}", seconds(result.cpu_seconds), "yes")


class Sampled(Exception):
    """Ends a count with the seconds that all its parts would take on one core."""


class Sampler(Runner):
    def sum(self, task: RangeSum, seconds: float) -> Mapping[int, int]:
        starts = random.Random(0).sample(range(task.size), _SAMPLED_PARTS)
        began = process_time()
        for start in starts:
            task.evaluate(start, start + 1, self.halt)
        raise Sampled((process_time() - began) / len(starts) * task.size)


def prices() -> None:
    header("Graph", "Sum", "Core-hours, from a sample of its parts", "Predicted")
    for family in UNKNOWN:
        graph = named_family(family)
        if family.startswith("sun"):  # as the reductions leave it
            n = graph.n // 2
            graph = et.Graph(families.complete(n).edges + families.cycle(n).edges)
        job = dense.prepare(graph, Request())
        try:
            job.count(Sampler(1))
        except Sampled as sample:
            hours = (f"{each / 3600:.3g}" for each in (sample.args[0], job.cost.seconds))
            row(family, job.detail, *hours)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    tables = ("graphs", "peer", "published", "prices")
    parser.add_argument("--only", choices=tables, help="run one table")
    parser.add_argument("--peer", help="the program oeis of rafl/oeis-A007082")
    parser.add_argument(
        "--patience", type=float, default=3600, help="seconds for a run of the peer"
    )
    arguments = parser.parse_args()
    if arguments.only in (None, "graphs"):
        graphs()
    if arguments.only in (None, "peer") and arguments.peer:
        against_peer(arguments.peer, arguments.patience)
    if arguments.only in (None, "published"):
        published_terms()
    if arguments.only in (None, "prices"):
        prices()


if __name__ == "__main__":
    main()
