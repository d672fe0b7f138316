"""Tables with an edge to a row."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from eulertrace.errors import InputError
from eulertrace.formats.building.edges import Edges, counted_by, pick
from eulertrace.formats.building.matrices import side_labels
from eulertrace.formats.doubts import Doubt
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Column, Reading, column_number, remark
from eulertrace.formats.statements import comments
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.statements.column_names import vertex_columns
from eulertrace.formats.statements.comments import Comment, Konect
from eulertrace.formats.statements.directions import ARROWS
from eulertrace.formats.tables import stated
from eulertrace.formats.tables.bulk import Pair, cells_in, first_row_with, numbered_pairs
from eulertrace.formats.tables.cells import dict_items, is_dict
from eulertrace.formats.tables.columns import check_guess, choose_columns, locate, require_even_rows
from eulertrace.formats.tables.labels import checked_labels, refuse_lists_in_cells
from eulertrace.formats.tables.rows import Table
from eulertrace.graph import Graph


def graph(whole: Table, table: Table, reading: Reading, declared: range | None = None) -> Graph:
    """``table`` is the part of ``whole`` with the edges. Sizes may have ``declared`` vertices."""
    konect = comments.konect_banner(whole.comments)
    arrows = not table.names and all(len(row) > 2 and row[1] in ARROWS for row in table.rows)
    columns = (0, 2) if arrows and not reading.columns else choose_columns(table, reading)
    require_even_rows(table, columns, reading)
    labels, ends = numbered_pairs(table.rows, columns)
    if "" in labels:
        at = first_row_with("", table.rows, columns)
        raise InputError(f"{table.place(at)}: expected two vertices, got {table.shown(at)}")
    if reading.labels is None:
        refuse_lists_in_cells(labels, table, columns)
    if declared is None and not (reading.columns or arrows or vertex_columns(table.names)):
        check_guess(table, columns, reading)
    vertices, ends = checked_labels(labels, ends, table, columns, reading)
    if declared and len(vertices) < len(declared):
        vertices = tuple(dict.fromkeys((*vertices, *map(str, declared))))
    counted = konect is not None and _konect_counts_edges(konect, table, reading)
    edges = Edges(replace(reading, multiplicity=3) if counted else reading)
    edges.ends, edges.positions = ends, table.lines
    if konect and konect.kind == "bip":
        vertices = _numbered_apart(edges, vertices)
    _fill_values(edges, table, columns)
    if counted:
        edges.copies = [cell or "1" for cell in edges.copies]
    stated.mark_edges(edges, table, columns)
    direction = stated.of_whole_list(edges, table, _titles(whole, table))
    stated.check_size(edges, table, direction)
    stated.require_two_sides(edges.ends, len(vertices), table)
    _give_account(edges, table, columns)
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


def _fill_values(edges: Edges, table: Table, columns: Pair) -> None:
    reading = edges.reading
    if reading.weight is not None:
        edges.weights = _values(table, reading.weight, columns)
    if reading.copies is not None:
        edges.copies = _values(table, reading.copies, columns)
    elif reading.multiplicity is None:
        _check_unused_counts(table, reading)


def _give_account(edges: Edges, table: Table, columns: Pair) -> None:
    reading, account = edges.reading, edges.reading.account
    account.format = {"\t": "tsv", ",": "csv", ";": "csv"}.get(table.delimiter, "edgelist")
    width = min(max(map(len, (table.names, *table.rows[:1000]))), 1000) - is_dict(table.rows[0][-1])
    for at in columns:
        account.use("vertices", table.title(at))
    for purpose, column in (("weight", reading.weight), ("multiplicity", reading.copies)):
        if column is not None and (table.names or column_number(column)):
            account.use(purpose, table.title(locate(table.names, column)))
    titles = map(table.title, range(max(width, max(columns) + 1)))
    edges.attributes = dict.fromkeys(titles) | edges.attributes


def _values(table: Table, column: Column, taken: Pair) -> list[object]:
    rows = table.rows
    if not table.names and column_number(column) is None and any(is_dict(row[-1]) for row in rows):
        found = {text: pick(dict(dict_items(text)), column) for text in {row[-1] for row in rows}}
        return [found[row[-1]] for row in rows]
    at = locate(table.names, column)
    if at in taken:
        raise InputError(f"column {column!r} holds vertices; choose others with --columns")
    return list(cells_in(rows, at))


def _check_unused_counts(table: Table, reading: Reading) -> None:
    for at, name in enumerate(table.names):
        if plain(name) in ("multiplicity", "mult", "count", "copies") and name != reading.weight:
            cells = set(cells_in(table.rows, at))
            if cells != {"1"} and all(map(is_number, cells - {""})):
                doubt = Doubt(f"there is a column {name!r}", *counted_by(name))
                if plain(name).startswith("mult"):
                    raise doubt
                remark(f"each row is read as one edge, though {doubt}")
