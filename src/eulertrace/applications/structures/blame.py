"""Why a component has no structure, in terms of its segments."""

from __future__ import annotations

from eulertrace.applications.structures.assembly import Assembly, in_words
from eulertrace.applications.structures.junctions import Shortage
from eulertrace.applications.structures.tangle import Tangle, pruned

_MOST_REASONS = 4


def reason(assembly: Assembly, copies: list[int]) -> str:
    """For copies that are known to have no structure."""
    if not any(copies):
        if loose := [end for end, others in enumerate(assembly.neighbours) if not others]:
            return f"no segment has a copy, and there is no link at {_ends(assembly, loose)}"
        return f"no segment has a copy: {assembly.names(range(len(copies)))}"
    tangle, shortages = pruned(assembly.tangle(copies))
    if shortages:
        reasons = [_shortage(assembly, tangle, each) for each in shortages[:_MOST_REASONS]]
        more = len(shortages) - len(reasons)
        return "; ".join(reasons) + (f"; {more} more junctions do not balance" if more else "")
    if len(pieces := tangle.pieces()) > 1:
        smallest = min(pieces, key=len)
        return (
            f"the copies fall into {len(pieces)} groups that no circle can join;"
            f" the smallest is {assembly.names(smallest)}"
        )
    ends = tangle.ends_of(port for junction in tangle.incomplete for port in junction)
    return (
        "no choice of links makes a single circle, since links are lacking between"
        f" {assembly.names(end >> 1 for end in ends)}"
    )


def _shortage(assembly: Assembly, tangle: Tangle, shortage: Shortage) -> str:
    def counted(ports: set[int]) -> str:
        number = sum(tangle.demands[port] for port in ports)
        ends = _ends(assembly, tangle.ends_of(ports))
        return f"{ends} ({number} {'copy' if number == 1 else 'copies'})"

    if shortage.partners is None:
        return f"an odd number of copies must pair up at {counted(shortage.ports)}"
    if not shortage.partners:
        return f"no link leads to another copy from {counted(shortage.ports)}"
    return f"the links from {counted(shortage.ports)} lead only to {counted(shortage.partners)}"


def _ends(assembly: Assembly, ends: list[int]) -> str:
    segments = assembly.segments
    return in_words(f"the {'end' if e & 1 else 'start'} of {segments[e >> 1].name}" for e in ends)
