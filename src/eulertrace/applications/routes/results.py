"""What ``route`` returns."""

from dataclasses import dataclass
from decimal import Decimal

from eulertrace.touring import Tour


@dataclass(frozen=True)
class Route:
    """A route over every edge.

    No route is shorter than ``lower_bound``, and ``proven`` says whether this one is that short.
    ``repeated`` has an edge's id once for each extra pass. Other sets may be as cheap. ``dropped``
    has the edges that ``largest_part`` left out.

    ``count`` is the number of routes between the same ends that use this set, with the passes over
    one edge alike. If that is over budget it is None, and ``reason`` says why.
    """

    length: Decimal
    repeated: tuple[int, ...]
    tour: Tour
    count: int | None
    reason: str | None = None
    verified_by: tuple[str, ...] = ()
    lower_bound: Decimal = Decimal(0)
    dropped: tuple[int, ...] = ()

    @property
    def proven(self) -> bool:
        return self.lower_bound == self.length
