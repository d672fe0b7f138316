"""Texts whose rows are not all edges of one graph, though each may have two cells."""

import re
from collections.abc import Iterator

from eulertrace.formats.building.row_numbers import overlap
from eulertrace.formats.layouts.fit import Evidence, Fit, Text, declined
from eulertrace.formats.numbers import is_number
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.statements.directions import ARROWS
from eulertrace.formats.tables.bulk import cells_in, distinct_cells, widths_of
from eulertrace.formats.tables.rows import Table

_VERTEX_SECTIONS = ("nodes", "vertices", "nodelist", "vertexlist")
_EDGE_SECTIONS = ("edges", "arcs", "links", "edgelist")
_SECTIONS = (*_VERTEX_SECTIONS, *_EDGE_SECTIONS, "graph", "digraph", "network", "section")


def fits(text: Text) -> Iterator[Fit]:
    table, reading, rows = text.table, text.reading, text.table.rows
    if reading.account.format == "edgelist":
        return
    for line, what in _commented(table):
        yield declined(Evidence.SECTIONS, f"line {line}: this comment seems to open {what}")
    for at in (at for at in _headings(table) if at or not reading.header):
        sign = f"{table.place(at)}: {table.shown(at)} looks like the heading of a section"
        yield declined(Evidence.SECTIONS, f"{sign}; if the file has sections, keep only the edges")
    # NumPy and PyTorch often hold the sources in one row, and the targets in a second.
    if len(rows) == 2 and len(rows[0]) == len(rows[1]) > 3 and not reading.columns:
        loops = sum(u == v for u, v in zip(*rows, strict=True))
        if overlap(*rows) > 1 / 3 and 2 * loops < len(rows[0]) and rows[0][1] not in ARROWS:
            sign = "these two rows may hold an edge in each column; if so, write an edge to a line"
            yield declined(Evidence.PLAIN, f"{table.place(0)}: {sign}")


def _commented(table: Table) -> Iterator[tuple[int, str]]:
    """Each comment that opens a section, and what that holds."""
    rows, top, notes = table.rows, table.lines[0], table.comments
    titles = [(line, plain(text)) for line, text in notes if len(text) < 30]
    listed = next((line for line, name in titles if name in _VERTEX_SECTIONS), None)
    for line, name in titles:
        if name in _EDGE_SECTIONS and listed and any(listed < at < line for at in table.lines):
            yield listed, "a section of vertices; delete its rows"
    for line in [line for line, name in titles if re.fullmatch(r"graph\d+", name)][1:2]:
        yield line, "a second graph; give each graph a file"
    # TGF lists the vertices with their labels, then a lone #, then the edges.
    for line in [line for line, text in notes if text == "#" and line > top][:1]:
        above = [row for row, at in zip(rows, table.lines, strict=True) if at < line]
        ids, below = {row[0] for row in above}, rows[len(above) :]
        declared = below and all(ids.issuperset(row[:2]) for row in below)
        if declared and ids.isdisjoint(cells_in(above, 1)) and len(ids) == len(above):
            yield line, "the edges of a TGF file; delete the vertices above it"
    # LGL has "# vertex", and below it a neighbour to a line, with a weight or without.
    words = [text[1:].split() for _, text in notes[:1000]]
    if len(words) > 1 and notes[0][0] < top < notes[-1][0] and set(map(len, words)) == {1}:
        listed_too = not set(cells_in(rows, 0)).isdisjoint(word for (word,) in words)
        # Edges grouped under the name of their first vertex are no LGL.
        lone = all(len(row) == 1 or (len(row) == 2 and is_number(row[1])) for row in rows)
        if listed_too and rows[0][0] != words[0][0] and lone:
            yield notes[0][0], "a vertex's list in LGL; convert the file"


def _headings(table: Table) -> Iterator[int]:
    """Rows such as "Edges", "Graph 2" or "id,label" among the edges."""
    rows = table.rows
    if 1 in widths_of(rows[1:]):
        lone = (at for at, row in enumerate(rows) if at and len(row) == 1)
        yield from (at for at in lone if plain(rows[at][0]) in _SECTIONS)
    sources = distinct_cells(rows, [0])
    words = [name + end for name in _SECTIONS for end in ("", ":")]
    if not rows[0][0].isdigit() and sum(map(str.isdigit, sources)) >= max(3, len(sources) - 2):
        words += ["n", "m", "order", "size"]
    for word in (spell(each) for each in (*words, "id") for spell in (str, str.title, str.upper)):
        if word in sources and word not in (targets := cells_in(rows, 1)):
            at = cells_in(rows, 0).index(word)
            beside = targets[at].lower()
            if (at and beside in ("label", "name")) if word.lower() == "id" else beside.isdigit():
                yield at
