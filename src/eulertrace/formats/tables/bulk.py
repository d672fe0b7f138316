"""The passes over every row of a table. For stored rows, the kernel gives the same results."""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain

from eulertrace.formats.tables.stored import Row, StoredRows, StoredTexts
from eulertrace.graph import Ends

Pair = tuple[int, int]
"""The two columns that hold the vertices."""

_RUN = 256


def widths_of(rows: Sequence[Row]) -> set[int]:
    return rows.store.widths(rows.bounds) if isinstance(rows, StoredRows) else set(map(len, rows))


def cells_in(rows: Sequence[Row], at: int) -> list[str]:
    """A column, with "" where a row is too short."""
    if isinstance(rows, StoredRows):
        return rows.store.cells_in(rows.bounds, at)
    return [row[at] if at < len(row) else "" for row in rows]


def distinct_cells(rows: Sequence[Row], columns: Sequence[int]) -> Collection[str]:
    """Each text in these columns once, in order of appearance."""
    if isinstance(rows, StoredRows):
        return StoredTexts(rows.store, *rows.store.distinct_cells(rows.bounds, columns))
    return dict.fromkeys(row[at] for row in rows for at in columns if at < len(row))


def numbered_pairs(rows: Sequence[Row], columns: Pair) -> tuple[Collection[str], list[Ends]]:
    """The labels in order of appearance, and each row's two as places among them."""
    if isinstance(rows, StoredRows):
        labels, ends = rows.store.numbered_pairs(rows.bounds, columns)
        return StoredTexts(rows.store, *labels), ends
    sides = [cells_in(rows, at) for at in columns]
    found = dict.fromkeys(chain.from_iterable(zip(*sides, strict=True)))
    index = {label: at for at, label in enumerate(found)}
    return index, list(zip(*(map(index.__getitem__, side) for side in sides), strict=True))


def first_row_with(text: str, rows: Sequence[Row], columns: Sequence[int]) -> int:
    sides = (cells_in(rows, at) for at in columns)
    return min(side.index(text) for side in sides if text in side)


def sifted(labels: list[str], marks: Sequence[str]) -> Iterator[str]:
    """At least the labels that hold a mark or are not printable. "$" in a mark is a label's end.

    Labels are searched a run at a time, which is much quicker than a pattern for each.
    """
    for start in range(0, len(labels), _RUN):
        run = labels[start : start + _RUN]
        text = "$".join([*run, ""])
        if any(mark[0] in text and mark in text for mark in marks) or not text.isprintable():
            yield from run
