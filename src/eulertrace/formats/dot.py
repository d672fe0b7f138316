"""DOT, the language of Graphviz, with its rules for which statements make which edges."""

import re
from collections.abc import Collection, Hashable, Iterable, Iterator
from functools import partial
from itertools import pairwise, product

from eulertrace.errors import InputError
from eulertrace.formats.edges import Edges
from eulertrace.formats.limits import require
from eulertrace.formats.options import Reading, remark
from eulertrace.formats.text import line_at
from eulertrace.graph import Graph

_SPACE = r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+"
_TOKEN = re.compile(
    rf"{_SPACE}(?:(?P<mark>--|->|[{{}}\[\];,=:+<])"
    r"|(?P<word>-?(?:\.\d++|\d++(?:\.\d*+)?+)(?![\w.])"
    r"|(?:[^\W\d]|[^\0-\x7f\s])(?:\w|[^\0-\x7f\s])*+)"
    r'|"(?P<quoted>(?:[^"\\]++|\\.)*+)"|(?P<end>\Z)|(?P<junk>.))',
    re.DOTALL,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_ANGLE = re.compile("[<>]")

Attributes = dict[str, str]


def read(blocks: Iterable[str], reading: Reading) -> Iterator[Graph]:
    tokens = _Tokens("".join(blocks))
    yield _Parser(tokens, reading).graph()
    while tokens.kind != "end":
        if not tokens.skip(";"):
            yield _Parser(tokens, reading).graph()


class _Tokens:
    """``kind`` is the mark or keyword at hand, "id" for a name in ``value``, or "end"."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.kind = self.value = ""
        self.offset = 0
        self.advance()

    def advance(self) -> None:
        match = _TOKEN.match(self.text, self.offset)
        assert match
        assert match.lastgroup
        group = match.lastgroup
        self.kind, self.value, self.offset = "id", match[group], match.end()
        if self.value == "<" and group == "mark":
            self._read_html()
        elif group == "mark":
            self.kind = self.value
        elif group == "word":
            if self.value.lower() in _KEYWORDS:
                self.kind = self.value.lower()
        elif group == "quoted":
            self.value = self.value.replace("\\\n", "").replace('\\"', '"')
        elif group == "end":
            self.kind, self.offset = "end", len(self.text)
        else:
            self.value = self.text[self.offset - 1 : self.offset + 30].partition("\n")[0]
            raise self.unexpected("a name (put quotation marks around it)")

    def _read_html(self) -> None:
        depth = 1
        for angle in _ANGLE.finditer(self.text, self.offset):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self.value, self.offset = self.text[self.offset : angle.start()], angle.end()
                return
        raise InputError(f"{self.place()}: this < is never closed")

    def skip(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.advance()
        return True

    def expect(self, kind: str) -> None:
        if not self.skip(kind):
            raise self.unexpected(repr(kind))

    def name(self) -> str:
        """A name, which may be several strings joined by +."""
        parts: list[str] = []
        while not parts or self.skip("+"):
            if self.kind != "id":
                raise self.unexpected("a name")
            parts.append(self.value)
            self.advance()
        return "".join(parts)

    def place(self) -> str:
        return line_at(self.text, self.offset - 1)

    def unexpected(self, wanted: str) -> InputError:
        got = "the end of the file" if self.kind == "end" else f"{self.value!r:.40}"
        return InputError(f"{self.place()}: expected {wanted}, got {got}")


class _Scope:
    """A graph or subgraph. One with a name can be opened again, and keeps what it had."""

    def __init__(self) -> None:
        self.members: dict[int, None] = {}
        self.defaults: Attributes = {}
        self.subgraphs: dict[str, _Scope] = {}


class _Parser:
    def __init__(self, tokens: _Tokens, reading: Reading) -> None:
        self.tokens = tokens
        self.edges = Edges(reading, partial(line_at, tokens.text))
        self.strict = tokens.skip("strict")
        self.directed = tokens.skip("digraph")
        if not self.directed:
            tokens.expect("graph")
        self.found: list[tuple[int, int, int, Attributes]] = []
        self.merged: dict[Hashable, int] = {}
        self.made = 0

    def graph(self) -> Graph:
        if self.tokens.kind == "id":
            self.tokens.name()
        self._block(_Scope(), {}, 1)
        self._check_drawing()
        if self.strict and self.made > len(self.found):
            remark("the graph is strict, so repeated edges are one; without the word they are many")
        for edge in self.found:
            self.edges.add(*edge)
        return self.edges.graph(directed=self.directed)

    def _block(self, scope: _Scope, inherited: Attributes, depth: int) -> None:
        tokens = self.tokens
        require(depth, "levels of nesting", tokens.place)
        tokens.expect("{")
        defaults = inherited | scope.defaults
        while not tokens.skip("}"):
            if tokens.skip("edge"):
                scope.defaults |= self._attributes()
                defaults = inherited | scope.defaults
            elif tokens.skip("node") or tokens.skip("graph"):
                self._attributes()
            elif not tokens.skip(";"):
                self._statement(scope, defaults, depth)

    def _statement(self, scope: _Scope, defaults: Attributes, depth: int) -> None:
        tokens = self.tokens
        offset = tokens.offset - 1
        first = tokens.name() if tokens.kind == "id" else None
        if first is not None and tokens.skip("="):
            tokens.name()
            return
        groups = [self._group(scope, defaults, depth, first)]
        while tokens.kind in ("--", "->"):
            if (tokens.kind == "->") != self.directed:
                kind, wanted = ("digraph", "->") if self.directed else ("graph", "--")
                raise InputError(
                    f"{tokens.place()}: a {kind} has {wanted}, not {tokens.kind};"
                    " a mixed graph cannot be counted"
                )
            tokens.advance()
            groups.append(self._group(scope, defaults, depth, None))
        stated = self._attributes()
        attributes = defaults | stated if stated else defaults
        for tails, heads in pairwise(groups):
            self.made += len(tails) * len(heads)
            require(self.made, "edges", tokens.place)
            for u, v in product(tails, heads):
                self._add(u, v, offset, attributes, stated)

    def _group(
        self, scope: _Scope, defaults: Attributes, depth: int, first: str | None
    ) -> Collection[int]:
        """The vertices at one end of an edge operator: a subgraph, or names with commas between."""
        tokens, index = self.tokens, self.edges.index
        if first is None and tokens.kind in ("subgraph", "{"):
            inner = _Scope()
            if tokens.skip("subgraph") and tokens.kind == "id":
                inner = scope.subgraphs.setdefault(tokens.name(), inner)
            if tokens.kind == "{":
                self._block(inner, defaults, depth + 1)
            if depth > 1:
                scope.members |= inner.members
            return inner.members
        vertices: list[int] = []
        while not vertices or tokens.skip(","):
            name = tokens.name() if vertices or first is None else first
            vertices.append(index.setdefault(name, len(index)))
            while tokens.skip(":"):  # a port says only where the edge is drawn
                tokens.name()
        if depth > 1:
            scope.members |= dict.fromkeys(vertices)
        return vertices

    def _attributes(self) -> Attributes:
        tokens = self.tokens
        attributes = {}
        while tokens.skip("["):
            while not tokens.skip("]"):
                if not (tokens.skip(",") or tokens.skip(";")):
                    name = tokens.name()
                    attributes[name] = tokens.name() if tokens.skip("=") else "true"
        return attributes

    def _add(self, u: int, v: int, offset: int, attributes: Attributes, stated: Attributes) -> None:
        """A strict graph has one edge to a pair, and any graph has one to a pair and key."""
        if self.strict or "key" in stated:
            pair = (u, v) if self.directed or u < v else (v, u)
            identity = pair if self.strict else (pair, stated["key"])
            at = self.merged.setdefault(identity, len(self.found))
            if at < len(self.found):
                u, v, offset, earlier = self.found[at]
                self.found[at] = u, v, offset, earlier | stated
                return
        self.found.append((u, v, offset, attributes))

    def _check_drawing(self) -> None:
        """Attributes can make the picture show another graph than the statements do."""
        plain = ("forward",) if self.directed else ("none", "both")
        redrawn = False
        for _, _, offset, attributes in self.found:
            arrows = attributes.get("dir", plain[0])
            self.edges.orient(arrows in ("forward", "back"), offset)
            redrawn |= arrows not in plain or "invis" in attributes.get("style", "")
        self.edges.directed = self.directed
        if redrawn:
            remark("edges are read as they are written, whatever dir and style=invis draw")
