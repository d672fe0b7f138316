"""What an adjacency matrix means, whether it came from text, Matrix Market, NumPy or SciPy."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.building.graphs import multiplied
from eulertrace.formats.numbers import Place, decimals, multiplicities
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.directions import Mark, understood
from eulertrace.graph import Ends, Graph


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
    advice: str = "; --multiplicity none takes each non-zero entry for one edge",
) -> Graph:
    """The graph of the entries ``cells`` at (row, column) ``ends``.

    ``stated``: what the input says of its direction.
    ``half``: each entry also stands for its mirror image. ``valued``: the format stores weights
    as often as multiplicities. ``advice``: what to do about an entry that is no multiplicity.
    """
    weighted = reading.weight is not None
    if weighted and reading.copies is not None:
        raise InputError("a matrix's entries are either weights or multiplicities, not both")
    values = decimals(cells, "entry", place, commas=commas, signed=not weighted)
    if weighted or not _are_counts(values, place, reading, valued):
        counts = [1 if value else 0 for value in values]
    else:
        if _is_laplacian(ends, values):
            advice = "; this seems to be a Laplacian: negate it, and set its diagonal to zero"
        counts = multiplicities(values, place, advice)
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
    return multiplied(
        vertices,
        [pair for pair, _, _ in entries],
        [count for _, _, count in entries],
        [weight for _, weight, _ in entries] if weighted else None,
        directed=directed,
    )


def looks_like_adjacency(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether a square of numbers is of zeros and ones, or symmetric with a zero diagonal."""
    if all(entry in (0, 1) for row in rows for entry in row):
        return True
    return all(
        row[i] == 0 and all(row[j] == rows[j][i] for j in range(i)) for i, row in enumerate(rows)
    )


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
        raise InputError(
            f"{place(values.index(large))}: {large!s:.40} may be a weight or a number of parallel"
            " edges; use --multiplicity value, or --multiplicity none for one edge an entry"
        )
    return False


def _is_laplacian(ends: Sequence[Ends], values: list[Decimal]) -> bool:
    entries = zip(ends, values, strict=True)
    signs = all((value > 0) == (u == v) for (u, v), value in entries if value)
    return signs and not sum(values)


def _asymmetry(entries: list[_Entry]) -> Ends | None:
    total: Counter[tuple[int, int, Decimal]] = Counter()
    for (u, v), weight, count in entries:
        total[u, v, weight] += count
    return next(((u, v) for (u, v, w), count in total.items() if total[v, u, w] != count), None)


def _first_halves(entries: list[_Entry]) -> list[_Entry]:
    """Of an entry and its mirror image, the one that comes first."""
    first: dict[Ends, Ends] = {}
    return [
        entry
        for entry in entries
        for u, v in [entry[0]]
        if first.setdefault((u, v) if u < v else (v, u), entry[0]) == entry[0]
    ]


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
        raise InputError(
            "the matrix is triangular; use --undirected if it is half of a symmetric one,"
            " or --directed if it holds arcs"
        )
    remark(f"the matrix is read as directed: {fault}")
    return True


def between_two_sides(
    vertices: Sequence[Hashable],
    ends: Sequence[Ends],
    cells: Sequence[object],
    place: Place,
    reading: Reading,
) -> Graph:
    """A matrix whose rows and columns are different vertices, numbered apart in ``ends``."""
    stated = Mark(False, "the matrix is two-mode")
    return from_entries(vertices, ends, cells, place, reading, stated=stated, valued=True)


def side_labels(first: Iterable[object], second: Iterable[object]) -> list[str]:
    """Labels for a graph that numbers each of its two sides on its own."""
    return [*(f"L{label}" for label in first), *(f"R{label}" for label in second)]
