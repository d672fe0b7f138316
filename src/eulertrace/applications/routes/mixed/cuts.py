"""Odd cuts: sets of streets, one of which every route repeats.

A closed route crosses the border of a set of junctions an even number of times. So if the set holds
an odd number of odd junctions, some street across its border is repeated.
"""

from __future__ import annotations

import numpy as np

from eulertrace.applications.routes.problem import Flags, Floats, Integers, Problem, components

_VIOLATED = 0.98
_THRESHOLDS = (1e-6, 0.26, 0.51)


def violated_cuts(problem: Problem, odd: Flags, extra: Floats) -> list[Integers]:
    """Odd cuts with less than one extra pass, around junctions that the passes hold together."""
    found: dict[bytes, Integers] = {}
    for threshold in _THRESHOLDS:
        held = extra > threshold
        part = components(problem.n, problem.tails[held], problem.heads[held])
        across = np.flatnonzero(part[problem.tails] != part[problem.heads])
        streets = np.repeat(across, 2)
        sides = np.stack([part[problem.tails[across]], part[problem.heads[across]]], axis=1).ravel()
        passes = np.bincount(sides, extra[streets], problem.n)
        wanted = ((np.bincount(part, odd, problem.n) % 2 == 1) & (passes < _VIOLATED))[sides]
        order = np.argsort(sides[wanted], kind="stable")
        cuts = np.split(streets[wanted][order], np.flatnonzero(np.diff(sides[wanted][order])) + 1)
        found |= {cut.tobytes(): cut for cut in cuts if len(cut)}
    return list(found.values())
