"""The listing kernel in plain Python. It defines the order of the tours."""

from collections.abc import Iterator

from eulertrace.touring.spelling import Spelling, Walk


def walks(spelling: Spelling) -> Iterator[Walk]:
    """For a question with at least one edge, no rules and no obstacle."""
    question, tails, search = spelling.question, spelling.tails, _Search(spelling)
    if spelling.open_ends:
        for start, _ in spelling.open_ends[: 1 if question.up_to_reversal else 2]:
            for dart in search.exits[start]:
                yield from search.starting_with(dart)
    elif question.by_vertices:
        darts = (dart for exits in search.exits for dart in exits)
        firsts = [d for d in darts if question.base in (None, tails[d])]
        for dart in firsts if question.trails else (d for d in firsts if d < 2):
            for walk in search.starting_with(dart):
                if spelling.chosen(walk) == tuple(walk):
                    yield walk
    else:
        for dart in (0,) if question.graph.directed or question.up_to_reversal else (0, 1):
            for cycle in search.starting_with(dart):
                starts = (at for at, d in enumerate(cycle) if question.base in (None, tails[d]))
                yield from (cycle[at:] + cycle[:at] for at in (starts if question.trails else [0]))


class _Search:
    def __init__(self, spelling: Spelling) -> None:
        graph = spelling.graph
        self._tails = spelling.tails
        self._m = graph.m
        self._unused = [0] * graph.m
        self.exits: list[list[int]] = [[] for _ in range(graph.n)]
        for edge, bundle in spelling.bundles.items():
            self._unused[edge] = len(bundle)
            u, v = graph.ends[edge]
            self.exits[u].append(2 * edge)
            if not graph.directed and not (u == v and spelling.question.by_vertices):
                self.exits[v].append(2 * edge + 1)

    def starting_with(self, first: int) -> Iterator[list[int]]:
        walk: list[int] = []
        # For each step, the dart that the tour in hand first had there, and the others to try.
        choices: list[tuple[int, Iterator[int]]] = []

        def extend(dart: int) -> bool:
            rest = self._completion(dart, self._m - len(walk))
            if rest:
                choices.extend((later, iter(self.exits[self._tails[later]])) for later in rest[1:])
                walk.extend(rest)
            return bool(rest)

        if not extend(first):
            return
        yield list(walk)
        while choices:
            self._unused[walk.pop() >> 1] += 1
            taken, others = choices[-1]
            if any(d != taken and self._unused[d >> 1] and extend(d) for d in others):
                yield list(walk)
            else:
                choices.pop()
        self._unused[first >> 1] += 1

    def _completion(self, first: int, length: int) -> list[int]:
        """A walk over all ``length`` unused edges that starts with ``first``, and uses them up.

        The degrees always allow one, so it fails only if some edges are out of reach.
        """
        unused, tails = self._unused, self._tails
        unused[first >> 1] -= 1
        stack, backward = [first], []
        scanned: dict[int, int] = {}
        while stack:
            v = tails[stack[-1] ^ 1]
            exits, at = self.exits[v], scanned.get(v, 0)
            while at < len(exits) and not unused[exits[at] >> 1]:
                at += 1
            scanned[v] = at
            if at == len(exits):
                backward.append(stack.pop())
            else:
                unused[exits[at] >> 1] -= 1
                stack.append(exits[at])
        if len(backward) == length:
            return backward[::-1]
        for dart in backward:
            unused[dart >> 1] += 1
        return []
