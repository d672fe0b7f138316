"""Segments with their copies and links, and the reductions that keep their words."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from eulertrace.applications.structures import junctions
from eulertrace.applications.structures.junctions import Links, Shortage
from eulertrace.applications.structures.words import Word
from eulertrace.graph import component_roots
from eulertrace.touring.spelling import reverse


@dataclass(frozen=True)
class Tangle:
    copies: Sequence[int]
    ports: Sequence[int]
    """For each end. The port of a segment with no copies is never looked at."""
    links: Links
    """For each port, the ports that it is linked to."""
    palindromes: frozenset[int]

    @cached_property
    def ends_at(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.links]
        for end, port in enumerate(self.ports):
            if self.copies[end >> 1]:
                found[port].append(end)
        return found

    @cached_property
    def demands(self) -> list[int]:
        return [sum(self.copies[end >> 1] for end in ends) for ends in self.ends_at]

    @cached_property
    def junctions(self) -> list[list[int]]:
        return junctions.junctions(self.links)

    @cached_property
    def junction_of(self) -> dict[int, int]:
        return {port: at for at, junction in enumerate(self.junctions) for port in junction}

    @cached_property
    def incomplete(self) -> list[list[int]]:
        """The junctions where some arrival is not linked to some departure."""
        return [each for each in self.junctions if not junctions.is_complete(self.links, each)]

    def ends_of(self, ports: Iterable[int]) -> list[int]:
        return sorted(end for port in ports for end in self.ends_at[port])

    def merged(self) -> Tangle:
        """Ports with the same links become one, and those without copies go."""
        alive = {port for port, ends in enumerate(self.ends_at) if ends}
        index: dict[frozenset[int], int] = {}
        new = {p: index.setdefault(self.links[p] & alive, len(index)) for p in sorted(alive)}
        links = [frozenset(new[q] for q in others) for others in index]
        return replace(self, ports=[new.get(port, -1) for port in self.ports], links=links)

    def pieces(self) -> list[list[int]]:
        """The segments with copies, in groups that no link joins."""
        used, at = [s for s, n in enumerate(self.copies) if n], self.junction_of
        joined = [(at[self.ports[2 * s]], at[self.ports[2 * s + 1]]) for s in used]
        roots = component_roots(len(self.junctions), joined)
        found: dict[int, list[int]] = {}
        for s, (junction, _) in zip(used, joined, strict=True):
            found.setdefault(roots[junction], []).append(s)
        return list(found.values())


def pruned(tangle: Tangle) -> tuple[Tangle, list[Shortage]]:
    """Without the links that the copy numbers leave no use for, unless there are shortages."""
    tangle = tangle.merged()
    links, shortages = list(tangle.links), []
    for junction in tangle.junctions:
        usable = junctions.usable_links(tangle.links, {p: tangle.demands[p] for p in junction})
        if isinstance(usable, Shortage):
            shortages.append(usable)
        else:
            for port, others in usable.items():
                links[port] = others
    return (tangle, shortages) if shortages else (replace(tangle, links=links).merged(), [])


class Reduced(NamedTuple):
    """A smaller tangle with the same words. Each of its darts stands for a run of the old ones."""

    tangle: Tangle
    runs: list[Word]

    def lift(self, word: Iterable[int]) -> Word:
        return [dart for short in word for dart in self.runs[short]]


def reduce(tangle: Tangle) -> Reduced | None:
    """None if the junctions alone, or the lack of a connection, show that there is no word.

    Segment 0 of the result has the fewest ways to start a word.
    """
    reduced = Reduced(tangle, [[dart] for dart in range(len(tangle.ports))])
    while True:
        tangle, shortages = pruned(reduced.tangle)
        if shortages or len(tangle.pieces()) != 1:
            return None
        step = _contracted(tangle)
        reduced = Reduced(step.tangle, list(map(reduced.lift, step.runs)))
        if not tangle.incomplete or sum(step.tangle.copies) == sum(tangle.copies):
            return reduced


def _contracted(tangle: Tangle) -> Reduced:
    """Ends that can be followed by only one dart take it in, and move to its far port.

    So a path becomes one segment, and a repeat becomes one junction.
    """
    copies, ports = list(tangle.copies), list(tangle.ports)
    links, members = list(map(set, tangle.links)), list(map(set, tangle.ends_at))
    beyond: list[Word] = [[] for _ in ports]  # the darts between an end and its junction

    def run(dart: int) -> Word:
        return [*reverse(beyond[dart]), dart, *beyond[dart ^ 1]]

    for dart in range(len(ports)):
        s, port, far = dart >> 1, ports[dart], ports[dart ^ 1]
        if not copies[s] or len(members[port]) > 1:
            continue
        for facing in [q for q in links[port] - {port, far} if len(links[q]) == 1]:
            taken = run(dart)
            for end in members[facing]:
                beyond[end] += taken
                ports[end] = far
                copies[s] -= copies[end >> 1]
            members[far] |= members[facing]
            links[port].remove(facing)
            links[facing].clear()
        if not copies[s]:
            members[port].clear()
            members[far].remove(dart ^ 1)
            beyond[dart] = beyond[dart ^ 1] = []
    kept = (s for s, n in enumerate(copies) if n)
    order = sorted(kept, key=lambda s: copies[s] << (s in tangle.palindromes))
    darts = [dart for s in order for dart in (2 * s, 2 * s + 1)]
    small = Tangle(
        [copies[s] for s in order],
        [ports[dart] for dart in darts],
        list(map(frozenset, links)),
        frozenset(at for at, s in enumerate(order) if s in tangle.palindromes),
    )
    return Reduced(small.merged(), list(map(run, darts)))
