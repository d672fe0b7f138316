"""The column names that are understood without being told."""

import re
from collections.abc import Sequence

from eulertrace.formats.statements.attributes import plain

_PAIRS = (
    *("source target", "u v", "node1 node2", "from to", "src dst", "src dest", "src tgt"),
    *("source destination", "source dest", "source sink", "origin destination", "tail head"),
    *("vertex1 vertex2", "nodea nodeb", "start end"),
)
_AFFIXES = re.compile(r"^(?:node|vertex|id)|(?:node|vertex|station|stop)?(?:id|name|label)?$")

MEASURES = ("weight", "w", "distance", "dist", "length", "cost", "value", "count", "multiplicity")


def vertex_columns(row: Sequence[str]) -> list[tuple[int, int]]:
    """The places of each known pair of names in a row, the likeliest first."""
    exact = [plain(cell[:40]) for cell in row[:1000]]
    stems = [_AFFIXES.sub("", name) for name in exact]
    found = (
        (names.index(first), names.index(second))
        for names in (exact, stems)
        for first, second in map(str.split, _PAIRS)
        if first in names and second in names
    )
    return list(dict.fromkeys(found))


def is_default_header(names: Sequence[str]) -> bool:
    """Whether these are the names that pandas (0, 1) or R (V1, V2 or X1, X2) gives to columns."""
    return len(names) > 1 and any(
        all(name == f"{prefix}{number}" for number, name in enumerate(names, first))
        for prefix, first in (("", 0), ("V", 1), ("X", 1))
    )
