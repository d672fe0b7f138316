"""Cuts ranges of terms into chunks of a steady duration, and keeps only a few submitted at once."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future
from contextlib import AbstractContextManager, nullcontext
from queue import Empty, SimpleQueue
from typing import TypeVar

T = TypeVar("T")

_IN_FLIGHT_PER_WORKER = 2
_TICK_SECONDS = 0.2
_LONG_CHUNK = 2  # times the intended duration


def completed(
    submit: Callable[[int, int], Future[tuple[T, float]]],
    ranges: Sequence[tuple[int, int]],
    seconds_per_term: float,
    chunk_seconds: float,
    workers: Callable[[], int],
    tick: Callable[[], None],
    guard: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> Generator[tuple[int, int, T]]:
    """(start, stop, result) for chunks that cover ``ranges``, as they end.

    A future gives its result and the seconds that it took. ``tick`` is called while waiting.
    What the executor or a chunk raises passes through ``guard``.
    """
    ahead = list(reversed(ranges))
    left = sum(stop - start for start, stop in ranges)
    # The first chunks are short, in case the prediction is far too low.
    length = max(1, int(0.1 * chunk_seconds / seconds_per_term))
    shortest = max(1, min(length // 20, left // workers()))
    # A chunk waits behind another only while chunks are known to be short. Behind a long one it
    # could be stuck on its worker while another is idle.
    short = False
    running: dict[Future[tuple[T, float]], tuple[int, int]] = {}
    ended: SimpleQueue[Future[tuple[T, float]]] = SimpleQueue()
    try:
        while ahead or running:
            threads = workers()
            slots = _IN_FLIGHT_PER_WORKER * threads
            while ahead and len(running) < (slots if short else threads):
                start, end = ahead.pop()
                # Chunks shrink toward the end, so that the workers finish together.
                stop = min(end, start + min(length, max(left // slots, shortest)))
                if stop < end:
                    ahead.append((stop, end))
                left -= stop - start
                with guard():
                    future = submit(start, stop)
                running[future] = start, stop
                future.add_done_callback(ended.put)
            try:
                future = ended.get(timeout=_TICK_SECONDS)
            except Empty:
                tick()
                continue
            start, stop = running.pop(future)
            with guard():
                result, elapsed = future.result()
            short = elapsed < _LONG_CHUNK * chunk_seconds
            fitting = (stop - start) * chunk_seconds / max(elapsed, 1e-6)
            length = max(1, int(min(4 * length, fitting)))
            yield start, stop, result
    finally:
        for future in running:
            future.cancel()
