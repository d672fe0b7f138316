"""Tells a column that numbers its rows from a column of vertices, where nothing names them."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

from eulertrace.graph import component_roots


def counts_rows(cells: Sequence[object]) -> bool:
    """Whether the cells run 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(
        all(str(cell) == str(number) for number, cell in enumerate(cells, first))
        for first in (0, 1)
    )


def is_traversable(pairs: Sequence[Sequence[Hashable]], closed: bool = False) -> bool:
    """Whether these edges, without directions, have an Eulerian trail."""
    degrees = Counter(label for pair in pairs for label in pair)
    if sum(degree % 2 for degree in degrees.values()) > (0 if closed else 2):
        return False
    index = {label: at for at, label in enumerate(degrees)}
    return len(set(component_roots(len(index), ((index[u], index[v]) for u, v in pairs)))) == 1


def may_be_numbered(rows: Sequence[Sequence[Hashable]]) -> bool:
    """Whether rows of three make sense as (number, u, v), and not as (u, v, weight).

    This is only ever a reason to refuse: a reading is not chosen for its count.
    """
    # The first rows rule out most tables, so a long one is seldom read to its end.
    counted = all(counts_rows([row[0] for row in part]) for part in (rows[:100], rows))
    if len(rows) < 3 or not (counted or _may_be_index(row[0] for row in rows)):
        return False
    plain, shifted = [row[:2] for row in rows], [row[1:3] for row in rows]
    thirds = {row[2] for row in rows}
    if is_traversable(shifted, closed=True):
        # Weights can make even degrees by chance, above all if they are equal.
        if counted:
            likely = len(thirds) > 1 or _has_loops(plain)
        else:
            likely = not (_has_loops(shifted) or thirds.isdisjoint(row[1] for row in rows))
        return likely and not is_traversable(plain, closed=True)
    # A tree is often listed as child, parent and weight, from child 1.
    doubtful = counted and str(rows[0][0]) == "0" and len(thirds) > 1
    return doubtful and is_traversable(shifted) and not is_traversable(plain)


def _has_loops(pairs: Sequence[Sequence[Hashable]]) -> bool:
    return any(u == v for u, v in pairs)


def _may_be_index(cells: Iterable[object]) -> bool:
    """Whether these can be the row numbers of a table that was sorted, filtered or joined."""
    seen: set[int] = set()
    distinct = restarting = True
    last, zeros, total = -1, 0, 0
    for text in map(str, cells):
        if not (text.isdecimal() and len(text) < 10 and (distinct or restarting)):
            return False
        number = int(text)
        distinct = distinct and number not in seen
        restarting = restarting and number in (0, last + 1)
        seen.add(number)
        last, zeros, total = number, zeros + (number == 0), total + 1
    return total >= 5 and (distinct or (restarting and 2 * zeros < total))
