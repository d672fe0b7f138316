"""What the readers of sequence files share."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from eulertrace.applications.sequences.letters import letters, require_length
from eulertrace.errors import InputError
from eulertrace.formats.options import remark

Lines = Iterator[tuple[int, str]]
"""Each line with its number."""

_REMARKS_OF_A_KIND = 10


class Record(NamedTuple):
    """The sequence has the file's case, and may be empty. ``circular`` is what the file states.

    ``widths`` has the lengths of its lines, if they may be a list and not one wrapped sequence.
    """

    name: str
    sequence: str
    line: int
    circular: bool = False
    widths: frozenset[int] = frozenset()


def title_name(line: str) -> str:
    """The first word after the sign that starts a title."""
    return (line[1:].split(None, 1) or ["unnamed"])[0]


def letters_at(number: int, line: str, before: int) -> str:
    """The letters of one line of a record, which has ``before`` letters so far."""
    try:
        found = letters(line)
        require_length(before + len(found))
    except InputError as error:
        raise InputError(f"line {number}, {error}") from None
    return found


class Remarks:
    """Remarks on records. A file of reads has millions, so only the first of each kind are made."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()

    def add(self, name: str, text: str) -> None:
        self._counts[text] += 1
        if self._counts[text] <= _REMARKS_OF_A_KIND:
            remark(f"{name}: {text}")

    def sum_up(self) -> None:
        for text, count in self._counts.items():
            if count > _REMARKS_OF_A_KIND:
                remark(f"{count:,} records in all: {text}")
