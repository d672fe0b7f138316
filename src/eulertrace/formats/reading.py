"""Opens an input, and hands it to the reader of its format."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import chain, tee
from typing import Any, Unpack

from eulertrace import wording
from eulertrace.errors import InputError
from eulertrace.formats.account import Account, described
from eulertrace.formats.doubts import Doubt, Options, tried
from eulertrace.formats.options import Reading, ReadingOptions
from eulertrace.formats.restating import restated, with_oneway_option
from eulertrace.formats.text import decoding
from eulertrace.formats.text.decoding import Path, limited, naming, read_bytes
from eulertrace.graph import Graph
from eulertrace.signatures import keywords

Reader = Callable[[Iterable[str], Reading], Iterator[Graph]]
Batch = list[Graph | str]

_LAYOUTS = "layouts.ranking"
# Each format's module has a ``read`` function, and is imported when it is needed.
_MODULES = {
    **dict.fromkeys(("table", "edgelist", "csv", "tsv", "matrix", "metis", "adjlist"), _LAYOUTS),
    "mtx": "syntaxes.matrix_market",
    "json": "syntaxes.node_link",
}


@keywords(Reading, without=("account",))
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
    reading = Reading(**options)
    return ((parsed(graph), reading.account) for (graph,) in _Input(path, False).batches(reading))


def read_batches(
    path: Path,
    account: Account | None = None,
    batched: bool = True,
    **options: Unpack[ReadingOptions],
) -> Iterator[Batch]:
    """The graphs in lists, none of which waits for more input. A text is a valid line of graph6."""
    return _Input(path, batched).batches(Reading(account=account or Account(), **options))


def parsed(item: Graph | str) -> Graph:
    """The graph of an item of a batch."""
    if isinstance(item, Graph):
        return item
    from eulertrace.formats.syntaxes import graph6

    return graph6.parse(item)


@keywords(Reading, without=("account",))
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


class _Input:
    """A file or a pipe. Unless it is a stream of graphs, it can be read again."""

    def __init__(self, path: Path, batched: bool) -> None:
        if path != "-" and not os.path.exists(path):
            raise InputError(f"{os.fspath(path)}: no such file")
        self._path, self._batched = path, batched
        self._again: Callable[[], Iterator[bytes]] | None = None

    def batches(self, reading: Reading) -> Iterator[Batch]:
        with naming(self._path):
            try:
                for batch in self._as_asked(self._opened(), reading):
                    yield batch
                    reading.account.start_next_graph()
            except Doubt as doubt:
                if self._again is None:
                    raise
                # Damage further on is an error of its own, whatever the options.
                for _ in limited(self._path, self._again()):
                    pass
                raise tried(doubt, partial(self._trial, self._again, reading)) from None

    def _opened(self) -> Iterator[bytes]:
        chunks = read_bytes(self._path)
        if self._path != "-" and os.path.isfile(self._path):
            self._again = partial(read_bytes, self._path)
            return chunks
        chunks, kept = tee(chunks)
        self._again = partial(copy, kept)
        return chunks

    def _trial(self, again: Callable[[], Iterator[bytes]], reading: Reading, added: Options) -> str:
        with warnings.catch_warnings(action="ignore"):
            batches = self._as_asked(again(), replace(reading, account=Account(), **added))
            first, more = described(parsed(next(batches)[0])), sum(map(len, batches))
        return f"{more + 1:,} graphs, the first with {first}" if more else first

    def _as_asked(self, chunks: Iterator[bytes], reading: Reading) -> Iterator[Batch]:
        flags = reading.directed, reading.undirected, reading.both_ways
        for found in self._as_stated(chunks, reading):
            yield [
                each if type(each) is str else restated(with_oneway_option(each, reading), *flags)
                for each in (found if isinstance(found, list) else [found])
            ]

    def _as_stated(self, chunks: Iterator[bytes], reading: Reading) -> Iterator[Any]:
        """Graphs or, if they are wanted and the format is graph6, lists of them."""
        from eulertrace.formats.detection import detect, is_planar_code

        path, (head, chunks) = self._path, decoding.peek(chunks)
        if head.startswith(decoding.ZIP) or reading.format == "xlsx":
            from eulertrace.formats.syntaxes import workbook

            return workbook.read(chunks, reading)
        if reading.format == "planar_code" or (not reading.format and is_planar_code(path, head)):
            from eulertrace.formats.syntaxes import planar_code

            self._again = None
            return planar_code.read(chunks, reading)
        blocks = decoding.text_blocks(chunks, reading.encoding)
        kind, blocks = (reading.format, blocks) if reading.format else detect(path, blocks, reading)
        module = _MODULES.get(kind, f"syntaxes.{kind}")
        reading.account.format = kind
        if module != _LAYOUTS or kind == "metis":
            reading.refuse(f"{kind} files", "columns", "header", "labels", "delimiter")
        if kind in ("graph6", "sparse6", "digraph6"):
            from eulertrace.formats.syntaxes import graph6

            # A stream holds one line at a time, so it may be of any length, or of none.
            self._again = None
            return (graph6.read_batches if self._batched else graph6.read)(blocks, reading)
        read: Reader = import_module(f"{__package__}.{module}").read
        return read(_not_empty(limited(path, blocks)), reading)


def _not_empty(blocks: Iterator[str]) -> Iterator[str]:
    blank_lines = 0
    for block in blocks:
        if not block.isspace():
            blanks = ("\n" * min(1 << 16, left) for left in range(blank_lines, 0, -(1 << 16)))
            return chain(blanks, [block], blocks)
        blank_lines += block.count("\n")
    advice = wording.options(format="graph6")
    raise InputError(f"the input is empty; {advice} allows a stream without graphs")
