"""Dicts and nested lists, whether they are Python's objects, JSON or pasted text."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Mapping
from decimal import Decimal
from numbers import Number
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats.building import neighbours
from eulertrace.formats.building.edges import Edges, Values
from eulertrace.formats.building.matrices import from_entries, looks_like_adjacency
from eulertrace.formats.building.row_numbers import may_be_numbered
from eulertrace.formats.options import Reading
from eulertrace.formats.statements.attributes import as_attributes
from eulertrace.formats.statements.directions import Mark
from eulertrace.graph import Graph


def from_neighbours(
    lists: Mapping[Any, Any], reading: Reading, stated: Mark | None = None
) -> Graph:
    keys = list(lists)
    edges = Edges(reading, lambda at: f"vertex {keys[at]!r:.40}")
    edges.index = {label: at for at, label in enumerate(keys)}
    # In {0: [(1, 2.5)]} a pair is a neighbour and a weight, but in a grid it is a label.
    paired = not any(isinstance(label, tuple) for label in keys)
    for at, (label, others) in enumerate(lists.items()):
        try:
            for other, values in _listed(others, paired):
                edges.join(label, other, at, values)
        except TypeError:
            place = edges.place(at)
            raise InputError(f"{place}: expected its neighbours, got {others!r:.80}") from None
    if edges.ends and all(v >= len(keys) for _, v in edges.ends) and len(keys) > 1:
        raise InputError(
            "no neighbour in this dict is one of its keys, so it may hold columns; pass the edges"
            " as pairs, or give each vertex a key"
        )
    return edges.graph(stated=neighbours.interpret(edges, stated, keyed=True), in_memory=True)


def _listed(others: Any, paired: bool) -> Iterator[tuple[Hashable, Values]]:
    if isinstance(others, str | bytes) or not isinstance(others, Collection):
        raise TypeError
    if isinstance(others, Counter):
        others = list(others.elements())
    for other in others:
        if not isinstance(others, Mapping):
            pair = paired and isinstance(other, tuple | list) and len(other) == 2
            yield (other[0], [other[1]]) if pair and isinstance(other[1], Number) else (other, ())
        elif not isinstance(data := others[other], Mapping):
            yield other, [data]
        elif data and all(isinstance(each, Mapping) for each in data.values()):
            yield from ((other, each) for each in data.values())  # a multigraph's keys
        else:
            yield other, data


def attributes(edge: list[Any]) -> Values:
    """What follows an edge's two vertices."""
    return edge[2] if edge[2:] and isinstance(edge[2], dict) else as_attributes(edge[2:])


def from_rows(rows: list[Any], reading: Reading, stated: Mark | None = None) -> Graph | None:
    """The graph of a matrix, or of the lists of the vertices 0, 1, ... None if they are edges."""
    n = len(rows)
    if not all(type(row) is list and set(map(type, row)) <= {int, Decimal} for row in rows):
        return None
    if n > 1 and all(len(row) == n for row in rows):
        if n == 2 or (n == 3 and not looks_like_adjacency(rows)):
            raise InputError(
                'this may be a matrix or an array of edges; write {"edges": [...]} for edges,'
                " or the matrix without brackets"
            )
        ends = [(u, v) for u, row in enumerate(rows) for v, entry in enumerate(row) if entry]
        cells = [rows[u][v] for u, v in ends]
        return from_entries(
            range(n), ends, cells, lambda at: f"entry {ends[at]}", reading, stated=stated
        )
    answered = set(map(len, rows)) != {2} and all(
        v != u and v in range(n) and u in rows[int(v)] for u in range(n) for v in rows[u]
    )
    return from_neighbours(dict(enumerate(rows)), reading, stated) if answered and n > 2 else None


def refuse_numbered(rows: list[Any]) -> None:
    triples = (
        type(row) is list and len(row) == 3 and set(map(type, row)) <= {int, str} for row in rows
    )
    if all(triples) and may_be_numbered(rows):
        raise InputError(
            "the first item of each edge may be a row's number or a vertex; write pairs, or objects"
            ' with "source" and "target"'
        )
