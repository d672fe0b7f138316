"""The call to PyMatching. It cannot be interrupted, so a long one runs this file as a script."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

LARGEST_WEIGHT = 2**24 - 1
"""PyMatching leaves whole weights as they are up to this one, and rounds all if one is larger."""
_MOST_EDGES_IN_PROCESS = 30_000


class Task(NamedTuple):
    """A simple graph with a row of two ends for each edge, and a 1 for each odd vertex."""

    ends: Integers
    weights: Integers
    odd: NDArray[np.uint8]


def matched_edges(task: Task) -> Integers:
    """The ends of the edges in a cheapest join."""
    from pymatching import Matching
    from scipy.sparse import csc_matrix

    assert 0 <= task.weights.min() <= task.weights.max() <= LARGEST_WEIGHT
    m = len(task.ends)
    entries: Any = np.ones(2 * m, dtype=np.uint8), task.ends.ravel(), np.arange(0, 2 * m + 1, 2)
    matching = Matching.from_check_matrix(
        csc_matrix(entries, (len(task.odd), m)),
        weights=task.weights.astype(float),
        faults_matrix=csc_matrix((1, m), dtype=np.uint8),
    )
    return np.asarray(matching.decode_to_edges_array(task.odd))


def each_matched(tasks: Sequence[Task], at_once: bool, stack: ExitStack) -> Iterator[Integers]:
    """The results as they are asked for. Work that is still going on ends with ``stack``."""
    if len(tasks[0].ends) <= _MOST_EDGES_IN_PROCESS or not sys.executable:
        return map(matched_edges, tasks)
    children = (_started(task, stack) for task in tasks)
    return (_result(*child) for child in (list(children) if at_once else children))


def _started(task: Task, stack: ExitStack) -> tuple[subprocess.Popen[bytes], str]:
    path = os.path.join(stack.enter_context(tempfile.TemporaryDirectory()), "task.npz")
    np.savez(path, *task)
    child = subprocess.Popen(
        [sys.executable, "-P", __file__, path],
        stdin=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    stack.enter_context(child)
    stack.callback(child.kill)
    return child, path


def _result(child: subprocess.Popen[bytes], path: str) -> Integers:
    errors = child.communicate()[1].decode(errors="replace").strip()
    if child.returncode:
        cause = errors.rpartition("\n")[2] or f"it ended with the status {child.returncode}"
        raise ChildProcessError(None, cause, "the process that matches junctions")
    return np.asarray(np.load(f"{path}.npy"))


if __name__ == "__main__":
    np.save(f"{sys.argv[1]}.npy", matched_edges(Task(*np.load(sys.argv[1]).values())))
