"""Shortest closed routes that cover every edge of a network, and their number."""

from __future__ import annotations

import decimal
from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from typing import Unpack

from eulertrace.arithmetic.integers import exact_quotient, factorial_product
from eulertrace.counting.computation import count
from eulertrace.counting.obstacles import disconnection
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Options, Settings
from eulertrace.errors import BudgetError, InputError
from eulertrace.formats import as_graph
from eulertrace.graph import from_ends
from eulertrace.runtime.budget import Budget
from eulertrace.touring import Tour

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


@dataclass(frozen=True)
class Route:
    """A shortest closed route over every edge.

    ``repeated`` has an edge's id once for each extra pass. Other sets may be as cheap. ``count``
    is the number of closed routes from the start that use this set, with the passes over one edge
    alike. If that is over budget it is None, and ``reason`` says why.
    """

    length: Decimal
    repeated: tuple[int, ...]
    tour: Tour
    count: int | None
    reason: str | None = None
    verified_by: tuple[str, ...] = ()


def route(
    graph: object,
    *,
    weight: str | int | None = None,
    start: Hashable | None = None,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    **options: Unpack[Options],
) -> Route:
    """Solve the Chinese postman problem, and count the routes.

    ``weight`` names the edge attribute with the lengths. Without it they are the graph's own
    ``weights``, or else all 1. ``start`` is the first edge's first vertex by default. The options
    are those of ``count_cycles``.

    >>> found = route([("a", "b", 2), ("b", "c", 0.5)], weight="length", start="b")
    >>> found.length, found.repeated, found.count
    (Decimal('5.0'), (0, 1), 2)
    """
    from eulertrace.applications.routes import postman
    from eulertrace.touring.listing import list_tours

    settings = Settings(**options)
    network = as_graph(
        graph, directed=directed, undirected=undirected, both_ways=both_ways, weight=weight
    )
    if network.weights and weight is None:
        network = as_graph(network, weight="weight")  # checks them, and makes them decimals
    if not network.m:
        raise InputError("the network has no edges")
    if apart := disconnection(network):
        raise InputError(f"no route covers the network: {apart}")
    base = Question.ask(network, start=start).start
    if base is not None and not any(base in ends for ends in network.ends):
        raise InputError(f"start: {start!r} has no edges")
    Budget(settings.max_time, settings.max_memory).require(
        "choosing the edges to repeat", postman.predicted_seconds(network), 0, "Raise --max-time."
    )

    lengths: tuple[Decimal, ...] = network.weights or (Decimal(1),) * network.m
    extra = postman.repeats(network, _costs(lengths))
    repeated = tuple(sorted(extra.elements()))
    ids = (*range(network.m), *repeated)
    covered = from_ends(
        network.vertices, (network.ends[edge] for edge in ids), directed=network.directed
    )
    question = Question(covered, trails=True, start=network.ends[0][0] if base is None else base)
    walk = next(list_tours(question))
    tour = Tour(walk.vertices, tuple(ids[edge] for edge in walk.edges), walk.forward)
    with decimal.localcontext(_EXACT):
        length = sum((lengths[edge] for edge in ids), Decimal(0))
    try:
        trails, computation = count(question, settings)
    except BudgetError as error:
        return Route(length, repeated, tour, None, str(error))
    alike = factorial_product(passes + 1 for passes in extra.values())
    checks = tuple(computation.verified_by)
    return Route(length, repeated, tour, exact_quotient(trails, alike), None, checks)


def _costs(lengths: tuple[Decimal, ...]) -> list[int]:
    """Whole numbers in the order of the lengths, where a tie goes to fewer repeated edges."""
    places = max(0, *(-int(length.as_tuple().exponent) for length in lengths))
    # A cheapest set has fewer than m^2 passes.
    return [int(length.scaleb(places, _EXACT)) * len(lengths) ** 2 + 1 for length in lengths]
