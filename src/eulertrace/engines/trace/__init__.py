"""The trace formula of Ye Luo, "On a Trace Formula for Counting Eulerian Cycles".

Fix a spanning tree. The g edges outside it are the cotree, and a twist gives each of them a sign.
With A the adjacency matrix under those signs,

    m ec = mean over the 2^g twists of (-1)^(twisted edges) * Tr(A^m).

So the time is exponential in the genus, and almost no memory is needed.

``signed`` is the formula's cheapest form. ``whole`` takes whole traces, which the edge matrix,
directed graphs and sums over orbits of twists need; it loads NumPy, so it is imported only where it
may well be used. A job's recipe is the symmetry that it uses.
"""

from dataclasses import replace

from eulertrace.engines.protocol import Job, Recount, Request, if_different
from eulertrace.engines.trace import forecast, signed
from eulertrace.errors import InputError
from eulertrace.graph import Graph
from eulertrace.wording import option


def prepare(graph: Graph, request: Request) -> Job:
    if graph.directed and request.modulus == 2:
        raise InputError(
            f"{option('modulus')}: a directed count needs 3 or more,"
            " to tell an arc's two ways apart"
        )
    if not graph.directed and request.modulus not in (None, 2):
        raise InputError(
            f"{option('modulus')}: an undirected count needs 2, not {request.modulus}"
            " (is --directed missing?)"
        )
    if request.recipe:
        request = replace(request, symmetry=request.recipe)
    orbits = request.symmetry in ("automorphisms", "all")
    if not (graph.directed or request.matrix == "edge" or orbits):
        plain = signed.prepare(graph, request)
        to_beat = min(plain.cost.seconds, request.rival_seconds)
        if request.symmetry != "auto" or not forecast.orbits_may_win(graph, to_beat):
            return plain
    from eulertrace.engines.trace import whole

    return whole.prepare(graph, request)


def recount(graph: Graph, first: Job, request: Request) -> Recount | None:
    again = prepare(graph, replace(request, second_opinion=True, recipe=first.recipe))
    return if_different(again, difference(graph, first, again))


def difference(graph: Graph, first: Job, again: Job) -> str | None:
    # A second opinion skips the primes of its own form, which another form may go past.
    return "with other primes" if again.recipe == first.recipe else "with other symmetries"
