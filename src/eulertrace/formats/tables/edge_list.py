"""Tables with an edge to a row."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from eulertrace.errors import InputError
from eulertrace.formats.edges import Edges, pick
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Column, Reading, column_number, remark
from eulertrace.formats.tables.columns import (
    cells_in,
    check_guess,
    choose_columns,
    is_dict,
    locate,
    require_even_rows,
)
from eulertrace.formats.tables.header import split_header
from eulertrace.formats.tables.labels import checked_labels
from eulertrace.formats.tables.names import plain, vertex_columns
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.graph import Graph

_ARROWS = {"->": True, "-->": True, "\u2192": True, "=>": True, "--": False, "-": False}
_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}


def graph(table: Table, reading: Reading) -> Graph:
    names, table = split_header(table, reading)
    edges = Edges(reading)
    arrows = names is None and _has_arrows(table.rows)
    columns = (0, 2) if arrows and not reading.columns else choose_columns(names, table, reading)
    require_even_rows(names, table, columns, reading)
    sources, targets = (cells_in(table.rows, at) for at in columns)
    labels = dict.fromkeys(chain.from_iterable(zip(sources, targets, strict=True)))
    if "" in labels:
        at = min(side.index("") for side in (sources, targets) if "" in side)
        raise InputError(f"{table.place(at)}: expected two vertices, got {table.shown(at)}")
    if not (reading.columns or arrows or (names and vertex_columns(names))):
        check_guess(names, table, columns, reading)

    def place(label: str) -> str:
        return table.place(min(side.index(label) for side in (sources, targets) if label in side))

    vertices, index = checked_labels(list(labels), place, table, reading)
    edges.ends = list(
        zip(map(index.__getitem__, sources), map(index.__getitem__, targets), strict=True)
    )
    edges.positions = table.lines
    if reading.weight is not None:
        edges.weights = _values(names, table, reading.weight, columns)
    if reading.copies is not None:
        edges.copies = _values(names, table, reading.copies, columns)
    elif reading.multiplicity is None:
        _check_unused_counts(names, table, reading)
    _orient(edges, names, table, arrows)
    return edges.graph(vertices, commas=table.delimiter == ";")


def _has_arrows(rows: Sequence[Row]) -> bool:
    return all(len(row) > 2 and row[1] in _ARROWS for row in rows)


def _values(
    names: Row | None, table: Table, column: Column, taken: tuple[int, int]
) -> list[object]:
    rows = table.rows
    if names is None and column_number(column) is None and any(is_dict(row[-1]) for row in rows):
        found = {text: pick(dict(_attributes(text)), column) for text in {row[-1] for row in rows}}
        return [found[row[-1]] for row in rows]
    at = locate(names, column)
    if at in taken:
        raise InputError(f"column {column!r} holds vertices; choose others with --columns")
    return list(cells_in(rows, at))


def _attributes(text: str) -> Iterator[tuple[str, str]]:
    """The outermost items of a dict as Python prints it, with nothing evaluated."""
    depth, key, item = 0, "", ""
    tokens = r"""'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+"|[^'"{}()\[\]:,]++|."""
    for token in re.findall(tokens, text[1:-1] + ","):
        depth += (token in "{([") - (token in "})]")
        if depth or token not in ":,":
            item += token
        elif token == ":":
            key, item = item.strip().strip("'\""), ""
        else:
            # NumPy and the decimal module print np.float64(2.5) and Decimal('2.5').
            yield key, re.sub(r"^[\w.]++\((.*)\)$", r"\1", item.strip()).strip("'\"")
            item = ""


def _check_unused_counts(names: Row | None, table: Table, reading: Reading) -> None:
    for at, name in enumerate(names or ()):
        if plain(name) in ("multiplicity", "mult", "count", "copies") and name != reading.weight:
            cells = set(cells_in(table.rows, at))
            if cells != {"1"} and all(map(is_number, cells - {""})):
                advice = f"use --multiplicity {name!r} to repeat edges, or --multiplicity none"
                if plain(name).startswith("mult"):
                    raise InputError(f"there is a column {name!r}; {advice}")
                remark(f"each row is read as one edge; {advice}")


def _orient(edges: Edges, names: Row | None, table: Table, arrows: bool) -> None:
    """Arrows between the vertices, and Gephi's column "Type", state the direction."""
    if arrows:
        for row, line in zip(table.rows, table.lines, strict=True):
            edges.orient(_ARROWS[row[1]] or None, line)
    for at, name in enumerate(names or ()):
        if plain(name) in ("type", "direction"):
            kinds = [cell.lower() for cell in cells_in(table.rows, at)]
            if set(kinds) <= _DIRECTIONS.keys():
                for kind, line in zip(kinds, table.lines, strict=True):
                    edges.orient(_DIRECTIONS[kind], line)
    says_directed = re.search(r"(?i)\b(?:directed|asym)\b", " ".join(table.preamble))
    if (
        says_directed
        and edges.directed is None
        and not (edges.reading.directed or edges.reading.both_ways)
    ):
        remark("a comment speaks of a directed graph; the edges are arcs only with --directed")
