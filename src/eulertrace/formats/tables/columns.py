"""Which columns of an edge list hold the vertices, and whether its rows keep to them."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations, takewhile

from eulertrace.errors import InputError
from eulertrace.formats.building.row_numbers import counts_rows, may_be_numbered
from eulertrace.formats.doubts import Choice, Doubt, use
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Column, Reading, column_number, remark
from eulertrace.formats.statements.attributes import is_direction_word, plain, role
from eulertrace.formats.statements.column_names import MEASURES, is_default_header, vertex_columns
from eulertrace.formats.tables.bulk import Pair, cells_in, distinct_cells, widths_of
from eulertrace.formats.tables.cells import is_dict
from eulertrace.formats.tables.rows import Row, Table

_SAMPLE = 1000
_ROW_NAMES = r"|Unnamed: \d+(?:\.\d+)?|index|level_\d|\.\.\.1|row\.?names?"


def locate(names: Row, column: Column) -> int:
    """A number is a place even where a header is numeric, since --header need not be given."""
    if (number := column_number(column)) is not None:
        if not number:
            raise InputError("columns are numbered from 1")
        return number - 1
    if not names:
        raise InputError(f"no header names a column {column!r}; give its number, counted from 1")
    for spelling in (str.strip, plain):
        found = [at for at, name in enumerate(names) if spelling(name) == spelling(str(column))]
        if len(found) > 1:
            raise InputError(f"several columns are named {column!r}; give the number of one")
        if found:
            return found[0]
    raise InputError(f"no column is named {column!r}; the header has {', '.join(names)!r:.200}")


def choose_columns(table: Table, reading: Reading) -> Pair:
    names = table.names
    if reading.columns:
        first, second = (locate(names, column) for column in reading.vertex_columns)
        if first == second:
            raise InputError("--columns names one column twice")
        return first, second
    if pairs := vertex_columns(names):
        first, second = pairs[0]
        locate(names, names[first]), locate(names, names[second])  # refuses twins
        if len(pairs) > 1:
            remark(f"the vertices are in {names[first]!r} and {names[second]!r}; see --columns")
        return first, second
    return first_columns(table.rows, names)


def first_columns(rows: Sequence[Row], names: Row = ()) -> Pair:
    """The first two columns that hold anything but the row names of pandas or R."""
    wordy = not names and rows and len(rows[0]) > 2 and not is_number(rows[0][1])
    if wordy and counts_rows(cells_in(rows[:9], 0)) and counts_rows(cells_in(rows, 0)):
        tails, heads = (set(distinct_cells(rows, [at])) - {""} for at in (1, 2))
        if not any(map(is_number, tails | heads)) and not tails.isdisjoint(heads):
            return 1, 2
    used = {at for row in rows[:_SAMPLE] for at, cell in enumerate(row[:100]) if cell}
    used -= set(range(index_width(names, rows)))
    first, second, *_ = (*sorted(used), *range(max(used, default=-1) + 1, 103))
    return first, second


def index_width(names: Row, rows: Sequence[Row]) -> int:
    """How many columns at the front hold row names, by their empty or telling headings."""
    width = len(list(takewhile(re.compile(_ROW_NAMES).fullmatch, names[:-2]))) if names else 0
    if not width or not any(cells_in(rows[:_SAMPLE], width - 1)):
        return 0
    index = set(cells_in(rows, width - 1)) - {""}
    # A frame may also be indexed by one of its two columns of vertices.
    return width if all(map(str.isdigit, index)) or index.isdisjoint(cells_in(rows, width)) else 0


def _width(row: Row) -> int:
    return len(row) - (len(row) > 2 and is_dict(row[-1]))


def require_even_rows(table: Table, columns: Pair, reading: Reading) -> None:
    """A row with a cell too many may hold a label that was split, so its columns have moved."""
    names, lengths = table.names, widths_of(table.rows)
    if len(lengths) == 1 and (not names or len(names) in lengths):
        return
    by_number = reading.columns and all(map(column_number, reading.vertex_columns))
    if by_number and reading.weight is None and reading.copies is None:
        return
    widths = list(map(_width, table.rows))
    usual = Counter(widths).most_common(1)[0][0]
    # A title of two words, or the line "n m", heads any number of columns.
    sizes = names and table.spaced and _gives_sizes(names)
    if names and not sizes and (vertex_columns(names) or len(names) >= usual or reading.columns):
        usual = len(names)
    short = [at for at, width in enumerate(widths) if width <= max(columns)]
    exact = table.spaced or not names
    for at in short or (at for at, w in enumerate(widths) if w > usual or (w < usual and exact)):
        cause = f"{table.place(at)}: {widths[at]} cells where {usual} are expected"
        advice = "; put quotation marks around a cell that holds the delimiter"
        if short:
            cause, advice = f"{table.place(at)}: expected two vertices, got {table.shown(at)}", ""
        if not (at or names):  # --columns would make an edge of a title
            raise Doubt(f"{cause}; if it is a title, start it with #")
        raise Doubt(cause + advice, _vertices_in(columns))


def _vertices_in(columns: Sequence[int]) -> Choice:
    return use("the vertices are there", columns=f"{columns[0] + 1},{columns[1] + 1}")


def _gives_sizes(names: Row) -> bool:
    """Whether a header is a row such as "5 5 6" or "directed 5 6", which names no columns."""
    return all(map(is_number, names[-2:])) and not is_default_header(names)


def check_guess(table: Table, columns: Pair, reading: Reading) -> None:
    """The first two columns were taken for want of names. Others may hold the vertices."""
    names, rows = table.names, table.rows
    for name in (names[at] for at in columns if at < len(names)):
        if len(name) > 1 and plain(name) in MEASURES:
            cause = f"the column {name!r} seems to hold no vertices"
            raise InputError(f"{cause}; name two with --columns")
    if [plain(name) for name in names[:2]] in (["id", "label"], ["id", "name"]):
        raise InputError("this seems to be a table of vertices; if it has edges, give --columns")
    used = {*columns, *range(max(index_width(names, rows), columns[0]))}
    used |= {at for at, name in enumerate(names) if plain(name) in MEASURES or role(name)}
    for column in (reading.weight, reading.copies):
        if column is not None and (names or column_number(column)):
            used.add(locate(names, column))
    width = min(max(map(_width, rows[:_SAMPLE])), 20)
    unused = {at: cells_in(rows[:_SAMPLE], at) for at in range(width) if at not in used}
    others = [at for at, top in unused.items() if any(top) and not all(map(is_direction_word, top))]
    if not others:
        return
    several = len(others) > 1 or all(re.search(r"\w ?-+>? ?\w", cell[:100]) for cell in rows[0])
    if len(rows) == 1 and several and not names:
        cause = f"{table.place(0)}: the only row is {table.shown(0)}; write an edge to a line"
        raise Doubt(cause, _vertices_in(columns))
    cells = {at: set(distinct_cells(rows, [at])) - {""} for at in sorted({*columns, *others})}
    first, second = (cells[at] for at in columns)
    pairs = (pair for pair in combinations(cells, 2) if pair != columns)
    rivals = [(a, b) for a, b in pairs if cells[a] & cells[b]]
    # Row numbers are all different, and outnumber the vertices.
    numbered = len(rows) == len(first) > len(second) + 1
    # A bipartite graph's columns are also apart, and its weights may equal its vertex numbers.
    apart = not first & second and (len(first) == 1 or not all(map(is_number, first | second)))
    if columns == (0, 1) and 2 in others and min(widths_of(rows)) > 2:
        # A third column of few values holds no vertices, which spares a look at each row.
        numbered = numbered or (2 * len(cells[2]) > len(second) and may_be_numbered(rows))
    named = names and not is_default_header(names[columns[0] :]) and not _gives_sizes(names)
    if rivals and (apart or named or numbered):
        rival = (1, 2) if numbered and (1, 2) in rivals else rivals[0 if apart else -1]
        cause = f"{table.place(0)}: it is not clear which columns hold the vertices"
        raise Doubt(cause, _vertices_in(columns), _vertices_in(rival))
    if rivals or any(cells[at] != {"1"} and "".join(cells[at]).isdigit() for at in others):
        chosen = f"the vertices are in columns {columns[0] + 1} and {columns[1] + 1}"
        remark(f"{chosen}, and each row is one edge; see --columns and --multiplicity")
