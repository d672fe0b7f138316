"""What an adjacency matrix means, whether it came from text, Matrix Market, NumPy or SciPy."""

from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.building.graphs import multiplied
from eulertrace.formats.doubts import Doubt, extended, use
from eulertrace.formats.numbers import Place, as_float, decimals, is_number, multiplicities
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.directions import Mark, understood
from eulertrace.graph import Ends, Graph

TWO_MODE = Mark(False, "the matrix is two-mode")
"""Its rows and columns are different vertices, numbered apart in the entries' ends."""
_ONE_EDGE = use("each non-zero entry is one edge", multiplicity="none")
_MOST_USUAL_COPIES = 4


def from_entries(
    vertices: Sequence[Hashable],
    ends: Sequence[Ends],
    cells: Sequence[object],
    place: Place,
    reading: Reading,
    *,
    stated: Mark | None = None,
    half: bool = False,
    valued: bool = False,
    commas: bool = False,
    advice: str = "",
) -> Graph:
    """The graph of the entries ``cells`` at (row, column) ``ends``.

    ``stated``: what the input says of its direction.
    ``half``: each entry also stands for its mirror image. ``valued``: the format stores weights
    as often as multiplicities. ``advice``: what to do about weights, if there is no option for it.
    """
    weighted = reading.weight is not None
    if weighted and reading.copies is not None:
        raise InputError("a matrix's entries are either weights or multiplicities, not both")
    values = decimals(cells, "entry", place, commas=commas, signed=not weighted)
    if weighted or not _are_counts(values, place, reading, valued):
        counts = [1 if value else 0 for value in values]
    else:
        try:
            counts = multiplicities(values, place, advice)
        except InputError as error:
            if _is_laplacian(ends, values):
                advice = "this seems to be a Laplacian: negate it, and set its diagonal to zero"
                raise InputError(f"{error}; {advice}") from None
            raise extended(error, choices=[] if advice else [_ONE_EDGE]) from None
        if reading.multiplicity is None:
            _remark_on_weights(cells, counts, place, advice)
        reading.account.use("multiplicity", "the entries")
    # An entry is (ends, weight, copies).
    entries = [
        (pair, value if weighted else Decimal(1), count)
        for pair, value, count in zip(ends, values, counts, strict=True)
        if count
    ]
    stated = None if reading.undirected and not (stated and stated.one_way) else stated
    stated = understood(stated, reading)
    directed = reading.as_arcs or bool(stated and stated.one_way)
    cause = stated.source if stated else "the matrix is symmetric"
    if half and directed:
        entries = [
            (arc, weight, count)
            for (u, v), weight, count in entries
            for arc in dict.fromkeys([(u, v), (v, u)])
        ]
    elif not half and not directed:
        if odd := _asymmetry(entries):
            pairs = [pair for pair, _, _ in entries]
            directed = _holds_arcs(vertices, pairs, odd, stated, reading)
            cause = cause if stated else "the matrix is not symmetric"
        else:
            entries = _first_halves(entries)
    reading.account.direction = cause
    loops = [count for (u, v), _, count in entries if u == v]
    if loops and not directed and not any(count % 2 for count in loops):
        remark("a diagonal entry k is read as k loops; if the matrix counts each twice, halve it")
    pairs, copies = [pair for pair, _, _ in entries], [count for _, _, count in entries]
    weights = [weight for _, weight, _ in entries] if weighted else None
    return multiplied(vertices, pairs, copies, weights, directed=directed)


def looks_like_adjacency(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether a square of numbers is of zeros and ones, or symmetric with a zero diagonal."""
    if all(entry in (0, 1) for row in rows for entry in row):
        return True
    return all(
        row[i] == 0 and all(row[j] == rows[j][i] for j in range(i)) for i, row in enumerate(rows)
    )


def is_symmetric_or_loopless(rows: Sequence[tuple[str, ...]]) -> bool:
    """Whether cells make a square that has the looks of an adjacency matrix, with any entries."""
    if any(len(row) != len(rows) for row in rows) or not all(map(is_number, rows[0])):
        return False
    loopless = all(is_number(row[at]) and not as_float(row[at]) for at, row in enumerate(rows))
    return loopless or rows == list(zip(*rows, strict=True))


_Entry = tuple[Ends, Decimal, int]


def _are_counts(values: list[Decimal], place: Place, reading: Reading, valued: bool) -> bool:
    if reading.multiplicity is not None:
        return reading.copies is not None
    if not valued:
        return True
    distinct = dict.fromkeys(values)
    if any(value < 0 or value != value.to_integral_value() for value in distinct):
        remark("the values are not multiplicities: each non-zero entry is read as one edge")
    elif large := next((value for value in distinct if value > 1), None):
        raise Doubt(
            f"{place(values.index(large))}: {large!s:.40} may be a weight or a number of edges",
            use("the entries count parallel edges", multiplicity="value"),
            _ONE_EDGE,
        )
    return False


def _remark_on_weights(
    cells: Sequence[object], counts: list[int], place: Place, advice: str
) -> None:
    """Multiplicities are seldom large, and a file seldom writes them with a decimal point."""
    at = counts.index(max(counts)) if counts else 0
    first = next((str(cell) for cell, count in zip(cells, counts, strict=True) if count > 1), "")
    pointed = not advice and first and not first.isdigit() and "e" not in first.lower()
    if first and (pointed or counts[at] > _MOST_USUAL_COPIES):
        remark(
            f"{place(at)}: entries such as {cells[at]!s:.40} are taken for parallel edges"
            + (advice or f"; use {_ONE_EDGE}")
        )


def _is_laplacian(ends: Sequence[Ends], values: list[Decimal]) -> bool:
    entries = zip(ends, values, strict=True)
    signs = all((value > 0) == (u == v) for (u, v), value in entries if value)
    return signs and not sum(values)


def _asymmetry(entries: list[_Entry]) -> Ends | None:
    total: dict[tuple[int, int, Decimal], int] = {}
    for (u, v), weight, count in entries:
        total[u, v, weight] = total.get((u, v, weight), 0) + count
    return next(((u, v) for (u, v, w), k in total.items() if total.get((v, u, w), 0) != k), None)


def _first_halves(entries: list[_Entry]) -> list[_Entry]:
    """Of an entry and its mirror image, the one that comes first."""
    first: set[Ends] = set()
    for (u, v), _, _ in entries:
        if (v, u) not in first:
            first.add((u, v))
    return [entry for entry in entries if entry[0] in first]


def _holds_arcs(
    vertices: Sequence[Hashable], ends: list[Ends], odd: Ends, stated: Mark | None, reading: Reading
) -> bool:
    """For a matrix that is not symmetric. If it holds no arcs, each entry still gives edges."""
    triangular = len({u < v for u, v in ends if u != v}) == 1
    row, column = (f"{vertices[v]!r:.40}" for v in odd)
    fault = f"it is not symmetric at row {row}, column {column}"
    if triangular and (stated or reading.undirected):
        return False
    if reading.undirected:
        remark(f"both halves of the matrix give edges of their own, since {fault}")
        return False
    if stated:
        raise InputError(f"{stated.source} calls the matrix undirected, but {fault}")
    if triangular and not reading.both_ways:
        raise Doubt(
            "the matrix is triangular",
            use("it is half of a symmetric one", undirected=True),
            use("it holds arcs", directed=True),
        )
    remark(f"the matrix is read as directed: {fault}")
    return True


def side_labels(first: Iterable[object], second: Iterable[object]) -> list[str]:
    """Labels for a graph that numbers each of its two sides on its own."""
    return [*(f"L{label}" for label in first), *(f"R{label}" for label in second)]
