"""Opens an input, and hands it to the reader of its format."""

import contextlib
import csv
import itertools
import os
import sys
from collections.abc import Iterable, Iterator

from eulertrace.errors import InputError
from eulertrace.formats import graph6
from eulertrace.graph import Graph, from_ends

Lines = Iterable[tuple[int, str]]


def read_graphs(path: str | os.PathLike[str]) -> Iterator[Graph]:
    """Each graph in a file, or on standard input for "-"."""
    name = "stdin" if path == "-" else os.fspath(path)
    try:
        with contextlib.ExitStack() as stack:
            file = sys.stdin if path == "-" else stack.enter_context(open(path, encoding="utf-8"))
            yield from _read((i, text.strip()) for i, text in enumerate(file, 1) if text.strip())
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None
    except (InputError, UnicodeError) as error:
        raise InputError(f"{name}: {error}") from None


def read_graph(path: str | os.PathLike[str]) -> Graph:
    """The one graph in a file."""
    graphs = list(itertools.islice(read_graphs(path), 2))
    if len(graphs) > 1:
        raise InputError(f"{path}: holds several graphs; use read_graphs")
    return graphs[0]


def _read(lines: Iterator[tuple[int, str]]) -> Iterator[Graph]:
    first = next(lines, None)
    if first is None:
        raise InputError("the input is empty")
    lines = itertools.chain([first], lines)
    words = first[1].replace(",", " ").split()
    if len(words) == 1 and not words[0].startswith("#"):
        yield from (graph6.parse(text, number) for number, text in lines)
    elif words[0] in ("c", "p") and len(words) > 2:
        yield _dimacs(lines)
    else:
        yield _edge_list(lines)


def _edge_list(lines: Lines) -> Graph:
    edges = []
    for number, text in lines:
        if not text.startswith("#"):
            cells = next(csv.reader([text])) if "," in text else text.split()
            if len(cells) < 2:
                raise InputError(f"line {number}: expected two vertices, got {text!r:.40}")
            edges.append((cells[0].strip(), cells[1].strip()))
    headers = {("source", "target"), ("from", "to"), ("node1", "node2"), ("u", "v")}
    return Graph(edges[1:] if edges and edges[0] in headers else edges)


def _dimacs(lines: Lines) -> Graph:
    n, ends = 0, []
    for number, text in lines:
        words = text.split()
        try:
            if words[0] == "p":
                n = int(words[-2])
            elif words[0] != "c":
                u, v = map(int, words[words[0] == "e" :])
                if not (1 <= u <= n and 1 <= v <= n):
                    raise ValueError
                ends.append((u - 1, v - 1))
        except (ValueError, IndexError):
            raise InputError(f"line {number}: expected two vertices from 1 to {n}") from None
    return from_ends(range(1, n + 1), ends)
