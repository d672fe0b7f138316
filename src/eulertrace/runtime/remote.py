"""Sends the chunks of a sum to other workers: those of any Executor, or of a Dask cluster."""

from __future__ import annotations

import logging
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from eulertrace.errors import EulertraceError, InputError, RunWarning
from eulertrace.runtime.budget import describe_time
from eulertrace.runtime.lifeline import held
from eulertrace.runtime.tasks import RangeSum
from eulertrace.runtime.worker import evaluate
from eulertrace.version import VERSION

_CONNECT_SECONDS = 10
_ANSWER_SECONDS = 60
_FIRST_WORKER_SECONDS = 60
_SILENT_WAIT_SECONDS = 2.0  # workers that are just starting need no remark
_RECOUNT_SECONDS = 1.0
_RETRY_SECONDS = 0.1
# These fill a screen when a connection breaks, which the error says in a line.
_CONNECTION_LOGS = ("distributed.client", "distributed.batched")

Submit = Callable[[int, int], Future[tuple[Mapping[int, int], float]]]


@contextmanager
def sending(executor: Executor, task: RangeSum, halt: bytearray) -> Iterator[Submit]:
    """A function that submits a range of the task. Its chunks are halted when the count ends."""
    with held(executor, halt) as lifeline:
        yield lambda start, stop: executor.submit(evaluate, task, start, stop, VERSION, lifeline)


@contextmanager
def explaining_failures(executor: Executor) -> Iterator[None]:
    try:
        yield
    except EulertraceError:
        raise
    except Exception as error:  # each kind of executor has errors of its own
        if isinstance(executor, _Cluster):
            executor.require_scheduler()
        raise InputError(f"the workers failed: {type(error).__name__}: {error}") from error


def worker_count(executor: Executor, fallback: int) -> int:
    """How many chunks the executor runs at once, which the standard interface does not say."""
    if isinstance(executor, _Cluster):
        return sum(executor.threads())
    stated = getattr(executor, "_max_workers", None)
    return stated if isinstance(stated, int) else fallback


def process_count(executor: Executor, fallback: int) -> int:
    """How many processes the executor's workers live in. The threads of one share its memory."""
    if isinstance(executor, _Cluster):
        return len(executor.threads())
    return 1 if isinstance(executor, ThreadPoolExecutor) else worker_count(executor, fallback)


class _Cluster(Executor):
    """Dask runs a lost worker's chunks again, and each future still gives one result."""

    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._executor = client.get_executor(pure=False)
        # A client that loses its scheduler opens a new stream, but its tasks are gone.
        self._stream = client.scheduler_comm
        self._threads: list[int] = []
        self._recount_at = 0.0
        self.advice = ""

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = self._executor.submit(fn, *args, **kwargs)
        return future

    def threads(self) -> list[int]:
        """Each worker's threads. Workers come and go, and while there is none this waits."""
        self.require_scheduler()
        if time.monotonic() >= self._recount_at:
            self._threads = self._ask() or self._wait_for_a_worker()
            self._recount_at = time.monotonic() + _RECOUNT_SECONDS
        return self._threads

    def require_scheduler(self) -> None:
        if self._client.status != "running" or self._client.scheduler_comm is not self._stream:
            raise self._error("the connection was lost") from None

    def _ask(self) -> list[int]:
        try:
            return list(self._client.nthreads(callback_timeout=_ANSWER_SECONDS).values())
        except Exception:  # what Dask raises depends on how far its client has closed
            raise self._error("the connection was lost") from None

    def _wait_for_a_worker(self) -> list[int]:
        began, told = time.monotonic(), False
        while (waited := time.monotonic() - began) < _FIRST_WORKER_SECONDS:
            if waited >= _SILENT_WAIT_SECONDS and not told:
                patience, told = describe_time(_FIRST_WORKER_SECONDS), True
                remark = f"scheduler {self._address}: it has no workers; waiting up to {patience}"
                warnings.warn(remark, RunWarning, stacklevel=2)
            time.sleep(_RETRY_SECONDS)
            self.require_scheduler()
            if threads := self._ask():
                return threads
        raise self._error("it has no workers")

    def _error(self, cause: str) -> InputError:
        return InputError(f"scheduler {self._address}: {cause}{self.advice}")


@contextmanager
def cluster(address: str, how_to_resume: str = "") -> Iterator[Executor]:
    """The Dask cluster whose scheduler listens at this address.

    ``how_to_resume`` ends the error if the scheduler or all the workers are lost later on.
    """
    try:
        import distributed
    except ImportError:
        raise InputError("scheduler: Dask is missing; install the extra 'cluster'") from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"scheduler {address}: {error}") from None
    with _without_connection_logs(), client:
        executor = _Cluster(client, address)
        executor.threads()
        executor.advice = how_to_resume and f"; {how_to_resume}"
        yield executor


@contextmanager
def _without_connection_logs() -> Iterator[None]:
    def drop(_: logging.LogRecord) -> bool:
        return False

    for name in _CONNECTION_LOGS:
        logging.getLogger(name).addFilter(drop)
    try:
        yield
    finally:
        for name in _CONNECTION_LOGS:
            logging.getLogger(name).removeFilter(drop)
