"""A tangle as a graph with turn rules: junctions are vertices, and each copy is an edge."""

from __future__ import annotations

from itertools import chain
from random import Random

from eulertrace.applications.structures.junctions import link_pairs, sides
from eulertrace.applications.structures.tangle import Reduced, Tangle
from eulertrace.applications.structures.words import Word
from eulertrace.arithmetic.integers import exact_quotient, factorial_product
from eulertrace.counting.question import Question
from eulertrace.graph import from_ends
from eulertrace.rules import with_rules
from eulertrace.touring import Tour
from eulertrace.touring.spelling import reverse


class Cycles:
    """The Eulerian cycles of ``question`` are the tangle's words, with the copies told apart.

    If no word can use a segment in both directions, every segment is given the direction that it
    must have. Then the graph is a digraph, and needs no rule at a complete junction.

    Tandem repeats may have thousands of copies, so they are left out of the graph. Any number of
    them can go into each pass through their junction.
    """

    def __init__(self, reduced: Reduced) -> None:
        self._reduced = reduced
        tangle = reduced.tangle
        ports, at = tangle.ports, tangle.junction_of
        self._tandems = _tandems(tangle)
        left_out = {dart >> 1 for darts in self._tandems.values() for dart in darts}
        segments = zip(ports[::2], ports[1::2], strict=True)
        side = sides(len(tangle.links), [*link_pairs(tangle.links), *segments])
        self._directed = None not in side
        self._darts = [
            2 * s + bool(side[ports[2 * s]])
            for s, n in enumerate(tangle.copies)
            if s not in left_out
            for _ in range(n)
        ]
        ends = [(at[ports[dart]], at[ports[dart ^ 1]]) for dart in self._darts]
        graph = from_ends(range(len(tangle.junctions)), ends, directed=self._directed)
        kinds = [ports[end] for dart in self._darts for end in (dart, dart ^ 1)]
        bars = [
            (v, p, q)
            for v, junction in enumerate(tangle.junctions)
            for p in junction
            for q in junction
            if q not in tangle.links[p]
        ]
        self.question = Question(with_rules(graph, kinds, bars))

    def unlabelled(self, count: int, times: int = 1, over: int = 1) -> int:
        """times * E / (over * L), from the count of ``question``. It must be a whole number.

        E has the tandem repeats, and both directions of a digraph. L is the number of ways to label
        the copies in a word, and to turn each copy of a palindrome.
        """
        tangle = self._reduced.tangle
        # Into h passes, c labelled copies go in (h + c - 1)! / (h - 1)! ways.
        above = [tangle.demands[port] - 1 for port in self._tandems]
        below = [tangle.demands[port] - len(darts) - 1 for port, darts in self._tandems.items()]
        labelled = count * factorial_product(above) << self._directed
        turnings = sum(tangle.copies[s] for s in tangle.palindromes)
        labellings = factorial_product([*tangle.copies, *below]) << turnings
        return exact_quotient(times * labelled, over * labellings)

    def word(self, tour: Tour, stream: Random) -> Word:
        """The tour's darts, with the tandem repeats put back uniformly."""
        tangle = self._reduced.tangle
        steps = zip(tour.edges, tour.forward, strict=True)
        runs = [[self._darts[edge] ^ (not forward)] for edge, forward in steps]
        passes: dict[int, list[Word]] = {}
        for run in runs if self._tandems else ():
            port = tangle.ports[run[0]]
            passes.setdefault(tangle.junctions[tangle.junction_of[port]][0], []).append(run)
        for port, darts in self._tandems.items():
            # Each -1 ends the repeats of one pass.
            order = darts + [-1] * (len(passes[port]) - 1)
            stream.shuffle(order)
            rest = iter([*order, -1])
            for run in passes[port]:
                repeats = list(iter(rest.__next__, -1))
                run[:0] = repeats if tangle.ports[run[0]] == port else reverse(repeats)
        return self._reduced.lift(chain.from_iterable(runs))


def _tandems(tangle: Tangle) -> dict[int, Word]:
    """Each copy that leads from one side of a complete junction back to its other side.

    They are given as darts, by the first of the junction's two ports, which they enter by.
    """
    found: dict[int, Word] = {}
    for dart, port in enumerate(tangle.ports):
        far = tangle.ports[dart ^ 1]
        if port < far and tangle.links[port] == {far} and tangle.links[far] == {port}:
            found.setdefault(port, []).extend([dart] * tangle.copies[dart >> 1])
    return {port: darts for port, darts in found.items() if len(darts) < tangle.demands[port]}
