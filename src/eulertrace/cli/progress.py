"""A progress bar on stderr, for work that lasts, and only on a terminal."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from eulertrace.runtime.budget import describe_time

_DELAY_SECONDS = 0.5
_REDRAW_SECONDS = 0.2
_WIDTH = 24
_ERASE = "\r\x1b[K"


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None] | None]:
    """The library's ``progress`` callback, or None when stderr is not a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    bar = _Bar()
    try:
        yield bar.show
    finally:
        bar.erase()


class _Bar:
    def __init__(self) -> None:
        self._next_draw = time.monotonic() + _DELAY_SECONDS
        self._first: tuple[float, float] | None = None  # a resumed count does not start from 0
        self._drawn = False

    def show(self, done: float) -> None:
        now = time.monotonic()
        if done >= 1:
            self.erase()
            self._first = None
        if done >= 1 or now < self._next_draw:
            return
        began, done_before = self._first = self._first or (now, done)
        eta = "?"
        if done > done_before:
            eta = describe_time(max(1.0, (now - began) * (1 - done) / (done - done_before)))
        sys.stderr.write(f"{_ERASE}[{'#' * int(_WIDTH * done):-<{_WIDTH}}] {done:5.1%}  ETA {eta}")
        sys.stderr.flush()
        self._next_draw, self._drawn = now + _REDRAW_SECONDS, True

    def erase(self) -> None:
        if self._drawn:
            sys.stderr.write(_ERASE)
            sys.stderr.flush()
            self._drawn = False
