"""What the worker of an executor does with a chunk."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from eulertrace.errors import InputError
from eulertrace.runtime.lifeline import Lifeline, followed
from eulertrace.runtime.tasks import RangeSum
from eulertrace.version import VERSION

_recent: deque[RangeSum] = deque(maxlen=2)


def evaluate(
    task: RangeSum, start: int, stop: int, version: str, lifeline: Lifeline | None = None
) -> tuple[Mapping[int, int], float]:
    """A chunk's sum, and the seconds that it took."""
    if version != VERSION:
        raise InputError(f"a worker has eulertrace {VERSION}, and this count needs {version}")
    began = time.perf_counter()
    with followed(lifeline or Lifeline()) as halt:
        if halt[0]:
            raise RuntimeError("halted")
        return _first_copy(task).evaluate(start, stop, halt), time.perf_counter() - began


def _first_copy(task: RangeSum) -> RangeSum:
    """Each chunk brings its own copy of the task. The first has the native tables built."""
    for known in tuple(_recent):
        if known is task or (known == task and _agree_in_every_field(known, task)):
            return known
    _recent.append(task)
    return task


def _agree_in_every_field(one: Any, other: Any) -> bool:
    """Equality passes over a field with ``compare=False``, such as a limit on memory."""
    if type(one) is not type(other):
        return False
    if is_dataclass(one):
        names = (each.name for each in fields(one))
        return all(_agree_in_every_field(getattr(one, n), getattr(other, n)) for n in names)
    if isinstance(one, tuple | list) and one and is_dataclass(one[0]):
        return len(one) == len(other) and all(map(_agree_in_every_field, one, other))
    return bool(one == other)
