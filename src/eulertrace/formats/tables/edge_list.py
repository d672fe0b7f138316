"""Tables with an edge to a row."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import chain

from eulertrace.errors import InputError
from eulertrace.formats.building.edges import Edges, pick
from eulertrace.formats.building.matrices import side_labels
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Column, Reading, column_number, remark
from eulertrace.formats.statements import comments
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.statements.column_names import vertex_columns
from eulertrace.formats.statements.comments import Comment, Konect
from eulertrace.formats.tables import evidence, stated
from eulertrace.formats.tables.bulk import Side, cells_in, numbered_pairs
from eulertrace.formats.tables.cells import dict_items
from eulertrace.formats.tables.columns import (
    check_guess,
    choose_columns,
    is_dict,
    locate,
    require_even_rows,
)
from eulertrace.formats.tables.header import split_header
from eulertrace.formats.tables.labels import checked_labels
from eulertrace.formats.tables.row_names import is_default_header
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.graph import Graph


def graph(whole: Table, reading: Reading) -> Graph:
    konect = comments.konect_banner(whole.comments)
    if konect and all(map(is_number, whole.rows[0])):
        reading = replace(reading, header=bool(reading.header), columns=reading.columns or (1, 2))
    if reading.labels != "text":
        evidence.refuse_keyed_rows(whole)
    if reading.format != "edgelist":
        evidence.refuse_sections(whole)
    names, table = split_header(whole, reading)
    arrows = names is None and all(len(row) > 2 and row[1] in stated.ARROWS for row in table.rows)
    columns = (0, 2) if arrows and not reading.columns else choose_columns(names, table, reading)
    require_even_rows(names, table, columns, reading)
    sources, targets = (Side(table.rows, at) for at in columns)
    labels, ends = numbered_pairs(table.rows, columns)
    if "" in labels:
        at = min(side.index("") for side in (sources, targets) if "" in side)
        raise InputError(f"{table.place(at)}: expected two vertices, got {table.shown(at)}")
    if reading.format != "edgelist":
        evidence.refuse_section_rows(table, labels, sources, targets)
    if reading.labels is None:
        evidence.refuse_lists_in_cells(table, labels, sources, targets)
    if not (reading.columns or arrows or (names and vertex_columns(names))):
        check_guess(names, table, columns, reading)

    def place(label: str) -> str:
        return table.place(min(side.index(label) for side in (sources, targets) if label in side))

    vertices, ends = checked_labels(labels, ends, place, table, reading)
    counted = konect is not None and _konect_counts_edges(konect, table, reading)
    edges = Edges(replace(reading, multiplicity=3) if counted else reading)
    edges.ends = ends
    edges.positions = table.lines
    if konect and konect.kind == "bip":
        vertices = _numbered_apart(edges, vertices)
    _fill_values(edges, names, table, columns)
    if counted:
        edges.copies = [cell or "1" for cell in edges.copies]
    stated.mark_edges(edges, names, table, columns)
    direction = stated.of_whole_list(edges, table, _titles(whole, table))
    stated.check_size(edges, table, direction)
    stated.require_two_sides(edges.ends, len(vertices), table)
    if names is None and reading.header is None:
        _remark_on_default_header(edges, table)
    _remark_on_end_mark(edges, table)
    _give_account(edges, names, table, columns)
    return edges.graph(vertices, stated=direction, commas=table.delimiter == ";")


def _titles(whole: Table, body: Table) -> list[Comment]:
    """The rows above the edges that may be sentences, which a header of known names is not."""
    top = whole.rows[: len(whole.rows) - len(body.rows)][:20]
    rows = zip(whole.lines, top, strict=False)
    return [
        (line, " ".join(row))
        for line, row in rows
        if line < body.lines[0] and (len(row) < 3 or whole.spaced) and not vertex_columns(row)
    ]


def _konect_counts_edges(konect: Konect, table: Table, reading: Reading) -> bool:
    """In KONECT's "positive" networks, the third column is the number of parallel edges."""
    if reading.multiplicity is not None:
        return False
    if konect.weights == "dynamic":
        raise InputError(
            f"line {konect.line}: a dynamic KONECT network adds and removes edges, and is not one"
            " graph; keep the edges of one moment, and write 'unweighted' for 'dynamic'"
        )
    taken = [column_number(each) for each in (reading.weight, *reading.vertex_columns) if each]
    return konect.weights == "positive" and 3 not in taken and any(len(r) > 2 for r in table.rows)


