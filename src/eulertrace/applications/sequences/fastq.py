"""FASTQ, wrapped or not. A quality line may begin with @, + or >, so only its length ends it."""

from collections.abc import Iterator

from eulertrace.applications.sequences.records import Lines, Record, letters_at, title_name
from eulertrace.errors import InputError


def read(lines: Lines) -> Iterator[Record]:
    for began, raw in lines:
        title = raw.strip()
        if not title or title[0] in ";#":
            continue
        if title[0] != "@":
            raise InputError(f"line {began}: expected a FASTQ title that starts with @")
        name = title_name(title)
        sequence = _sequence(lines, name, began)
        _skip_qualities(lines, len(sequence), name, began)
        yield Record(name, sequence, began)


def _sequence(lines: Lines, name: str, began: int) -> str:
    parts, size = list[str](), 0
    for number, raw in lines:
        line = raw.strip()
        if line[:1] == "+":
            if line != "+" and title_name(line) != name:
                raise InputError(f"line {number}: the + line does not name the read {name!r:.60}")
            return "".join(parts)
        if line[:1] == "@":
            raise InputError(f"line {number}: the FASTQ read {name!r:.60} has no + line")
        parts.append(letters_at(number, raw, size))
        size += len(parts[-1])
    raise InputError(f"line {began}: the FASTQ read {name!r:.60} has no + line: it is cut off")


def _skip_qualities(lines: Lines, wanted: int, name: str, began: int) -> None:
    found = 0
    while found < wanted and (entry := next(lines, None)):
        found += len(entry[1].strip())
    if found != wanted:
        cause = "it is cut off" if found < wanted else "it is damaged"
        raise InputError(
            f"line {began}: the FASTQ read {name!r:.60} has {wanted} letters, "
            f"but not as many qualities: {cause}"
        )
