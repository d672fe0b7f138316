"""The copy numbers that the user states: a mapping, or a table with a row per segment."""

from __future__ import annotations

import os
import re
from collections.abc import Container, Iterator
from typing import Any

from eulertrace.arguments import whole_number
from eulertrace.errors import InputError
from eulertrace.formats.limits import LIMITS
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.tables.rows import Row
from eulertrace.formats.tables.side_tables import columns_titled, read_side_table
from eulertrace.formats.text.decoding import Path, naming

MOST_COPIES = LIMITS["copies of one edge"]
_ROLES = (
    r"(?:segment|seg|contig|unitig|node|edge)?(?:name|id)?",
    r"copies|copy(?:number|count)?s?|cn|mult(?:iplicity)?",
)


def stated_copies(copies: Any, names: Container[str]) -> dict[str, int]:
    if isinstance(copies, str | os.PathLike):
        with naming(copies):
            if not (found := _checked(_rows(copies, names), names)):
                raise InputError("there is no row of a segment and its copies")
            return found
    if not hasattr(copies, "items"):
        raise InputError(f"copies: expected a mapping or the path of a file, got {copies!r:.80}")
    return _checked((("copies", str(name), value) for name, value in copies.items()), names)


def _checked(rows: Iterator[tuple[str, str, Any]], names: Container[str]) -> dict[str, int]:
    found: dict[str, int] = {}
    for place, name, value in rows:
        if name not in names:
            raise InputError(f"{place}: the graph has no segment {name!r:.60}")
        number = whole_number(value, f"{place}: segment {name!r:.60}", 0, MOST_COPIES)
        if found.setdefault(name, number) != number:
            raise InputError(f"{place}: segment {name!r:.60} was given {found[name]} before")
    return found


def _rows(path: Path, names: Container[str]) -> Iterator[tuple[str, str, Any]]:
    table = read_side_table(path)
    for label, line in table.marked.items():
        if label in names:
            raise InputError(
                f"line {line}: this may be a comment, or the segment {label!r:.40};"
                " put quotation marks around the name"
            )
    header = next((at for at, row in enumerate(table.rows) if _named_columns(row)), None)
    columns = None if header is None else _named_columns(table.rows[header])
    for at, row in enumerate(table.rows):
        if header is None:
            # A header in other words has neither a segment nor a number.
            if at == 0 and len(table.rows) > 1 and not any(_is_data(cell, names) for cell in row):
                if re.search(r"depth|cov|len|^dp$", plain(row[-1])):
                    raise InputError(
                        f"{table.place(at)}: the column {row[-1]!r:.40} is not of copies"
                    )
                continue
        elif row == table.rows[header] or (at < header and row[0] not in names):
            continue
        if columns:
            row = tuple(row[column] for column in columns if column < len(row))
        if len(row) != 2:
            raise InputError(
                f"{table.place(at)}: expected a segment and its copies, got {table.shown(at)};"
                " other columns need a header that names 'segment' and 'copies'"
            )
        yield table.place(at), row[0], _whole(row[1])


def _whole(cell: str) -> int | str:
    """The cell as it is, unless it is a whole number. 1.000 and 1,000 could be two of them."""
    if re.fullmatch(r"[-+]?[0-9]{1,18}(?:[.,]0{1,2}|(?:\.[0-9]+)?[eE]\+?[0-9]{1,2})?", cell):
        number = float(cell.replace(",", "."))
        return int(number) if number.is_integer() else cell
    return cell


def _is_data(cell: str, names: Container[str]) -> bool:
    return cell in names or bool(re.fullmatch(r"[-+.,0-9]+", cell))


def _named_columns(row: Row) -> list[int] | None:
    return columns_titled(list(map(plain, row)), _ROLES)
