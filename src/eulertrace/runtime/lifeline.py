"""Tells the chunks that run on an executor that their count has ended, even if it was killed.

An Executor cannot stop a call that has begun, so each kind of worker has its own sign to watch:

a thread of the count's process   shares the count's halt flag
a process of a pool               sees that the count no longer holds the lock on a file
a Dask worker                     sees that the scheduler has cancelled its task
"""

from __future__ import annotations

import fcntl
import os
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from tempfile import mkstemp
from typing import Any

_WATCH_SECONDS = 0.2


@dataclass(frozen=True)
class Lifeline:
    """What a count sends with each chunk."""

    halt: bytearray = field(default_factory=lambda: bytearray(1))
    lock: str | None = None
    # Dask may take equal calls for one task, and a new count must not inherit a halted one.
    nonce: bytes = field(default_factory=lambda: os.urandom(8))


@contextmanager
def held(executor: Executor, halt: bytearray) -> Iterator[Lifeline]:
    """The count's end of the line."""
    with ExitStack() as stack:
        lock = None
        # Only such a pool is known to be on this machine. If no file can be locked, its chunks
        # run to their end.
        if isinstance(executor, ProcessPoolExecutor):
            with suppress(OSError):
                descriptor, path = mkstemp(prefix="eulertrace-", suffix=".lock")
                stack.callback(os.close, descriptor)
                stack.callback(_remove, path)
                fcntl.lockf(descriptor, fcntl.LOCK_EX)  # unlike flock, a fork does not inherit it
                lock = path
        yield Lifeline(halt, lock)


@contextmanager
def followed(lifeline: Lifeline) -> Iterator[bytearray]:
    """The worker's end of the line: a halt flag for one chunk."""
    if (lock := lifeline.lock) is not None:
        with _watching(lambda: _is_released(lock)) as halt:
            yield halt
    elif dask := _dask_task():
        with _watching(lambda: _is_unwanted(*dask)) as halt:
            try:
                yield halt
            except Exception:
                if not halt[0]:
                    raise
                # A worker that is shutting down must leave its chunk to another, not fail it.
                raise sys.modules["distributed"].Reschedule from None
    else:
        yield lifeline.halt


@contextmanager
def _watching(ended: Callable[[], bool]) -> Iterator[bytearray]:
    halt, finished = bytearray([ended()]), threading.Event()

    def watch() -> None:
        while not halt[0] and not finished.wait(_WATCH_SECONDS):
            halt[0] = ended()

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield halt
    finally:
        finished.set()


def _is_released(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, FileNotFoundError)
    _remove(path)  # a count that was killed has left it
    return True


def _remove(path: str) -> None:
    with suppress(OSError):
        os.unlink(path)


def _dask_task() -> tuple[Any, Any] | None:
    """The Dask worker and the key of the task that this thread is running, if it is."""
    try:
        worker = sys.modules["distributed"].get_worker()
        return worker, worker.get_current_task()
    except (KeyError, ValueError, AttributeError):
        return None


def _is_unwanted(worker: Any, key: Any) -> bool:
    """The scheduler cancels the tasks of a client that has gone. Without it, a worker closes."""
    task = worker.state.tasks.get(key)
    return task is None or task.state == "cancelled" or worker.status.name in ("closing", "closed")
