"""The call to PyMatching. It cannot be interrupted, so a long one runs in a child process."""

from __future__ import annotations

import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulertrace.runtime import child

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
    if len(tasks[0].ends) <= _MOST_EDGES_IN_PROCESS:
        return map(matched_edges, tasks)
    children = (_started(task, seconds, stack) for task in tasks)
    return map(_result, list(children) if at_once else children)


def _started(task: Task, seconds: float, stack: ExitStack) -> Callable[[], Integers]:
    limit = max(seconds, _SECONDS_PER_EDGE * len(task.ends))
    return child.started(partial(matched_edges, task), "pymatching", stack, limit)


def _result(awaited: Callable[[], Integers]) -> Integers:
    try:
        return awaited()
    except child.ChildError as error:
        if error.status in (-signal.SIGKILL, -signal.SIGXCPU):
            raise TooSlowError from None
        cause = error.cause or f"it ended with the status {error.status}"
        raise ChildProcessError(None, cause, "the process that matches junctions") from None
