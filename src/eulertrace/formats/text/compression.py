"""gzip, bzip2 and xz, unpacked piece by piece. A file that is cut off is refused."""

from collections.abc import Iterator
from typing import Any

from eulertrace.errors import InputError

SUFFIXES = (".gz", ".bgz", ".bz2", ".xz")

_PIECE = 1 << 16


def compression(head: bytes) -> str | None:
    if head.startswith(b"\x1f\x8b"):
        return "gzip"
    if head.startswith(b"BZh") and head[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        return "bzip2"
    return "xz" if head.startswith(b"\xfd7zXZ") else None


def unpack(chunks: Iterator[bytes], kind: str) -> Iterator[bytes]:
    member, damage = _decompressor(kind)
    header, size = b"", 0
    try:
        for data in chunks:
            while data or not (member.eof or getattr(member, "needs_input", True)):
                if member.eof:
                    # Members may follow one another, and tape archives pad the last with zeros.
                    if not (data := data.lstrip(b"\0")):
                        break
                    member, header, size = _decompressor(kind)[0], b"", 0
                header += data[: 14 - len(header)]
                piece = member.decompress(data, _PIECE)
                size += len(piece)
                yield piece
                data = member.unused_data if member.eof else getattr(member, "unconsumed_tail", b"")
    except damage:
        raise InputError(f"the {kind} data is damaged") from None
    if not member.eof:
        raise InputError(f"the {kind} data ends early: the file is cut off")
    # bgzip writes many members and ends with an empty one, so a cut between two can be seen.
    if size and header[:4] + header[12:] == b"\x1f\x8b\x08\x04BC":
        raise InputError("BGZF's end marker is missing: the file is cut off")


def _decompressor(kind: str) -> tuple[Any, type[Exception]]:
    """For one member, with the error that it raises on bad data."""
    try:
        if kind == "bzip2":
            import bz2

            return bz2.BZ2Decompressor(), OSError
        if kind == "xz":
            import lzma

            return lzma.LZMADecompressor(), lzma.LZMAError
    except ImportError:
        raise InputError(f"this Python was built without {kind}: decompress the file") from None
    import zlib

    return zlib.decompressobj(wbits=31), zlib.error
