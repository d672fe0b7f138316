"""Tells whether a table's rows are lists of neighbours, as in METIS or an adjacency list."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from eulertrace.errors import InputError
from eulertrace.formats.options import Reading, column_number
from eulertrace.formats.tables import metis
from eulertrace.formats.tables.bulk import widths_of
from eulertrace.formats.tables.rows import Row, Table


def is_metis(table: Table, reading: Reading) -> bool:
    """Whether the whole table fits METIS. One that can hardly be edges gets METIS's error."""
    found = metis.header(table.rows[0])
    if found is None or not 0 < len(table.rows) - 1 <= found.n or table.delimiter not in " \t":
        return False
    body = table.rows[1:]
    lengths = widths_of(body)
    cells = len(body) * max(lengths) if len(lengths) == 1 else sum(map(len, body))
    fits = cells == found.n * found.skipped + 2 * found.m * found.step
    # Edges have two cells, or three with a weight, and "n m" above them counts their rows.
    widths = {len(table.rows[0]), *lengths}
    weighted = lengths in ({2, 3}, {2})
    ragged = len(widths) > 1 and not weighted and (fits or len(body) != found.m)
    cut = reading.account.extension == "graph" and len(body) != found.m and cells < 2 * found.m
    if not (fits or ragged or cut) or not all(cell.isdigit() for row in body for cell in row):
        return False
    try:
        metis.listings(table, found, Reading())
    except InputError as error:
        if reading.header is not None or has_a_row_per_vertex(table.rows):
            return False
        if fits and _is_metis_from_zero(table, found):
            cause = "it numbers vertices from 0: add 1 to each neighbour"
        elif ragged or cut:
            cause = str(error)
        else:
            return False
        raise InputError(
            f"this looks like METIS, but {cause}; if instead a row of sizes stands above edges,"
            " use --header"
        ) from None
    return True


def _is_metis_from_zero(table: Table, found: metis.Header) -> bool:
    rows = [tuple(str((column_number(cell) or 0) + 1) for cell in row) for row in table.rows]
    try:
        metis.listings(replace(table, rows=rows), found, Reading())
    except InputError:
        return False
    return True


def has_a_row_per_vertex(rows: Sequence[Row]) -> bool:
    """Whether each row could be a vertex and then its neighbours."""
    if len(rows) < 2 or all(len(row) <= 2 for row in rows[:1000]):
        return False
    keys: set[str] = set()
    for row in rows:
        if row[0] in keys:
            return False
        keys.add(row[0])
    return all(keys.issuperset(row) for row in rows)


def split_further(rows: Sequence[Row]) -> list[Row] | None:
    """Lists such as "a b,c" use two delimiters. Split at both, they have a row per vertex."""
    keys: set[str] = set()
    found: list[Row] = []
    for row in rows:
        words = tuple(re.findall(r"""[^\s,;|'\[\]{}]++""", " ".join(row)))
        if words[1:2] in (("-",), ("=",)):
            words = words[:1] + words[2:]
        if not words or words[0] in keys or (len(found) == 200 and found == rows[:200]):
            return None
        keys.add(words[0])
        found.append(words)
    firsts = {row[0] for row in rows}
    whole = any(cell in firsts and cell not in keys for row in rows for cell in row[1:])
    return found if found != rows and not whole and has_a_row_per_vertex(found) else None


def may_list_neighbours(rows: Sequence[Row]) -> bool:
    """A looser test, for advice: a vertex without successors may have no row."""
    keys = {row[0] for row in rows}
    vertices = {cell for row in rows for cell in row[:2]}
    return len(keys) == len(rows) and any(not vertices.isdisjoint(row[2:]) for row in rows)


def lists_neighbours(rows: Sequence[Row]) -> bool:
    """Whether the rows can only be lists: symmetric, or each edge once as networkx has them."""
    if len(rows) < 3 or not has_a_row_per_vertex(rows):
        return False
    pairs = Counter((row[0], other) for row in rows for other in row[1:])
    if all(u != v and pairs[v, u] == times for (u, v), times in pairs.items()):
        return True
    order = {row[0]: at for at, row in enumerate(rows)}
    return len(rows[-1]) == 1 and all(order[u] <= order[v] for u, v in pairs)
