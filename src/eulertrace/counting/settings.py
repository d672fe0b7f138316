"""The options that say how a count is made. None of them changes its value."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from eulertrace.arguments import MATRICES, SYMMETRIES, one_of, whole_number
from eulertrace.errors import InputError
from eulertrace.runtime.resources import Limits
from eulertrace.wording import option, options

if TYPE_CHECKING:
    from concurrent.futures import Executor

METHODS = ("auto", "trace", "best", "elimination", "dense", "split")


class Options(Limits, total=False):
    """The fields of ``Settings``, as keyword arguments."""

    method: str
    no_reduce: bool
    matrix: str
    modulus: int | None
    symmetry: str
    verify: bool
    checkpoint: str | os.PathLike[str] | None
    scratch: str | os.PathLike[str] | None
    scheduler: str | None
    executor: Executor | None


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
    scratch: str | os.PathLike[str] | None = None
    scheduler: str | None = None
    executor: Executor | None = None
    progress: Callable[[float], object] | None = None

    def __post_init__(self) -> None:
        one_of(self.method, "method", METHODS)
        one_of(self.matrix, "matrix", MATRICES)
        one_of(self.symmetry, "symmetry", SYMMETRIES)
        if self.modulus is not None:
            object.__setattr__(self, "modulus", whole_number(self.modulus, "modulus", 2))
        if self.scheduler is not None and self.executor is not None:
            raise InputError("give a scheduler or an executor, not both")
        if self.tunes_trace and self.method not in ("auto", "trace"):
            raise InputError(
                f"{option('matrix')}, {option('modulus')} and {option('symmetry')} belong to"
                f" {options(method='trace')}, not {self.method!r}"
            )

    @property
    def tunes_trace(self) -> bool:
        """Whether an option of the trace formula is set, which selects that engine."""
        return (self.matrix, self.modulus, self.symmetry) != ("vertex", None, "auto")
