"""What an edge list states about itself, in its comments and in its columns."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from eulertrace.errors import InputError
from eulertrace.formats.building import neighbours
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.building.graphs import is_bipartite
from eulertrace.formats.options import column_number, remark
from eulertrace.formats.statements import attributes, comments
from eulertrace.formats.statements.comments import Comment
from eulertrace.formats.statements.directions import ARROWS, Mark, agreed, mark
from eulertrace.formats.tables.bulk import Pair, cells_in
from eulertrace.formats.tables.cells import dict_items, is_dict
from eulertrace.formats.tables.columns import locate
from eulertrace.formats.tables.rows import Row, Table
from eulertrace.graph import Ends


def mark_edges(edges: Edges, table: Table, columns: Pair) -> None:
    """Arrows, columns such as Gephi's "Type", and networkx's dicts give edges their directions."""
    names, rows = table.names, table.rows
    found: list[list[Mark | None]] = []
    for at, (name, first) in enumerate(zip_longest(names[:1000], rows[0][:1000], fillvalue="")):
        if at in columns or name == edges.reading.weight:
            continue
        kind = attributes.role(name)
        if not kind and first not in ARROWS and not attributes.is_direction_word(first):
            continue
        cells = cells_in(rows, at)
        distinct = set(cells)
        if not kind and distinct <= ARROWS.keys() and (at == 1 or distinct.isdisjoint("<>")):
            meaning = {cell: ARROWS[cell] for cell in distinct}
        elif kind or all(map(attributes.is_direction_word, distinct)):
            name = table.title(at)
            meaning = {c: attributes.statement(name, c, kind or "direction") for c in distinct}
        else:
            continue
        if kind == "type" and any(each and each.firm for each in meaning.values()):
            # Beside "Undirected", another word in the column is no other kind of type.
            for cell in (cell for cell in distinct if cell and not meaning[cell]):
                meaning[cell] = mark(None, f"{name} = {cell!r:.40}", attribute=name)
        if any(meaning.values()):
            edges.reading.account.use("direction", table.title(at))
            found.append([meaning[cell] for cell in cells])
        read_as_streets = edges.streets and not edges.reading.chooses_direction
        if kind == "reverse cost" and not (edges.reading.undirected or read_as_streets):
            _require_open_forwards(table)
    if not names and (is_dict(rows[0][-1]) or is_dict(rows[-1][-1])):
        found += _marks_in_dicts(edges, rows)
    if edges.streets:
        _note_street_columns(edges, table, columns)
    if found:
        edges.marks = found[0] if len(found) == 1 else list(map(agreed, zip(*found, strict=True)))


def _note_street_columns(edges: Edges, table: Table, columns: Pair) -> None:
    from eulertrace.formats.streets.survey import is_noted

    assert edges.streets
    noted = [at for at, name in enumerate(table.names) if is_noted(name, None)]
    if (oneway := edges.reading.oneway) not in (None, "auto", "none"):
        noted.append(locate(table.names, oneway or 0))
        edges.streets.oneway = table.title(noted[-1])
    for at in (at for at in noted if at not in columns):
        edges.streets.columns[table.title(at)] = list(cells_in(table.rows, at))


def _require_open_forwards(table: Table) -> None:
    for column in (at for at, name in enumerate(table.names) if name.lower() == "cost"):
        for at, cell in enumerate(cells_in(table.rows, column)):
            if cell.startswith("-"):
                raise InputError(
                    f"{table.place(at)}: a negative cost beside reverse_cost closes the edge in the"
                    " direction written, which only `route` reads; swap its ends and its costs"
                )


def _marks_in_dicts(edges: Edges, rows: Sequence[Row]) -> list[list[Mark | None]]:
    meaning: dict[str, Mark | None] = {}
    text = "".join(row[-1] for row in rows)
    names = {*re.findall(r"'([^']*+)':", text), *re.findall(r'"([^"]*+)":', text)}
    telling = any(attributes.role(name) or attributes.is_multiplicity(name) for name in names)
    # The first few are parsed in any case, to learn the attributes' names.
    for at, row in enumerate(rows if telling else rows[:20]):
        if (text := row[-1]) not in meaning and is_dict(text):
            meaning[text] = edges.examine(dict(dict_items(text)), edges.positions[at])
    return [[meaning.get(row[-1]) for row in rows]] if any(meaning.values()) else []


def of_whole_list(edges: Edges, table: Table, titles: Sequence[Comment]) -> Mark | None:
    """The direction that comments and titles state."""
    notes = sorted([*table.comments, *titles])
    stated = comments.direction(notes, edges.reading)
    if stated is None or stated.one_way is None:
        return stated
    top, bottom = table.lines[0], table.lines[-1]
    if stated.one_way and not comments.konect_banner(notes):
        lines = [line for line, text in notes if comments.stated_in(line, text)]
        if all(top < line < bottom for line in lines):  # it may speak only of the rows below it
            return Mark(None, f"{stated.source}, between the edges,")
    for each in filter(None, set(edges.marks)):
        if each.one_way and not stated.one_way and not each.attribute:
            return Mark(None, f"{each.source}, against {stated.source},")
    return stated


def check_size(edges: Edges, table: Table, stated: Mark | None) -> None:
    """KONECT and SNAP declare their number of edges."""
    declared = comments.declared_edges(table.comments)
    found = len(edges.ends)
    if declared is None or declared[1] == found:
        return
    line, m = declared
    if m == sum(column_number(str(cell)) or 0 for cell in edges.copies):
        return
    if found < m:
        raise InputError(
            f"line {line}: {m} edges are declared and {found} follow: the file is cut off;"
            " if it is meant to hold only these, delete that line"
        )
    loops = sum(u == v for u, v in edges.ends)
    arcs = edges.reading.as_arcs or (stated and stated.one_way)
    arcs = arcs or len({bool(each and each.one_way) for each in set(edges.marks)}) > 1
    if not arcs and found + loops == 2 * m and neighbours.unanswered(edges) is None:
        neighbours.pair_off(edges)
        remark(f"line {line} declares {m} edges, so a row and its reverse are read as one edge")
    else:
        remark(f"line {line} declares {m} edges, but {found} follow, and all are read")


def require_two_sides(ends: Sequence[Ends], n: int, table: Table) -> None:
    """A list that calls itself bipartite, and is not, numbers each side on its own."""
    line = comments.two_mode_line(table.comments)
    if line and not comments.konect_banner(table.comments) and not is_bipartite(n, ends):
        raise InputError(
            f"line {line}: this comment calls the graph bipartite, and as labelled it is not;"
            " if each column numbers its own vertices, start the file with the line '% bip',"
            " and otherwise delete the comment"
        )
