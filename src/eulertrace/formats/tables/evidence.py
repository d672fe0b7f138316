"""Evidence that a table's rows are not edges, whatever their format is called."""

import re
from collections.abc import Collection
from itertools import filterfalse

from eulertrace.errors import InputError
from eulertrace.formats.numbers import is_number
from eulertrace.formats.statements.attributes import plain
from eulertrace.formats.tables.bulk import Side, sifted
from eulertrace.formats.tables.rows import Row, Table

_VERTEX_SECTIONS = ("nodes", "vertices", "nodelist", "vertexlist")
_EDGE_SECTIONS = ("edges", "arcs", "links", "edgelist")
_SECTIONS = (*_VERTEX_SECTIONS, *_EDGE_SECTIONS, "graph", "digraph", "network", "section")
_OVERRULE = "use --format edgelist if every row is an edge"


def refuse_keyed_rows(table: Table) -> None:
    """Rows such as "1: 2 3" reach a table only when an option has said that it is one."""
    rows = table.rows[:200]
    keyed = [at for at, row in enumerate(rows) if row[0][-1:] == ":" or row[1:2] == (":",)]
    if 2 * len(keyed) > len(rows):
        raise InputError(
            f"{table.place(keyed[0])}: {table.shown(keyed[0])} is no edge; if each row is a vertex"
            " and its neighbours, use --format adjlist without the options for tables"
        )


def refuse_sections(table: Table) -> None:
    """Rows under different headings are of different kinds, or of different graphs."""
    titles = [(line, plain(text)) for line, text in table.comments if len(text) < 30]
    listed = next((line for line, name in titles if name in _VERTEX_SECTIONS), None)
    for line, name in titles:
        if name in _EDGE_SECTIONS and listed and any(listed < at < line for at in table.lines):
            raise _section(listed, "a section of vertices", "delete its rows")
    for line in [line for line, name in titles if re.fullmatch(r"graph\d+", name)][1:2]:
        raise _section(line, "a second graph", "give each graph a file")
    _refuse_tgf(table)
    _refuse_lgl(table)


def _refuse_tgf(table: Table) -> None:
    """TGF lists the vertices with their labels, then a lone #, then the edges."""
    top = table.lines[0]
    for line in [line for line, text in table.comments if text == "#" and line > top][:1]:
        above = [row for row, at in zip(table.rows, table.lines, strict=True) if at < line]
        ids, below = {row[0] for row in above}, table.rows[len(above) :]
        declared = below and all(ids.issuperset(row[:2]) for row in below)
        labelled = not any(len(row) > 1 and row[1] in ids for row in above)
        if declared and labelled and len(ids) == len(above):
            raise _section(line, "the edges of a TGF file", "delete the vertices above it")


def _refuse_lgl(table: Table) -> None:
    """LGL has "# vertex", and below it a neighbour to a line, with a weight or without."""
    top = table.lines[0]
    words = [text[1:].split() for _, text in table.comments[:1000]]
    if len(words) > 1 and table.comments[0][0] < top < table.comments[-1][0]:
        firsts = {row[0] for row in table.rows}
        if all(len(each) == 1 for each in words) and any(each[0] in firsts for each in words):
            weights = all(len(row) == 1 or is_number(row[1]) for row in table.rows)
            # Edges grouped under the name of their first vertex are no LGL.
            grouped = table.rows[0][0] == words[0][0]
            if weights and not grouped and max(map(len, table.rows)) <= 2:
                raise _section(table.comments[0][0], "a vertex's list in LGL", "convert the file")


def refuse_section_rows(
    table: Table, labels: Collection[str], sources: Side, targets: Side
) -> None:
    """A row such as "Graph 2" or "Edges 5" among the edges."""
    words = [name + end for name in _SECTIONS for end in ("", ":")]
    if not sources[0].isdigit() and sum(map(str.isdigit, labels)) >= max(3, len(labels) - 2):
        words += ["n", "m", "order", "size"]
    for word in (
        spelled(each) for each in (*words, "id") for spelled in (str, str.title, str.upper)
    ):
        if word not in labels or word in targets:
            continue
        at = sources.index(word)
        beside = targets[at].lower()
        if beside in ("label", "name") if word.lower() == "id" else beside.isdigit():
            raise InputError(
                f"{table.place(at)}: {table.shown(at)} looks like the heading of a section;"
                f" keep only the edges of one graph, or {_OVERRULE}"
            )


def is_section(row: Row) -> bool:
    return len(row) == 1 and plain(row[0]) in _SECTIONS


def _section(line: int, what: str, advice: str) -> InputError:
    return InputError(f"line {line}: this comment seems to open {what}; {advice}, or {_OVERRULE}")


def refuse_lists_in_cells(
    table: Table, labels: Collection[str], sources: Side, targets: Side
) -> None:
    """A label such as "b,c" beside the vertices b and c is a list that was not split."""
    joined = re.compile(r"[\s,;|]|->|--").search
    suspects = list(filterfalse(str.isalnum, labels))
    if len(labels) < len(sources):
        # Some source repeats, so the rows are not keyed, and a label with a space needs an arrow.
        suspects = [text for text in suspects if " " not in text or "->" in text or "--" in text]
    suspects = list(filter(joined, sifted(suspects, (*" ,;|", "->", "--"))))
    if not suspects:
        return
    firsts, seconds = set(sources), set(targets)
    weighted = all(map(is_number, seconds))
    for text in suspects:
        if (text in firsts and text in seconds) or text[0] == "(":
            continue
        keyed = len(firsts) == len(sources) and text in seconds
        if " " in text and "-" not in text and not keyed:
            continue
        pieces = [piece.strip("'\"") for piece in re.split(r"[\s,;|]++", text.strip("[]{}"))]
        known = sum(piece in labels for piece in pieces if piece != text)
        if weighted and re.search(r"\w *(?:->|--) *\w", text):
            advice = "write 'a -> b' with spaces, and any weight after it"
        elif keyed and (known == len(pieces) or (known and re.search("[,;|]", text))):
            advice = "use --format adjlist if each row is a vertex and its neighbours"
        elif known == len(pieces) and " " not in text:
            advice = "write an edge to a line"
        else:
            continue
        at = (targets if text in seconds else sources).index(text)
        raise InputError(
            f"{table.place(at)}: {text!r:.40} looks like several vertices; {advice},"
            " or use --labels text if it is one label"
        )
