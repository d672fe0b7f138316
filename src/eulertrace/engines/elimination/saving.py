"""Saves elimination's tables in a checkpoint, and loads them. docs/checkpoint-format.md has the format."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from eulertrace.engines.elimination.hashed import Hashed, HashedSteps
from eulertrace.engines.elimination.ranked import RESIDUE_BYTES, Ranked
from eulertrace.engines.elimination.tree import Tree
from eulertrace.runtime.checkpoint_file import frame_starts

if TYPE_CHECKING:
    from eulertrace._native.ranked_tables import RankedTable
    from eulertrace.runtime.journal import Journal


def _frame_starts(each: Hashed | Ranked) -> range:
    if isinstance(each, Ranked):
        return frame_starts(each.table.states, RESIDUE_BYTES * each.table.lanes)
    return frame_starts(each.table.slots, each.table.record_bytes)


def _description(each: Hashed | Ranked) -> dict[str, Any]:
    return {
        "boundary": list(each.table.boundary.items()),
        "bound": f"{each.bound:x}",
        "states": each.table.states,
        "frames": len(_frame_starts(each)),
        **({"lanes": each.table.lanes} if isinstance(each, Ranked) else {}),
    }


def save(journal: Journal, stages_done: int, tables: Mapping[int, Hashed | Ranked]) -> None:
    waiting = [tables[stage] for stage in sorted(tables)]

    def frames() -> Iterator[bytes]:
        for each in waiting:
            starts = _frame_starts(each)
            yield from (each.table.dump(start, start + starts.step) for start in starts)

    description = {"stages_done": stages_done, "waiting": list(map(_description, waiting))}
    journal.save_tables(description, frames())


def stored_tables(journal: Journal, tree: Tree) -> list[tuple[int, Any]]:
    """The description of each table in the checkpoint, with the stage that made it."""
    assert journal.tables
    stored, stages = journal.tables["waiting"], tree.waiting_after(journal.tables["stages_done"])
    if [dict(each["boundary"]) for each in stored] != [dict(tree.cuts[i]) for i in stages]:
        raise journal.mismatch()
    return list(zip(stages, stored, strict=True))


def load_hashed(journal: Journal, stored: Any, steps: HashedSteps) -> Hashed:
    if "lanes" in stored:
        raise journal.mismatch()
    result = steps.empty(dict(stored["boundary"]), int(stored["bound"], 16), stored["states"])
    for frame in journal.take_frames(stored["frames"]):
        result.table.load(frame)
    if result.table.states != stored["states"]:
        raise journal.mismatch()
    return result


def load_ranked(journal: Journal, stored: Any, empty: RankedTable) -> Ranked:
    if (stored.get("lanes"), stored["states"]) != (empty.lanes, empty.states):
        raise journal.mismatch()
    loaded = 0
    for frame in journal.take_frames(stored["frames"]):
        loaded = empty.load(loaded, frame)
    if loaded != empty.states:
        raise journal.mismatch()
    return Ranked(empty, int(stored["bound"], 16))
