"""FASTA records, and the letters that a sequence may hold."""

import re
from collections.abc import Iterator

from eulertrace.errors import InputError
from eulertrace.formats.text.decoding import Path, naming, read_lines


def letters(text: str) -> str:
    """A sequence in upper case, without white space. ``*`` is a protein's stop."""
    if not isinstance(text, str):
        raise InputError(f"expected a sequence as text, got {type(text).__name__}")
    if not (text.isascii() and text.isalpha()) and (odd := re.search(r"[^A-Za-z*\s]", text)):
        hint = "; remove alignment gaps first" if odd[0] in "-." else ""
        raise InputError(f"character {odd.start() + 1}: {odd[0]!r} is not a letter{hint}")
    return "".join(text.split()).upper()


def read_fasta(path: Path, *, encoding: str | None = None) -> Iterator[tuple[str, str]]:
    """(name, sequence) for each record of a file, or of standard input for "-".

    The name is the header's first word. A file with no header is one record, named "sequence".
    """
    with naming(path):
        name, parts, began = "", list[str](), 0
        for number, raw in enumerate(read_lines(path, encoding=encoding), 1):
            line = raw.strip()
            if not line or line[0] in ";#":
                continue
            if line[0] == ">":
                if began and not name:
                    raise InputError(f"line {began}: text comes before the first header")
                if began:
                    yield _record(name, parts, began)
                name, parts, began = (line[1:].split() or ["unnamed"])[0], [], number
                continue
            if not began and line[0] == "@":
                raise InputError(f"line {number}: this is FASTQ; convert it to FASTA")
            # Residues may come in blocks of ten. Other words are a title or a broken header.
            *blocks, last = map(len, line.split())
            if blocks and (not name or len(set(blocks)) > 1 or blocks[0] % 10 or last > blocks[0]):
                raise InputError(f"line {number}: expected a header that starts with >")
            try:
                parts.append(letters(raw))
            except InputError as error:
                raise InputError(f"line {number}, {error}") from None
            began = began or number
        if not began:
            raise InputError("the input holds no sequence")
        yield _record(name, parts, began)


def _record(name: str, parts: list[str], line: int) -> tuple[str, str]:
    if not parts:
        raise InputError(f"line {line}: the record {name!r:.60} has no sequence")
    return name or "sequence", "".join(parts)
