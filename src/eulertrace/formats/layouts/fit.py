"""What a layout is given, and what it offers in return."""

from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum, auto
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from eulertrace.formats.doubts import Options
from eulertrace.formats.options import Reading, column_number
from eulertrace.formats.tables.lines import COMMENT_MARKS, Line
from eulertrace.formats.tables.rows import SAMPLE, Table, read_table
from eulertrace.formats.text.decoding import lines_of
from eulertrace.graph import Graph


class Evidence(IntEnum):
    """The kinds of evidence, from the weakest up. Whether a graph is Eulerian is none."""

    NONE = auto()
    """The rows can be read so, if an option asks for it."""
    CHANCE = auto()
    """A sign that a short list of edges often shows by chance."""
    PLAIN = auto()
    """Each row has two cells, or there is a sign that weighs as much."""
    CONTRAST = auto()
    """The first row is of another kind than the rest, such as text above numbers."""
    NAMES = auto()
    """Known names head the columns."""
    SECTIONS = auto()
    """The rows are of several kinds, or stop short."""
    SIZES = auto()
    """The sizes that the text declares fit its rows."""
    SYMMETRY = auto()
    """Each vertex has a row, and the rows answer one another."""
    SQUARE = auto()
    """A square of numbers has the labels or the looks of an adjacency matrix."""
    SIZES_AND_SYMMETRY = auto()
    MARKS = auto()
    """Each row has a mark such as a colon, or a banner names the layout. Nothing else can fit."""


HEADED: Options = {"header": True, "format": "edgelist"}


class Fit(NamedTuple):
    layout: str
    evidence: Evidence
    options: Options
    """Those that select this reading."""
    graphs: Callable[[], Iterable[Graph]] | None
    """None if the text is cut off, or of a kind that is not read. ``sign`` then says why."""
    sign: str = ""
    """What speaks for this reading, with its place."""


def declined(evidence: Evidence, sign: str, **options: object) -> Fit:
    return Fit("", evidence, options or {"format": None}, None, sign)


class Text:
    """An input as lines, and as a table. It is split into cells only if a layout asks."""

    def __init__(self, blocks: Iterable[str], reading: Reading) -> None:
        self._blocks, self.reading = list(blocks), reading
        self.is_table = bool(reading.columns or reading.delimiter or reading.labels)
        """Whether an option says that the lines are rows of cells as they stand."""
        self.is_table |= reading.header is not None or reading.format in ("csv", "tsv")
        told = reading.columns, reading.header, reading.labels, reading.weight, reading.multiplicity
        self.has_columns = any(option is not None for option in told)
        """Whether an option speaks of columns, so that rows without marks are not lists."""
        numbers = map(column_number, reading.vertex_columns)
        self.numbered_columns = [number - 1 for number in numbers if number]

    def lines(self) -> Iterator[Line]:
        """Those that are neither blank nor comments."""
        return (line for line in self._filled() if not line[1].startswith(COMMENT_MARKS))

    def comments(self) -> list[Line]:
        return [line for line in self._filled() if line[1].startswith(COMMENT_MARKS)]

    def _filled(self) -> Iterator[Line]:
        return (line for line in enumerate(map(str.strip, lines_of(self._blocks)), 1) if line[1])

    @cached_property
    def sample(self) -> list[str]:
        return [text for _, text in islice(self.lines(), SAMPLE)]

    @cached_property
    def table(self) -> Table:
        return read_table(self._blocks, self.reading)
