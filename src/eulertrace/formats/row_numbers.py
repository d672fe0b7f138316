"""Tells a column that numbers its rows from a column of vertices, where nothing names them."""

from collections import Counter
from collections.abc import Hashable, Sequence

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
    if len(rows) < 3 or not counts_rows([row[0] for row in rows]):
        return False
    plain, shifted = [row[:2] for row in rows], [row[1:3] for row in rows]
    if is_traversable(shifted, closed=True):
        return not is_traversable(plain, closed=True)
    # A tree is often listed as child, parent and weight, from child 1.
    doubtful = str(rows[0][0]) == "0" and len({row[2] for row in rows}) > 1
    return doubtful and is_traversable(shifted) and not is_traversable(plain)
