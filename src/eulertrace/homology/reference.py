"""The native kernels in plain Python, straight from the definitions: their oracles."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product

from eulertrace.graph import Graph

Point = tuple[int, ...]


def trace(
    graph: Graph, twist: Sequence[int], length: int, circuits: bool, prime: int, root: int
) -> int:
    """Of the vertex or edge matrix itself, with no Ihara-Bass identity in between."""
    arcs = [(u, v, pow(root, c, prime)) for (u, v), c in zip(graph.ends, twist, strict=True)]
    arcs += [(v, u, pow(phase, -1, prime)) for u, v, phase in arcs]
    size, entries = graph.n, arcs
    if circuits:
        size = len(arcs)
        entries = [
            (i, j, phase)
            for (i, (_, head, phase)), (j, (tail, _, _)) in product(enumerate(arcs), repeat=2)
            if head == tail and abs(i - j) != graph.m
        ]
    total = 0
    for start in range(size):
        column = [int(i == start) for i in range(size)]
        for _ in range(length):
            before, column = column, [0] * size
            for i, j, phase in entries:
                column[i] = (column[i] + phase * before[j]) % prime
        total += column[start]
    return total % prime


def points(modulus: int, digits: int) -> list[Point]:
    """(Z/t)^digits in the kernels' order: the first digit changes fastest."""
    return [point[::-1] for point in product(range(modulus), repeat=digits)]


def inverse_transform(
    values: Sequence[int], modulus: int, digits: int, prime: int, root: int
) -> list[int]:
    group = points(modulus, digits)
    return [
        sum(
            value * pow(root, -sum(a * b for a, b in zip(twist, target, strict=True)), prime)
            for twist, value in zip(group, values, strict=True)
        )
        * pow(len(group), -1, prime)
        % prime
        for target in group
    ]


def orbits(group: Iterable[Point], moves: Sequence[Callable[[Point], Point]]) -> list[set[Point]]:
    """In the order of their first points."""
    found: list[set[Point]] = []
    seen: set[Point] = set()
    for start in group:
        if start not in seen:
            orbit, fresh = set(), {start}
            while fresh:
                orbit |= fresh
                fresh = {move(point) for point in fresh for move in moves} - orbit
            found.append(orbit)
            seen |= orbit
    return found
