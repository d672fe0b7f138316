"""Splits ranges into chunks and runs them on threads."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Self, TypeVar

from eulertrace.errors import InputError
from eulertrace.runtime import machine
from eulertrace.runtime.tasks import RangeSum

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

T = TypeVar("T")

# Less work than this is not worth waking a thread.
_INLINE_SECONDS = 0.002
_CHUNK_SECONDS = 0.1
_MAX_THREADS = 1024


def thread_count(threads: int | None) -> int:
    """The ``threads`` option, checked. None means every core."""
    if threads is None:
        return machine.cores()
    if not isinstance(threads, int) or not 1 <= threads <= _MAX_THREADS:
        raise InputError(f"threads: expected a number from 1 to {_MAX_THREADS}, got {threads!r}")
    return threads


class Runner:
    """The threads and the progress of one computation. Use it as a context manager.

    ``progress`` is called with the fraction done, where ``seconds`` is the whole.
    """

    def __init__(
        self,
        threads: int | None = None,
        *,
        seconds: float = 0.0,
        progress: Callable[[float], object] | None = None,
    ) -> None:
        self.threads = thread_count(threads)
        self.halt = bytearray(1)
        self._whole = seconds
        self._done = 0.0
        self._progress = progress
        self._pool: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        self.halt[0] = 1
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        if error_type is None and self._progress:
            self._progress(1.0)

    def sum(self, task: RangeSum, seconds: float) -> dict[int, int]:
        """The whole of ``task``, which is predicted to take ``seconds`` on one core."""
        totals: dict[int, int] = {}
        for part in self.map(lambda a, b: task.evaluate(a, b, self.halt), task.size, seconds):
            for key, value in part.items():
                totals[key] = totals.get(key, 0) + value
        return totals

    def each(self, work: Callable[[int, int], None], size: int, seconds: float) -> None:
        """Like ``map``, for work that stores its own results."""
        for _ in self.map(work, size, seconds):
            pass

    def call(self, work: Callable[[], T], seconds: float) -> T:
        """One piece of work, off the main thread so that Ctrl-C is seen. It should watch halt."""
        (result,) = self.map(lambda _start, _stop: work(), 1, seconds)
        return result

    def map(self, work: Callable[[int, int], T], size: int, seconds: float) -> Iterator[T]:
        """``work(start, stop)`` for chunks that cover range(size), in the order that they end."""
        if seconds < _INLINE_SECONDS:
            if size:
                yield work(0, size)
            self.advance(seconds)
            return
        from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

        def timed(start: int, stop: int) -> tuple[T, float]:
            began = time.perf_counter()
            return work(start, stop), time.perf_counter() - began

        self._pool = self._pool or ThreadPoolExecutor(self.threads)
        # The first chunks are short in case the prediction is far too low.
        length = max(1, int(size * min(1.0, 0.1 * _CHUNK_SECONDS / seconds)))
        running: dict[Future[tuple[T, float]], int] = {}
        start = 0
        while start < size or running:
            while start < size and len(running) < 2 * self.threads:
                # Chunks shrink toward the end, so that the threads finish together.
                share = max((size - start) // (2 * self.threads), int(size * 5e-4 / seconds), 1)
                stop = min(size, start + min(length, share))
                running[self._pool.submit(timed, start, stop)] = stop - start
                start = stop
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                terms = running.pop(future)
                result, elapsed = future.result()
                length = max(1, int(min(4 * length, terms * _CHUNK_SECONDS / max(elapsed, 1e-6))))
                yield result
                self.advance(seconds * terms / size)

    @property
    def workers(self) -> int:
        """The threads that can really run at once."""
        return min(self.threads, machine.cores())

    def expect(self, seconds: float) -> None:
        """Start the progress afresh, for work predicted to take this long."""
        self._whole, self._done = seconds, 0.0

    def advance(self, seconds: float) -> None:
        """Record that work predicted to take this long is done."""
        self._done += seconds
        if self._progress and self._whole:
            self._progress(min(1.0, self._done / self._whole))
