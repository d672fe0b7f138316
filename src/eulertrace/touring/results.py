"""What listing, sampling and estimation return."""

import math
from collections.abc import Hashable
from dataclasses import dataclass


@dataclass(frozen=True)
class Tour:
    """An Eulerian cycle or trail.

    Step i goes from ``vertices[i]`` to ``vertices[i + 1]`` along the edge with id ``edges[i]``.
    ``forward[i]`` says whether that is the way the edge was written, which tells a loop's two
    directions apart. A cycle repeats its first vertex at the end.
    """

    vertices: tuple[Hashable, ...]
    edges: tuple[int, ...]
    forward: tuple[bool, ...]


@dataclass(frozen=True)
class Estimate:
    """log10 of an approximate count, with a 95% interval. All three are -inf for a count of 0.

    ``warning`` says why the interval cannot be trusted, if it cannot.
    """

    log10: float
    log10_low: float
    log10_high: float
    method: str
    warning: str | None = None

    @property
    def trusted(self) -> bool:
        return self.warning is None

    def __str__(self) -> str:
        width = self.log10_high - self.log10_low
        digits = 6 if not 1e-5 < width < math.inf else max(1, 2 - math.floor(math.log10(width)))
        low, middle, high = (
            f"{x:.{digits}f}" for x in (self.log10_low, self.log10, self.log10_high)
        )
        trust = "" if self.trusted else ", not to be trusted"
        return f"log10 ~ {middle} (estimate; 95% interval {low} to {high}{trust})"
