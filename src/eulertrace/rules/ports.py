"""Groups the edge ends at a vertex that the forbidden turns cannot tell apart.

Each group is a port, and a bar is a forbidden turn. The fewer ports there are, the fewer states
elimination has.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from eulertrace.graph import Graph

Turn = tuple[int, int]


def shared_ports(
    graph: Graph, kinds: Sequence[Hashable], bars: Iterable[tuple[int, Hashable, Hashable]]
) -> tuple[tuple[int, ...], frozenset[Turn]]:
    """The first end of each end's group, and the bars between groups. Both may be empty."""
    vertex_of = [v for ends in graph.ends for v in ends]
    alike: dict[tuple[int, Hashable], list[int]] = {}
    for end, place in enumerate(zip(vertex_of, kinds, strict=True)):
        alike.setdefault(place, []).append(end)
    one_way = graph.one_way
    # Two of each tell whether some turn arrives by one end and leaves by another.
    arriving = {k: [e for e in v if e & 1 or not one_way[e >> 1]][:2] for k, v in alike.items()}
    leaving = {k: [e for e in v if not (e & 1 and one_way[e >> 1])][:2] for k, v in alike.items()}
    barred = {
        (alike[v, a][0], alike[v, b][0])
        for v, a, b in bars
        if any(x != y for x in arriving.get((v, a), ()) for y in leaving.get((v, b), ()))
    }
    if not barred:
        return (), frozenset()
    first = _merge_twins({ends[0]: len(ends) for ends in alike.values()}, vertex_of, barred)
    labels = [0] * len(vertex_of)
    for ends in alike.values():
        for end in ends:
            labels[end] = first[ends[0]]
    return tuple(labels), frozenset((first[a], first[b]) for a, b in barred)


def _merge_twins(sizes: dict[int, int], vertex_of: list[int], barred: set[Turn]) -> dict[int, int]:
    """Twins have the same bars to and from the others, and all turns among them are alike."""
    after: defaultdict[int, set[int]] = defaultdict(set)
    before: defaultdict[int, set[int]] = defaultdict(set)
    for a, b in barred:
        after[a].add(b)
        before[b].add(a)
    first = {group: group for group in sizes}
    for barred_within in (False, True):
        seen: dict[Hashable, int] = {}
        for group, size in sizes.items():
            # A lone end makes no turn with itself, so it fits either case.
            if size == 1 or ((group, group) in barred) == barred_within:
                own = {group} if barred_within else set()
                bars = frozenset(after[group] | own), frozenset(before[group] | own)
                first[group] = min(first[group], seen.setdefault((vertex_of[group], bars), group))
    return first
