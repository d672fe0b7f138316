"""Opens an input, and hands it to the reader of its format."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from importlib import import_module
from itertools import chain
from typing import Any, Unpack

from eulertrace.errors import InputError
from eulertrace.formats.account import Account
from eulertrace.formats.adapters import as_graph, without_oneway_column
from eulertrace.formats.options import Reading, ReadingOptions
from eulertrace.formats.text.decoding import ZIP, Path, limited, naming, read_bytes, text_blocks
from eulertrace.graph import Graph

Reader = Callable[[Iterable[str], Reading], Iterator[Graph]]

# Each format's module has a ``read`` function, and is imported when it is needed.
_MODULES = {
    **dict.fromkeys(("table", "edgelist", "csv", "tsv", "matrix", "metis"), "tables"),
    **dict.fromkeys(("graph6", "sparse6", "digraph6"), "syntaxes.graph6"),
    "adjlist": "tables.adjacency_list",
    "mtx": "syntaxes.matrix_market",
    "json": "syntaxes.node_link",
}


def read_graphs(path: Path, **options: Unpack[ReadingOptions]) -> Iterator[Graph]:
    """Read each graph in a file that may hold several, such as nauty's output.

    Args:
        path: The file, or "-" for standard input.
        **options: The keywords of [`read_graph`][eulertrace.read_graph].

    Returns:
        An iterator over the graphs. It raises `InputError` on reaching one that is malformed.

    Examples:
        >>> from pathlib import Path
        >>> _ = Path("et_example.g6").write_text("Bw\\nD~{\\n")
        >>> list(et.read_graphs("et_example.g6"))
        [<undirected Graph: 3 vertices, 3 edges>, <undirected Graph: 5 vertices, 10 edges>]
    """
    return (graph for graph, _ in read_accounted(path, **options))


def read_accounted(
    path: Path, **options: Unpack[ReadingOptions]
) -> Iterator[tuple[Graph, Account]]:
    """Each graph, with an account of how it was read that holds until the next is asked for."""
    return _graphs(path, _checked(path, Reading(**options)))


def read_batches(path: Path, **options: Unpack[ReadingOptions]) -> Iterator[list[Graph | str]]:
    """The graphs in lists, none of which waits for more input. A text is a valid line of graph6."""
    return _batches(path, _checked(path, Reading(**options)))


def parsed(item: Graph | str) -> Graph:
    """The graph of an item of a batch."""
    if isinstance(item, Graph):
        return item
    from eulertrace.formats.syntaxes import graph6

    return graph6.parse(item)


def _checked(path: Path, reading: Reading) -> Reading:
    if path != "-" and not os.path.exists(path):
        raise InputError(f"{os.fspath(path)}: no such file")
    return reading


def read_graph(path: Path, **options: Unpack[ReadingOptions]) -> Graph:
    """Read the one graph in a file.

    An ordinary file needs no keywords: they settle what a file leaves open. A *column* is given
    by its name, or by its number counted from 1. Also takes `directed`, `undirected` and
    `both_ways` of the shared [graph keywords][].

    Args:
        path: The file, which may be compressed with gzip, bzip2 or xz; or "-" for standard input.

    Keyword Args:
        format: "edgelist", "csv", "tsv", "matrix", "dimacs", "graph6", "sparse6", "digraph6",
            "graphml", "gml", "dot", "pajek", "mtx", "json", "adjlist", "metis", "gexf", "xlsx",
            "planar_code" or "geojson". By default the first lines or the extension tell.
        columns: The two columns that hold the vertices, such as `("from", "to")` or `"2,3"`.
        header: Whether the first row names the columns.
        delimiter: The character between cells, or "tab", or "space" for any run of blanks.
        labels: "text" keeps the labels 1 and 01 apart; "number" makes both the integer 1.
        encoding: The encoding of text that is not UTF-8 and does not mark its own.
        multiplicity: The column or attribute with each edge's number of copies, or "none".
        weight: The column or attribute that fills `Graph.weights` with exact decimals.
        oneway: The column or attribute that tells one-way streets, "none" to take all as two-way,
            or "auto" to look for such a column. With this or `weight`, the file is read as `route`
            reads it, so the two rows of a two-way street may become one edge.

    Returns:
        The graph, with its edges in the order of the file.

    Raises:
        InputError: The file is missing, malformed, ambiguous or too large, or has several graphs.

    Warns:
        InputWarning: The file was read in a way that its author may not have meant.

    Examples:
        >>> park = et.read_graph("examples/park.csv", weight="km")
        >>> park.edges[0], park.weights[0]
        (('Gate', 'Pond'), Decimal('0.4'))
    """
    graphs = read_graphs(path, **options)
    first, second = next(graphs, None), next(graphs, None)
    with naming(path):
        if first is None:
            raise InputError("the input is empty")
        if second is not None:
            raise InputError("holds several graphs; use read_graphs")
    return first


def _graphs(path: Path, reading: Reading) -> Iterator[tuple[Graph, Account]]:
    with naming(path):
        for graph in _as_stated(path, reading):
            if reading.names_oneway and "direction" not in reading.account.used:
                graph = without_oneway_column(graph, reading.oneway)
            yield _as_asked(graph, reading), reading.account
            reading.account.start_next_graph()


def _batches(path: Path, reading: Reading) -> Iterator[list[Graph | str]]:
    with naming(path):
        for found in _as_stated(path, reading, batched=True):
            batch = found if isinstance(found, list) else [found]
            yield [each if isinstance(each, str) else _as_asked(each, reading) for each in batch]
            reading.account.start_next_graph()


def _as_asked(graph: Graph, reading: Reading) -> Graph:
    return as_graph(
        graph,
        directed=reading.directed,
        undirected=reading.undirected,
        both_ways=reading.both_ways,
        mixed=True,
    )


def _as_stated(path: Path, reading: Reading, *, batched: bool = False) -> Iterator[Any]:
    """Graphs or, if ``batched`` and the format has a ``read_batches``, lists of them."""
    from eulertrace.formats.detection import detect, is_planar_code

    head, chunks = read_bytes(path)
    if head.startswith(ZIP) or reading.format == "xlsx":
        from eulertrace.formats.tables import workbook

        return workbook.read(chunks, reading)
    if reading.format == "planar_code" or (not reading.format and is_planar_code(path, head)):
        from eulertrace.formats.syntaxes import planar_code

        return planar_code.read(chunks, reading)
    blocks = text_blocks(chunks, reading.encoding)
    kind, blocks = (reading.format, blocks) if reading.format else detect(path, blocks, reading)
    module = _MODULES.get(kind, f"syntaxes.{kind}")
    reading.account.format = kind
    if module != "tables" or kind == "metis":
        reading.refuse(f"{kind} files", "columns", "header", "labels")
        if kind != "adjlist":
            reading.refuse(f"{kind} files", "delimiter")
    if module == "tables" and kind != "table":
        reading = replace(reading, format=kind)
    # A stream holds one line at a time, so it may be of any length, or of none.
    if module != "syntaxes.graph6":
        blocks = _not_empty(limited(path, blocks))
    reader = import_module(f"{__package__}.{module}")
    read: Reader = getattr(reader, "read_batches", reader.read) if batched else reader.read
    return read(blocks, reading)


def _not_empty(blocks: Iterator[str]) -> Iterator[str]:
    blank_lines = 0
    for block in blocks:
        if not block.isspace():
            blanks = ("\n" * min(1 << 16, left) for left in range(blank_lines, 0, -(1 << 16)))
            return chain(blanks, [block], blocks)
        blank_lines += block.count("\n")
    raise InputError("the input is empty; --format graph6 allows a stream without graphs")
