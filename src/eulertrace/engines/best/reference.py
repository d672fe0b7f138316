"""The twin of native/best/couplings.hpp and minors.hpp, in exact fractions."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import perm, prod

from flint import fmpq, fmpq_mat

from eulertrace.engines.best.arborescences import Laplacian
from eulertrace.engines.best.couplings import Turn


def minor_sum(laplacian: Laplacian, turns: Sequence[Turn]) -> Fraction:
    """The cycles that take none of the turns, over the product of (passes - 1)!."""
    root = laplacian.n - 1
    matrix = fmpq_mat(root, root)
    for u, v, multiplicity in laplacian.arcs:
        if u != root:
            matrix[u, u] += multiplicity
            if v != root:
                matrix[u, v] -= multiplicity
    inverse = matrix.inv()

    def coupling(s: Turn, t: Turn) -> fmpq:
        rows, columns = ((s.via, 1), (s.target, -1)), ((t.origin, 1), (t.via, -1))
        green = sum(i * j * inverse[u, v] for u, i in rows for v, j in columns if max(u, v) < root)
        return fmpq(green) + (s == t) - (s.departure == t.arrival)

    total = Fraction(0)
    for size in range(len(turns) + 1):
        for taken in combinations(turns, size):
            if len({s.arrival for s in taken}) == len({s.departure for s in taken}) == size:
                at = Counter((s.via, s.passes) for s in taken)
                implied = {s.via: s for s in taken if at[s.via, s.passes] == s.passes}
                kept = [s for s in taken if s not in implied.values()]
                entries = [coupling(s, t) for s in kept for t in kept]
                minor = matrix.det() * fmpq_mat(len(kept), len(kept), entries).det()
                orders = prod(perm(h - 1, min(k, h - 1)) for (_, h), k in at.items())
                total += Fraction((-1) ** size * int(minor), orders)
    return total
