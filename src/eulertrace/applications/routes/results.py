"""What ``route`` returns."""

from dataclasses import dataclass
from decimal import Decimal

from eulertrace.touring import Tour


@dataclass(frozen=True)
class Route:
    """A route over every edge, as `route` returns it.

    Attributes:
        length: The exact sum of the lengths of its steps.
        tour: Its steps, in which an edge may occur more than once.
        repeated: An edge's id for each extra pass over it. Other sets may be just as short.
        lower_bound: A length that no route is below.
        dropped: The ids of the edges that `largest_part` left out.
        count: The number of routes between the same ends that repeat this set of edges, with the
            passes over one edge alike. It is None if counting would pass the limits.
        reason: Why `count` is None, if it is.
        verified_by: The checks that confirmed the count, if `verify` was set.

    Examples:
        >>> found = et.route(et.Graph([("a", "b"), ("b", "c")], weights=[2, 3]), start="b")
        >>> found.length, found.proven, found.repeated, found.count
        (Decimal('10'), True, (0, 1), 2)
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
        """Whether the route is proven shortest: its length equals `lower_bound`."""
        return self.lower_bound == self.length
