"""The limits that every long computation takes as keywords."""

from collections.abc import Callable
from typing import TypedDict

from eulertrace.runtime.budget import Budget
from eulertrace.runtime.runner import Runner, thread_count, worker_count


class Limits(TypedDict, total=False):
    """The arguments of ``Resources``, as keywords."""

    threads: int | None
    max_time: float | None
    max_memory: int | str | None
    progress: Callable[[float], object] | None


class Resources:
    def __init__(
        self,
        threads: int | None = None,
        max_time: float | None = None,
        max_memory: int | str | None = None,
        progress: Callable[[float], object] | None = None,
    ) -> None:
        self.threads = thread_count(threads)
        self.workers = worker_count(self.threads)
        self.budget = Budget(max_time, max_memory)
        self._progress = progress

    def runner(self, seconds: float = 0.0) -> Runner:
        return Runner(self.threads, seconds=seconds, progress=self._progress)
