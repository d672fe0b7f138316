"""METIS: the line "n m [fmt [ncon]]", then a line for each vertex with its neighbours.

Courses write the same lists under n alone, from 0 or 1, and perhaps each after its length.
"""

from bisect import bisect
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from eulertrace import wording
from eulertrace.errors import InputError
from eulertrace.formats.building import neighbours
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.layouts.fit import Evidence, Fit, Text, declined
from eulertrace.formats.limits import require
from eulertrace.formats.numbers import whole
from eulertrace.formats.options import Reading, column_number, remark
from eulertrace.formats.statements.directions import Mark
from eulertrace.formats.tables.bulk import widths_of
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.graph import Graph


class _Header(NamedTuple):
    n: int
    m: int | None
    skipped: int
    """The cells before the neighbours in each row: the vertex's size and weights."""
    step: int = 1
    """2 if a weight follows each neighbour."""
    first: int = 1


def fits(text: Text) -> Iterator[Fit]:
    table, reading = text.table, text.reading
    told, body = reading.account.format == "metis", table.rows[1:]
    if not (told or (body and table.delimiter in " \t")):
        return
    if table.rows[0] == (str(len(body)),):
        counted = all(row[0] == str(len(row) - 1) for row in body)
        for skipped, first in product(range(counted + 1), (0, 1)):
            with suppress(InputError):
                yield _fit(table, _Header(len(body), None, skipped, 1, first), reading)
                return
    if (header := _header(table.rows[0])) is None:
        if told:
            raise InputError(f"{table.place(0)}: expected 'N M [FMT [NCON]]', got {table.shown(0)}")
        return
    if told:
        yield _fit(table, header, reading)
        return
    n, m, lengths = header.n, header.m or 0, widths_of(body)
    cells = len(body) * max(lengths) if len(lengths) == 1 else sum(map(len, body))
    exact = cells == n * header.skipped + 2 * m * header.step
    even = lengths == {len(table.rows[0])}
    # Edges have two cells, or three with a weight, and "n m" above them counts their rows.
    ragged = not even and lengths not in ({2, 3}, {2}) and (exact or len(body) != m)
    cut = reading.account.extension == "graph" and len(body) != m and cells < 2 * m
    numeric = ("".join(row).isdigit() for row in body)
    if len(body) > n or not (exact or ragged or cut) or not all(numeric):
        return
    try:
        yield _fit(table, header, reading, even)
    except InputError as error:
        if reading.header is not None:
            return
        with suppress(InputError):
            _fit(table, header._replace(first=0), reading, even)
            sign = "this looks like METIS, but it numbers vertices from 0: add 1 to each neighbour"
            yield declined(Evidence.SIZES_AND_SYMMETRY, sign, header=None, format=None)
        if ragged or cut:
            yield declined(Evidence.SECTIONS, f"this looks like METIS, but {error}")


def _header(row: Row) -> _Header | None:
    numbers = [number for cell in row[:5] if (number := column_number(cell)) is not None]
    n, m, fmt, ncon = (*numbers, 0, 0, 0, 0)[:4]
    if not 2 <= len(numbers) == len(row) <= 4 or fmt not in (0, 1, 10, 11, 100, 101, 110, 111):
        return None
    size, weighted, edge_weights = map(int, f"{fmt:03}")
    return _Header(n, m, size + weighted * max(ncon, 1), 1 + edge_weights)


def _fit(table: Table, header: _Header, reading: Reading, even: bool = False) -> Fit:
    """``even``: all rows are as wide as the first, so they may be edges too."""
    edges = _listings(table, header, reading)
    vertices = range(header.first, header.first + header.n)
    found, m, odd = len(edges.ends), header.m, neighbours.unanswered(edges)
    # Some programs list each arc of a digraph once. Only a last row shows that none is cut off.
    arcs = found == m and odd is not None and len(widths_of(table.rows[1:])) > 1
    arcs = arcs and table.lines[-1] - table.lines[0] == header.n
    if m is not None and found != 2 * m and not arcs:
        cause = "the file is cut off" if found < 2 * m else "the header is wrong"
        if found == m and odd is None:
            cause = "if that number counts both listings, halve it"
        declared = f"{table.place(0)}: {m} edges are declared, each to be listed twice"
        raise InputError(f"{declared}, and {found} neighbours follow: {cause}")
    if odd is not None and not arcs:
        raise InputError(neighbours.one_sided(edges, odd, vertices))

    def graphs() -> Iterator[Graph]:
        if even:
            advice = wording.options(format="edgelist")
            remark(f"the rows fit METIS, and are read so; if they are edges, use {advice}")
        if not arcs:
            neighbours.pair_off(edges)
        reading.account.format = "metis"
        cause = "the first line counts each listing" if arcs else "the METIS format"
        yield edges.graph(vertices, stated=Mark(arcs, cause))

    evidence = Evidence.SIZES_AND_SYMMETRY
    if even and (reading.header is not None or reading.labels):
        evidence = Evidence.CHANCE
    elif any(u == v for u, v in edges.ends) and not arcs:
        raise InputError(f"{table.place(0)}: a vertex lists itself, and METIS has no loops")
    sign = "the rows also fit METIS"
    return Fit("METIS's lists of neighbours", evidence, {"format": "metis"}, graphs, sign)


def _listings(table: Table, header: _Header, reading: Reading) -> Edges:
    n, m, skipped, step, first = header
    require(n, "vertices", table.place(0))
    require(m or 0, "edges", table.place(0))
    edges, top = Edges(reading, listings=2), table.lines[0]
    # An empty line is a vertex without neighbours, and a comment is no line at all.
    comments = [line for line, _ in table.comments if line > top]
    for row, line in zip(table.rows[1:], table.lines[1:], strict=True):
        u, place = line - top - 1 - bisect(comments, line), f"line {line}"
        if u >= n:
            raise InputError(f"{place}: more lines than the {n} vertices declared")
        if len(row) < skipped or (len(row) - skipped) % step:
            raise InputError(f"{place}: a weight that the first line declares is missing")
        for at in range(skipped, len(row), step):
            if not 0 <= (v := whole(row[at], place) - first) < n:
                raise InputError(f"{place}: expected a vertex from 1 to {n}, got {row[at]!r:.40}")
            edges.add(u, v, line, row[at + 1 : at + step])
    return edges
