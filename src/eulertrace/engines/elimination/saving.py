"""Saves and loads tables of every kind, in the format of docs/checkpoint-format.md."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from eulertrace._native.ranked_tables import RankedTable
from eulertrace.engines.elimination.ranked import RESIDUE_BYTES
from eulertrace.runtime.checkpoint_file import frame_starts

if TYPE_CHECKING:
    from eulertrace._native import hashed_tables, ruled_tables
    from eulertrace.runtime.journal import Journal

    Table = hashed_tables.Table | ruled_tables.Table | RankedTable


def _frame_starts(table: Table) -> range:
    if isinstance(table, RankedTable):
        return frame_starts(table.states, RESIDUE_BYTES * table.lanes)
    return frame_starts(table.slots, table.record_bytes)


def _contents(table: Table) -> dict[str, int]:
    lanes = {"lanes": table.lanes} if isinstance(table, RankedTable) else {}
    return {"states": table.states, "frames": len(_frame_starts(table)), **lanes}


def save(
    journal: Journal, done: Mapping[str, int], tables: Sequence[tuple[Mapping[str, Any], Table]]
) -> None:
    """``done`` says how far the count is. Each table comes with what it takes to make it anew."""

    def frames() -> Iterator[bytes]:
        for _, table in tables:
            starts = _frame_starts(table)
            yield from (table.dump(start, start + starts.step) for start in starts)

    waiting = [{**description, **_contents(table)} for description, table in tables]
    journal.save_tables({**done, "waiting": waiting}, frames())


def load(journal: Journal, stored: Mapping[str, Any], empty: Table) -> None:
    """Fills a table with the checkpoint's next one, which ``stored`` describes."""
    lanes = empty.lanes if isinstance(empty, RankedTable) else None
    if stored.get("lanes") != lanes or (lanes and stored["states"] != empty.states):
        raise journal.mismatch()
    loaded = 0
    for frame in journal.take_frames(stored["frames"]):
        if isinstance(empty, RankedTable):
            loaded = empty.load(loaded, frame)
        else:
            empty.load(frame)
            loaded = empty.states
    if loaded != stored["states"]:
        raise journal.mismatch()
