"""A word as a path such as u1+,u2-, and as the sequence of its circle."""

from __future__ import annotations

import re
from functools import cached_property
from typing import NamedTuple

from eulertrace.applications.structures.assembly import Assembly, reverse_complement
from eulertrace.applications.structures.words import Word, canonical
from eulertrace.errors import InputError

_MIRRORED = str.maketrans("ID", "DI")


class _Overlap(NamedTuple):
    """A link's CIGAR, as it reads in one direction. None stands for *."""

    steps: tuple[tuple[int, str], ...] | None
    line: int


class Spelling:
    def __init__(self, assembly: Assembly) -> None:
        self._assembly = assembly
        self._steps = [each.name + sign for each in assembly.segments for sign in "+-"]
        self._trimmed: dict[tuple[int, int], int] = {}

    def path(self, word: Word) -> str:
        word = canonical(word, self._assembly.palindromes)
        if self._assembly.palindromes:
            word = self._along_listed_links(word)
        return ",".join(map(self._steps.__getitem__, word))

    def _along_listed_links(self, word: Word) -> Word:
        """Turns the palindromes so that as few links as can be are missing from the file."""
        listed, best = self._assembly.listed, []
        for first in self._assembly.alike(word[0]):
            # For each place and dart: the fewest links missing so far, and the dart before.
            tables = [{first: (0, first)}]
            for darts in (*map(self._assembly.alike, word[1:]), (first,)):
                last = tables[-1].items()
                tables.append(
                    {
                        d: min((n + ((b ^ 1, d) not in listed), b) for b, (n, _) in last)
                        for d in darts
                    }
                )
            backward = [first]
            for table in reversed(tables[1:]):
                backward.append(table[backward[-1]][1])
            best.append((tables[-1][first][0], backward[:0:-1]))
        return min(best)[1]

    def word(self, path: str) -> Word:
        if not isinstance(path, str):
            raise InputError(f"expected a path such as 'u1+,u2-', got {path!r:.80}")
        for name in self._splitting_names:
            raise InputError(f"a path cannot be read while a segment is named {name!r:.60}")
        steps = re.split(r"(?<=[+-]),\s*", path.strip())
        for step in (step for step in steps if step not in self._darts):
            raise InputError(f"{step!r:.60} is not a segment of this component with + or -")
        return [self._darts[step] for step in steps]

    @cached_property
    def _splitting_names(self) -> list[str]:
        """GFA forbids these, since each reads as two steps."""
        return [each.name for each in self._assembly.segments if re.search("[+-],", each.name)]

    @cached_property
    def _darts(self) -> dict[str, int]:
        return {step: dart for dart, step in enumerate(self._steps)}

    def sequence(self, word: Word) -> str:
        """Each segment loses its overlap with the next, and the last its overlap with the first."""
        pieces = []
        for turn in zip(word, [*word[1:], word[0]], strict=True):
            if turn not in self._trimmed:
                self._trimmed[turn] = self._overlap(*turn)
            bases = self._bases(turn[0])
            pieces.append(bases[: len(bases) - self._trimmed[turn]])
        if not any(pieces):
            raise InputError(f"the overlaps leave no base of the circle {self.path(word):.60}")
        return "".join(pieces)

    def _bases(self, dart: int) -> str:
        name, sequence, *_, line = self._assembly.segments[dart >> 1]
        if sequence is None:
            raise InputError(f"line {line}: segment {name!r:.60} has no sequence, only *")
        return reverse_complement(sequence) if dart & 1 else sequence

    @cached_property
    def _overlaps(self) -> dict[tuple[int, int], list[_Overlap]]:
        found: dict[tuple[int, int], list[_Overlap]] = {}
        for before, after, cigar, line in self._assembly.links:
            steps = tuple((int(n), op) for n, op in re.findall(r"(\d+)(\D)", cigar))
            back = tuple((n, op.translate(_MIRRORED)) for n, op in reversed(steps))
            for x in self._assembly.alike(before):
                for y in self._assembly.alike(after):
                    found.setdefault((x, y), []).append(_Overlap(steps or None, line))
                    found.setdefault((y ^ 1, x ^ 1), []).append(_Overlap(back or None, line))
        return found

    def _overlap(self, before: int, after: int) -> int:
        """The bases of ``before`` that ``after`` repeats, by the one overlap that matches."""
        turn = f"{self._steps[before]:.60} to {self._steps[after]:.60}"
        if (before, after) not in self._overlaps:
            raise InputError(f"no link leads from {turn}")
        bases = self._bases(before).upper(), self._bases(after).upper()
        found = [
            (_measure(each.steps, *bases), each.line) for each in self._overlaps[before, after]
        ]
        lengths = {length: line for length, line in found if isinstance(length, int)}
        if not lengths:
            raise InputError(f"line {found[0][1]}: the overlap from {turn} {found[0][0]}")
        if len(lengths) > 1:
            (one, line), (other, other_line), *_ = lengths.items()
            raise InputError(
                f"line {line}: the link from {turn} overlaps by {one} bases, and by {other} on line"
                f" {other_line}. Both match, so the sequence is open; remove one of them"
            )
        return next(iter(lengths))


def _measure(steps: tuple[tuple[int, str], ...] | None, before: str, after: str) -> int | str:
    """The overlap's length in ``before``, or what is wrong with it."""
    if steps is None:
        return "is not stated; write 0M if there is none"
    if any(op in "NSHP" for _, op in steps):
        return "has N, S, H or P, which leave its length open"
    length = sum(n for n, op in steps if op != "I")
    if length > len(before) or sum(n for n, op in steps if op != "D") > len(after):
        return "is longer than a segment"
    i, j, wrong = len(before) - length, 0, 0
    for n, op in steps:
        if op in "M=" and before[i : i + n] != after[j : j + n]:
            wrong += sum(map(str.__ne__, before[i : i + n], after[j : j + n]))
        i, j = i + n * (op != "I"), j + n * (op != "D")
    return f"does not match: {wrong} of its {length} bases differ" if wrong else length
