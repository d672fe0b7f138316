"""FASTA, and a bare sequence with no header."""

import re
from collections.abc import Iterator

from eulertrace.applications.sequences.records import Lines, Record, letters_at, title_name
from eulertrace.errors import InputError

# As NCBI's submissions, Unicycler and Canu mark a circle.
_CIRCULAR = re.compile(r"topology=circular|circular=(?:true|yes|y)\b", re.IGNORECASE)
_PIR = re.compile(r">(?:P1|F1|D[LC1]|R[LC]|N[13]|XX);[^=]*$")


def read(lines: Lines) -> Iterator[Record]:
    header, parts, began, size = "", list[str](), 0, 0
    for number, raw in lines:
        line = raw.strip()
        if not line or line[0] in ";#":
            continue
        if line[0] == ">":
            if began and not header:
                raise InputError(f"line {began}: text comes before the first header")
            if began:
                yield _record(header, parts, began)
            header, parts, began, size = line, [], number, 0
            continue
        try:
            part = letters_at(number, raw, size)
        except InputError:
            _check_words(number, line, header, began)
            raise
        if len(part) < len(line):
            _check_words(number, line, header, began)
        parts.append(part)
        size += len(part)
        began = began or number
    yield _record(header, parts, began)


def _check_words(number: int, line: str, header: str, began: int) -> None:
    """Residues may come in blocks of ten. Other words are a title or a broken header."""
    *blocks, last = map(len, line.split())
    if blocks and (not header or len(set(blocks)) > 1 or blocks[0] % 10 or last > blocks[0]):
        _refuse_pir(header, began)
        raise InputError(f"line {number}: expected a header that starts with >") from None


def _refuse_pir(header: str, line: int) -> None:
    """PIR looks like FASTA, but its second line is a title, which could pass for letters."""
    if _PIR.match(header):
        raise InputError(f"line {line}: this is PIR (NBRF); convert it to FASTA") from None


def _record(header: str, parts: list[str], line: int) -> Record:
    if len(parts) > 1 and parts[-1][-1] == "*":
        _refuse_pir(header, line)
    if not header:
        return Record("sequence", "".join(parts), line, widths=_widths_of_a_list(parts))
    circular = "=" in header and bool(_CIRCULAR.search(header))
    return Record(title_name(header), "".join(parts), line, circular)


def _widths_of_a_list(parts: list[str]) -> frozenset[int]:
    """A wrapped sequence shows itself by lines of one length, and a shorter last one."""
    widths = frozenset(map(len, parts[:-1]))
    if not widths or (len(widths) == 1 and len(parts[-1]) < len(parts[0])):
        return frozenset()
    return widths | {len(parts[-1])}
