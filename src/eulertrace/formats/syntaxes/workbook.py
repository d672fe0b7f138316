"""Excel workbooks (xlsx). A sheet is turned into CSV, so every rule for tables holds for it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import IO, Any

from eulertrace.errors import InputError
from eulertrace.formats.doubts import extended
from eulertrace.formats.layouts import ranking
from eulertrace.formats.limits import require
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.statements.column_names import vertex_columns
from eulertrace.graph import Graph

Sheet = list[list[str]]

_STALE = re.compile(r"=([A-Z]+\d+)=0")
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
        reading.account.format = kind or "table"
        try:
            for graph in ranking.read(["\n".join([*lines, ""])], options):
                reading.account.format = "xlsx"
                for label in filter(_STALE.fullmatch, map(str, graph.vertices)):
                    raise InputError(label)
                yield graph
        except InputError as error:
            if cell := _STALE.search(str(error)):
                raise _uncalculated(title, cell[1]) from None
            raise extended(error, f"sheet {title!r}: ") from None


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
            for name in filter(re.compile(r"xl/worksheets/[^/]+").fullmatch, archive.namelist()):
                _require_near_cells(archive.open(name))
            stale = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        try:
            from openpyxl import load_workbook
        except ImportError:
            raise InputError(
                "xlsx needs openpyxl: install the extra 'xlsx', or save the sheet as CSV"
            ) from None
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns of styles that it drops
            values = load_workbook(data, read_only=True, data_only=True).worksheets
            formulas = load_workbook(data, read_only=True, data_only=False).worksheets
            twins = zip(values, formulas, strict=True)
            found = {each.title: _rows(each, twin, stale) for each, twin in twins}
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets the errors of zip, zlib and XML through, among others
        raise InputError("the xlsx workbook or zip archive is damaged or cut off") from None
    return {title: rows for title, rows in found.items() if any(rows)}


def _require_near_cells(sheet: IO[bytes]) -> None:
    """openpyxl fills in skipped rows and cells, so their number is checked first."""
    text, widths = b"", {}
    while more := sheet.read(1 << 20):
        text = text[-50:] + more
        for number in map(int, re.findall(rb""" r=["'](\d{8,30})""", text)):
            require(number, "rows of a sheet", f"row {number}")
        for (a, b, c), row in re.findall(rb""" r=["']([A-Z]{3})(\d++)["']""", text):
            widths[row] = (a - 64) * 676 + (b - 64) * 26 + c - 64
        require(sum(widths.values()), "cells")


def _rows(values: Any, formulas: Any, stale: bool) -> Sheet:
    """``stale``: the program that wrote the file asks for its formulas to be calculated."""
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs declare a wrong size
    rows, size, calculated = [], 0, []
    for cells, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        size += len(cells) + 1
        require(size, "cells")
        rows.append(row := [_text(cell.value) for cell in cells])
        for at, (cell, source) in enumerate(zip(cells, written, strict=True)):
            if source.data_type == "f":
                if cell.value is None and cell.data_type == "n":
                    raise _uncalculated(values.title, source.coordinate)
                calculated.append((row, at, source.coordinate))
        while row and not row[-1]:
            row.pop()
    # Such a program saves 0 for each formula. That is an error only where the cell is used.
    if stale and all(row[at : at + 1] == ["0"] for row, at, _ in calculated):
        for row, at, place in calculated:
            row[at] = f"={place}=0"
    return rows


def _uncalculated(sheet: str, cell: str) -> InputError:
    return InputError(
        f"sheet {sheet!r}: the formula in {cell} has no saved value, since it was never"
        " calculated; open the workbook in a spreadsheet program, and save it"
    )


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else " ".join(str(value).splitlines()).strip()
