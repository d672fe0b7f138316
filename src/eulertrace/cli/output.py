"""Results to stdout, everything else to stderr."""

import io
import math
import os
import sys
from collections.abc import Mapping

from eulertrace.touring import Estimate


def prepare_streams() -> None:
    """Make writing safe when a stream is closed, or cannot encode some label."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def printable(text: str) -> str:
    """``text`` with its control characters spelled out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def emit(line: str) -> None:
    """One line of results, flushed so that a pipeline sees it at once."""
    sys.stdout.write(line + "\n")
    sys.stdout.flush()


def emit_json(record: Mapping[str, object]) -> None:
    import json

    emit(json.dumps(record, default=str, allow_nan=False))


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
    sys.stderr.write(f"eulertrace: {printable(text)}\n")
    sys.stderr.flush()
