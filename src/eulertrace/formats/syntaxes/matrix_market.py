"""Matrix Market, coordinate or array. Vertices are numbered from 1, as in the file."""

import re
from array import array
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain

from eulertrace.errors import InputError
from eulertrace.formats.building.matrices import TWO_MODE, from_entries, side_labels
from eulertrace.formats.limits import require
from eulertrace.formats.numbers import NUMBER, vertex_pair, whole
from eulertrace.formats.options import Reading
from eulertrace.formats.statements import comments
from eulertrace.formats.text.decoding import lines_of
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
    notes: list[comments.Comment] = []
    rows = _rows(lines, notes, dense)
    size_line, sizes = next(rows, (banner_line, []))
    # The SuiteSparse collection says so where rows and columns are different vertices.
    two_mode = not half and any(re.match(r"% *kind:.*\bbipartite", text) for _, text in notes)
    n, columns, declared = _sizes(sizes, f"line {size_line}", dense, half, two_mode)
    slots = ((u, v) for v in range(columns) for u in range(v if half else 0, n))
    width = 1 if dense else 3 - pattern
    ends: list[Ends] = []
    cells: list[str] = []
    numbers = array("q")
    found = 0
    for found, (number, words) in enumerate(rows, 1):
        if found > declared:
            raise InputError(f"line {number}: more entries than the {declared} declared")
        if len(words) != width:
            raise InputError(f"line {number}: {len(words)} numbers where {width} are expected")
        pair = next(slots) if dense else vertex_pair(words, max(n, columns), number)
        if two_mode:
            if pair[0] >= n or pair[1] >= columns:
                raise InputError(f"line {number}: this entry is outside the matrix")
            pair = pair[0], n + pair[1]
        if pattern or words[-1] != "0":
            ends.append(pair)
            cells.append("1" if pattern else words[-1])
            numbers.append(number)
    if found < declared:
        cause = f"{declared} entries are declared and {found} follow: the file is cut off"
        raise InputError(f"line {size_line}: {cause}")
    if half:
        upper = {(v, u) for u, v in ends if u < v}
        for at in (at for at, pair in enumerate(ends) if pair in upper):
            raise InputError(
                f"line {numbers[at]}: this entry and its mirror image are both stored;"
                " a matrix with both halves is 'general', not 'symmetric'"
            )
    if not (dense or pattern) and reading.weight is None:
        _sum_repeats(ends, cells, reading)

    def place(at: int) -> str:
        return f"line {numbers[at]}"

    labels = side_labels(range(1, n + 1), range(1, columns + 1)) if two_mode else range(1, n + 1)
    stated = TWO_MODE if two_mode else comments.direction(notes, reading)
    yield from_entries(labels, ends, cells, place, reading, stated=stated, half=half, valued=True)


def _rows(
    lines: Iterator[tuple[int, str]], notes: list[comments.Comment], dense: bool
) -> Iterator[tuple[int, list[str]]]:
    """The sizes and the entries. The comments above them go to ``notes``."""
    first = []
    for number, text in lines:
        if not text.lstrip().startswith("%"):
            first = [(number, text.split())]
            break
        notes.append((number, text.strip()[:300]))
    # The Network Repository has files whose size line is a comment.
    for number, text in notes[-1:]:
        sizes, words = text.lstrip("%").split(), first[0][1] if first else []
        if len(sizes) == 3 - dense and sizes[0] == sizes[1] and all(map(str.isdigit, sizes)):
            # An entry can look like a size line too, if it is on the diagonal.
            repeated = len(words) == len(sizes) and words[:2] == sizes[:2] and words[-1].isdigit()
            first = first if repeated else [(number, sizes), *first]
    rest = ((number, words) for number, text in lines if (words := text.split())[0][0] != "%")
    return chain(first, rest)


def _sum_repeats(ends: list[Ends], cells: list[str], reading: Reading) -> None:
    """An entry that is stored several times is their sum, as in SciPy. The first takes it.

    Whole numbers are left apart: as numbers of edges they add up anyway, in the file's order.
    """
    if len(set(ends)) == len(ends) or not all(map(NUMBER.fullmatch, set(cells))):
        return
    values = {cell: Decimal(cell) for cell in set(cells)}
    counts = all(value >= 0 and value == value.to_integral_value() for value in values.values())
    if counts and reading.multiplicity != "none":
        return
    first: dict[Ends, int] = {}
    for at, pair in enumerate(ends):
        if (earlier := first.setdefault(pair, at)) != at:
            cells[earlier], cells[at] = f"{Decimal(cells[earlier]) + values[cells[at]]:f}", "0"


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


def _sizes(
    words: list[str], place: str, dense: bool, half: bool, two_mode: bool
) -> tuple[int, int, int]:
    """The numbers of rows, of columns, and of entries that the file stores."""
    if len(words) != 3 - dense:
        wanted = "ROWS COLUMNS" if dense else "ROWS COLUMNS ENTRIES"
        raise InputError(f"{place}: expected the size line '{wanted}'")
    n, columns, *stored = (whole(word, place) for word in words)
    if n != columns and not two_mode:
        raise InputError(f"{place}: an adjacency matrix is square, and this is {n} by {columns}")
    require(n + columns * two_mode, "vertices", place)
    if dense:
        require(n * columns, "cells", place)
        return n, columns, n * (n + 1) // 2 if half else n * columns
    require(stored[0] if half else stored[0] // 2, "edges", place)
    return n, columns, stored[0]
