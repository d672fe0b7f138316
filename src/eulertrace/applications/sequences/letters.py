"""The letters that a sequence may hold, and the objects that may hold a sequence."""

import re
from typing import Any, Protocol, SupportsBytes

from eulertrace._native.kmers import LONGEST
from eulertrace.errors import InputError
from eulertrace.formats.options import remark

_SEQS = ("Seq", "MutableSeq")


class _SeqRecord(Protocol):
    @property
    def seq(self) -> Any: ...


SequenceLike = str | bytes | bytearray | memoryview | SupportsBytes | _SeqRecord


def letters(text: str) -> str:
    """A sequence without white space. ``*`` is a protein's stop."""
    # Bytes are tested several times as fast as text.
    if text.isascii() and text.encode().isalpha():
        return text
    if odd := re.search(r"[^A-Za-z*\s]", text):
        hint = "; remove alignment gaps first" if odd[0] in "-." else ""
        raise InputError(f"character {odd.start() + 1}: {odd[0]!r} is not a letter{hint}")
    return "".join(text.split())


def as_sequence(value: object, circular: bool, keep_case: bool = False) -> str:
    """The checked letters of a caller's sequence, by default in upper case."""
    text = letters(value if isinstance(value, str) else _text_of(value, circular))
    if not text:
        raise InputError("the sequence is empty")
    require_length(len(text))
    return text if keep_case else text.upper()


def require_length(length: int) -> None:
    if length > LONGEST:
        raise InputError(f"the sequence passes the limit of {LONGEST:,} letters")


def is_one_sequence(value: object) -> bool:
    return isinstance(value, str | bytes | bytearray) or _is_a(value, "SeqRecord", *_SEQS)


def _is_a(value: object, *names: str) -> bool:
    """Biopython's classes are known by name, so that it need not be installed."""
    return any(kind.__name__ in names for kind in type(value).__mro__)


def _text_of(value: Any, circular: bool) -> str:
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value).decode("ascii", "replace")
    if _is_a(value, "SeqRecord"):
        if not circular and getattr(value, "annotations", {}).get("topology") == "circular":
            remark("a record is marked circular, but is taken as linear without circular=True")
        if value.seq is None:
            raise InputError("the record has no sequence")
        return value.seq if isinstance(value.seq, str) else _text_of(value.seq, circular)
    if not _is_a(value, *_SEQS):
        raise InputError(
            f"expected a sequence as text, bytes, Seq or SeqRecord, got {type(value).__name__}"
        )
    try:
        return str(value)
    except ValueError:  # as from a GenBank record that has CONTIG in place of ORIGIN
        raise InputError("the sequence has a length, but its letters are undefined") from None
