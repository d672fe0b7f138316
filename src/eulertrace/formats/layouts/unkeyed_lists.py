"""Lists without keys: row i holds the neighbours of vertex i, counted from 0 or from 1."""

from collections.abc import Iterator, Sequence

from eulertrace.formats.layouts.fit import Evidence, Fit, Text
from eulertrace.formats.layouts.lists import answer_one_another, graph_of
from eulertrace.formats.statements import comments
from eulertrace.formats.tables.list_rows import Listing
from eulertrace.formats.tables.rows import SAMPLE, Row
from eulertrace.graph import Graph


def fits(text: Text) -> Iterator[Fit]:
    """Only symmetry tells such rows from others, so no option asks for this layout."""
    reading, table = text.reading, text.table
    # Rows of two cells are edges, whatever else they might be.
    if reading.format or text.has_columns or all(len(r) == 2 for r in table.rows[:SAMPLE]):
        return
    first = next((at for at in (0, 1) if _are_symmetric(table.rows, at)), None)
    if first is None or answer_one_another(table.rows):
        return

    def graphs() -> Iterator[Graph]:
        numbered = enumerate(zip(table.lines, table.rows, strict=True), first)
        rows = [Listing(line, str(vertex), row) for vertex, (line, row) in numbered]
        yield graph_of(rows, reading, comments.direction(table.comments, reading), "keyed")

    sign = f"{table.place(0)}: the rows may be the neighbours of {first}, {first + 1} and so on"
    yield Fit("a row of neighbours for each vertex", Evidence.SYMMETRY, {}, graphs, sign)


def _are_symmetric(rows: Sequence[Row], first: int) -> bool:
    """Whether they make a symmetric relation without loops or repeats."""
    for vertex, row in enumerate(rows, first):
        if str(vertex) in row or len(set(row)) < len(row):
            return False
        for cell in row:
            at = int(cell) - first if cell.isdecimal() and len(cell) < 10 else -1
            if not 0 <= at < len(rows) or str(vertex) not in rows[at]:
                return False
    return len(rows) > 3
