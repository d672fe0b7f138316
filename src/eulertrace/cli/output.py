"""Results to stdout, everything else to stderr."""

from __future__ import annotations

import io
import math
import os
import sys
from collections.abc import Callable, Mapping
from functools import cache
from typing import TYPE_CHECKING

from eulertrace.display import printable

if TYPE_CHECKING:
    from eulertrace.touring import Estimate


def prepare_streams() -> None:
    """Make writing safe when a stream is closed, or cannot encode some label."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def emit(line: str) -> None:
    """One line of results, flushed so that a pipeline sees it at once."""
    sys.stdout.write(line + "\n")
    sys.stdout.flush()


def emit_json(record: Mapping[str, object]) -> None:
    emit(json_line(record))


def json_line(record: Mapping[str, object]) -> str:
    return _json_encoder()(record)


@cache
def _json_encoder() -> Callable[[object], str]:
    import json

    return json.JSONEncoder(default=str, allow_nan=False).encode


def emit_many(lines: list[str], remarks: Mapping[int, str]) -> None:
    """Results in one write, with remarks on some of them by their place in the list."""
    said = {place: _remark_line(text) for place, text in remarks.items()}
    if said and _share_a_file():
        lines = [said.get(place, "") + line for place, line in enumerate(lines)]
    elif said:
        sys.stderr.write("".join(said.values()))
        sys.stderr.flush()
    if lines:
        emit("\n".join(lines))


def _share_a_file() -> bool:
    """On a terminal, or after 2>&1, each remark must stand next to its result."""
    try:
        return os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):
        return False


def estimate_record(estimate: Estimate) -> dict[str, object]:
    """JSON has no infinity, so the logarithm of 0 is null."""
    logs = {name: getattr(estimate, name) for name in ("log10", "log10_low", "log10_high")}
    return {
        **{name: log if math.isfinite(log) else None for name, log in logs.items()},
        "method": estimate.method,
        "trusted": estimate.trusted,
        "warning": estimate.warning,
    }


def remark(text: str) -> None:
    sys.stderr.write(_remark_line(text))
    sys.stderr.flush()


def _remark_line(text: str) -> str:
    return f"eulertrace: {printable(text)}\n"
