"""Pajek networks and projects: numbered vertices, then sections of edges, arcs or matrix rows."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence

from eulertrace.errors import InputError
from eulertrace.formats.edges import Edges, named
from eulertrace.formats.limits import require
from eulertrace.formats.matrices import from_entries
from eulertrace.formats.numbers import vertex_pair, whole
from eulertrace.formats.options import Reading
from eulertrace.formats.text import lines_of
from eulertrace.graph import Ends, Graph

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_LABEL = re.compile(r'\s*+\S++\s++(?:"([^"]*+)"|(\S++))')


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    network: _Network | None = None
    section = ""
    for number, text in enumerate(lines_of(blocks), 1):
        words = text.split()
        if not words or words[0].startswith(("%", "#", "/*")):
            continue
        if words[0][0] != "*":
            if section in _OTHER_DATA:
                continue
            if network is None or section == "*network":
                raise InputError(f"line {number}: expected '*Vertices N' before this line")
            network.add_line(section, text, words, number)
            continue
        heading = words[0].lower()
        if heading == "*vertices" and section in _OTHER_DATA:
            continue
        if heading == "*vertices":
            if network:
                yield network.graph()
            network = _Network(whole("".join(words[1:2]), f"line {number}"), reading, number)
        elif heading not in (*_LINKS, *_OTHER_DATA, "*network"):
            raise InputError(f"line {number}: unknown section {words[0]!r:.40}")
        section = heading
    if network is None:
        raise InputError("no '*Vertices N' line; if this is not Pajek, give --format")
    yield network.graph()


class _Network:
    def __init__(self, n: int, reading: Reading, line: int) -> None:
        require(n, "vertices", f"line {line}")
        self.n = n
        self.edges = Edges(reading)
        self.labels: dict[int, str] = {}
        self.matrix_lines: list[int] = []
        self.entries: dict[Ends, str] = {}

    def add_line(self, section: str, text: str, words: list[str], number: int) -> None:
        if section == "*vertices":
            vertex, _ = vertex_pair(words[:1] * 2, self.n, number)
            if vertex in self.labels:
                raise InputError(f"line {number}: vertex {vertex + 1} is listed twice")
            if label := _LABEL.match(text):
                self.labels[vertex] = label[2] or label[1]
        elif section == "*matrix":
            self._add_row(words, number)
        elif section.endswith("list"):
            for other in words[1:]:
                self.edges.orient(section == "*arcslist", number)
                self.edges.add(*vertex_pair((words[0], other), self.n, number), number)
        else:
            self.edges.orient(section == "*arcs", number)
            # Drawing parameters follow the value, or stand in its place.
            self.edges.add(*vertex_pair(words, self.n, number), number, words[2:3])

    def _add_row(self, words: list[str], number: int) -> None:
        u = len(self.matrix_lines)
        if len(words) != self.n or u == self.n:
            raise InputError(f"line {number}: expected a matrix of {self.n} by {self.n} numbers")
        self.matrix_lines.append(number)
        self.entries.update(((u, v), word) for v, word in enumerate(words) if word != "0")
        require(len(self.entries) // 2, "edges", f"line {number}")

    def graph(self) -> Graph:
        vertices: Sequence[Hashable] = range(1, self.n + 1)
        if len(self.labels) == self.n:
            vertices = named([self.labels[v] for v in range(self.n)], vertices)
        if not self.matrix_lines:
            return self.edges.graph(vertices)
        if len(self.matrix_lines) < self.n or self.edges.ends:
            raise InputError(
                f"line {self.matrix_lines[-1]}: expected one matrix of {self.n} rows,"
                " and no edges beside it"
            )
        ends = list(self.entries)
        return from_entries(
            vertices,
            ends,
            list(self.entries.values()),
            lambda at: f"line {self.matrix_lines[ends[at][0]]}",
            self.edges.reading,
            valued=True,
        )
