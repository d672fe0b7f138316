"""Which columns of an edge list hold the vertices, and whether its rows keep to them."""

import re
from collections import Counter
from itertools import combinations

from eulertrace.errors import InputError
from eulertrace.formats.building.row_numbers import is_traversable, may_be_numbered
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Column, Reading, column_number, remark
from eulertrace.formats.statements.attributes import is_direction_word, plain, role
from eulertrace.formats.statements.column_names import MEASURES, vertex_columns
from eulertrace.formats.tables import evidence, recognition
from eulertrace.formats.tables.bulk import cells_in, widths_of
from eulertrace.formats.tables.header import first_columns
from eulertrace.formats.tables.row_names import has_row_numbers, index_width, is_default_header
from eulertrace.formats.tables.rows import Row, Table

_SAMPLE = 1000
_TITLE = "; if it is a title, start it with #"


def locate(names: Row | None, column: Column) -> int:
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


def choose_columns(names: Row | None, table: Table, reading: Reading) -> tuple[int, int]:
    if reading.columns:
        first, second = (locate(names, column) for column in reading.vertex_columns)
        if first == second:
            raise InputError("--columns names one column twice")
        return first, second
    if names and (pairs := vertex_columns(names)):
        first, second = pairs[0]
        locate(names, names[first]), locate(names, names[second])  # refuses twins
        if len(pairs) > 1:
            remark(f"the vertices are in {names[first]!r} and {names[second]!r}; see --columns")
        return first, second
    if names is None and has_row_numbers(table.rows):
        remark("column 1 numbers the rows, so the vertices are in columns 2 and 3; see --columns")
        return 1, 2
    return first_columns(table.rows, names)


def is_dict(cell: str) -> bool:
    return cell.startswith(("{}", "{'", '{"')) and cell.endswith("}")


def _width(row: Row) -> int:
    return len(row) - (len(row) > 2 and is_dict(row[-1]))


def require_even_rows(
    names: Row | None, table: Table, columns: tuple[int, int], reading: Reading
) -> None:
    """A row with a cell too many may hold a label that was split, so its columns have moved."""
    rows = table.rows
    lengths = widths_of(rows)
    if len(lengths) == 1 and (names is None or len(names) in lengths):
        return
    by_number = reading.columns and all(map(column_number, reading.vertex_columns))
    if by_number and reading.weight is None and reading.copies is None:
        return
    widths = list(map(_width, rows))
    usual = Counter(widths).most_common(1)[0][0]
    # A title of two words, or the line "n m", heads any number of columns.
    sizes = names and table.spaced and _gives_sizes(names)
    if names and not sizes and (vertex_columns(names) or len(names) >= usual or reading.columns):
        usual = len(names)
    for at, width in enumerate(widths):
        if width <= max(columns):
            raise _uneven(table, names, at, f"expected two vertices, got {table.shown(at)}", "")
    for at, width in enumerate(widths):
        if width > usual or (width < usual and (table.spaced or names is None)):
            advice = (
                "; put quotation marks around a cell that holds the delimiter, or give --delimiter;"
                " if the extra cells are notes, give --columns by number"
            )
            raise _uneven(table, names, at, f"{width} cells where {usual} are expected", advice)


def _gives_sizes(names: Row) -> bool:
    """Whether a header is a row such as "5 5 6" or "directed 5 6", which names no columns."""
    return all(map(is_number, names[-2:])) and not is_default_header(names)


def _uneven(table: Table, names: Row | None, at: int, cause: str, advice: str) -> InputError:
    """The advice depends on what else the rows may be, so that it leads to no other graph."""
    rows = table.rows
    if any(map(evidence.is_section, rows[1:])):
        advice = "; the file has sections: keep only the rows that are edges"
    elif recognition.may_list_neighbours(rows):
        advice = (
            "; use --format adjlist if each row is a vertex and its neighbours,"
            " or --columns by number if it is one edge"
        )
    elif not at and names is None:
        # --columns would make an edge of a title such as "3 3 directed".
        advice = _TITLE if is_number(rows[0][0]) and not is_number(rows[0][-1]) else advice + _TITLE
    return InputError(f"{table.place(at)}: {cause}{advice}")


