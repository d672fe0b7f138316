"""The call to PyMatching. It cannot be interrupted, so a long one runs this file as a script."""

from __future__ import annotations

import math
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

LARGEST_WEIGHT = 2**24 - 1
"""PyMatching leaves whole weights as they are up to this one, and rounds all if one is larger."""
_MOST_EDGES_IN_PROCESS = 15_000
_SECONDS_PER_EDGE = 5e-5


class TooSlowError(Exception):
    """The matching has used up its time."""


class Task(NamedTuple):
    """A simple graph with a row of two ends for each edge, and a 1 for each odd vertex."""

    ends: Integers
    weights: Integers
    odd: NDArray[np.uint8]
    price: int = 0
    """If it is not 0, what it costs to leave an odd vertex single."""


def matched_edges(task: Task) -> Integers:
    """The ends of the edges in a cheapest join."""
    from pymatching import Matching
    from scipy.sparse import csc_matrix

    assert 0 <= task.weights.min() <= task.weights.max() <= LARGEST_WEIGHT
    m = len(task.ends)
    # To PyMatching, an edge with one end leads out of the graph.
    exits = np.flatnonzero(task.odd * bool(task.price))
    starts = np.append(np.arange(0, 2 * m, 2), 2 * m + np.arange(len(exits) + 1))
    entries: Any = np.ones(starts[-1], dtype=np.uint8), np.append(task.ends, exits), starts
    matching = Matching.from_check_matrix(
        csc_matrix(entries, (len(task.odd), m + len(exits))),
        weights=np.append(task.weights, np.full(len(exits), task.price)).astype(float),
        faults_matrix=csc_matrix((1, m + len(exits)), dtype=np.uint8),
    )
    pairs = np.asarray(matching.decode_to_edges_array(task.odd)).reshape(-1, 2)
    return pairs[(pairs >= 0).all(axis=1)]


def each_matched(
    tasks: Sequence[Task], at_once: bool, seconds: float, stack: ExitStack
) -> Iterator[Integers]:
    """The results as they are asked for. Work that is still going on ends with ``stack``.

    A large task gets the processor time that is usual for its size, or ``seconds`` if that is more.
    """
    if len(tasks[0].ends) <= _MOST_EDGES_IN_PROCESS or not sys.executable:
        return map(matched_edges, tasks)
    children = (_started(task, seconds, stack) for task in tasks)
    return (_result(*child) for child in (list(children) if at_once else children))


def _started(task: Task, seconds: float, stack: ExitStack) -> tuple[subprocess.Popen[bytes], str]:
    path = os.path.join(stack.enter_context(tempfile.TemporaryDirectory()), "task.npz")
    np.savez(path, *task)
    limit = min(max(seconds, _SECONDS_PER_EDGE * len(task.ends)), 1e9)
    child = subprocess.Popen(
        [sys.executable, "-P", __file__, path, str(limit)],
        stdin=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    stack.enter_context(child)
    stack.callback(child.kill)
    return child, path


def _result(child: subprocess.Popen[bytes], path: str) -> Integers:
    errors = child.communicate()[1].decode(errors="replace").strip()
    if child.returncode in (-signal.SIGKILL, -signal.SIGXCPU):
        raise TooSlowError
    if child.returncode:
        cause = errors.rpartition("\n")[2] or f"it ended with the status {child.returncode}"
        raise ChildProcessError(None, cause, "the process that matches junctions")
    return np.asarray(np.load(f"{path}.npy"))


if __name__ == "__main__":
    import_module("pymatching")  # the time to load it does not count
    limit = math.ceil(time.process_time() + float(sys.argv[2]))
    # The system ends this process at its limit, even if the one that started it is gone.
    with suppress(ValueError):  # a lower limit is in force
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
    np.save(f"{sys.argv[1]}.npy", matched_edges(Task(*np.load(sys.argv[1]).values())))
