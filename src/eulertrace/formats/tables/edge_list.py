"""Tables with an edge to a row."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, combinations

from eulertrace.errors import InputError
from eulertrace.formats.edges import Edges, pick
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Column, Reading, column_number, remark
from eulertrace.formats.tables.header import first_columns, split_header
from eulertrace.formats.tables.labels import checked_labels
from eulertrace.formats.tables.names import MEASURES, plain, vertex_columns
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.graph import Graph

_ARROWS = {"->": True, "-->": True, "\u2192": True, "=>": True, "--": False, "-": False}
_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_SAMPLE = 1000


def graph(table: Table, reading: Reading) -> Graph:
    names, table = split_header(table, reading)
    edges = Edges(reading)
    arrows = names is None and _has_arrows(table.rows)
    columns = (0, 2) if arrows and not reading.columns else _choose_columns(names, table, reading)
    _require_even_rows(names, table, columns, reading)
    sources, targets = (_column(table.rows, at) for at in columns)
    labels = dict.fromkeys(chain.from_iterable(zip(sources, targets, strict=True)))
    if "" in labels:
        at = min(side.index("") for side in (sources, targets) if "" in side)
        raise InputError(f"{table.place(at)}: expected two vertices, got {table.shown(at)}")
    if not (reading.columns or arrows or (names and vertex_columns(names))):
        _check_guess(names, table, columns, reading)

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


def _column(rows: Sequence[Row], at: int) -> list[str]:
    return [row[at] if at < len(row) else "" for row in rows]


def _has_arrows(rows: Sequence[Row]) -> bool:
    return all(len(row) > 2 and row[1] in _ARROWS for row in rows)


def _locate(names: Row | None, column: Column) -> int:
    """A number is a place even where a header is numeric, since --header need not be given."""
    if (number := column_number(column)) is not None:
        if not number:
            raise InputError("columns are numbered from 1")
        return number - 1
    if names is None:
        raise InputError(f"no header names a column {column!r}; give its number, counted from 1")
    for spelling in (str.strip, plain):
        found = [at for at, name in enumerate(names) if spelling(name) == spelling(str(column))]
        if len(found) > 1:
            raise InputError(f"several columns are named {column!r}; give the number of one")
        if found:
            return found[0]
    raise InputError(f"no column is named {column!r}; the header has {', '.join(names)!r:.200}")


def _choose_columns(names: Row | None, table: Table, reading: Reading) -> tuple[int, int]:
    if reading.columns:
        first, second = (_locate(names, column) for column in reading.vertex_columns)
        if first == second:
            raise InputError("--columns names one column twice")
        return first, second
    if names and (pairs := vertex_columns(names)):
        first, second = pairs[0]
        _locate(names, names[first]), _locate(names, names[second])  # refuses twins
        if len(pairs) > 1:
            remark(f"the vertices are in {names[first]!r} and {names[second]!r}; see --columns")
        return first, second
    return first_columns(table.rows)


def _is_dict(cell: str) -> bool:
    return cell.startswith(("{}", "{'", '{"')) and cell.endswith("}")


def _width(row: Row) -> int:
    return len(row) - (len(row) > 2 and _is_dict(row[-1]))


def _require_even_rows(
    names: Row | None, table: Table, columns: tuple[int, int], reading: Reading
) -> None:
    """A row with a cell too many may hold a label that was split, so its columns have moved."""
    rows = table.rows
    lengths = set(map(len, rows))
    if len(lengths) == 1 and (names is None or len(names) in lengths):
        return
    by_number = reading.columns and all(map(column_number, reading.vertex_columns))
    if by_number and reading.weight is None and reading.copies is None:
        return
    widths = list(map(_width, rows))
    usual = Counter(widths).most_common(1)[0][0]
    # A title of two words, or the line "n m", heads any number of columns.
    if names and (vertex_columns(names) or len(names) >= usual or reading.columns):
        usual = len(names)
    for at, width in enumerate(widths):
        if width <= max(columns):
            advice = "; if it is a title, use --header" if not at and names is None else ""
            raise InputError(
                f"{table.place(at)}: expected two vertices, got {table.shown(at)}{advice}"
            )
    for at, width in enumerate(widths):
        if width > usual or (width < usual and (table.spaced or names is None)):
            raise InputError(
                f"{table.place(at)}: {width} cells where {usual} are expected; put quotation marks"
                " around a cell that holds the delimiter, or give --delimiter,"
                " or --columns by number"
            )


def _check_guess(
    names: Row | None, table: Table, columns: tuple[int, int], reading: Reading
) -> None:
    """The first two columns were taken for want of names. Others may hold the vertices."""
    rows = table.rows
    used = {*columns}
    for column in (reading.weight, reading.copies):
        if column is not None and (names or column_number(column)):
            used.add(_locate(names, column))
    others = [
        at
        for at in range(min(max(map(_width, rows[:_SAMPLE])), 20))
        if at not in used and any(_column(rows[:_SAMPLE], at))
    ]
    if names:
        others = [at for at in others if at >= len(names) or plain(names[at]) not in MEASURES]
    if not others:
        return
    cells = {at: set(_column(rows, at)) for at in sorted({*columns, *others})}
    apart = cells[columns[0]].isdisjoint(cells[columns[1]])
    rivals = [
        (a, b)
        for a, b in combinations(cells, 2)
        if (a, b) != columns and not cells[a].isdisjoint(cells[b] - {""})
    ]
    # Row numbers: all different, and more of them than the next column has vertices.
    numbered = len(rows) == len(cells[columns[0]]) > len(cells[columns[1]]) + 1
    if rivals and (apart or names or numbered):
        a, b = rivals[-1] if not apart else rivals[0]
        raise InputError(
            f"{table.place(0)}: it is not clear which columns hold the vertices;"
            f" name them, as in --columns {columns[0] + 1},{columns[1] + 1} or {a + 1},{b + 1}"
        )
    remark(
        f"the vertices are in columns {columns[0] + 1} and {columns[1] + 1}, and each row is one"
        " edge; see --columns and --multiplicity"
    )


def _values(
    names: Row | None, table: Table, column: Column, taken: tuple[int, int]
) -> list[object]:
    rows = table.rows
    if names is None and column_number(column) is None and any(_is_dict(row[-1]) for row in rows):
        found = {text: pick(dict(_attributes(text)), column) for text in {row[-1] for row in rows}}
        return [found[row[-1]] for row in rows]
    at = _locate(names, column)
    if at in taken:
        raise InputError(f"column {column!r} holds vertices; choose others with --columns")
    return list(_column(rows, at))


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
            cells = set(_column(table.rows, at))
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
            kinds = [cell.lower() for cell in _column(table.rows, at)]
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
