"""A graph as its classes of twins, called cells, and the automorphisms that permute them."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import combinations_with_replacement

from eulertrace.engines.dense.twins import Neighbours, interchangeable
from eulertrace.graph import component_roots, from_ends

Cosets = tuple[tuple[tuple[int, ...], ...], ...]
"""A group on the cells, as ``symmetry.cosets.coset_maps`` gives it."""


def order_of(cosets: Cosets) -> int:
    return math.prod(len(level) + 1 for level in cosets)


class Skeleton:
    """A family is a range of cells, any two of which can be swapped whole.

    ``members`` and ``halves`` give each cell's size and half of its vertices' degree.
    """

    def __init__(self, neighbours: Neighbours, halves: list[int]) -> None:
        classes, self._between, groups = interchangeable(neighbours, halves)
        self._places = [place for group in groups for place in group.vertices]
        self._cells = [classes[place] for place in self._places]
        self.members = [len(cell.vertices) for cell in self._cells]
        self.halves = [halves[cell.vertices[0]] for cell in self._cells]
        self.families: list[range] = []
        for group in groups:
            start = self.families[-1].stop if self.families else 0
            self.families.append(range(start, start + len(group.vertices)))

    @cached_property
    def edges(self) -> tuple[tuple[int, ...], ...]:
        """How many join a member of one cell to another member of the same cell or a second."""
        return tuple(
            tuple(cell.edges if a == b else self._between[a].get(b, 0) for b in self._places)
            for a, cell in zip(self._places, self._cells, strict=True)
        )

    def _look(self, family: range) -> tuple[int, ...]:
        first, last = family[0], family[-1]
        shape = self.members[first], self.halves[first], len(family)
        return *shape, self.edges[first][first], self.edges[first][last]

    @cached_property
    def _chain(self) -> Cosets:
        """The automorphisms that permute the families, and keep the order of each one's cells."""
        looks = [self._look(family) for family in self.families]
        if len(set(looks)) == len(looks):
            return ()
        from eulertrace.symmetry.cosets import coset_maps
        from eulertrace.symmetry.groups import Group

        # An edge's colour is its multiplicity, and a loop's is the look of its family.
        colours = {
            (f, g): looks.index(looks[f]) if f == g else self.edges[one[0]][other[0]]
            for (f, one), (g, other) in combinations_with_replacement(enumerate(self.families), 2)
            if f == g or self.edges[one[0]][other[0]]
        }
        model = from_ends(range(len(looks)), colours)
        group = Group(model, [(colour, colour) for colour in colours.values()])
        return tuple(
            tuple(tuple(cell for f in images for cell in self.families[f]) for images in level)
            for level in coset_maps(group, {f: f for f in range(len(looks))})
            if level
        )

    def cosets(self, most: int) -> Cosets:
        """All the automorphisms or, if there are more than ``most``, those that fix some cells."""
        levels = self._chain if most > 1 else ()
        while order_of(levels) > most:
            levels = levels[1:]
        return levels

    def orbits(self, cosets: Cosets) -> list[list[int]]:
        """The sets of cells that these maps and the swaps within families mix."""
        swaps = [(family[0], cell) for family in self.families for cell in family]
        moves = [pair for level in cosets for images in level for pair in enumerate(images)]
        orbits: dict[int, list[int]] = {}
        for cell, first in enumerate(component_roots(len(self.members), swaps + moves)):
            orbits.setdefault(first, []).append(cell)
        return list(orbits.values())
