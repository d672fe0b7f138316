"""Sums for the tests of executors. Their terms wait, and leave files that say what they saw."""

import os
import time
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from eulertrace.runtime.tasks import RangeSum

PATIENCE = 60


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def marks(folder, kind):
    return len(list(Path(folder).glob(f"{kind}-*")))


@dataclass(frozen=True)
class Stalled(RangeSum):
    """Each term waits until it is halted, or until the folder has a file named go."""

    folder: str
    terms: int

    @property
    def size(self):
        return self.terms

    def evaluate(self, start, stop, halt):
        Path(self.folder, f"began-{start}-{os.getpid()}").touch()
        until(lambda: halt[0] or Path(self.folder, "go").exists())
        if halt[0]:
            Path(self.folder, f"halted-{start}").touch()
            raise RuntimeError("halted")
        return {0: stop - start}


@dataclass(frozen=True)
class InPairs(Stalled):
    """A term ends only once its partner has begun. The sum is the terms done by each process."""

    def evaluate(self, start, stop, halt):
        Path(self.folder, f"began-{start}").touch()
        until(Path(self.folder, f"began-{start ^ 1}").exists)
        time.sleep(0.1)
        return {os.getpid(): stop - start}


@dataclass(frozen=True)
class Limit:
    memory: int = field(compare=False)


@dataclass(frozen=True)
class Limited(RangeSum):
    """Gives back the limits that the worker took it to have."""

    threads: int = field(compare=False)
    limit: Limit
    size = 1

    @cached_property
    def _built(self):
        return {0: self.threads, 1: self.limit.memory, 2: time.monotonic_ns()}

    def evaluate(self, start, stop, halt):
        return self._built
