"""Finds twins: the two rows of a two-way street that is listed once in each direction."""

from collections import defaultdict
from copy import copy
from decimal import Decimal
from functools import cache

from eulertrace import wording
from eulertrace.errors import InputError
from eulertrace.formats.numbers import decimals
from eulertrace.formats.options import remark
from eulertrace.formats.records import Records
from eulertrace.formats.streets.shapes import Line, points
from eulertrace.formats.streets.survey import SHAPES, Survey
from eulertrace.graph import Ends

_ROUNDING = Decimal("1e-9")
"""OSMnx adds up a street's pieces in each direction, and the sums differ in their last digits."""


def find(
    edges: Records, survey: Survey, rows: list[int], arcs: bool, marked: bool
) -> dict[int, int]:
    """The second row of each street, by its first. Twins of unequal length set the back weights.

    ``arcs``: the input is a digraph. ``marked``: a column calls these rows two-way.
    """
    groups: defaultdict[Ends, list[int]] = defaultdict(list)
    for row in rows:
        groups[edges.ends[row]].append(row)
    links = {(u, v): group for (u, v), group in groups.items() if u != v}
    mirrored = [row for (u, v), group in links.items() if (v, u) in links for row in group]
    others = sum(map(len, links.values())) - len(mirrored)
    keyed = bool(survey.find("key"))
    # In a table that lists each street once, a row's mirror image is a parallel street.
    twice = arcs or len(mirrored) > others or (keyed and not others)
    if not (mirrored or twice):
        return {}
    compare = _Comparison(edges, survey)
    tests = [compare.same_shape]
    if twice:
        tests.append(compare.same_length)
        if marked and (arcs or (keyed and not others)):
            tests.append(compare.no_other_shape)
    pairs: dict[int, int] = {}
    for (u, v), group in groups.items():
        if u > v or (v, u) not in groups or (u == v and not twice):
            continue
        forth, back = (sorted(each, key=compare.length) for each in (group, groups[v, u]))
        lone = twice and u != v and len(forth) == len(back) == 1
        if lone and compare.close(forth[0], back[0]) and compare.no_other_shape(*forth, *back):
            pairs[min(*forth, *back)] = max(*forth, *back)
            continue
        free = dict.fromkeys(back) | dict.fromkeys(forth)
        for test in tests:
            for row in filter(free.__contains__, forth):
                fits = (each for each in back if each != row and each in free and test(row, each))
                if (twin := next(fits, None)) is not None:
                    pairs[min(row, twin)] = max(row, twin)
                    del free[row], free[twin]
    if marked:
        _remark_on_parallels(edges, mirrored, pairs)
    if uneven := [(row, twin) for row, twin in pairs.items() if not compare.close(row, twin, True)]:
        survey.back_weights = list(edges.weights)
        for row, twin in uneven:
            survey.back_weights[row] = edges.weights[twin]
    return pairs


def remark_on_unmerged(edges: Records, survey: Survey) -> None:
    """No column says that the rows are two-way streets, so twins stay parallel streets."""
    rows = list(range(len(edges.ends)))
    # On a copy, since rows that stay apart must not get each other's lengths as back weights.
    if pairs := find(edges, copy(survey), rows, arcs=False, marked=False):
        remark(
            f"{edges.edge_place(min(pairs))}: this street seems to have a second row in the other"
            f" direction, which is read as a parallel street ({len(pairs):,} in all);"
            f" {wording.call('route', oneway='none')} merges such rows"
        )


def _remark_on_parallels(edges: Records, mirrored: list[int], pairs: dict[int, int]) -> None:
    single = set(mirrored).difference(pairs, pairs.values())
    ends = {edges.ends[row] for row in single}
    if opposed := [row for row in single if edges.ends[row][::-1] in ends]:
        remark(
            f"{edges.edge_place(min(opposed))}: this two-way street also has a row in the other"
            " direction, which is read as a parallel street; if they are one street, list it once"
        )


class _Comparison:
    def __init__(self, edges: Records, survey: Survey) -> None:
        self._lengths: list[Decimal] = []
        if any(cell is not None for cell in edges.weights):
            self._lengths = decimals(edges.weights, "weight", edges.edge_place, commas=edges.commas)
        self._cells = survey.cells(survey.find(*SHAPES), len(edges.ends))
        self._shape = cache(self._read_shape)

    def _read_shape(self, row: int) -> Line | None:
        try:
            return points(self._cells[row])
        except InputError:  # it may be in a form that only a map would miss
            return None

    def length(self, row: int) -> Decimal:
        return self._lengths[row] if self._lengths else Decimal(0)

    def close(self, row: int, other: int, if_unknown: bool = False) -> bool:
        if not self._lengths:
            return if_unknown
        return abs(self.length(row) - self.length(other)) <= _ROUNDING * self.length(row)

    def same_shape(self, row: int, other: int) -> bool:
        line, twin = self._shape(row), self._shape(other)
        return bool(line and twin) and line in (twin, twin and twin[::-1])

    def no_other_shape(self, row: int, other: int) -> bool:
        return self.same_shape(row, other) or not (self._shape(row) and self._shape(other))

    def same_length(self, row: int, other: int) -> bool:
        return self.close(row, other, True) and self.no_other_shape(row, other)
