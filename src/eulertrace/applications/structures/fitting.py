"""Fits balanced copy numbers to depths, with the depth of one copy, the unit, unknown."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from eulertrace.applications.structures.assembly import Assembly, in_words
from eulertrace.applications.structures.balance import Balance, Copies
from eulertrace.applications.structures.depths import DepthModel

_POOR = 0.35  # of sqrt(c) units
_MUCH_LEFT_OUT = 0.1  # of the bases that were read
_DOUBT = 3.0  # a rival whose cost is this close makes a fit doubtful


class Fit(NamedTuple):
    copies: list[int]
    unit: float | None
    remarks: list[str]


def fit(assembly: Assembly, stated: Mapping[int, int], deadline: float) -> Fit:
    fixed = dict.fromkeys(_dead_ends(assembly, stated), 0) | dict(stated)
    if len(fixed) == len(assembly.segments):
        return Fit([fixed[s] for s in range(len(fixed))], None, [])
    model, balance = DepthModel(assembly, fixed), Balance(assembly, deadline)
    starts = model.starts()
    found: dict[Copies, tuple[float, float]] = {}
    tried = set()
    for floor, unit in starts:
        if found and floor > min(found.values())[0] + _DOUBT:
            break
        # The best copies for a unit and the best unit for those copies take turns.
        while unit not in tried:
            tried.add(unit)
            if (copies := balance.nearest(model.wishes(unit))) is None:
                return _unbalanced(model, unit)
            _, unit = found[copies] = min(
                model.best_unit(copies, unit), found.get(copies, (math.inf, unit))
            )
    best, *others = sorted(found, key=found.__getitem__)
    cost, unit = found[best]
    rivals = (c for c in others if found[c][0] < cost + _DOUBT and not _proportional(c, best))
    rival = next(rivals, None) or balance.rival(model.wishes(unit), best, _DOUBT)
    remarks = _remarks(assembly, best, unit, rival, stated, model.depths)
    return Fit(list(best), unit if model.depths else None, remarks)


def _dead_ends(assembly: Assembly, stated: Mapping[int, int]) -> set[int]:
    """The segments that no circle can reach, since one of their ends leads only to such ones."""
    links = assembly.neighbours
    open_links = list(map(len, links))
    dead = {s for s, n in stated.items() if not n}
    dead |= {end >> 1 for end, others in enumerate(links) if not others}
    for s in (queue := list(dead)):
        for end in (*links[2 * s], *links[2 * s + 1]):
            open_links[end] -= 1
            if not open_links[end] and end >> 1 not in dead:
                dead.add(end >> 1)
                queue.append(end >> 1)
    return dead


def _proportional(one: Copies, other: Copies) -> bool:
    a, b = sum(one), sum(other)
    return all(x * b == y * a for x, y in zip(one, other, strict=True))


def _unbalanced(model: DepthModel, unit: float) -> Fit:
    """The nearest whole numbers, so that the count of 0 can name where they do not balance."""
    copies = [wish.nearest for wish in model.wishes(unit)]
    remark = "no copy numbers balance; those that were not stated are the depths, rounded"
    return Fit(copies, unit if model.depths else None, [remark])


def _remarks(
    assembly: Assembly,
    copies: Copies,
    unit: float,
    rival: Copies | None,
    stated: Mapping[int, int],
    used_depths: Mapping[int, float],
) -> list[str]:
    fitted = [(s, each) for s, each in enumerate(assembly.segments) if s not in stated]
    remarks = []
    if blind := [s for s, _ in fitted if s not in used_depths and copies[s]]:
        remarks.append(
            f"there is no depth for {assembly.names(blind)}, so the copies are as near to 1 as"
            " the balance allows"
        )
    if poor := [
        f"{each.name} (depth for {each.depth / unit:.2f}, given {copies[s]})"
        for s, each in fitted
        if used_depths
        and each.depth is not None
        and abs(each.depth / unit - copies[s]) > _POOR * math.sqrt(max(1, copies[s]))
    ]:
        remarks.append(f"the copy numbers fit poorly at {in_words(poor)}; --copies overrules them")
    # Beside a deep repeat, a whole chromosome has the depth of a stray.
    read = {s: d * (assembly.segments[s].length or 0) for s, d in used_depths.items()}
    read |= {s: (each.depth or 0) * (each.length or 0) for s, each in fitted}
    left_out = sorted((s for s, _ in fitted if read[s] and not copies[s]), key=lambda s: -read[s])
    lost, whole = sum(read[s] for s in left_out), sum(read.values())
    if any(copies) and lost > _MUCH_LEFT_OUT * whole:
        remarks.append(
            f"the structures leave out {lost / whole:.0%} of the bases that were read, with 0"
            f" copies of {assembly.names(left_out)}"
        )
    if rival:
        changes = in_words(
            f"{each.name} = {rival[s]} (not {copies[s]})"
            for s, each in fitted
            if rival[s] != copies[s]
        )
        remarks.append(f"the copy numbers are doubtful: {changes} would fit nearly as well")
    return remarks
