"""Elimination under rules in plain Python, as one sweep: the twin of the kernel.

Every edge end is a port of its own. A value is the number of ways for each cost, which holds all
that the kernel's values do: their sum, the counts by length, and the least cost.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from eulertrace.engines.elimination.reference import pairings
from eulertrace.rules import RuledGraph

Turn = tuple[int, int]
Paths = dict[int, tuple[int, bool]]
"""For each open end: the far end of its path, and whether the path may be walked from here."""


def cycles_by_cost(graph: RuledGraph, costs: Mapping[Turn, int]) -> Counter[int]:
    """For a connected graph with even degrees. ``costs`` is by arriving and leaving end."""
    edges = tuple((end, (end ^ 1, leaves)) for end, leaves in enumerate(graph.leaves))
    table = {edges: Counter({0: 1})}
    for v, ends in enumerate(graph.ends_at):
        following: defaultdict[tuple[tuple[int, tuple[int, bool]], ...], Counter[int]]
        following = defaultdict(Counter)
        for turns in pairings(ends):
            if _cross(graph.ring(v), turns):
                continue
            for state, value in table.items():
                for paths, added in _outcomes(graph, costs, dict(state), turns):
                    shifted = {cost + added: ways for cost, ways in value.items()}
                    following[tuple(paths.items())].update(shifted)
        table = following
    return table.get((), Counter())


def _cross(ring: Sequence[int], turns: Sequence[Turn]) -> bool:
    chords = sorted(sorted(map(ring.index, turn)) for turn in turns if {*turn} <= {*ring})
    return any(a < c < b < d for (a, b), (c, d) in combinations(chords, 2))


def _outcomes(
    graph: RuledGraph, costs: Mapping[Turn, int], paths: Paths, turns: Sequence[Turn]
) -> Iterator[tuple[Paths, int]]:
    """What the turns leave of the paths, and what they cost."""
    if not turns:
        yield paths, 0
        return
    x, y = turns[0]
    (a, leaves_x), (b, leaves_y) = paths[x], paths[y]
    rest = {end: path for end, path in paths.items() if end not in (x, y)}
    onward = paths[a][1] and leaves_y and graph.allows(x, y)
    back = paths[b][1] and leaves_x and graph.allows(y, x)
    cost, back_cost = costs.get((x, y), 0), costs.get((y, x), 0)
    ways = [(onward, back, cost)]
    if cost != back_cost or a == y:  # a cycle counts once for each direction
        ways = [(onward, False, cost), (False, back, back_cost)]
    for from_a, from_b, own in ways:
        if (from_a or from_b) and not (a == y and rest):
            joined = {} if a == y else rest | {a: (b, from_a), b: (a, from_b)}
            for left, later in _outcomes(graph, costs, joined, turns[1:]):
                yield left, own + later
