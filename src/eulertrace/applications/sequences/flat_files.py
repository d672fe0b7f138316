"""GenBank and EMBL flat files, with their forms for proteins: GenPept and UniProt's text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from eulertrace.applications.sequences.records import Lines, Record, letters_at
from eulertrace.errors import InputError

_LENGTH = re.compile(r"(\S*?)(\d{1,18}) +(?:bp|aa)\b", re.IGNORECASE)
_POSITION = re.compile(r"^\s*\d+|\s\d+\s*$")


class Dialect(NamedTuple):
    """The keywords that start a record, its letters, and a list of other records in their place."""

    name: str
    start: str
    letters: str
    parts: str


GENBANK = Dialect("GenBank", "LOCUS", "ORIGIN", "CONTIG")
EMBL = Dialect("EMBL", "ID", "SQ", "CO")


def read(lines: Lines, dialect: Dialect) -> Iterator[Record]:
    for began, line in lines:
        words = line.split()
        if not words or words[0][0] in ";#":
            continue
        if words[0] != dialect.start:
            raise InputError(
                f"line {began}: expected {dialect.start}, to start a record of {dialect.name}"
            )
        yield _record(lines, dialect, began, line)


def _record(lines: Lines, dialect: Dialect, began: int, title: str) -> Record:
    words = title.replace(";", " ").split()
    name = words[1] if len(words) > 1 else "unnamed"
    subject = f"the {dialect.name} record {name!r:.60}"
    indent = title[: title.index(dialect.start)]
    parts, size, listing, in_letters = list[str](), 0, 0, False
    for number, raw in lines:
        # Keywords stand in the first column. The same words further in are free text.
        line = raw.removeprefix(indent)
        keyword = line.split(None, 1)[0] if line[:1].strip() else ""
        if keyword == "//" or (in_letters and line.strip() == "//"):
            break
        if keyword == dialect.start:
            raise InputError(f"line {number}: {subject} does not end with // before the next one")
        if keyword == dialect.parts:
            listing, in_letters = number, False
        elif keyword == dialect.letters:
            in_letters = True
        elif in_letters:
            # Spaces take the place of the position, so that an error names the right column.
            blocks = _POSITION.sub(lambda found: " " * len(found[0]), raw)
            parts.append(letters_at(number, blocks, size))
            size += len(parts[-1])
    else:
        raise InputError(f"line {began}: {subject} does not end with //: it is cut off")
    if listing and not size:
        raise InputError(
            f"line {listing}: {subject} has no letters, only a {dialect.parts} line that names "
            "other records; download it with its sequence, or as FASTA"
        )
    if stated := _LENGTH.search(title, len(indent + dialect.start)):
        # A long name may run into the length, and may itself end in digits.
        joined = stated[1] or stated.start() == title.index(name, len(indent + dialect.start))
        if int(stated[2]) != size and not (joined and size and stated[2].endswith(str(size))):
            raise InputError(f"line {began}: {subject} states {stated[2]} letters, but has {size}")
        if joined and name == stated[1] + stated[2]:
            name = name.removesuffix(str(size)) or "unnamed"
    elif not in_letters:
        raise InputError(f"line {began}: {subject} has no {dialect.letters} line, so no letters")
    return Record(name, "".join(parts), began, "circular" in map(str.lower, words[2:]))
