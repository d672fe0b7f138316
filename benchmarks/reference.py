"""Fixed pieces of work, to compare this machine with the one behind the published times."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

from harness import EULERTRACE, header, row, run, seconds, timed


def arithmetic_limit() -> float:
    """512-bit operations a second, in a matrix product."""
    matrix = np.ones((1500, 1500))
    return 1500**3 / 8 / timed(lambda: matrix @ matrix, 5)[0]


def memory_limit() -> float:
    """Independent random reads a second, from 256 MB."""
    table = np.ones(1 << 25)
    places = np.random.default_rng(0).integers(len(table), size=1 << 23)
    return len(places) / timed(lambda: table.take(places), 5)[0]


def copy_limit() -> float:
    """Bytes copied a second, between two arrays of 256 MB."""
    source, target = np.ones(1 << 25), np.ones(1 << 25)
    return source.nbytes / timed(lambda: np.copyto(target, source), 9)[0]


def main() -> None:
    header("Work, on one core", "Time")
    loop = timed(lambda: sum(i * i for i in range(10**7)))[0]
    row("Python: `sum(i * i for i in range(10**7))`", seconds(loop))
    row("NumPy: a product of two 1500 x 1500 matrices", seconds(1500**3 / 8 / arithmetic_limit()))
    row("NumPy: ten million random reads from 256 MB", seconds(1e7 / memory_limit()))
    row("NumPy: copying 1 GB", seconds(1e9 / copy_limit()))
    for family in ("complete:23", "torus:8,8"):
        flags = ["count", "--family", family, "--threads", "1"]
        row(f"`eulertrace {' '.join(flags)}`", seconds(run([*EULERTRACE, *flags]).seconds))


if __name__ == "__main__":
    main()
