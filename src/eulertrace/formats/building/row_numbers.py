"""Tells a column that numbers its rows from a column of vertices, where nothing names them."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise


def counts_rows(cells: Sequence[object]) -> bool:
    """Whether the cells run 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(
        all(str(cell) == str(number) for number, cell in enumerate(cells, first))
        for first in (0, 1)
    )


def overlap(first: Iterable[Hashable], second: Iterable[Hashable]) -> float:
    """The share of their labels that two columns have in common. Vertices occur on both sides."""
    first, second = set(first), set(second)
    return len(first & second) / len(first | second)


def may_be_numbered(rows: Sequence[Sequence[Hashable]]) -> bool:
    """Whether rows of three make as much sense as (number, u, v) as they do as (u, v, weight)."""
    # The first rows rule out most tables, so a long one is seldom read to its end.
    if len(rows) < 3 or not all(_is_index([r[0] for r in part]) for part in (rows[:100], rows)):
        return False
    first, second, third = ([row[at] for row in rows] for at in range(3))
    # Loops are rare among edges, and a reading with fewer is the likelier.
    loops, shifted_loops = (sum(row[at] == row[at + 1] for row in rows) for at in (0, 1))
    shared = overlap(second, third)
    likelier = (shared, -shifted_loops) > (overlap(first, second), -loops)
    return shared > 1 / 2 and likelier and shifted_loops <= loops


def _is_index(cells: Sequence[object]) -> bool:
    """Whether these can be the row numbers of a table, even after sorting, filtering or joining."""
    numbers = [int(text) for text in map(str, cells) if text.isdecimal() and len(text) < 10]
    if len(numbers) < max(5, len(cells)):
        return counts_rows(cells)
    restarting = all(after in (0, before + 1) for before, after in pairwise([-1, *numbers]))
    return len(set(numbers)) == len(numbers) or (restarting and 2 * numbers.count(0) < len(numbers))
