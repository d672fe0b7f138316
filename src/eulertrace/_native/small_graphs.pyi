from collections.abc import Sequence
from typing import Any

MOST_VERTICES: int
MOST_EDGES: int
MOST_DEGREE: int
THREAD_BYTES: int
CYCLES: int
POLYNOMIAL: int
ORIENTATIONS: int
MARTIN: int
UNBALANCED: int
SWEPT: int
DETERMINANT: int

def solve_all(
    graphs: list[str | tuple[int, bool, Sequence[tuple[int, int]]] | None],
    asked: int,
    copies: int,
    most_work: int,
    halt: bytearray,
    /,
) -> list[tuple[Any, int, int, int, bool, int] | None]: ...
