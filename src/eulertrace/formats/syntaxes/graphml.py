"""GraphML, read as a stream of elements. Edge ids are ignored: OSMnx repeats them."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass

from eulertrace.formats.building.edges import Edges
from eulertrace.formats.building.graphs import labelled
from eulertrace.formats.options import Reading
from eulertrace.formats.statements.attributes import is_multiplicity, role, stated_by
from eulertrace.formats.statements.directions import Mark, agreed, drawn
from eulertrace.formats.streets.survey import PLACES
from eulertrace.formats.syntaxes.xml_stream import Document
from eulertrace.graph import Graph

_DEFAULTS = {"directed": True, "undirected": False}
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_OPAQUE = ("data", "default", "desc", "", "label")


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    return _GraphML(reading).graphs(blocks)


@dataclass(slots=True)
class _Edge:
    source: str
    target: str
    line: int
    values: dict[str, str]
    mark: Mark | None


class _GraphML(Document):
    """Graphs nested in nodes or edges are flattened into the outermost one."""

    root = "graphml"

    def __init__(self, reading: Reading) -> None:
        super().__init__()
        self._edges = Edges(reading)
        self._directions: list[Mark | None] = []
        self._open_nodes: list[str] = []
        self._open_edges: list[_Edge] = []
        self._labels: dict[Hashable, Hashable] = {}
        self._key = ""
        self._keys: dict[str, tuple[str, str]] = {}
        """Each key's name, and the kind of element that it is for."""
        self._defaults: dict[str, str] = {}
        self._about_graph: dict[str, str] = {}
        self._about_node: dict[str, str] = {}

    def start(self, tag: str, parent: str | None, attributes: dict[str, str]) -> str:
        if parent in _OPAQUE:
            return self._start_markup(tag, attributes)
        if tag in ("node", "edge"):
            if parent != "graph":
                raise self.error(f"<{tag}> is not directly inside a <graph>")
            self._start_item(tag, attributes)
        elif tag == "graph":
            stated = self.direction(attributes, "edgedefault", _DEFAULTS)
            inherits = stated is None and self._directions
            self._directions.append(self._directions[-1] if inherits else stated)
            self._about_graph |= {k: v for k, v in attributes.items() if k != "edgedefault"}
        elif tag in ("hyperedge", "locator"):
            raise self.error(f"<{tag}> is not read: an edge has two ends, and is in this file")
        elif tag == "key":
            self._key = attributes.get("id", "")
            name = attributes.get("attr.name", attributes.get("yfiles.type", self._key))
            self._keys[self._key] = name, attributes.get("for", "all")
        elif tag in ("data", "default") and (parent != "node" or self._edges.streets):
            self._key = attributes.get("key", self._key)
            name = self._name()
            if parent == "node":
                if name.lower() in PLACES:
                    self.collect_text()
            elif (
                self._edges.needs_values
                or self._edges.streets
                or role(name)
                or is_multiplicity(name)
            ):
                self.collect_text()
            elif parent == "edge":
                self._edges.attributes[name] = None
        return tag

    def _name(self) -> str:
        return self._keys[self._key][0] if self._key in self._keys else self._key

    def _start_markup(self, tag: str, attributes: dict[str, str]) -> str:
        """yEd calls every graph directed, and keeps labels and arrowheads in its own elements."""
        if tag == "Arrows" and self._open_edges:
            head, tail = (attributes.get(end, "none") != "none" for end in ("target", "source"))
            self._open_edges[-1].mark = drawn(head, tail, "yEd's arrowheads")
        elif tag == "NodeLabel" and self._open_nodes and not self._open_edges:
            self.collect_text()
            return "label"
        return ""

    def _start_item(self, tag: str, attributes: dict[str, str]) -> None:
        try:
            if tag == "node":
                self._edges.declare(attributes["id"], self.line)
                self._open_nodes.append(attributes["id"])
                return
            source, target = attributes["source"], attributes["target"]
        except KeyError as error:
            raise self.error(f"<{tag}> has no {error.args[0]}") from None
        mark = self.direction(attributes, "directed", _BOOLEANS)
        if mark is None and self._directions[-1] is not self._directions[0]:
            mark = self._directions[-1]
        values = dict(self._defaults)
        if len(attributes) > 2 + ("id" in attributes):
            values |= {k: v for k, v in attributes.items() if k != "directed" and role(k)}
        self._open_edges.append(_Edge(source, target, self.line, values, mark))

    def end(self, tag: str) -> None:
        if tag == "edge":
            edge = self._open_edges.pop()
            self._edges.join(edge.source, edge.target, edge.line, edge.values, edge.mark)
        elif tag == "node":
            label = self._open_nodes.pop()
            if self._edges.streets:
                self._edges.streets.note_place(label, self._about_node)
                self._about_node = {}
        elif tag == "graph":
            self._end_graph(self._directions.pop())
        elif tag in ("data", "default", "label") and (text := self.collected_text()) is not None:
            self._end_text(tag, text)

    def _end_text(self, tag: str, text: str) -> None:
        if tag == "label":
            if text.strip():
                self._labels.setdefault(self._open_nodes[-1], text.strip())
            return
        owner = self.open[-1] if tag == "data" else self._keys.get(self._key, ("", ""))[1]
        if owner in ("edge", "all"):
            values = self._open_edges[-1].values if tag == "data" else self._defaults
            values[self._name()] = text
        elif owner in ("graph", "graphml"):
            self._about_graph[self._name()] = text
        elif owner == "node" and tag == "data":
            self._about_node[self._name()] = text

    def _end_graph(self, default: Mark | None) -> None:
        if not self._directions:
            if self._edges.streets:
                self._edges.streets.crs = self._about_graph.get("crs")
            stated = agreed([default, stated_by(self._about_graph)])
            self.finished.append(labelled(self._edges.graph(stated=stated), self._labels))
            self._edges, self._labels, self._about_graph = Edges(self._edges.reading), {}, {}
