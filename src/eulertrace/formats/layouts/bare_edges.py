"""An edge to a row, from the first row to the last. A comment may name the columns."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from eulertrace.formats.layouts.fit import Evidence, Fit, Text
from eulertrace.formats.layouts.header import commented_names
from eulertrace.formats.numbers import is_number
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.comments import konect_banner
from eulertrace.formats.tables import edge_list
from eulertrace.formats.tables.bulk import widths_of
from eulertrace.formats.tables.rows import Table
from eulertrace.graph import Graph

_NAME = "an edge to each row"
_OPTIONS = {"header": False, "format": "edgelist"}
END_MARKS = (("0",), ("0", "0"), ("0", "0", "0"), ("-1",), ("-1", "-1"), ("-1", "-1", "-1"))


def fits(text: Text) -> Iterator[Fit]:
    table, reading = text.table, text.reading
    if konect_banner(table.comments) and all(map(is_number, table.rows[0])):
        reading = replace(reading, columns=reading.columns or (1, 2))
        table = table.below(bool(reading.header) and len(table.rows) > 1)
        yield Fit("KONECT's edges", Evidence.MARKS, {}, partial(_graphs, table, reading))
        return
    if reading.header is not False:
        table = replace(table, names=commented_names(table, reading))
    yield Fit(_NAME, Evidence.PLAIN, _OPTIONS, lambda: _graphs(_padded(table, text), reading))


def _padded(table: Table, text: Text) -> Table:
    """The table with its empty last cells, if those make all rows as wide."""
    widths = widths_of(table.rows)
    written = (line.count(table.delimiter) for _, line in text.lines())
    if len(widths) == 1 or table.spaced or len(set(written)) > 1:
        return table
    if set(table.rows[0]) == {row[-1] for row in table.rows[1:]}:  # a matrix, labelled on the right
        return table
    return replace(table, rows=[row + ("",) * (max(widths) - len(row)) for row in table.rows])


def _graphs(table: Table, reading: Reading) -> Iterator[Graph]:
    graph = edge_list.graph(table, table, reading)
    if table.rows[-1][:2] in END_MARKS and graph.m > 1:
        vertex = graph.ends[-1][0]
        if not any(vertex in ends for ends in graph.ends[:-1]):
            row = f"{table.place(-1)}: {table.shown(-1)}"
            remark(f"{row} is read as a loop; if it only marks the end, delete it")
    yield graph
