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
    """Each graph in a file, or on standard input for "-", read as it is asked for.

    The options are those of ``read_graph``.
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
    """The one graph in a file, or on standard input for "-". Edge ids follow the file's order.

    Args:
        path: The file, which may be compressed with gzip, bzip2 or xz.
        options: What the file leaves open. A column is a name, or a number counted from 1.
            ``format``: "edgelist", "csv", "tsv", "matrix", "dimacs", "graph6", "sparse6",
            "digraph6", "graphml", "gml", "dot", "pajek", "mtx", "json", "adjlist", "metis",
            "gexf", "xlsx", "planar_code" or "geojson".
            ``directed``, ``both_ways``: read each edge as an arc, or as two opposite arcs.
            ``undirected``: drop the directions that the file states.
            ``columns``: the two columns that hold the vertices.
            ``header``: whether the first row names the columns.
            ``delimiter``: the character between cells.
            ``labels``: "text" keeps 1 and 01 apart; "number" makes them the integer 1.
            ``encoding``: for text that is neither UTF-8 nor marked.
            ``multiplicity``: the column or attribute with each edge's number of copies.
            ``weight``: the column or attribute that fills ``Graph.weights`` with decimals.
            ``oneway``: the column or attribute that tells one-way streets, "none" or "auto".
            With this or ``weight``, the file is read as a street network, as ``route`` reads it.

    Raises:
        InputError: The file is malformed, ambiguous or past a limit.

    Warns:
        InputWarning: The file was read in a way that its author may not have meant.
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