def check_guess(
    names: Row | None, table: Table, columns: tuple[int, int], reading: Reading
) -> None:
    """The first two columns were taken for want of names. Others may hold the vertices."""
    rows = table.rows
    for name in (names[at] for at in columns if at < len(names)) if names else ():
        if len(name) > 1 and plain(name) in MEASURES:
            raise InputError(
                f"the column {name!r} seems to hold no vertices; name two with --columns"
            )
    if names and [plain(name) for name in names[:2]] in (["id", "label"], ["id", "name"]):
        raise InputError("this seems to be a table of vertices; if it has edges, give --columns")
    used = {*columns, *range(max(index_width(names, rows), columns[0]))}
    for column in (reading.weight, reading.copies):
        if column is not None and (names or column_number(column)):
            used.add(locate(names, column))
    others = [
        at
        for at in range(min(max(map(_width, rows[:_SAMPLE])), 20))
        if at not in used and any(cells_in(rows[:_SAMPLE], at))
    ]
    others = [at for at in others if not all(map(is_direction_word, cells_in(rows[:_SAMPLE], at)))]
    if names:
        told = {at for at, name in enumerate(names) if plain(name) in MEASURES or role(name)}
        others = [at for at in others if at not in told]
    if not others:
        return
    if len(rows) == 1 and len(others) > 1 and names is None:
        raise InputError(
            f"{table.place(0)}: the only row is {table.shown(0)}; write an edge to a line,"
            " or give --columns if this is one edge"
        )
    if names is None:
        _refuse_edges_side_by_side(table)
    if len(rows) == 2 and len(others) > 1 and names is None:
        _refuse_transposed(table)
    cells = {at: set(cells_in(rows, at)) for at in sorted({*columns, *others})}
    first, second = (cells[at] for at in columns)
    rivals = [
        (a, b)
        for a, b in combinations(cells, 2)
        if (a, b) != columns and not cells[a].isdisjoint(cells[b] - {""})
    ]
    # Row numbers are all different, and outnumber the vertices.
    numbered = len(rows) == len(first) > len(second) + 1
    # A bipartite graph's columns are also apart, and its weights may equal its vertex numbers.
    apart = first.isdisjoint(second) and (
        len(first) == 1 or not all(map(is_number, first | second))
    )
    if columns == (0, 1) and 2 in others and min(widths_of(rows)) > 2:
        numbered = numbered or may_be_numbered(rows)
    named = names and not is_default_header(names[columns[0] :]) and not _gives_sizes(names)
    lists = names is None and recognition.has_a_row_per_vertex(rows)
    if rivals and (apart or named or numbered):
        a, b = (1, 2) if numbered and (1, 2) in rivals else rivals[0 if apart else -1]
        raise InputError(
            f"{table.place(0)}: it is not clear which columns hold the vertices;"
            f" name them, as in --columns {columns[0] + 1},{columns[1] + 1} or {a + 1},{b + 1}"
            + "; use --format adjlist if each row is a vertex and its neighbours"
            * lists
        )
    if columns[0] and names is None and rows[0][0]:
        return  # choose_columns has said so
    remark(
        f"the vertices are in columns {columns[0] + 1} and {columns[1] + 1}, and each row is one"
        " edge; see --columns and --multiplicity" + ", or --format adjlist" * lists
    )


def _refuse_edges_side_by_side(table: Table) -> None:
    """In a row such as "1->2, 2->3, 3->1", each cell is an edge and not a vertex."""
    rows = table.rows[:_SAMPLE]
    cells = [cell for row in rows for cell in row if cell]
    words = [re.findall(r"\w+", cell) for cell in cells]
    if any(len(each) != 2 for each in words) or any(map(is_number, cells)):
        return
    # As labels, the cells would lead nowhere, but as edges they meet.
    apart = set(cells_in(rows, 0)).isdisjoint(cells_in(rows, 1))
    if apart and not {u for u, _ in words}.isdisjoint(v for _, v in words):
        raise InputError(
            f"{table.place(0)}: {table.shown(0)} looks like several edges; write an edge to a"
            " line, or give --columns if this is one edge"
        )


def _refuse_transposed(table: Table) -> None:
    """NumPy and PyTorch often hold the sources in one row, and the targets in a second."""
    sources, targets = table.rows
    pairs = list(zip(sources, targets, strict=False))
    if sum(u == v for u, v in pairs) * 2 < len(pairs) and is_traversable(pairs):
        raise InputError(
            f"{table.place(0)}: these two rows may hold an edge in each column; if so, write an"
            " edge to a line, and if each row is one edge, use --columns 1,2"
        )
