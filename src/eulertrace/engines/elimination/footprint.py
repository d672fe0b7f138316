"""The memory and the scratch space that a pass needs, from the exact sizes of its ranked tables."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from eulertrace._native.ranked_tables import count_states, most_states_held
from eulertrace.engines.elimination import order
from eulertrace.engines.elimination.moduli import Moduli, rough_lanes
from eulertrace.engines.elimination.ranked import RESIDUE_BYTES, Buffers
from eulertrace.engines.elimination.tree import Tree

_MARGIN = 1.03
_RESIDENT_SHARE = 0.9  # of the room that is left for pages, when there is a file for the rest
_LEAF_BYTES = 360_000  # most of a core's second-level cache
_SMALL_BUFFERS = 80_000
_MOST_MAP_BYTES = 1 << 25
_TASK_BYTES = 2 << 20  # as in native/elimination/ranked/step.hpp
_MOST_REHEARSED_STREAMS = 50_000
_MOST_REHEARSED_ENDS = 10  # of a smaller table, which a dry run takes to have every state
_SHARE_OF_WORK, _MOST_SECONDS = 0.01, 1.0  # for dry runs
_LOOK_SECONDS = 1e-8  # of a dry run, at one stream for one block
_USUAL_OVERLAP = 0.4  # how much of the smaller table a step holds beside the larger


class Needs(NamedTuple):
    """Bytes of memory and of scratch space, and the bytes of tables that go through the latter."""

    buffers: Buffers
    memory: float
    disk: float = 0.0
    spilled: float = 0.0


class Footprint:
    """The needs of an order with these stages ranked. Unless ``exact``, sizes are predictions."""

    def __init__(self, tree: Tree, ranked: frozenset[int], *, exact: bool = True) -> None:
        self._tree = tree
        self._readers = tree.streamed_into(ranked)
        tables = sorted(ranked | self._readers.keys())
        sizes: list[float] = [tree.stages[i].all_states for i in tables]
        if exact:
            sizes = [*count_states([tree.cuts[i] for i in tables])]
        self.states = dict(zip(tables, sizes, strict=True))
        # Leaves differ in which vertices have more than one end, and each kind has its own maps.
        widest = tree.cuts[max(tables, key=self.states.__getitem__)]
        self._variety = 2 ** sum(ends > 1 for _, ends in widest)
        self._both = {i: (self.states[tree.children[i][0]], self.states[i]) for i in ranked}
        self._held = {i: max(two) + _USUAL_OVERLAP * min(two) for i, two in self._both.items()}
        if exact:
            self._rehearse()
        self._hashed = order.hashed_peaks(tree.stages, ranked, ranked & self._readers.keys())

    def _rehearse(self) -> None:
        """Dry runs of the largest steps show how much of its input each gives back in time."""
        tree, both = self._tree, self._both
        work = sum(tree.stages[i].ranked_seconds(3)[1] for i in both)
        effort = 0.003 + min(_MOST_SECONDS, _SHARE_OF_WORK * work)
        for i in sorted(both, key=lambda i: -sum(both[i]) * rough_lanes(tree.log_bounds[i])):
            stage, (first, *others) = tree.stages[i], tree.children[i]
            other = tree.joined([tree.cuts[child] for child in others])
            if (
                sum(ends for _, ends in other) > _MOST_REHEARSED_ENDS
                or stage.streams > _MOST_REHEARSED_STREAMS
            ):
                self._held[i] = sum(both[i])
            elif effort > 0:
                step = tree.cuts[first], other, tree.degrees[i], tree.direct[i], tree.cuts[i]
                held, looks = most_states_held(*step, int(_MOST_SECONDS / _LOOK_SECONDS))
                self._held[i] = held or self._held[i]
                effort -= 5e-4 + max(1.5e-6 * stage.streams, _LOOK_SECONDS * looks)

    def needs(self, moduli: Moduli, threads: int, room: int, *, spilling: bool) -> Needs:
        """If ``spilling``, the pages that do not fit in ``room`` go to a file."""
        tree = self._tree
        record = {
            i: RESIDUE_BYTES * moduli.lanes(tree.log_bounds[self._readers.get(i, i)])
            for i in self.states
        }
        widest = max(self.states[i] * record[i] for i in record)
        buffers = _buffers(widest, max(record.values()), self._variety, threads, room, spilling)
        timeline = list(
            zip(self._hashed, self._ranked_bytes(record, buffers, threads), strict=True)
        )
        memory = max(hashed + pages + own for hashed, (pages, own) in timeline)
        most_pages = max(pages for _, (pages, _) in timeline)
        if not spilling or memory <= room:
            return Needs(buffers._replace(resident=int(most_pages)), memory)
        beside = max(hashed + own for hashed, (pages, own) in timeline if pages)
        resident = max(0, int(_RESIDENT_SHARE * (room - beside)))
        # A table that fits in the resident pages beside its neighbour stays out of the file.
        fitting = resident / (1 + _USUAL_OVERLAP)
        spilled = sum(max(0.0, self.states[i] * record[i] - fitting) for i in record)
        memory, disk = max(*self._hashed, beside + resident), max(0.0, most_pages - resident)
        return Needs(buffers._replace(resident=resident), memory, disk, spilled)

    def _ranked_bytes(
        self, record: dict[int, int], buffers: Buffers, threads: int
    ) -> Iterator[tuple[float, float]]:
        """For each stage, the bytes of the pages, and of the threads' buffers and lists.

        Pages and buffers are kept for reuse until no ranked table is left.
        """
        own = threads * (3 * buffers.leaf + buffers.maps + buffers.reading + _SMALL_BUFFERS)
        pages = 0.0
        waiting: dict[int, float] = {}
        for i, (stage, children) in enumerate(
            zip(self._tree.stages, self._tree.children, strict=True)
        ):
            lists = 0.0
            if i in self._held:
                waiting.pop(children[0], None)
                inputs, outputs = (self.states[t] * record[t] for t in (children[0], i))
                held = self._held[i] * (inputs + outputs) / sum(self._both[i])
                # Each piece of the input has a page half read, and each thread a task under way.
                held += stage.streams / 3 * buffers.page
                held += min(threads * _TASK_BYTES, outputs / 8) / 2
                held = min(held, inputs + outputs) + 2 * buffers.page
                pages = max(pages, _MARGIN * (held + sum(waiting.values())))
                lists = stage.streams * (250 + 120 * threads + 6 * record[i])
                if i in self._readers:
                    waiting[i] = outputs
            yield pages, own + lists if pages else 0.0
            pages = pages if waiting else 0.0


def _buffers(
    widest: float, record: int, variety: int, threads: int, room: int, spilling: bool
) -> Buffers:
    """In proportion to the widest table, and together well within the room that it leaves."""
    share = (room if spilling else max(room / 8, room - (1 + _USUAL_OVERLAP) * widest)) / threads
    page = min(1 << 18, max(widest / 8192, min(1 << 16, room / 64) if spilling else 1 << 12))
    maps = min(max(variety << 16, 1 << 21, widest / 128), 2 * widest / threads)
    return Buffers(
        page=1 << int(max(page, 4 * record + 64)).bit_length() - 1,
        resident=0,
        leaf=int(max(1 << 14, min(_LEAF_BYTES, widest, share / 12))),
        maps=int(max(1 << 16, min(maps, _MOST_MAP_BYTES, share / 4))),
        reading=int(min(1 << 22, share / 8)) if spilling else 0,
    )
