"""METIS: the line "n m [fmt [ncon]]", then a line for each vertex with its neighbours."""

from bisect import bisect
from typing import NamedTuple

from eulertrace.errors import InputError
from eulertrace.formats.building import neighbours
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.limits import require
from eulertrace.formats.numbers import whole
from eulertrace.formats.options import Reading, column_number
from eulertrace.formats.statements.directions import Mark
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.graph import Graph


class Header(NamedTuple):
    n: int
    m: int
    skipped: int
    """The cells before the neighbours in each row: the vertex's size and weights."""
    step: int
    """2 if a weight follows each neighbour."""


def header(row: Row) -> Header | None:
    numbers = [number for cell in row[:5] if (number := column_number(cell)) is not None]
    if not 2 <= len(numbers) == len(row) <= 4:
        return None
    n, m, fmt, ncon = (*numbers, 0, 0)[:4]
    if fmt not in (0, 1, 10, 11, 100, 101, 110, 111):
        return None
    size, weighted, edge_weights = map(int, f"{fmt:03}")
    return Header(n, m, size + weighted * max(ncon, 1), 1 + edge_weights)


def graph(table: Table, reading: Reading) -> Graph:
    found = header(table.rows[0])
    if found is None:
        raise InputError(f"{table.place(0)}: expected 'N M [FMT [NCON]]', got {table.shown(0)}")
    edges = listings(table, found, reading)
    neighbours.pair_off(edges)
    reading.account.format = "metis"
    return edges.graph(range(1, found.n + 1), stated=Mark(False, "the METIS format"))


def listings(table: Table, found: Header, reading: Reading) -> Edges:
    """Each edge from both of its ends, after all checks."""
    require(found.n, "vertices", table.place(0))
    require(found.m, "edges", table.place(0))
    edges = Edges(reading, listings=2)
    top = table.lines[0]
    # An empty line is a vertex without neighbours, and a comment is no line at all.
    comments = [line for line, _ in table.comments if line > top]
    for row, line in zip(table.rows[1:], table.lines[1:], strict=True):
        u, place = line - top - 1 - bisect(comments, line), f"line {line}"
        if u >= found.n:
            raise InputError(f"{place}: more lines than the {found.n} vertices declared")
        if len(row) < found.skipped or (len(row) - found.skipped) % found.step:
            raise InputError(f"{place}: a weight that the first line declares is missing")
        for at in range(found.skipped, len(row), found.step):
            v = whole(row[at], place) - 1
            if not 0 <= v < found.n or u == v:
                raise InputError(
                    f"{place}: expected a vertex from 1 to {found.n} other than {u + 1},"
                    f" got {row[at]!r:.40}"
                )
            edges.add(u, v, line, row[at + 1 : at + found.step])
    if len(edges.ends) != 2 * found.m:
        cause = "the file is cut off" if len(edges.ends) < 2 * found.m else "the header is wrong"
        if len(edges.ends) == found.m and neighbours.unanswered(edges) is None:
            cause = "if that number counts both listings, halve it"
        raise InputError(
            f"{table.place(0)}: {found.m} edges are declared, each to be listed twice,"
            f" and {len(edges.ends)} neighbours follow: {cause}"
        )
    if (odd := neighbours.unanswered(edges)) is not None:
        raise InputError(neighbours.one_sided(edges, odd, range(1, found.n + 1)))
    return edges
