"""A call in a process of its own, for libraries that cannot be interrupted.

The child is a new interpreter that runs this file. A fork would inherit locks and thread pools
without the threads that serve them.
"""

from __future__ import annotations

import fcntl
import math
import os
import pickle
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from importlib import import_module
from tempfile import TemporaryFile
from typing import TypeVar

T = TypeVar("T")


class ChildError(Exception):
    """The child ended without a result. The cause is its last line of errors, if it wrote any."""

    def __init__(self, status: int, cause: str) -> None:
        super().__init__(status, cause)
        self.status, self.cause = status, cause


def started(
    call: Callable[[], T], library: str, stack: ExitStack, seconds: float | None = None
) -> Callable[[], T]:
    """Begin the call, and give a function that waits for its result.

    The child ends with ``stack``, with this process, or once it has used ``seconds`` of processor
    time after loading ``library``. Where there is no interpreter to start, the call is made in this
    process when its result is asked for.
    """
    python = _interpreter()
    if python is None:
        return call
    # Files without names leave nothing behind when this process is killed.
    task, result, errors = (stack.enter_context(TemporaryFile()) for _ in range(3))  # noqa: SIM115
    pickle.dump((call, library, seconds), task)
    task.seek(0)
    with suppress(OSError):
        fcntl.lockf(task, fcntl.LOCK_EX)  # unlike a pipe, a fork of this process does not hold it
    child = subprocess.Popen(
        [python, "-P", __file__],
        stdin=task,
        stdout=result,
        stderr=errors,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    stack.enter_context(child)
    stack.callback(child.kill)

    def awaited() -> T:
        if status := child.wait():
            errors.seek(0)
            text = errors.read().decode(errors="replace")
            raise ChildError(status, text.strip().rpartition("\n")[2])
        result.seek(0)
        value: T = pickle.load(result)
        return value

    return awaited


def _interpreter() -> str | None:
    """Where Python is embedded, as in QGIS, ``sys.executable`` is the host application."""
    name = "python{}.{}".format(*sys.version_info)
    paths = [os.path.join(root, "bin", name) for root in (sys.exec_prefix, sys.base_exec_prefix)]
    if os.path.basename(sys.executable or "").lower().startswith("python"):
        paths.insert(0, sys.executable)
    return next((path for path in paths if os.access(path, os.X_OK)), None)


def _watch_the_parent() -> int:
    """Start a process that kills this one when the parent lets go of the task.

    A thread would not do, since a library may hold the interpreter's lock for as long as it runs.
    """
    child = os.getpid()
    if watcher := os.fork():
        return watcher
    try:
        fcntl.lockf(sys.stdin, fcntl.LOCK_SH)
        if os.getppid() == child:
            os.kill(child, signal.SIGKILL)
    finally:
        os._exit(0)


def _serve() -> None:
    watcher = _watch_the_parent()
    with os.fdopen(os.dup(1), "wb") as result:
        os.dup2(2, 1)  # the library may print
        call, library, seconds = pickle.load(sys.stdin.buffer)
        import_module(library)
        if seconds is not None:
            limit = math.ceil(time.process_time() + min(seconds, 1e9))
            with suppress(ValueError):  # a lower limit is in force
                resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
        pickle.dump(call(), result)
    os.kill(watcher, signal.SIGKILL)
    os.waitpid(watcher, 0)


if __name__ == "__main__":
    _serve()
