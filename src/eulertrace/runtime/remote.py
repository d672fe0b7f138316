"""Runs the chunks of a sum in other processes: on any Executor, or on a Dask cluster."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from eulertrace.errors import InputError
from eulertrace.runtime.tasks import RangeSum
from eulertrace.version import VERSION

_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 60
_RECOUNT_SECONDS = 5.0


def evaluate(
    task: RangeSum, start: int, stop: int, version: str
) -> tuple[Mapping[int, int], float]:
    """What a worker runs: a chunk's sum, and the seconds that it took."""
    if version != VERSION:
        raise InputError(f"a worker has eulertrace {VERSION}, and this count needs {version}")
    began = time.perf_counter()
    return _first_copy(task).evaluate(start, stop, bytearray(1)), time.perf_counter() - began


@lru_cache(maxsize=2)
def _first_copy(task: RangeSum) -> RangeSum:
    """Each chunk brings its own copy of the task. The first has the native tables built."""
    return task


def worker_count(executor: Executor, fallback: int) -> int:
    """How many chunks the executor runs at once, which the standard interface does not say."""
    if isinstance(executor, _Cluster):
        return executor.workers()
    stated = getattr(executor, "_max_workers", None)
    return stated if isinstance(stated, int) else fallback


class _Cluster(Executor):
    """Dask runs a lost worker's chunks again, and each future still gives one result."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)
        self._workers, self._counted = 1, -_RECOUNT_SECONDS

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = self._executor.submit(fn, *args, **kwargs)
        return future

    def workers(self) -> int:
        """Workers come and go during a long count."""
        if time.monotonic() >= self._counted + _RECOUNT_SECONDS:
            self._workers = max(1, sum(self._client.nthreads().values()))
            self._counted = time.monotonic()
        return self._workers


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """The Dask cluster whose scheduler listens at this address."""
    try:
        import distributed
    except ImportError:
        raise InputError("scheduler: Dask is missing; install the extra 'cluster'") from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"scheduler {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"scheduler {address}: it has no workers") from None
        yield _Cluster(client)
