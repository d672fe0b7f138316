"""Collects the edges that a reader finds, and applies the rules that all formats share."""

from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import chain, repeat
from typing import Any, TypeVar

from eulertrace.errors import InputError
from eulertrace.formats.limits import LIMITS, require
from eulertrace.formats.numbers import Place, decimals, multiplicities
from eulertrace.formats.options import Column, Reading, column_number, remark
from eulertrace.graph import Ends, Graph, from_ends

T = TypeVar("T")

Values = Mapping[Any, object] | Sequence[object]
"""An edge's attributes, or the cells that follow its two vertices."""

line: Place = "line {}".format


class Edges:
    """Edges in input order. Each has a position, which ``place`` turns into words for a message."""

    def __init__(self, reading: Reading, place: Place = line) -> None:
        self.reading = reading
        self.place = place
        self.index: dict[Hashable, int] = {}
        self.ends: list[Ends] = []
        self.positions: array[int] = array("q")
        self.weights: list[object] = []
        self.copies: list[object] = []
        self.needs_values = reading.weight is not None or reading.copies is not None
        self.directed: bool | None = None
        self.unmarked: int | None = None
        """The position of an edge that is directed as the whole graph is."""
        self._declared: dict[Hashable, None] = {}
        self._kinds: set[bool] = set()

    def declare(self, label: Hashable, position: int) -> None:
        """A vertex in a format that lists them. It may come after its edges."""
        if label in self._declared:
            raise InputError(f"{self.place(position)}: a second vertex with id {label!r:.40}")
        self._declared[label] = None
        self.index.setdefault(label, len(self.index))

    def join(self, u: Hashable, v: Hashable, position: int, values: Values = ()) -> None:
        """An edge between two labels."""
        index = self.index
        self.add(index.setdefault(u, len(index)), index.setdefault(v, len(index)), position, values)

    def add(self, u: int, v: int, position: int, values: Values = ()) -> None:
        """An edge between two vertex numbers."""
        if len(self.ends) >= LIMITS["edges"]:
            require(len(self.ends) + 1, "edges", self.place(position))
        self.ends.append((u, v))
        self.positions.append(position)
        if self.needs_values:
            self.weights.append(pick(values, self.reading.weight))
            self.copies.append(pick(values, self.reading.copies))

    def orient(self, directed: bool | None, position: int) -> None:
        """Whether the input says that an edge is an arc, says that it is none, or is silent."""
        self._kinds.add(bool(directed))
        if len(self._kinds) > 1:
            raise InputError(
                f"{self.place(position)}: a mixed graph, with both directed and undirected edges,"
                " cannot be counted"
            )
        if directed is not None:
            self.directed = directed

    def graph(
        self,
        vertices: Sequence[Hashable] | None = None,
        *,
        directed: bool | None = None,
        commas: bool = False,
        quiet: bool = False,
    ) -> Graph:
        """``directed`` is what the input says of the whole graph, or None if it does not say."""
        if self.unmarked is not None:
            self.orient(directed, self.unmarked)
        directed = directed if self.directed is None else self.directed
        if directed is False:
            require_no_arcs(self.reading)
        if 0 < len(self._declared) < len(self.index):
            self._refuse_undeclared()
        vertices = tuple(self.index) if vertices is None else vertices
        require(len(vertices), "vertices")
        weights = counts = None
        if self.reading.weight is not None:
            weights = self._numbers(self.weights, "weight", self.reading.weight, commas)
        if self.reading.copies is not None:
            values = self._numbers(self.copies, "multiplicity", self.reading.copies, commas)
            counts = multiplicities(values, self._edge_place)
        graph = multiplied(vertices, self.ends, counts, weights, directed=bool(directed))
        if not (quiet or directed or self.reading.as_arcs) and _mirrored(self.ends):
            remark(
                "every edge is listed once in each direction, and is read as two parallel edges;"
                + (" if they are arcs, use --directed" if directed is None else "")
                + " if they are one edge, list it once"
            )
        return graph

    def _edge_place(self, edge: int) -> str:
        return self.place(self.positions[edge])

    def _numbers(self, cells: list[object], what: str, name: Column, commas: bool) -> list[Decimal]:
        if cells and all(cell is None for cell in cells):
            raise InputError(f"{self._edge_place(0)}: the {what} is missing: no edge has {name!r}")
        return decimals(cells, what, self._edge_place, commas=commas)

    def _refuse_undeclared(self) -> None:
        label = next(label for label in self.index if label not in self._declared)
        edge = next(edge for edge, ends in enumerate(self.ends) if self.index[label] in ends)
        raise InputError(f"{self._edge_place(edge)}: no vertex has the id {label!r:.40}")


def pick(values: Values, column: Column | None) -> object:
    """An attribute by name, or a cell by number. A lone value answers to any name."""
    if column is None:
        return None
    if isinstance(values, Mapping):
        if column in values:
            return values[column]
        name = str(column).casefold()
        return next((values[key] for key in values if str(key).casefold() == name), None)
    number = column_number(column)
    if number is None:
        return values[0] if len(values) == 1 else None
    return values[number - 3] if 3 <= number < 3 + len(values) else None


def require_no_arcs(reading: Reading) -> None:
    """For an input that says it is undirected: the order of an edge's ends means nothing there."""
    if reading.as_arcs:
        raise InputError(
            "this graph states that it is undirected, so --directed does not apply;"
            " --both-ways makes each edge two arcs"
        )


def multiplied(
    vertices: Sequence[Hashable],
    ends: Sequence[Ends],
    counts: Sequence[int] | None,
    weights: Sequence[Decimal] | None,
    *,
    directed: bool,
) -> Graph:
    """The copies of an edge get consecutive ids, and share its weight."""

    def copied(items: Iterable[T]) -> Iterable[T]:
        return items if counts is None else chain.from_iterable(map(repeat, items, counts))

    require(len(ends) if counts is None else sum(counts), "edges")
    kept = None if weights is None else tuple(copied(weights))
    return from_ends(vertices, copied(ends), directed=directed, weights=kept)


def named(labels: Sequence[Hashable | None], ids: Sequence[Hashable]) -> Sequence[Hashable]:
    """The labels if they tell all vertices apart, and the ids otherwise."""
    return labels if len(set(labels) - {None}) == len(ids) else ids


def _mirrored(ends: list[Ends]) -> bool:
    first = next(((v, u) for u, v in ends if u != v), None)
    if first is None or first not in ends:
        return False
    times = Counter(ends)
    return all(times[v, u] == count for (u, v), count in times.items())