def _numbered_apart(edges: Edges, vertices: Sequence[Hashable]) -> Sequence[Hashable]:
    """Each column has vertices of its own. They are renamed if a label occurs in both."""
    left, right = (dict.fromkeys(ends[side] for ends in edges.ends) for side in (0, 1))
    if left.keys().isdisjoint(right):
        return vertices
    first = {u: at for at, u in enumerate(left)}
    second = {v: at for at, v in enumerate(right, len(left))}
    edges.ends = [(first[u], second[v]) for u, v in edges.ends]
    return side_labels((vertices[u] for u in left), (vertices[v] for v in right))


def _fill_values(edges: Edges, names: Row | None, table: Table, columns: tuple[int, int]) -> None:
    reading = edges.reading
    if reading.weight is not None:
        edges.weights = _values(names, table, reading.weight, columns)
    if reading.copies is not None:
        edges.copies = _values(names, table, reading.copies, columns)
    elif reading.multiplicity is None:
        _check_unused_counts(names, table, reading)


def _remark_on_default_header(edges: Edges, table: Table) -> None:
    """pandas' header "0,1" cannot be told from an edge, but that edge often spoils the degrees."""
    if table.spaced or table.rows[0][0] != "0" or not is_default_header(table.rows[0]):
        return
    ends = list(chain.from_iterable(edges.ends))
    odd = ends.count(0) % 2 and ends.count(1) % 2
    only_repeat = edges.ends.count((0, 1)) == 2 and len(set(edges.ends)) == len(edges.ends) - 1
    if odd or (only_repeat and len(edges.ends) > 2):
        remark(
            f"{table.place(0)}: {table.shown(0)} is read as an edge; if it is the header that"
            " pandas writes, use --header"
        )


def _remark_on_end_mark(edges: Edges, table: Table) -> None:
    """Programming contests end a list with the row "0 0" or "-1 -1"."""
    last = table.rows[-1]
    if last[:2] in (("0", "0"), ("-1", "-1")) and len(edges.ends) > 1:
        vertex = edges.ends[-1][0]
        if not any(vertex in ends for ends in edges.ends[:-1]):
            remark(
                f"{table.place(-1)}: {table.shown(-1)} is read as a loop; if it only marks the"
                " end, delete it"
            )


def _give_account(edges: Edges, names: Row | None, table: Table, columns: tuple[int, int]) -> None:
    reading, account = edges.reading, edges.reading.account
    account.format = {"\t": "tsv", ",": "csv", ";": "csv"}.get(table.delimiter, "edgelist")
    last = table.rows[0][-1]
    width = min(max(map(len, (names or (), *table.rows[:1000]))), 1000) - is_dict(last)
    titles = [stated.title(names, at) for at in range(max(width, *(at + 1 for at in columns)))]
    for at in columns:
        account.use("vertices", titles[at])
    for purpose, column in (("weight", reading.weight), ("multiplicity", reading.copies)):
        if column is not None and (names or column_number(column)):
            account.use(purpose, stated.title(names, locate(names, column)))
    edges.attributes = dict.fromkeys(titles) | edges.attributes


def _values(
    names: Row | None, table: Table, column: Column, taken: tuple[int, int]
) -> list[object]:
    rows = table.rows
    if names is None and column_number(column) is None and any(is_dict(row[-1]) for row in rows):
        found = {text: pick(dict(dict_items(text)), column) for text in {row[-1] for row in rows}}
        return [found[row[-1]] for row in rows]
    at = locate(names, column)
    if at in taken:
        raise InputError(f"column {column!r} holds vertices; choose others with --columns")
    return list(cells_in(rows, at))


def _check_unused_counts(names: Row | None, table: Table, reading: Reading) -> None:
    for at, name in enumerate(names or ()):
        if plain(name) in ("multiplicity", "mult", "count", "copies") and name != reading.weight:
            cells = set(cells_in(table.rows, at))
            if cells != {"1"} and all(map(is_number, cells - {""})):
                advice = f"use --multiplicity {name!r} to repeat edges, or --multiplicity none"
                if plain(name).startswith("mult"):
                    raise InputError(f"there is a column {name!r}; {advice}")
                remark(f"each row is read as one edge; {advice}")
