"""What listing, sampling and estimation return."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

from eulertrace.display import as_html, word

_MOST_SHOWN = 200


@dataclass(frozen=True)
class Tour:
    """An Eulerian cycle or trail, as `tours`, `sample` and `route` give it.

    Step i goes from `vertices[i]` to `vertices[i + 1]` along the edge with id `edges[i]`. A loop
    over a tour gives its `vertices`, and `print` shows them.

    Attributes:
        vertices: The labels in the order visited. A cycle repeats its first vertex at the end.
        edges: The edge ids in the order used. An id is an edge's place in the input, from 0.
        forward: For each step, whether it runs the way the edge was written. This tells the two
            directions of a loop apart.

    Examples:
        >>> next(et.tours([("a", "b"), ("c", "b")], start="a"))
        Tour(vertices=('a', 'b', 'c'), edges=(0, 1), forward=(True, False))
        >>> print(*et.tours([(0, 1), (1, 2), (2, 0)]), sep="\\n")
        0 -> 1 -> 2 -> 0
        1 -> 0 -> 2 -> 1
    """

    vertices: tuple[Hashable, ...]
    edges: tuple[int, ...]
    forward: tuple[bool, ...]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.vertices)

    def __str__(self) -> str:
        return " -> ".join(map(word, self.vertices)) or "the empty tour"

    def _shortened(self) -> str:
        if len(self.vertices) <= _MOST_SHOWN:
            return str(self)
        shown = [*map(word, self.vertices[: _MOST_SHOWN // 2]), "...", word(self.vertices[-1])]
        return f"{' -> '.join(shown)} ({len(self.edges):,} edges)"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(f"<Tour: {self._shortened()}>")

    def _repr_html_(self) -> str:
        return as_html(self._shortened())


@dataclass(frozen=True)
class Estimate:
    """An approximate count, as `estimate` and `estimate_sequences` return it.

    For a count that is proven to be 0, the three logarithms are minus infinity. If no tour was
    found but there may be some, `log10` is NaN and `log10_high` is a bound. `str` gives a line for
    people.

    Attributes:
        log10: The logarithm of the estimated count, to base 10.
        log10_low: The lower end of a 95% interval for that logarithm.
        log10_high: The upper end of that interval.
        method: What decided the interval's width: "particle filter", "exact count", "reductions",
            "log-determinant", "trace series", "determinants" or "not Eulerian".
        warning: Why the interval cannot be trusted, or None.

    Examples:
        >>> found = et.estimate(et.families.complete(5))
        >>> round(10**found.log10), found.method, found.trusted
        (264, 'exact count', True)
    """

    log10: float
    log10_low: float
    log10_high: float
    method: str
    warning: str | None = None

    @property
    def trusted(self) -> bool:
        """Whether the interval can be relied on, which is when there is no `warning`."""
        return self.warning is None

    def __str__(self) -> str:
        if math.isnan(self.log10):
            bound = math.ceil(self.log10_high)
            return f"no tour found (estimate; there may be some, and log10 is at most {bound})"
        width = self.log10_high - self.log10_low
        digits = 6 if not 1e-5 < width < math.inf else max(1, 2 - math.floor(math.log10(width)))
        low, middle, high = (
            f"{x:.{digits}f}" for x in (self.log10_low, self.log10, self.log10_high)
        )
        trust = "" if self.trusted else ", not to be trusted"
        return f"log10 ~ {middle} (estimate; 95% interval {low} to {high}{trust})"
