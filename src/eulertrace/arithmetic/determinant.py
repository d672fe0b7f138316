"""Exact determinants of dense integer matrices."""

from collections.abc import Sequence


def determinant(matrix: Sequence[Sequence[int]]) -> int:
    """By Bareiss's fraction-free elimination when small, and by FLINT otherwise."""
    if len(matrix) > 12:
        from flint import fmpz_mat

        return int(fmpz_mat([list(row) for row in matrix]).det())
    rows, sign, previous = list(matrix), 1, 1
    while rows:
        place = next((i for i, row in enumerate(rows) if row[0]), None)
        if place is None:
            return 0
        pivot, *top = rows.pop(place)
        sign = -sign if place % 2 else sign
        rows = [
            [(pivot * x - row[0] * y) // previous for x, y in zip(row[1:], top, strict=True)]
            for row in rows
        ]
        previous = pivot
    return sign * previous
