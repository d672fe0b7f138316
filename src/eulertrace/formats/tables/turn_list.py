"""A file of forbidden turns: three labels to a row, written like the rows of an edge list."""

import re

from eulertrace.errors import InputError
from eulertrace.formats.options import remark
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.tables.rows import Row, Table, refuse_spreadsheet_errors
from eulertrace.formats.tables.side_tables import columns_titled, read_side_table
from eulertrace.formats.text.decoding import Path, name_of, naming

_ROLES = (r"from|source|src|start|origin", r"via|through|at", r"to|target|dst|end|destination")
_ONLY = r"only_\w+_(?:turn|on)"  # as in OpenStreetMap's restrictions


def rows(path: Path, encoding: str | None) -> list[tuple[str, Row]]:
    """Each turn's place in the file, and its labels in the order from, via, to.

    A comment that could start with a label, such as #5, gives a row of that label alone.
    """
    name = name_of(path)
    with naming(path):
        table = read_side_table(path, encoding)
        refuse_spreadsheet_errors(table)
        headers = ((at, row) for at, row in enumerate(table.rows) if _named_columns(row))
        top, names = next(headers, (0, ()))
        columns = _named_columns(names) or _commented(table)
        turns: list[tuple[str, Row]] = [
            (f"{name}: line {line}", (label,)) for label, line in table.marked.items()
        ]
        for at, row in enumerate(table.rows):
            # Only a title may stand above the header: a turn there would be lost.
            if names and (row == names or (at < top and len(row) != len(names))):
                continue
            if columns and (only := next((c for c in row if re.fullmatch(_ONLY, c)), None)):
                cause = f"{table.place(at)}: {only} forbids the other turns, not this one"
                raise InputError(f"{cause}; give a row for each of those")
            if columns:
                row = tuple(row[column] for column in columns if column < len(row))
            elif len(row) == 5 and row[1] == row[3] in ("->", "\u2192"):
                row = row[::2]
            if len(row) != 3 or "" in row:
                cause = f"expected three vertices (from, via, to), got {table.shown(at)}"
                raise InputError(f"{table.place(at)}: {cause}")
            turns.append((f"{name}: {table.place(at)}", row))
    if all(len(labels) == 1 for _, labels in turns):
        remark(f"{name}: the file forbids no turn")
    return turns


def _commented(table: Table) -> list[int] | None:
    """The columns by a header in the last comment above the rows, as NumPy writes it."""
    above = [text for line, text in table.comments if table.rows and line < table.lines[0]]
    names = tuple(re.findall(r"[^\s,;|#%/]+", above[-1])) if above else ()
    # A sentence may have the same words, but not one for each column.
    return _named_columns(names) if len(names) == max(map(len, table.rows), default=0) else None


def _named_columns(row: Row) -> list[int] | None:
    names = [re.sub(r"(?:node|vertex)?(?:id)?$", "", plain(cell)) for cell in row]
    return columns_titled(names, _ROLES)
