"""Wide eliminations: their time and memory, under a limit, through files, and on a cluster."""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from eulertrace import families
from harness import (
    EULERTRACE,
    add_against,
    agree,
    header,
    random_regular,
    row,
    run,
    seconds,
    shuffled,
    write_edges,
)

SCRATCH = ("--max-memory", "40M", "--scratch", tempfile.gettempdir())
# A name, a graph, flags, the target, and whether it is to be timed with --against.
CASES = (
    ("Torus 8x8", families.torus(8, 8), (), "6 times the other, 350 MB", True),
    ("Torus 8x8 in 40 MB", families.torus(8, 8), SCRATCH, "3 times the above", False),
    ("Random 4-regular, 60 vertices", random_regular(4, 60), (), "120 s, 4 GB", False),
    ("Torus 9x9 in 3 GB", families.torus(9, 9), ("--max-memory", "3G"), "90 s", False),
    ("Aztec diamond 11", families.aztec(11), (), "8 times the other", True),
)


def wide(against: list[str] | None) -> None:
    columns = ("Whole command", "Memory", "Predicted / real memory", "Target", "Other / this")
    header("Graph", *columns)
    counts = {}
    for name, graph, flags, target, compared in CASES:
        with tempfile.TemporaryDirectory() as folder:
            arguments = [write_edges(shuffled(graph), folder), *flags]
            planning = run([*EULERTRACE, "plan", "--json", *arguments], 1)
            plan = json.loads(planning.stdout)
            result = run([*EULERTRACE, "count", *arguments])
            agree(name, result.stdout, counts.setdefault(graph, result.stdout))
            ratio = ""
            if against and compared:
                other = run([*against, "count", *arguments], 1 if plan["seconds"] > 5 else 3)
                agree(name, other.stdout, result.stdout)
                ratio = f"{other.seconds / result.seconds:.1f} ({seconds(other.seconds)})"
        memory = plan["memory"] / 1e6 / (result.megabytes - planning.megabytes)
        row(
            name,
            seconds(result.seconds),
            f"{result.megabytes:.0f} MB",
            f"{memory:.2f}",
            target,
            ratio,
        )


@contextmanager
def cluster(workers: int) -> Iterator[str]:
    """The address of a scheduler on loopback, whose workers each have one core."""
    from distributed import Client

    local = shlex.split("--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0")
    with ExitStack() as stack:

        def start(*command: object) -> None:
            process = subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)

        file = Path(stack.enter_context(tempfile.TemporaryDirectory()), "scheduler.json")
        dask = (sys.executable, "-m", "dask")
        start(*dask, "scheduler", *local, "--port", 0, "--scheduler-file", file)
        for core in sorted(os.sched_getaffinity(0))[:workers]:
            flags = ("--nthreads", 1, "--no-nanny", "--memory-limit", 0, "--scheduler-file", file)
            start("taskset", "--cpu-list", core, *dask, "worker", *local, *flags)
        with Client(scheduler_file=str(file), set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=60)
            address = client.scheduler.address
        yield address


def on_dask() -> None:
    header("Aztec diamond 10", "Whole command", "Against one worker")
    command = [*EULERTRACE, "count", "--family", "aztec:10"]
    results = {}
    for name, workers in (("One worker", 1), ("Two workers", 2)):
        with cluster(workers) as address:
            results[name] = run([*command, "--scheduler", address])
    results["No cluster, one thread"] = run([*command, "--threads", 1])
    for name, result in results.items():
        agree(name, result.stdout, results["One worker"].stdout)
        row(name, seconds(result.seconds), f"{results['One worker'].seconds / result.seconds:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("wide", "dask"), help="run one table")
    add_against(parser)
    arguments = parser.parse_args()
    if arguments.only != "dask":
        wide(arguments.against)
    if arguments.only != "wide":
        on_dask()


if __name__ == "__main__":
    main()
