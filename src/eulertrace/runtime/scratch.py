"""A file for data that does not fit in memory."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from eulertrace.errors import BudgetError
from eulertrace.runtime.budget import Budget, describe_bytes


@contextmanager
def scratch_file(folder: str | None, size: float) -> Iterator[int]:
    """The descriptor of a new file that may grow to about ``size`` bytes, or -1 without a folder.

    The file has no name, so the system removes it however the process ends.
    """
    if folder is None:
        yield -1
        return
    import tempfile

    if size > (free := Budget(scratch=folder).disk):
        raise BudgetError(
            f"scratch {folder}: the tables need {describe_bytes(size)} there,"
            f" and {describe_bytes(free)} is free"
        )
    try:
        with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
            yield file.fileno()
    except OSError as error:
        raise BudgetError(
            f"scratch {folder}: {error.strerror or error}. The tables need about"
            f" {describe_bytes(size)} there; any checkpoint is kept, and will resume."
        ) from None
