"""What a command reports about one graph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple


class Answer(NamedTuple):
    """``value`` is an integer or a list of coefficients. The rest are the keys of the JSON."""

    value: Any
    n: int
    m: int
    genus: int
    directed: bool
    method: str | None = None
    reason: str | None = None
    verified_by: Sequence[str] = ()
    mixed: bool = False
