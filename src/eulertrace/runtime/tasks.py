"""The shape of work that the runner can split."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any


@dataclass(frozen=True)
class RangeSum(ABC):
    """A sum over range(size) of sparse integer vectors, which may be taken in any order.

    A subclass is a frozen dataclass of plain data, so that it can travel to another process and
    be recognised again. Its fields may not depend on the thread count or the instruction set.
    Native objects belong in a ``cached_property``, which does not travel.
    """

    @property
    @abstractmethod
    def size(self) -> int:
        """How many terms there are. One term should take well under a second."""

    @abstractmethod
    def evaluate(self, start: int, stop: int, halt: bytearray) -> Mapping[int, int]:
        """The sum of the terms in range(start, stop). Once ``halt[0]`` is set, it may raise."""

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}
