"""Runs a computation's chunks on threads or an executor, with progress and checkpoints."""

from __future__ import annotations

import time
from _thread import allocate_lock  # threading.Lock, for a count that starts no thread
from abc import abstractmethod
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Self, TypeVar

from eulertrace.arguments import whole_number
from eulertrace.runtime import machine
from eulertrace.runtime.tasks import PartialSum, RangeSum

if TYPE_CHECKING:
    from concurrent.futures import Executor, ThreadPoolExecutor

    from eulertrace.runtime.journal import Journal

T = TypeVar("T")
Ranges = Sequence[tuple[int, int]]

# Less work than this is not worth waking a thread.
_INLINE_SECONDS = 0.001
_CHUNK_SECONDS = 0.1
_REMOTE_CHUNK_SECONDS = 0.8
_MAX_THREADS = 1024
_ONE_TERM_AT_A_TIME = allocate_lock()


def thread_count(threads: int | None) -> int:
    """The ``threads`` option, checked. None means every core."""
    return machine.cores() if threads is None else whole_number(threads, "threads", 1, _MAX_THREADS)


def worker_count(threads: int, executor: Executor | None = None) -> int:
    """How many chunks can really run at once."""
    if executor is None:
        return min(threads, machine.cores())
    from eulertrace.runtime import remote

    return remote.worker_count(executor, threads)


def process_count(threads: int, executor: Executor | None) -> int:
    """How many processes an executor has, or 0 without one."""
    if executor is None:
        return 0
    from eulertrace.runtime import remote

    return remote.process_count(executor, threads)


@dataclass(frozen=True)
class ThreadedSum(RangeSum):
    """A sum of a few long terms, each of which takes all of a process's cores and memory.

    Without an executor the terms run in turn on the count's own runner, so each can report
    progress and save tables. ``threads`` limits a worker, which by default uses all its cores.
    """

    threads: int | None = field(default=None, compare=False, kw_only=True)

    @abstractmethod
    def term(self, index: int, runner: Runner) -> Mapping[int, int]: ...

    def evaluate(self, start: int, stop: int, halt: bytearray) -> Mapping[int, int]:
        def watch(_: float) -> None:
            if halt[0]:
                raise RuntimeError("halted")

        total = PartialSum()
        for index in range(start, stop):
            with _ONE_TERM_AT_A_TIME, Runner(self.threads, progress=watch) as runner:
                runner.advance()
                total = total.plus(index, index + 1, self.term(index, runner))
        return total.totals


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
        executor: Executor | None = None,
        journal: Journal | None = None,
    ) -> None:
        self.threads = thread_count(threads)
        self.halt = bytearray(1)
        self.journal = journal
        self._whole = seconds
        self._done = 0.0
        self._progress = progress
        self._executor = executor
        self._pool: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        self.halt[0] = 1
        if self.journal:
            self.journal.save()
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        if error_type is None and self._progress:
            self._progress(1.0)

    @property
    def workers(self) -> int:
        return worker_count(self.threads)

    def sum(self, task: RangeSum, seconds: float) -> Mapping[int, int]:
        """The whole of ``task``, which is predicted to take ``seconds`` on one core."""
        partial = self.journal.begin_sum(task) if self.journal else PartialSum()
        ranges, per_term = partial.missing(task.size), seconds / max(1, task.size)
        self.advance(per_term * sum(stop - start for start, stop in partial.done))
        if self._executor:
            if isinstance(task, ThreadedSum) and self.threads < machine.cores():
                task = replace(task, threads=self.threads)
            chunks = self._remote(self._executor, task, ranges, per_term)
        elif isinstance(task, ThreadedSum):
            chunks = self._in_turn(task, ranges, per_term)
        else:
            chunks = self._local(lambda a, b: task.evaluate(a, b, self.halt), ranges, per_term)
        # A traceback that is kept would otherwise keep the chunks running.
        with closing(chunks):
            for start, stop, part in chunks:
                partial = partial.plus(start, stop, part)
                if self.journal:
                    self.journal.record_sum(partial)
                self.advance(per_term * (stop - start))
        return partial.totals

    def map(self, work: Callable[[int, int], T], size: int, seconds: float) -> Iterator[T]:
        """``work(start, stop)`` on threads, for chunks that cover range(size), as they end."""
        per_term = seconds / max(1, size)
        for start, stop, result in self._local(work, [(0, size)] if size else [], per_term):
            yield result
            self.advance(per_term * (stop - start))

    def each(self, work: Callable[[int, int], None], size: int, seconds: float) -> None:
        """Like ``map``, for work that stores its own results."""
        for _ in self.map(work, size, seconds):
            pass

    def call(self, work: Callable[[], T], seconds: float) -> T:
        """One piece of work, off the main thread so that Ctrl-C is seen. It should watch halt."""
        (result,) = self.map(lambda _start, _stop: work(), 1, seconds)
        return result

    def expect(self, seconds: float) -> None:
        """Start the progress afresh, for work predicted to take this long."""
        self._whole, self._done = seconds, 0.0

    def advance(self, seconds: float = 0.0) -> None:
        """Record that work predicted to take this long is done."""
        self._done += seconds
        if self._progress:
            # Only the end of the work reports 1.
            self._progress(min(0.999, self._done / self._whole) if self._whole else 0.0)

    def reach(self, seconds: float) -> None:
        """Record that this much of the whole is done, in case the work has not said so."""
        if seconds > self._done:
            self.advance(seconds - self._done)

    def _in_turn(
        self, task: ThreadedSum, ranges: Ranges, per_term: float
    ) -> Generator[tuple[int, int, Mapping[int, int]]]:
        for start, stop in ranges:
            for index in range(start, stop):
                before = self._done
                part = task.term(index, self)
                self._done = before  # the term reported as it went, and ``sum`` adds it whole
                yield index, index + 1, part

    def _local(
        self, work: Callable[[int, int], T], ranges: Ranges, per_term: float
    ) -> Generator[tuple[int, int, T]]:
        if per_term * sum(stop - start for start, stop in ranges) < _INLINE_SECONDS:
            return ((start, stop, work(start, stop)) for start, stop in ranges)
        from concurrent.futures import ThreadPoolExecutor

        from eulertrace.runtime.chunks import completed

        def timed(start: int, stop: int) -> tuple[T, float]:
            began = time.perf_counter()
            return work(start, stop), time.perf_counter() - began

        pool = self._pool = self._pool or ThreadPoolExecutor(self.threads)
        return completed(
            lambda start, stop: pool.submit(timed, start, stop),
            ranges,
            per_term,
            _CHUNK_SECONDS,
            lambda: self.threads,
            self.advance,
        )

    def _remote(
        self, executor: Executor, task: RangeSum, ranges: Ranges, per_term: float
    ) -> Generator[tuple[int, int, Mapping[int, int]]]:
        from eulertrace.runtime import remote
        from eulertrace.runtime.chunks import completed

        with remote.sending(executor, task, self.halt) as submit:
            yield from completed(
                submit,
                ranges,
                max(per_term, 1e-12),
                _REMOTE_CHUNK_SECONDS,
                lambda: worker_count(self.threads, executor),
                self.advance,
                lambda: remote.explaining_failures(executor),
            )
