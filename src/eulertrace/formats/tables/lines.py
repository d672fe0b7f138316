"""The lines of a table that hold anything, each with its number."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator

Line = tuple[int, str]
Taker = Callable[[bytes, int, int], tuple[int, int]]
"""Given a block of lines in UTF-8, and the first byte and the number of one of them, it deals with
as many as it can from there on. It gives the same two for the line at which it stopped."""

COMMENT_MARKS = ("#", "%", "//")
_INVISIBLE = {0xA0: " ", 0x202F: " ", 0x200B: None, 0x200E: None, 0x200F: None, 0x2060: None}
_FULL_WIDTH_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)}
_RESPELLED = _INVISIBLE | _FULL_WIDTH_DIGITS


class Lines:
    """All iterators over one object share its place, so each line is given once."""

    def __init__(self, blocks: Iterable[str]) -> None:
        self._blocks = map(_respelled, blocks)
        self._block = b""
        self._at = 0
        self._number = 1

    def __iter__(self) -> Iterator[Line]:
        return self.left_by(None)

    def left_by(self, take: Taker | None) -> Iterator[Line]:
        """The lines that ``take``, which is offered each one first, does not deal with."""
        while True:
            if take:
                self._at, self._number = take(self._block, self._at, self._number)
            if (end := self._block.find(b"\n", self._at)) < 0:
                if (block := next(self._blocks, None)) is None:
                    return
                self._block, self._at = block.encode("utf-8", "surrogatepass"), 0
                continue
            text = self._block[self._at : end].decode("utf-8", "surrogatepass")
            self._at, self._number = end + 1, self._number + 1
            if text and not text.isspace() and not (text[0] in "-=|+" and _is_rule(text)):
                yield self._number - 1, text


def _respelled(block: str) -> str:
    if block.isascii():
        return block
    # Looking for each character is much quicker than translating.
    if any(chr(code) in block for code in _RESPELLED):
        block = block.translate(_RESPELLED)
    # macOS stores an accent apart from its letter, and the two spellings look the same.
    return unicodedata.normalize("NFC", block)


def _is_rule(text: str) -> bool:
    return not text.strip("-=|+: \t") and ("---" in text or "===" in text)
