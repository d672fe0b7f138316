"""Work as a sum of numbered terms, which the runner can split, and the part of it that is done."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from eulertrace.errors import VerificationError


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
        return {each.name: getattr(self, each.name) for each in fields(self)}


@dataclass(frozen=True)
class PartialSum:
    """The ranges of a ``RangeSum`` that are done, in order, and their total."""

    done: tuple[tuple[int, int], ...] = ()
    totals: Mapping[int, int] = field(default_factory=dict)

    def plus(self, start: int, stop: int, part: Mapping[int, int]) -> PartialSum:
        merged: list[tuple[int, int]] = []
        for low, high in sorted([*self.done, (start, stop)]):
            if merged and low < merged[-1][1]:
                raise VerificationError("a chunk was about to be counted twice")
            if merged and low == merged[-1][1]:
                low = merged.pop()[0]
            merged.append((low, high))
        added = {key: self.totals.get(key, 0) + value for key, value in part.items()}
        return PartialSum(tuple(merged), {**self.totals, **added})

    def missing(self, size: int) -> list[tuple[int, int]]:
        edges = [0, *(edge for both in self.done for edge in both), size]
        return [gap for gap in zip(edges[::2], edges[1::2], strict=True) if gap[0] < gap[1]]
