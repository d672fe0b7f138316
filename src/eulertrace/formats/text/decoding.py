"""From a path to lines of text: standard input, compression, encodings and line ends."""

import codecs
import contextlib
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import AnyStr

from eulertrace.errors import InputError
from eulertrace.formats.limits import require
from eulertrace.formats.options import remark
from eulertrace.formats.text.compression import compression, unpack

Path = str | os.PathLike[str]

_CHUNK = 1 << 16
ZIP = b"PK\x03\x04"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_BINARY = {
    ZIP: "a zip archive or a spreadsheet (xlsx, ods): unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook (xls): save it as xlsx or CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: decompress it first",
    b"\x93NUMPY": "a NumPy array: load it in Python, and pass the array",
    b"PAR1\x15": "a Parquet table: save it as CSV",
    b"SQLite format": "an SQLite database: export the edges as CSV",
    b">>planar_code": "planar_code, which is not text",
    b">>edge_code": "plantri's edge code: have plantri write planar_code",
    b"%PDF-": "a PDF document, not a graph file",
    b"\x89PNG": "a picture, not a graph file",
}


def read_lines(path: Path, *, encoding: str | None = None) -> Iterator[str]:
    """The lines of a file, or of standard input for "-", without their ends.

    Call it and run the loop inside ``naming(path)``, which puts the file's name on any error.
    """
    return lines_of(limited(path, text_blocks(read_bytes(path), encoding)))


def name_of(path: Path) -> str:
    return "stdin" if path == "-" else os.fspath(path)


@contextlib.contextmanager
def naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None


def lines_of(blocks: Iterable[str]) -> Iterator[str]:
    # str.splitlines would also break at form feeds and Unicode separators.
    return chain.from_iterable(block.split("\n")[:-1] for block in blocks)


def limited(path: Path, blocks: Iterable[AnyStr]) -> Iterator[AnyStr]:
    """The blocks of a path, up to the limit on size. A file is measured before it is parsed."""
    size = 0
    if path != "-" and os.path.isfile(path):
        for chunk in read_bytes(path):
            size += len(chunk)
            require(size, "bytes of text")
        size = 0
    for block in blocks:
        size += len(block)
        require(size, "bytes of text")
        yield block


def line_at(text: str, offset: int) -> str:
    """The place of a character, for a message."""
    number = text.count("\n", 0, offset) + 1
    return f"line {number}"


def read_bytes(path: Path) -> Iterator[bytes]:
    """An input in chunks. Compressed data is unpacked."""
    head, chunks = peek(_chunks(path))
    kind = compression(head)
    return unpack(chunks, kind) if kind else chunks


def text_blocks(chunks: Iterator[bytes], encoding: str | None) -> Iterator[str]:
    """Runs of whole lines, each run as soon as it has arrived."""
    pending: list[str] = []
    size, line = 0, 1
    for text in _decoded(chunks, encoding):
        if "\0" in text:
            line += text.count("\n", 0, text.index("\0"))
            raise InputError(f"line {line}: binary data, not text; if it is text, give --encoding")
        # Joined files carry byte-order marks inside, and DOS ends a file with Ctrl-Z.
        whole, end, rest = text.replace("\ufeff", "").replace("\x1a", "").rpartition("\n")
        if end:
            block = "".join([*pending, whole, end])
            pending, size, line = [], 0, line + text.count("\n")
            yield _unfenced(block)
        pending.append(rest)
        size += len(rest)
        require(size, "characters in a line", f"line {line}")
    if size:
        yield _unfenced("".join([*pending, "\n"]))


def _unfenced(block: str) -> str:
    """Text pasted from Markdown comes between lines of backticks."""
    return re.sub(r"(?m)^```[a-z]{0,10} *$", "", block) if "`" in block else block


def _chunks(path: Path) -> Iterator[bytes]:
    try:
        with contextlib.ExitStack() as stack:
            if path != "-":
                file = stack.enter_context(open(path, "rb"))
            elif sys.stdin is None:
                raise InputError("standard input is closed")
            else:
                file = getattr(sys.stdin, "buffer", None) or io.BytesIO(sys.stdin.read().encode())  # type: ignore[assignment]
            while chunk := file.read1(_CHUNK):
                yield chunk
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None


def peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Enough bytes to tell the kind of file, without waiting for a slow stream's second line."""
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= 100 or b"\n" in head or head.startswith(b">>planar_code"):
            break
    return head, chain([head], chunks)


def _marked_encoding(head: bytes) -> str | None:
    if declared := re.match(rb"<\?xml[^>]*encoding=[\"']((?!utf|UTF)[\w-]+)", head):
        return declared[1].decode()
    # UTF-16 without a mark: its line ends, digits and separators have a zero for one byte.
    even, odd = head[0:400:2].count(0), head[1:400:2].count(0)
    if min(even, odd) * 4 < max(even, odd) > min(len(head), 400) // 16:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decoded(chunks: Iterator[bytes], encoding: str | None) -> Iterator[str]:
    head, chunks = peek(chunks)
    for magic, kind in _BINARY.items():
        if head.startswith(magic):
            raise InputError(f"this is {kind}")
    if head[257:262] == b"ustar" and b"\0" in head[:257]:
        raise InputError("this is a tar archive: unpack it, and give the file with the graph")
    marks = (name for mark, name in _MARKS.items() if head.startswith(mark))
    encoding = next(marks, None) or encoding or _marked_encoding(head)
    try:
        "a".encode(encoding or "utf-8")  # also refuses the codecs that are not for text
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r:.40}") from None
    errors = "strict" if encoding else "surrogateescape"
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")(errors)
    lines = io.IncrementalNewlineDecoder(decoder, translate=True)
    code_page: dict[int, str] = {}
    line = 1
    for chunk in chain(chunks, [None]):
        try:
            text = lines.decode(chunk or b"", final=chunk is None)
        except UnicodeError as error:
            line += (chunk or b"").count(b"\n", 0, getattr(error, "start", 0))
            raise InputError(f"line {line}: the text is not valid {encoding}") from None
        if not encoding and not text.isascii() and re.search("[\udc80-\udcff]", text):
            code_page = code_page or _fall_back()
            text = text.translate(code_page)
        if encoding:  # otherwise no byte is an error
            line += text.count("\n")
        yield text


def _fall_back() -> dict[int, str]:
    """Each stray byte gets a character of its own, so labels stay apart in any code page."""
    remark("the text is not UTF-8, and is read as Windows-1252; --encoding names another")
    return {
        0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte)
        for byte in range(128, 256)
    }
