"""Runs a stream of jobs on threads, and gives their results in order.

``Runner`` shares out a range whose size is known. Here the input is read as the work goes on.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Generic, NamedTuple, Self, TypeVar

from eulertrace.runtime.resources import Resources

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

T = TypeVar("T")

# Less work than this is not worth starting a thread.
_INLINE_SECONDS = 0.0005
_TICK_SECONDS = 0.2


class Job(NamedTuple, Generic[T]):
    """Work that releases the GIL and watches the pipeline's ``halt``, with its predicted needs."""

    work: Callable[[], T]
    seconds: float
    memory: float


class Pipeline:
    """Use it as a context manager: leaving it stops whatever still runs."""

    def __init__(self, resources: Resources) -> None:
        self.halt = bytearray(1)
        self._resources = resources
        self._pool: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.halt[0] = 1
        if self._pool:
            # The garbage collector may end an abandoned pipeline on one of its own threads.
            self._pool.shutdown(wait=False, cancel_futures=True)

    def results(self, jobs: Iterator[Job[T]]) -> Iterator[T]:
        """If ``jobs`` fails, as on a bad record, the results of the earlier ones come first."""
        threads, budget = self._resources.threads, self._resources.budget
        ahead = 0 if threads == 1 else 2 * threads
        pending: deque[tuple[Callable[[], T], float]] = deque()
        failure = None
        while True:
            try:
                job = next(jobs)
            except StopIteration:
                break
            except Exception as error:
                failure = error
                break
            while pending and not budget.holds(job.memory + sum(size for _, size in pending)):
                yield pending.popleft()[0]()
            pending.append((self.start(job), job.memory))
            if len(pending) > ahead:
                yield pending.popleft()[0]()
        while pending:
            yield pending.popleft()[0]()
        if failure:
            raise failure

    def start(self, job: Job[T]) -> Callable[[], T]:
        """Returns a function that waits for the result. The wait is open to Ctrl-C."""
        if job.seconds < _INLINE_SECONDS:
            return job.work
        if not self._pool:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self._resources.threads)
        future = self._pool.submit(job.work)
        return lambda: _awaited(future)


def _awaited(future: Future[T]) -> T:
    # A signal that lands on another thread does not wake this one.
    while True:
        try:
            return future.result(_TICK_SECONDS)
        except TimeoutError:
            continue
