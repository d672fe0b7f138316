"""Excel workbooks (xlsx). A sheet is turned into CSV, so every rule for tables holds for it."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from eulertrace.errors import InputError
from eulertrace.formats import tables
from eulertrace.formats.limits import require
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.statements.column_names import vertex_columns
from eulertrace.graph import Graph

Sheet = list[list[str]]

_EDGE_SHEETS = ("edges", "edgelist", "links", "arcs", "connections")


def read(chunks: Iterable[bytes], reading: Reading) -> Iterator[Graph]:
    reading.refuse("a workbook", "delimiter", "encoding")
    data = io.BytesIO()
    for chunk in chunks:
        require(data.tell() + len(chunk), "bytes of text")
        data.write(chunk)
    sheets = _sheets(data)
    kind = reading.format if reading.format in ("matrix", "edgelist") else None
    for title in _with_edges(sheets):
        rows = sheets[title]
        # Text that was pasted into one column has its own delimiter.
        pasted = all(len(row) <= 1 for row in rows)
        lines = ["".join(row) if pasted else _line(row) for row in rows]
        options = replace(reading, format=kind, delimiter=None if pasted else ",")
        try:
            for graph in tables.read(["\n".join([*lines, ""])], options):
                reading.account.format = "xlsx"
                yield graph
        except InputError as error:
            raise InputError(f"sheet {title!r}: {error}") from None


def _line(row: list[str]) -> str:
    if len(row) == 1 and row[0].startswith(("#", "%")):
        return row[0]
    return ",".join('"' + cell.replace('"', '""') + '"' for cell in row)


def _with_edges(sheets: dict[str, Sheet]) -> list[str]:
    """Beside its edges, a workbook often has a sheet of vertices or of notes."""
    if not sheets:
        raise InputError("the workbook is empty")
    if len(sheets) == 1:
        return list(sheets)
    chosen = [
        title
        for title, rows in sheets.items()
        if plain(title) in _EDGE_SHEETS or any(map(vertex_columns, rows[:20]))
    ]
    if not chosen:
        raise InputError(
            f"the workbook has the sheets {', '.join(map(repr, sheets)):.200}, and it is not clear"
            " which holds the graph; name that one 'edges'"
        )
    if others := [title for title in sheets if title not in chosen]:
        remark(f"these sheets are not read: {', '.join(map(repr, others)):.200}")
    return chosen


def _sheets(data: io.BytesIO) -> dict[str, Sheet]:
    """The sheets that hold anything."""
    try:
        with zipfile.ZipFile(data) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError(
                    "this is a zip archive, and no xlsx workbook: unpack it, or save it as CSV"
                )
            require(sum(member.file_size for member in archive.infolist()), "bytes of text")
        try:
            from openpyxl import load_workbook
        except ImportError:
            raise InputError(
                "xlsx needs openpyxl: install the extra 'xlsx', or save the sheet as CSV"
            ) from None
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles that it drops
            values, formulas = (
                load_workbook(data, read_only=True, data_only=only).worksheets
                for only in (True, False)
            )
            found = {
                each.title: _rows(each, twin) for each, twin in zip(values, formulas, strict=True)
            }
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets the errors of zip, zlib and XML through, among others
        raise InputError("the xlsx workbook or zip archive is damaged or cut off") from None
    return {title: rows for title, rows in found.items() if any(rows)}


def _rows(values: Any, formulas: Any) -> Sheet:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs declare a wrong size
    rows, size = [], 0
    for cells, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        size += len(cells) + 1
        require(size, "cells")
        for cell, source in zip(cells, written, strict=True):
            if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                raise InputError(
                    f"sheet {values.title!r}: the formula in {source.coordinate} has no saved"
                    " value; open the workbook in a spreadsheet program, and save it"
                )
        row = [_text(cell.value) for cell in cells]
        while row and not row[-1]:
            row.pop()
        rows.append(row)
    return rows


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else " ".join(str(value).splitlines()).strip()
