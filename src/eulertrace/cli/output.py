"""Results to stdout, everything else to stderr."""

import sys
from collections.abc import Mapping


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


def remark(text: str) -> None:
    sys.stderr.write(f"eulertrace: {printable(text)}\n")
