"""An assembly graph as its file states it, and its components."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from eulertrace.applications.structures.tangle import Tangle
from eulertrace.graph import component_roots

_COMPLEMENTS = str.maketrans("ACGTURYKMBVDHacgturykmbvdh", "TGCAAYRMKVBHDtgcaayrmkvbhd")
_MOST_NAMED = 8


class Segment(NamedTuple):
    name: str
    sequence: str | None
    length: int | None
    depth: float | None
    line: int


class Link(NamedTuple):
    """As its line gives it: dart ``before`` is followed by dart ``after``."""

    before: int
    after: int
    overlap: str
    line: int


def reverse_complement(sequence: str) -> str:
    return sequence.translate(_COMPLEMENTS)[::-1]


def _is_palindrome(sequence: str | None) -> bool:
    """Unknown bases do not make one, and nor does the empty sequence of a mere junction."""
    if not sequence or sequence[:50].upper() != reverse_complement(sequence[-50:]).upper():
        return False
    bases = sequence.upper()
    return set(bases) <= set("ACGT") and bases == reverse_complement(bases)


def in_words(items: Iterable[str]) -> str:
    """A list for a message, cut short if it is long."""
    words = list(dict.fromkeys(items))
    if len(words) > _MOST_NAMED:
        words[_MOST_NAMED - 1 :] = [f"{len(words) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


@dataclass(frozen=True)
class Assembly:
    segments: Sequence[Segment]
    links: Sequence[Link]

    @cached_property
    def palindromes(self) -> frozenset[int]:
        """The segments that are their own reverse complement."""
        return frozenset(s for s, each in enumerate(self.segments) if _is_palindrome(each.sequence))

    @cached_property
    def listed(self) -> set[tuple[int, int]]:
        """The pairs of ends that a link joins, both ways round."""
        pairs = {(link.before ^ 1, link.after) for link in self.links}
        return pairs | {(y, x) for x, y in pairs}

    @cached_property
    def neighbours(self) -> list[frozenset[int]]:
        """For each end, the ends that may follow it. A palindrome's two ends are alike."""
        found: list[set[int]] = [set() for _ in range(2 * len(self.segments))]
        for x, y in self.listed:
            for end in self.alike(x):
                found[end].update(self.alike(y))
        return list(map(frozenset, found))

    def alike(self, end: int) -> tuple[int, ...]:
        return (end & ~1, end | 1) if end >> 1 in self.palindromes else (end,)

    def tangle(self, copies: Sequence[int]) -> Tangle:
        return Tangle(copies, range(len(self.neighbours)), self.neighbours, self.palindromes)

    def names(self, segments: Iterable[int]) -> str:
        return in_words(self.segments[s].name for s in segments)

    def remarks(self) -> Iterator[str]:
        """Where the links are not taken quite as they are listed."""
        ends = (end for s in sorted(self.palindromes) for end in (2 * s, 2 * s + 1))
        if shared := [
            x >> 1 for x in ends if any((x, y) not in self.listed for y in self.neighbours[x])
        ]:
            yield (
                "a segment that is its own reverse complement has each of its links at both ends:"
                f" {self.names(shared)}"
            )
        first: dict[tuple[int, int], Link] = {}
        for link in (link for link in self.links if link.overlap[:-1].isdigit()):
            x, y = sorted((link.before ^ 1, link.after))
            if (known := first.setdefault((x, y), link)).overlap != link.overlap:
                yield (
                    f"lines {known.line} and {link.line} give one link two overlaps;"
                    " every such link counts once"
                )
                break

    def components(self) -> list[Assembly]:
        """In the order of their first segments."""
        joined = ((link.before >> 1, link.after >> 1) for link in self.links)
        roots = component_roots(len(self.segments), joined)
        parts: dict[int, tuple[list[Segment], list[Link]]] = {root: ([], []) for root in roots}
        darts: list[int] = []
        for root, segment in zip(roots, self.segments, strict=True):
            own = parts[root][0]
            darts += 2 * len(own), 2 * len(own) + 1
            own.append(segment)
        for before, after, *rest in self.links:
            parts[roots[before >> 1]][1].append(Link._make((darts[before], darts[after], *rest)))
        return [Assembly(*part) for part in parts.values()]
