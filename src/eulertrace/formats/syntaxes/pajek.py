"""Pajek networks and projects: numbered vertices, then sections of edges, arcs or matrix rows."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from eulertrace.errors import InputError
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.building.graphs import named
from eulertrace.formats.building.matrices import TWO_MODE, from_entries
from eulertrace.formats.limits import require
from eulertrace.formats.numbers import vertex_pair, whole
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.statements.directions import Mark
from eulertrace.formats.text.decoding import lines_of
from eulertrace.graph import Ends, Graph

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_ARCS, _EDGES = Mark(True, "*Arcs"), Mark(False, "*Edges")
_LABEL = re.compile(r'\s*+\S++\s++(?:"([^"]*+)"|(\S++))', re.ASCII)


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    network: _Network | None = None
    section = ""
    for number, text in enumerate(lines_of(blocks), 1):
        words = text.split()
        if not words or words[0].startswith(("%", "#", "/*")):
            continue
        if words[0][0] != "*":
            if section in _OTHER_DATA or (network is None and not words[0].isdigit()):
                continue  # or a title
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
            network = _Network(words[1:], reading, number)
        elif heading in _LINKS and network:
            network.open_section(heading, text, number)
        elif heading not in (*_LINKS, *_OTHER_DATA, "*network"):
            raise InputError(f"line {number}: unknown section {words[0]!r:.40}")
        section = heading
    if network is None:
        raise InputError("no '*Vertices N' line; if this is not Pajek, give --format")
    yield network.graph()


@dataclass
class _Matrix:
    heading: int
    lines: list[int] = field(default_factory=list)
    entries: dict[Ends, str] = field(default_factory=dict)

    def is_symmetric(self) -> bool:
        filled = {pair: cell for pair, cell in self.entries.items() if cell.strip("0.")}
        return all(filled.get((v, u)) == cell for (u, v), cell in filled.items())


class _Network:
    def __init__(self, sizes: list[str], reading: Reading, line: int) -> None:
        place = f"line {line}"
        self.n = whole("".join(sizes[:1]), place)
        require(self.n, "vertices", place)
        self.first_mode = whole(sizes[1], place) if sizes[1:] and sizes[1].isdigit() else 0
        """The number of vertices on the first side of a two-mode network, or 0."""
        if self.first_mode > self.n:
            raise InputError(f"{place}: the first mode has more vertices than the network")
        self.first_mode %= max(self.n, 1)
        self.edges = Edges(reading)
        self.labels: dict[int, str] = {}
        self.matrices: list[_Matrix] = []
        self.relation = ""
        self.relations: set[str] = set()

    def open_section(self, heading: str, text: str, number: int) -> None:
        found = re.match(r"\s*+\S++\s++:\s*+(\d++)", text)
        self.relation = found[1] if found else ""
        if heading == "*matrix":
            self.matrices.append(_Matrix(number))

    def add_line(self, section: str, text: str, words: list[str], number: int) -> None:
        if section == "*vertices":
            vertex, _ = vertex_pair(words[:1] * 2, self.n, number)
            if vertex in self.labels:
                raise InputError(f"line {number}: vertex {vertex + 1} is listed twice")
            if label := _LABEL.match(text):
                self.labels[vertex] = label[2] or label[1]
        elif section == "*matrix":
            self._add_row(words, number)
        else:
            self._add_links(section, words, number)

    def _add_links(self, section: str, words: list[str], number: int) -> None:
        # A line may name its own relation, as in "2: 1 3".
        self.relations.add(words.pop(0)[:-1] if words[0][-1] == ":" else self.relation)
        mark = _ARCS if section.startswith("*arcs") else _EDGES
        if section.endswith("list"):
            for other in words[1:]:
                u, v = vertex_pair((words[0], other), self.n, number)
                self.edges.add(u, v, number, (), mark)
        else:
            # Drawing parameters follow the value, or stand in its place.
            u, v = vertex_pair(words, self.n, number)
            self.edges.add(u, v, number, words[2:3], mark)

    @property
    def _shape(self) -> tuple[int, int]:
        return self.first_mode or self.n, self.n - self.first_mode

    def _add_row(self, words: list[str], number: int) -> None:
        matrix, (height, width) = self.matrices[-1], self._shape
        u = len(matrix.lines)
        if len(words) != width or u == height:
            raise InputError(f"line {number}: expected a matrix of {height} by {width} numbers")
        matrix.lines.append(number)
        row = enumerate(words, self.first_mode)
        matrix.entries.update(((u, v), word) for v, word in row if word != "0")
        require(sum(len(each.entries) for each in self.matrices) // 2, "edges", f"line {number}")

    def graph(self) -> Graph:
        vertices: Sequence[Hashable] = range(1, self.n + 1)
        if len(self.labels) == self.n:
            vertices = named([self.labels[v] for v in range(self.n)], vertices)
        matrices = [each for each in self.matrices if each.lines]
        if (relations := len(matrices) or len(self.relations)) > 1:
            remark(f"the network's {relations} relations are merged into one graph")
        if matrices:
            return self._from_matrices(vertices, matrices)
        for at, (u, v) in enumerate(self.edges.ends if self.first_mode else ()):
            if (u < self.first_mode) == (v < self.first_mode):
                raise InputError(
                    f"{self.edges.edge_place(at)}: in this two-mode network, an edge joins one of"
                    f" the first {self.first_mode} vertices to a later one, and this does not"
                )
        return self.edges.graph(vertices)

    def _from_matrices(self, labels: Sequence[Hashable], matrices: list[_Matrix]) -> Graph:
        height, reading = self._shape[0], self.edges.reading
        for each in self.matrices:
            if len(each.lines) < height or self.edges.ends:
                raise InputError(
                    f"line {each.heading}: expected {height} matrix rows, and no edges beside them"
                )
        ends = [pair for each in matrices for pair in each.entries]
        cells = [cell for each in matrices for cell in each.entries.values()]
        lines = [each.lines[u] for each in matrices for u, _ in each.entries]
        stated = TWO_MODE if self.first_mode else None
        # Two relations of arcs may add up to a symmetric matrix.
        if not stated and len(matrices) > 1 and not all(each.is_symmetric() for each in matrices):
            stated = Mark(True, "a relation's matrix is not symmetric")
        return from_entries(
            labels, ends, cells, lambda at: f"line {lines[at]}", reading, stated=stated, valued=True
        )
