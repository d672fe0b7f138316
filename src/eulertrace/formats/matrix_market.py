"""Matrix Market, coordinate or array. Vertices are numbered from 1, as in the file."""

from array import array
from collections.abc import Iterable, Iterator

from eulertrace.errors import InputError
from eulertrace.formats.limits import require
from eulertrace.formats.matrices import from_entries
from eulertrace.formats.numbers import vertex_pair, whole
from eulertrace.formats.options import Reading
from eulertrace.formats.text import lines_of
from eulertrace.graph import Ends, Graph

_BANNER = (
    ("matrixmarket",),
    ("matrix",),
    ("coordinate", "array"),
    ("pattern", "integer", "unsigned-integer", "real", "double"),
    ("general", "symmetric"),
)


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    lines = ((number, text) for number, text in enumerate(lines_of(blocks), 1) if text.strip())
    banner_line, banner = next(lines)
    layout, field, symmetry = _banner(banner, banner_line)
    dense, half, pattern = layout == "array", symmetry == "symmetric", field == "pattern"
    if pattern and (reading.weight is not None or reading.copies is not None):
        raise InputError(f"line {banner_line}: a pattern matrix has no values")
    rows = ((number, words) for number, text in lines if (words := text.split())[0][0] != "%")
    size_line, sizes = next(rows, (banner_line, []))
    n, declared = _sizes(sizes, f"line {size_line}", dense, half)
    slots = ((u, v) for v in range(n) for u in range(v if half else 0, n))
    width = 1 if dense else 3 - pattern
    ends: list[Ends] = []
    cells, numbers = [], array("q")
    found = 0
    for found, (number, words) in enumerate(rows, 1):
        if found > declared:
            raise InputError(f"line {number}: more entries than the {declared} declared")
        if len(words) != width:
            raise InputError(f"line {number}: {len(words)} numbers where {width} are expected")
        pair = next(slots) if dense else vertex_pair(words, n, number)
        if pattern or words[-1] != "0":
            ends.append(pair)
            cells.append("1" if pattern else words[-1])
            numbers.append(number)
    if found < declared:
        raise InputError(
            f"line {size_line}: {declared} entries are declared and {found} follow:"
            " the file is cut off"
        )
    if half:
        upper = {(v, u) for u, v in ends if u < v}
        for at in (at for at, pair in enumerate(ends) if pair in upper):
            raise InputError(
                f"line {numbers[at]}: this entry and its mirror image are both stored;"
                " a matrix with both halves is 'general', not 'symmetric'"
            )
    yield from_entries(
        range(1, n + 1),
        ends,
        cells,
        lambda at: f"line {numbers[at]}",
        reading,
        half=half,
        valued=True,
    )


def _banner(text: str, number: int) -> list[str]:
    words = text.lower().strip().lstrip("%").split()
    if len(words) != len(_BANNER):
        raise InputError(f"line {number}: expected '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY'")
    for word, known in zip(words, _BANNER, strict=True):
        if word not in known:
            raise InputError(f"line {number}: expected {' or '.join(known)}, got {word!r:.40}")
    if words[2:4] == ["array", "pattern"]:
        raise InputError(f"line {number}: an array cannot be a pattern")
    return words[2:]


def _sizes(words: list[str], place: str, dense: bool, half: bool) -> tuple[int, int]:
    """The order of the matrix, and the number of entries that the file stores."""
    if len(words) != 3 - dense:
        raise InputError(
            f"{place}: expected the size line 'ROWS COLUMNS{'' if dense else ' ENTRIES'}'"
        )
    n, columns, *stored = (whole(word, place) for word in words)
    if n != columns:
        raise InputError(f"{place}: an adjacency matrix is square, and this is {n} by {columns}")
    require(n, "vertices", place)
    if dense:
        require(n * n, "cells", place)
        return n, n * (n + 1) // 2 if half else n * n
    require(stored[0] if half else stored[0] // 2, "edges", place)
    return n, stored[0]
