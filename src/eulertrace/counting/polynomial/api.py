"""The public functions for the circuit partition polynomial."""

from typing import Any, Unpack, overload

from eulertrace.arguments import whole_number
from eulertrace.counting.answer import Answer
from eulertrace.counting.polynomial.census import polynomial_census
from eulertrace.counting.polynomial.question import Asked, settings_for
from eulertrace.counting.settings import Options, Settings
from eulertrace.formats import as_graph
from eulertrace.graph import Graph
from eulertrace.signatures import keywords


@overload
def circuit_polynomial(
    graph: object,
    *,
    at: None = None,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    **options: Unpack[Options],
) -> list[int]: ...


@overload
def circuit_polynomial(
    graph: object,
    *,
    at: int,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    **options: Unpack[Options],
) -> int: ...


@keywords(Settings, unlisted=("forbid", "turns"))
def circuit_polynomial(
    graph: object,
    *,
    at: int | None = None,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    **options: Unpack[Options],
) -> Any:
    """Compute the circuit partition polynomial of a graph, or its value at an integer.

    Pair up the edge ends at every vertex, and the edges fall into closed circuits. The coefficient
    of x^k counts the pairings that give k circuits. In a digraph, an arc in is paired with an arc
    out. For many graphs, `polynomial_many` is quicker.

    Takes the shared [graph keywords][], [limit keywords][] and [engine keywords][], but the only
    engine is "elimination", so `matrix`, `modulus` and `symmetry` do not apply.

    Args:
        at: The integer at which to evaluate the polynomial.

    Returns:
        The list of coefficients from x^0 up or, with `at`, one integer. The list is `[0]` if the
        ends at some vertex cannot be paired, and `[1]` for a graph with no edges.

    Raises:
        InputError: The graph is mixed or invalid, or a keyword is invalid.
        BudgetError: The work is predicted to pass `max_time` or `max_memory`.

    Examples:
        >>> et.circuit_polynomial(et.families.complete(5))
        [0, 132, 96, 15]
        >>> et.circuit_polynomial(et.families.complete(5), at=-1)
        -51
    """
    checked = as_graph(
        graph, directed=directed, undirected=undirected, both_ways=both_ways, mixed=True
    )
    return _value(checked, Asked(at=at), options)


@keywords(Settings, unlisted=("forbid", "turns"))
def count_orientations(
    graph: object, *, undirected: bool = False, **options: Unpack[Options]
) -> int:
    """Count the ways to direct the edges so that each vertex has as many arcs in as out.

    These are the Eulerian orientations. Parallel edges are distinct, a loop has two directions,
    and the graph need not be connected. Takes the shared [graph keywords][] that its signature
    shows, and the [limit keywords][] and [engine keywords][] as `circuit_polynomial` does.

    Returns:
        The exact count, which is 0 if a vertex has odd degree.

    Raises:
        InputError: The graph has one-way edges, and `undirected` is not set.

    Examples:
        >>> et.count_orientations(et.families.complete(5))
        24
    """
    checked = as_graph(graph, undirected=undirected, mixed=True)
    value: int = _value(checked, Asked(orientations=True), options)
    return value


@keywords(Settings, unlisted=("forbid", "turns"))
def martin_invariant(
    graph: object, r: int = 1, *, undirected: bool = False, **options: Unpack[Options]
) -> int:
    """Compute Panzer and Yeats's Martin invariant of a regular graph.

    If every vertex has degree 2k, it is the derivative of the circuit partition polynomial at
    2 - 2k, divided by the same for the triangle with k-fold edges. Takes the shared
    [graph keywords][] that its signature shows, and the [limit keywords][] and [engine keywords][]
    as `circuit_polynomial` does.

    Args:
        r: Take each edge this many times.

    Returns:
        The invariant, which is 0 if the graph has a loop or several components.

    Raises:
        InputError: With each edge taken `r` times, the graph is not undirected and regular of
            even degree, or it has fewer than 3 vertices.

    Examples:
        >>> [et.martin_invariant(et.families.complete(5), r) for r in (1, 2)]
        [6, 2016]
    """
    checked = as_graph(graph, undirected=undirected, mixed=True)
    value: int = _value(checked, Asked(martin=whole_number(r, "r", 1)), options)
    return value


def _value(graph: Graph, asked: Asked, options: Options) -> Any:
    settings = settings_for(options)
    with polynomial_census(asked, settings) as census:
        ((answer,),) = census.answers([graph])
    if isinstance(answer, Answer):
        if settings.progress:
            settings.progress(1.0)
        return answer.value
    from eulertrace.counting.polynomial.evaluation import evaluate

    return evaluate(graph, asked, settings).value
