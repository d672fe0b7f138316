"""Text in rows and columns: edge lists, CSV, TSV and adjacency matrices."""

from collections.abc import Iterable, Iterator

from eulertrace.formats.options import Reading
from eulertrace.formats.tables import edge_list, square
from eulertrace.formats.tables.rows import read_table
from eulertrace.graph import Graph


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    table = read_table(blocks, reading)
    matrix = square.find(table, reading)
    yield square.graph(matrix, reading) if matrix else edge_list.graph(table, reading)
