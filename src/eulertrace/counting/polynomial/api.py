"""The public functions for the circuit partition polynomial."""

from typing import Any, Unpack, overload

from eulertrace.arguments import whole_number
from eulertrace.counting.answer import Answer
from eulertrace.counting.census.batches import polynomial_census
from eulertrace.counting.polynomial.question import Asked, settings_for
from eulertrace.counting.settings import Options
from eulertrace.formats import as_graph
from eulertrace.graph import Graph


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


def circuit_polynomial(
    graph: object,
    *,
    at: int | None = None,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    **options: Unpack[Options],
) -> Any:
    """The coefficients, from x^0, of the circuit partition polynomial, or its value ``at`` a point.

    The coefficient of x^k counts the ways to pair up the edge ends at every vertex that split the
    edges into k circuits. In a digraph, an arc in is paired with an arc out. A graph with an odd
    or unbalanced vertex has [0], and one with no edges has [1].

    >>> from eulertrace import families
    >>> circuit_polynomial(families.complete(5))
    [0, 132, 96, 15]
    >>> circuit_polynomial(families.complete(5), at=-1)
    -51

    The other keywords and the errors are those of ``count_cycles``, but the one engine is
    "elimination", and there are no turn rules. For many graphs, ``polynomial_many`` is quicker.
    """
    checked = as_graph(
        graph, directed=directed, undirected=undirected, both_ways=both_ways, mixed=True
    )
    return _value(checked, Asked(at=at), options)


def count_orientations(
    graph: object, *, undirected: bool = False, **options: Unpack[Options]
) -> int:
    """The ways to direct the edges so that each vertex has as many arcs in as out.

    Parallel edges are distinct, and a loop has two directions. The graph need not be connected.
    The keywords are those of ``circuit_polynomial``.

    >>> from eulertrace import families
    >>> count_orientations(families.complete(5))
    24
    """
    checked = as_graph(graph, undirected=undirected, mixed=True)
    value: int = _value(checked, Asked(orientations=True), options)
    return value


def martin_invariant(
    graph: object, r: int = 1, *, undirected: bool = False, **options: Unpack[Options]
) -> int:
    """Panzer and Yeats's Martin invariant of the graph with each edge taken ``r`` times.

    That graph must be undirected and regular of even degree, with at least 3 vertices. Any other
    raises ``InputError``. The keywords are those of ``circuit_polynomial``.

    >>> from eulertrace import families
    >>> [martin_invariant(families.complete(5), r) for r in (1, 2)]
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
