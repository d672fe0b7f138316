"""The public function for the polynomials of many graphs."""

from collections.abc import Iterable, Iterator
from typing import Any, Unpack

from eulertrace.counting.census.api import many
from eulertrace.counting.polynomial.census import polynomial_census
from eulertrace.counting.polynomial.evaluation import evaluate
from eulertrace.counting.polynomial.question import Asked, settings_for
from eulertrace.counting.settings import Options, Settings
from eulertrace.graph import Graph
from eulertrace.signatures import keywords


@keywords(Settings, unlisted=("forbid", "turns", "checkpoint"))
def polynomial_many(
    graphs: Iterable[object],
    *,
    at: int | None = None,
    orientations: bool = False,
    martin: int | None = None,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    **options: Unpack[Options],
) -> Iterator[Any]:
    """Compute the circuit partition polynomial, or a number from it, for many graphs.

    Batches, limits and errors are as in `count_many`. Takes the shared [graph keywords][],
    [limit keywords][] and [engine keywords][], as far as `circuit_polynomial` does, and no
    `checkpoint`. Give at most one of `at`, `orientations` and `martin`.

    Args:
        graphs: Any iterable of graphs, such as `read_graphs(path)`.
        at: Give the polynomial's value at this integer.
        orientations: Give what `count_orientations` does.
        martin: Give what `martin_invariant` does, with this as `r`.

    Returns:
        An iterator over the results, in order: lists of coefficients by default, or else integers.

    Examples:
        >>> graphs = [et.families.complete(5), et.families.cocktail(3)]
        >>> list(et.polynomial_many(graphs))
        [[0, 132, 96, 15], [0, 372, 296, 59, 2]]
        >>> list(et.polynomial_many(graphs, martin=2))
        [2016, 84096]
    """
    asked, settings = Asked(at, orientations, martin), settings_for(options)

    def planned(graph: Graph, ready: Settings) -> Any:
        return evaluate(graph, asked, ready).value

    directions = {"directed": directed, "undirected": undirected, "both_ways": both_ways}
    return many(graphs, directions, polynomial_census(asked, settings), planned, settings)
