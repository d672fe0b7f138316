"""Elimination in plain Python, as one sweep of an undirected graph: the twin of the kernel."""

from collections import Counter
from collections.abc import Iterator
from math import prod

from eulertrace.graph import Ends, Graph, degrees


def count_cycles(graph: Graph) -> int:
    """For a connected Eulerian graph. A state is the sorted list of edges and paths that remain."""
    *removed, last = degrees(graph)
    table = Counter({_state(list(graph.ends)): 1})
    for v, degree in enumerate(removed):
        following: Counter[tuple[Ends, ...]] = Counter()
        for state, count in table.items():
            ends = [a + b - v for a, b in state if v in (a, b)]
            rest = [path for path in state if v not in path]
            # A loop was dropped when it formed. It goes into any pass here, in either direction.
            loop_ways = prod(range(len(ends), degree, 2))
            for pairs in pairings(ends) if ends else ():
                following[_state(rest + pairs)] += count * loop_ways
        table = following
    return table[()] * 2 * prod(range(2, last, 2))


def _state(paths: list[Ends]) -> tuple[Ends, ...]:
    return tuple(sorted((min(path), max(path)) for path in paths if path[0] != path[1]))


def pairings(ends: list[int]) -> Iterator[list[Ends]]:
    if not ends:
        yield []
    for i in range(1, len(ends)):
        for pairs in pairings(ends[1:i] + ends[i + 1 :]):
            yield [(ends[0], ends[i]), *pairs]
