"""The words and marks of the DOT language."""

import re

from eulertrace.errors import InputError
from eulertrace.formats.options import remark
from eulertrace.formats.text.decoding import line_at

_SPACE = r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+"
_TOKEN = re.compile(
    rf"{_SPACE}(?:(?P<mark>--|->|[{{}}\[\];,=:+<])"
    r"|(?P<word>-?(?:\.\d++|\d++(?:\.\d*+)?+)(?![\w.])"
    # To Graphviz, any character beyond ASCII is a letter, even a no-break space.
    r"|(?:[^\W\d]|[^\0-\x7f\s])(?:[^\S\0-\x7f]*+(?:\w|[^\0-\x7f\s])++)*+)"
    r'|"(?P<quoted>(?:[^"\\]++|\\.)*+)"|(?P<end>\Z)|(?P<junk>.))',
    re.DOTALL,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_ANGLE = re.compile("[<>]")


def _remark_on_odd_spaces(text: str) -> None:
    """Text from a web page is indented with no-break spaces, which Graphviz would misread."""
    for found in re.finditer(r'"(?:[^"\\]++|\\.)*+"|\w[^\S\0-\x7f]++(?=\w)|([^\S\0-\x7f])', text):
        if found[1]:
            place = line_at(text, found.start())
            remark(f"{place}: U+{ord(found[1]):04X} beside a name is read as a space")
            return


class Tokens:
    """``kind`` is the mark or keyword at hand, "id" for a name in ``value``, or "end"."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.kind = self.value = ""
        self.offset = 0
        if not text.isascii():
            _remark_on_odd_spaces(text)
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
