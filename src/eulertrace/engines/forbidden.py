"""The forbidden turns at a vertex one by one, for the engines whose cost goes with their number."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from eulertrace.rules import RuledGraph


def forbidden_turns(graph: RuledGraph, v: int) -> Iterator[tuple[int, int]]:
    """Each as the ends that it arrives and leaves by. Those that no tour could take are left out.

    The order is part of the checkpoint format.
    """
    arrivals: defaultdict[int, list[int]] = defaultdict(list)
    departures: defaultdict[int, list[int]] = defaultdict(list)
    for end in graph.ends_at[v]:
        if graph.leaves[end ^ 1]:
            arrivals[graph.port(end)].append(end)
        if graph.leaves[end]:
            departures[graph.port(end)].append(end)
    for a, b in product(arrivals, departures):
        if not graph.allows(a, b):
            for x, y in product(arrivals[a], departures[b]):
                # A loop that turns into itself is the whole cycle.
                if x != y and (x ^ y != 1 or graph.m == 1):
                    yield x, y
