"""A long table's rows stay in the kernel, four bytes to a cell, and are made when they are read."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from operator import eq
from typing import TYPE_CHECKING, overload

if TYPE_CHECKING:
    from eulertrace._native.bulk_tables import RowStore

Row = tuple[str, ...]

_ROWS_AT_ONCE = 64


def stored(rows: list[Row], delimiter: str) -> RowStore:
    from eulertrace._native.bulk_tables import RowStore

    store = RowStore(delimiter)
    for row in rows:
        store.append(row)
    return store


class StoredRows(Sequence[Row]):
    """It reads like a list of rows, and equals one. A slice copies nothing."""

    def __init__(self, store: RowStore, places: range) -> None:
        self.store = store
        self._places = places
        self.bounds = places.start, places.start + len(places)

    def __len__(self) -> int:
        return len(self._places)

    @overload
    def __getitem__(self, at: int) -> Row: ...
    @overload
    def __getitem__(self, at: slice) -> Sequence[Row]: ...
    def __getitem__(self, at: int | slice) -> Row | Sequence[Row]:
        if not isinstance(at, slice):
            place = self._places[at]
            return self.store.rows((place, place + 1))[0]
        return StoredRows(self.store, self._places[at]) if at.step is None else list(self)[at]

    def __iter__(self) -> Iterator[Row]:
        start, stop = self.bounds
        runs = ((at, min(at + _ROWS_AT_ONCE, stop)) for at in range(start, stop, _ROWS_AT_ONCE))
        return chain.from_iterable(map(self.store.rows, runs))

    def __contains__(self, row: object) -> bool:
        store = self.store
        return isinstance(row, tuple) and store.has_row(self.bounds, [*map(store.number_of, row)])

    def __eq__(self, other: object) -> bool:
        alike = isinstance(other, list | StoredRows) and len(self) == len(other)
        return alike and all(map(eq, self, other))  # type: ignore[call-overload]


class StoredTexts(Collection[str]):
    """Some of a store's texts, in order. The store's own table looks them up."""

    def __init__(self, store: RowStore, texts: list[str], present: bytes) -> None:
        self._store, self._texts, self._present = store, texts, present

    def __len__(self) -> int:
        return len(self._texts)

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __contains__(self, text: object) -> bool:
        number = self._store.number_of(text) if isinstance(text, str) else -1
        return number >= 0 and bool(self._present[number])
