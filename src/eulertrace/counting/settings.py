"""The options that say how a count is made. None of them changes its value."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

from eulertrace.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

METHODS = ("auto", "trace", "best", "elimination", "dense")
MATRICES = ("vertex", "edge")
SYMMETRIES = ("auto", "none", "antisymmetry", "automorphisms", "all")


class Options(TypedDict, total=False):
    """The fields of ``Settings``, as keyword arguments."""

    method: str
    no_reduce: bool
    matrix: str
    modulus: int | None
    symmetry: str
    verify: bool
    threads: int | None
    max_time: float | None
    max_memory: int | str | None
    checkpoint: str | os.PathLike[str] | None
    scheduler: str | None
    executor: Executor | None
    progress: Callable[[float], object] | None


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str = "auto"
    no_reduce: bool = False
    matrix: str = "vertex"
    modulus: int | None = None
    symmetry: str = "auto"
    verify: bool = False
    threads: int | None = None
    max_time: float | None = None
    max_memory: int | str | None = None
    checkpoint: str | os.PathLike[str] | None = None
    scheduler: str | None = None
    executor: Executor | None = None
    progress: Callable[[float], object] | None = None

    def __post_init__(self) -> None:
        for name, choices in (("method", METHODS), ("matrix", MATRICES), ("symmetry", SYMMETRIES)):
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"{name}: expected one of {', '.join(choices)}, got {value!r}")
        if self.modulus is not None and not (isinstance(self.modulus, int) and self.modulus >= 2):
            raise InputError(f"modulus: expected a whole number from 2 up, got {self.modulus!r}")
        if self.scheduler is not None and self.executor is not None:
            raise InputError("give a scheduler or an executor, not both")
        if self.tunes_trace and self.method not in ("auto", "trace"):
            raise InputError(
                f"matrix, modulus and symmetry belong to method 'trace', not {self.method!r}"
            )

    @property
    def tunes_trace(self) -> bool:
        """Whether an option of the trace formula is set, which selects that engine."""
        return (self.matrix, self.modulus, self.symmetry) != ("vertex", None, "auto")
