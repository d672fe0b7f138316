"""Tells a mixed graph from a street network that lists a two-way street in both directions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from eulertrace.graph import Ends

if TYPE_CHECKING:
    from eulertrace.formats.statements.directions import Mark

_STREETS_LISTED_TWICE = (
    "each two-way street has a row for each direction, so --directed obeys the one-way streets"
    " but takes the others once each way; to take each street once, keep one row of each street,"
    " as `route` does by itself"
)
_SOME_STREETS_LISTED_TWICE = (
    "this two-way street also has a row in the other direction, and others have none, so the two"
    " rows may be one street or two; keep one row of each street, with parallel streets written in"
    " the same direction, or use --undirected"
)


def against_mixed(flag: str) -> str:
    advice = "add --undirected to drop the directions first"
    if flag == "--directed":
        advice = "leave it out to obey the one-way edges"
    return f"{flag} does not apply to a mixed graph, with both one-way and two-way edges; {advice}"


def doubt_about_mixed(
    stated: Mark | None, marks: Sequence[Mark | None], ends: Sequence[Ends], one_way: list[bool]
) -> tuple[int, str] | None:
    """An edge that keeps a mixed graph from having one meaning, and why."""
    # Gephi takes an edge without a Type for an arc, and other programs do not.
    names = {each.attribute.lower() for each in set(marks) if each and each.attribute}
    if not stated and "type" in names and None in marks:
        return marks.index(None), "this edge has no type, unlike others; give each edge one"
    if not any(map(is_two_way_street, set(marks))):
        return None
    two_way = Counter(pair for pair, arc in zip(ends, one_way, strict=True) if not arc)
    for at, (u, v) in enumerate(ends):
        if not one_way[at] and two_way[v, u] > (u == v):
            twice = mirrored_where(ends, one_way)
            return at, _STREETS_LISTED_TWICE if twice else _SOME_STREETS_LISTED_TWICE
    return None


def is_two_way_street(said: Mark | None) -> bool:
    return bool(said and said.one_way is False and said.attribute and not said.firm)


def mirrored_where(ends: Sequence[Ends], one_way: list[bool]) -> bool:
    times = Counter(pair for pair, arc in zip(ends, one_way, strict=True) if not arc)
    return all(times[v, u] == count for (u, v), count in times.items())
