"""Text in rows and columns: edge lists, adjacency lists and matrices, METIS and workbooks."""

from collections.abc import Iterable, Iterator

from eulertrace.errors import InputError
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements import comments
from eulertrace.formats.tables import edge_list, metis, recognition, several, square
from eulertrace.formats.tables.rows import Table, read_table
from eulertrace.graph import Graph


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    table = read_table(blocks, reading)
    if reading.format == "metis":
        yield metis.graph(table, reading)
    elif reading.format != "matrix" and comments.konect_banner(table.comments):
        yield edge_list.graph(table, reading)
    elif graph := _as_lists(table, reading):
        yield graph
    elif matrices := _as_matrices(table, reading):
        for matrix in matrices:
            yield square.graph(matrix, table, reading)
    else:
        yield edge_list.graph(table, reading)


def _as_lists(table: Table, reading: Reading) -> Graph | None:
    """The graph, if the rows prove to be lists of neighbours."""
    if reading.format in ("edgelist", "matrix") or reading.columns:
        return None
    told = reading.header is not None or reading.labels
    even = len(table.rows[-1]) == len(table.rows[0]) == len(table.rows[len(table.rows) // 2])
    if recognition.is_metis(table, reading):
        if told and even:
            remark("the rows also fit METIS; --format metis reads them so")
            return None
        if even:
            remark("the rows fit METIS, and are read so; if they are edges, use --format edgelist")
        return metis.graph(table, reading)
    if told or reading.weight is not None or reading.multiplicity is not None:
        return None
    further = recognition.split_further(table.rows)
    cells = further or table.rows
    if not recognition.lists_neighbours(cells) or square.is_symmetric_or_loopless(table):
        if further and not table.spaced and any(" " in row[0] for row in table.rows):
            raise InputError(
                f"{table.place(0)}: use --format adjlist if each row is a vertex and its"
                " neighbours, or --format edgelist if it is an edge between labels with spaces"
            )
        return None
    from eulertrace.formats.tables import adjacency_list
    from eulertrace.formats.tables.list_rows import Listing

    remark("each row is read as a vertex and its neighbours; see --format")
    rows = [Listing(at, row[0], row[1:]) for row, at in zip(cells, table.lines, strict=True)]
    stated = comments.direction(table.comments, reading)
    return adjacency_list.graph(rows, reading, stated, adjacency_list.Style())


def _as_matrices(table: Table, reading: Reading) -> list[square.Square]:
    if reading.format == "matrix":
        reading.refuse("a matrix", "columns", "labels")
    elif reading.format == "edgelist" or reading.columns or reading.labels:
        return []
    if found := square.find(table, reading):
        return [found]
    if many := several.find(table, reading):
        return many
    square.refuse_broken_matrix(table, reading)
    return []
