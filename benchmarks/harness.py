"""Timing, peak memory and reporting for the benchmarks. They print Markdown tables."""

import argparse
import os
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import eulertrace as et

T = TypeVar("T")

EULERTRACE = (sys.executable, "-m", "eulertrace")
_LONG_SECONDS = 20  # a command that takes longer is timed once


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    stdout: str


def timed(work: Callable[[], T], repeats: int = 3) -> tuple[float, T]:
    """The median time of ``work`` in this process, and its result."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - began)
    return statistics.median(times), result


def run(command: Sequence[object], repeats: int = 3) -> Run:
    """The median run of a command by wall time, start-up included, with its peak memory."""

    def once() -> Run:
        with tempfile.NamedTemporaryFile("r") as report:
            # A child inherits its parent's peak, so a small process does the launching.
            launcher = [sys.executable, "-S", "-c", _LAUNCHER, report.name]
            output = subprocess.check_output([*launcher, *map(str, command)], text=True)
            wall, cpu, peak = map(float, report.read().split())
        return Run(wall, cpu, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024), output)

    first = once()
    return median([first, *(once() for _ in range(1, repeats) if first.seconds < _LONG_SECONDS)])


def median(runs: Sequence[Run]) -> Run:
    return sorted(runs, key=lambda each: each.seconds)[len(runs) // 2]


_LAUNCHER = """
import os, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as report:
    cpu = usage.ru_utime + usage.ru_stime
    print(time.perf_counter() - began, cpu, usage.ru_maxrss, file=report)
sys.exit(os.waitstatus_to_exitcode(status))
"""


def add_against(parser: argparse.ArgumentParser) -> None:
    text = "another build's eulertrace command, to time beside this one"
    parser.add_argument("--against", type=shlex.split, metavar="COMMAND", help=text)


def shuffled(graph: et.Graph, seed: int = 0) -> et.Graph:
    """The same graph with no hint of its structure left in its labels or edge order."""
    rng = random.Random(seed)
    labels = rng.sample(range(graph.n), graph.n)
    edges = [(labels[u], labels[v]) for u, v in graph.ends]
    rng.shuffle(edges)
    return et.Graph(edges, directed=graph.directed)


def random_regular(degree: int, n: int, seed: int = 1) -> et.Graph:
    import networkx as nx

    return et.Graph(nx.random_regular_graph(degree, n, seed=seed).edges)


def write_edges(graph: et.Graph, folder: str | os.PathLike[str]) -> Path:
    path = Path(folder, "graph.txt")
    path.write_text("".join(f"{u} {v}\n" for u, v in graph.ends))
    return path


def agree(name: str, found: object, expected: object) -> None:
    """A benchmark with a wrong answer has no time worth reporting."""
    if found != expected:
        sys.exit(f"{name}: got {found}, expected {expected}")


def header(*columns: str) -> None:
    print()
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def seconds(value: float) -> str:
    return f"{value * 1000:.3g} ms" if value < 0.1 else f"{value:.3g} s"
