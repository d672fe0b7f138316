"""What the XML formats share: a parser fed block by block, with limits and line numbers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from xml.parsers import expat

from eulertrace.errors import InputError
from eulertrace.formats.building.edges import Edges
from eulertrace.formats.doubts import Doubt, use
from eulertrace.formats.limits import LIMITS, require
from eulertrace.formats.options import Reading
from eulertrace.formats.statements.directions import Mark, mark
from eulertrace.graph import Graph


@dataclass(slots=True)
class OpenEdge:
    source: str
    target: str
    line: int
    values: dict[str, str]
    mark: Mark | None


class Document:
    """A subclass handles ``start`` and ``end``, and calls ``finish`` at the end of each graph."""

    root: str

    def __init__(self, reading: Reading) -> None:
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = self._refuse_entity
        self.open: list[str] = []
        self.edges = Edges(reading)
        self.open_edges: list[OpenEdge] = []
        self._finished: list[Graph] = []
        self._lines_skipped = 0
        self._text: list[str] = []

    def start(self, tag: str, parent: str | None, attributes: dict[str, str]) -> str:
        """Gives the name under which the element is to stay open."""
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def graphs(self, blocks: Iterable[str]) -> Iterator[Graph]:
        try:
            started = False
            for block in blocks:
                if not started:
                    # XML allows nothing before its declaration, but pasted text has blank lines.
                    self._lines_skipped += block.count("\n", 0, len(block) - len(block.lstrip()))
                    block = block.lstrip()
                    started = bool(block)
                self.parser.Parse(block)
            self.parser.Parse("", True)
        except expat.ExpatError as error:
            line = error.lineno + self._lines_skipped
            cause = expat.ErrorString(error.code)
            raise InputError(f"line {line}: the XML is malformed or cut off ({cause})") from None
        if not self._finished:
            raise InputError(f"the <{self.root}> holds no <graph>")
        yield from self._finished

    def start_edge(self, ends: dict[str, str], values: dict[str, str], mark: Mark | None) -> None:
        """The edge is added where its element ends, with the values that it has by then."""
        self.open_edges.append(OpenEdge(ends["source"], ends["target"], self.line, values, mark))

    def finish(self, stated: Mark | None) -> None:
        self._finished.append(self.edges.graph(stated=stated))
        self.edges = Edges(self.edges.reading)

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self._lines_skipped

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.line}: {cause}")

    def direction(
        self, attributes: dict[str, str], name: str, known: dict[str, bool]
    ) -> Mark | None:
        if name not in attributes:
            return None
        if (value := attributes[name].strip().lower()) not in known:
            raise self.error(f"{name}: expected {' or '.join(known)}, got {value!r:.40}")
        return mark(known[value], f'{name}="{value}"')

    def collect_text(self) -> None:
        self._text = []
        self.parser.CharacterDataHandler = self._text.append

    def collected_text(self) -> str | None:
        """The text since ``collect_text``, or None if that was not called."""
        if self.parser.CharacterDataHandler is None:
            return None
        self.parser.CharacterDataHandler = None
        return "".join(self._text)

    def _refuse_entity(self, *_: object) -> None:
        raise self.error("XML entity declarations are not read, since they can expand without end")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        parent = self.open[-1] if self.open else None
        if len(self.open) == LIMITS["levels of nesting"]:
            require(len(self.open) + 1, "levels of nesting", f"line {self.line}")
        if parent is None and tag != self.root:
            cause = f"line {self.line}: this is XML with the root {tag!r:.40}, not {self.root}"
            if tag in ("graphml", "gexf"):
                raise Doubt(cause, use("the root is right", format=tag))
            raise InputError(f"{cause}; convert it to GraphML or GEXF")
        try:
            self.open.append(self.start(tag, parent, attributes))
        except KeyError as missing:
            raise self.error(f"<{tag}> has no {missing.args[0]}") from None

    def _end(self, _: str) -> None:
        if (tag := self.open.pop()) == "edge":
            edge = self.open_edges.pop()
            self.edges.join(edge.source, edge.target, edge.line, edge.values, edge.mark)
        else:
            self.end(tag)
