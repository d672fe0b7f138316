"""GraphML, read as a stream of elements. Edge ids are ignored: OSMnx repeats them."""

from collections.abc import Iterable, Iterator
from xml.parsers import expat

from eulertrace.errors import InputError
from eulertrace.formats.edges import Edges
from eulertrace.formats.limits import LIMITS, require
from eulertrace.formats.options import Reading
from eulertrace.graph import Graph

_DEFAULTS = {"directed": True, "undirected": False}
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_OPAQUE = ("data", "default", "desc", "")


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    document = _Document(reading)
    try:
        started = False
        for block in blocks:
            if not started:
                # XML allows nothing before its declaration, but pasted text has blank lines there.
                document.lines_skipped += block.count("\n", 0, len(block) - len(block.lstrip()))
                block = block.lstrip()
                started = bool(block)
            document.parser.Parse(block)
        document.parser.Parse("", True)
    except expat.ExpatError as error:
        line = error.lineno + document.lines_skipped
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {line}: the XML is malformed or cut off ({cause})") from None
    if not document.graphs:
        raise InputError("the GraphML holds no <graph>")
    yield from document.graphs


class _Document:
    """Graphs nested in nodes or edges are flattened into the outermost one."""

    def __init__(self, reading: Reading) -> None:
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = self._refuse_entity
        self.lines_skipped = 0
        self.graphs: list[Graph] = []
        self._edges = Edges(reading)
        self._open: list[str] = []
        self._directions: list[bool | None] = []
        self._open_edges: list[tuple[str, str, int, dict[str, str]]] = []
        self._key = ""
        self._names: dict[str, str] = {}
        self._defaults: dict[str, str] = {}
        self._text: list[str] = []

    @property
    def _line(self) -> int:
        return self.parser.CurrentLineNumber + self.lines_skipped

    def _error(self, cause: str) -> InputError:
        return InputError(f"line {self._line}: {cause}")

    def _refuse_entity(self, *_: object) -> None:
        raise self._error("XML entity declarations are not read, since they can expand without end")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        parent = self._open[-1] if self._open else None
        if len(self._open) == LIMITS["levels of nesting"]:
            require(len(self._open) + 1, "levels of nesting", f"line {self._line}")
        if parent is None and tag != "graphml":
            kind = "GEXF" if tag == "gexf" else f"XML with the root {tag!r:.40}"
            raise self._error(f"this is {kind}, which is not read; convert it to GraphML")
        if parent in _OPAQUE:
            tag = ""  # an editor's own markup, inside <data>
        elif tag in ("node", "edge"):
            if parent != "graph":
                raise self._error(f"<{tag}> is not directly inside a <graph>")
            self._start_item(tag, attributes)
        elif tag == "graph":
            stated = self._choice(attributes, "edgedefault", _DEFAULTS)
            inherits = stated is None and self._directions
            self._directions.append(self._directions[-1] if inherits else stated)
        elif tag in ("hyperedge", "locator"):
            raise self._error(f"<{tag}> is not read: an edge has two ends, and is in this file")
        elif tag == "key":
            self._key = attributes.get("id", "")
            if attributes.get("for", "all") in ("edge", "all"):
                self._names[self._key] = attributes.get("attr.name", self._key)
        elif self._edges.needs_values and (parent, tag) in (("edge", "data"), ("key", "default")):
            self._key = attributes.get("key", self._key)
            self._text = []
            self.parser.CharacterDataHandler = self._text.append
        self._open.append(tag)

    def _start_item(self, tag: str, attributes: dict[str, str]) -> None:
        try:
            if tag == "node":
                self._edges.declare(attributes["id"], self._line)
                return
            edge = attributes["source"], attributes["target"], self._line, dict(self._defaults)
        except KeyError as error:
            raise self._error(f"<{tag}> has no {error.args[0]}") from None
        self._open_edges.append(edge)
        directed = self._choice(attributes, "directed", _BOOLEANS)
        self._edges.orient(self._directions[-1] if directed is None else directed, self._line)

    def _choice(self, attributes: dict[str, str], name: str, known: dict[str, bool]) -> bool | None:
        if name not in attributes:
            return None
        if (value := attributes[name].strip().lower()) not in known:
            raise self._error(f"{name}: expected {' or '.join(known)}, got {value!r:.40}")
        return known[value]

    def _end(self, _: str) -> None:
        tag = self._open.pop()
        if tag == "edge":
            self._edges.join(*self._open_edges.pop())
        elif tag == "graph":
            directed = self._directions.pop()
            if not self._directions:
                self.graphs.append(self._edges.graph(directed=directed))
                self._edges = Edges(self._edges.reading)
        elif tag in ("data", "default") and self.parser.CharacterDataHandler is not None:
            self.parser.CharacterDataHandler = None
            if tag == "data":
                self._open_edges[-1][3][self._names.get(self._key, self._key)] = "".join(self._text)
            elif self._key in self._names:
                self._defaults[self._names[self._key]] = "".join(self._text)
