"""The user's limits on time and memory, and how amounts of both are read and written."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from functools import cached_property

from eulertrace.arguments import positive_number
from eulertrace.errors import BudgetError, InputError
from eulertrace.runtime import machine

DEFAULT_MAX_TIME = 3600.0
RAISE_THE_LIMITS = "Raise --max-time or --max-memory."
_LONGEST = 1e11  # seconds; so no kernel is ever asked for more terms than it can number
_SHARE_OF_AVAILABLE = 0.85
# Asking the system takes longer than many a count, so needs this small are not looked up.
_ALWAYS_AVAILABLE = 1 << 22


@dataclass(frozen=True)
class Cost:
    """Predicted seconds on one core, and peak bytes. ``serial`` of the seconds cannot be shared."""

    seconds: float
    memory: float = 0.0
    serial: float = 0.0

    def wall_seconds(self, workers: int) -> float:
        return self.serial + (self.seconds - self.serial) / workers


class Budget:
    """The user's limits. They apply to predictions, before the work starts."""

    def __init__(
        self,
        max_time: float | None = None,
        max_memory: int | str | None = None,
        scratch: str | os.PathLike[str] | None = None,
    ) -> None:
        self.stated_seconds = None if max_time is None else positive_number(max_time, "max_time")
        self.seconds = min(self.stated_seconds or DEFAULT_MAX_TIME, _LONGEST)
        self._stated_memory = None if max_memory is None else parse_bytes(max_memory)
        self.scratch = None if scratch is None else _checked_folder(scratch)

    @cached_property
    def memory(self) -> int:
        """The limit in bytes. A stated one counts only as far as the memory is there."""
        if self._stated_memory is None:
            return int(_SHARE_OF_AVAILABLE * machine.available_memory())
        return min(self._stated_memory, int(0.97 * machine.available_memory(assumed_share=1)))

    @cached_property
    def disk(self) -> int:
        """The bytes that are free in the scratch folder."""
        return 0 if self.scratch is None else machine.free_space(self.scratch)

    def within(self, seconds: float) -> Budget:
        """The same, with no more time than this."""
        return Budget(min(self.seconds, seconds), self._stated_memory, self.scratch)

    def holds(self, memory: float) -> bool:
        if self._stated_memory is None and memory <= _ALWAYS_AVAILABLE:
            return True
        return memory <= self.memory

    def excess(self, seconds: float, memory: float) -> str | None:
        """Which limits these needs pass, in words, or None."""
        passed = []
        if seconds > self.seconds:
            passed.append(f"{describe_time(seconds)} (the limit is {describe_time(self.seconds)})")
        if not self.holds(memory):
            passed.append(
                f"{describe_bytes(memory)} of memory (the limit is {describe_bytes(self.memory)})"
            )
        return " and ".join(passed) or None

    def require(
        self, work: str, seconds: float, memory: float, advice: str = RAISE_THE_LIMITS
    ) -> None:
        """Refuse ``work`` if it passes a limit."""
        if excess := self.excess(seconds, memory):
            raise BudgetError(f"{work} is predicted to take {excess}. {advice}")


def _checked_folder(folder: str | os.PathLike[str]) -> str:
    """The folder's absolute path, which means the same to a worker in another process."""
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"scratch: expected the path of a folder, got {folder!r:.80}")
    if not os.path.isdir(folder):
        raise InputError(f"scratch {os.fspath(folder)}: there is no such folder")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"scratch {os.fspath(folder)}: the folder cannot be written to")
    return os.path.abspath(folder)


def parse_bytes(value: int | str) -> int:
    """Bytes from a number or a text such as ``500M``, ``2 GB`` or ``1.5GiB``."""
    found = re.fullmatch(r"(\d{1,30}(?:\.\d+)?)\s*(?:([kmgt])(i?))?b?", str(value).strip().lower())
    if found:
        number, prefix, binary = found.groups()
        scale = (1024 if binary else 1000) ** ("kmgt".index(prefix) + 1 if prefix else 0)
        if size := int(float(number) * scale):
            return size
    raise InputError(f"--max-memory: expected a size such as 500M or 2GB, got {value!r}")


def _in_units(amount: float, units: tuple[tuple[float, str], ...]) -> str:
    if amount >= 1e200:
        return f"more than 1e+100 {units[0][1]}"
    scale, unit = next((pair for pair in units if amount >= pair[0]), units[-1])
    return f"{float(f'{amount / scale:.2g}'):g} {unit}"


def describe_time(seconds: float) -> str:
    units = ((31_557_600, "years"), (86_400, "days"), (3600, "h"), (60, "min"), (1, "s"))
    return _in_units(seconds, (*units, (1e-3, "ms")))


def describe_bytes(size: float) -> str:
    return _in_units(size, ((1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1, "B")))
