"""The terms of the trace formula, one per twist or per orbit."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from eulertrace.formats import as_graph
from eulertrace.graph import Graph
from eulertrace.homology import orbit_search
from eulertrace.homology.basis import Basis
from eulertrace.homology.chains import Chain
from eulertrace.homology.cyclotomic import Exact
from eulertrace.homology.exact_traces import exact_traces, exact_traces_cost
from eulertrace.homology.options import (
    Route,
    Symmetry,
    checked_length,
    checked_modulus,
    run_quickest,
)
from eulertrace.homology.trace_residues import Traces
from eulertrace.homology.twist_space import Space, Twists, digits
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.resources import Limits, Resources
from eulertrace.runtime.runner import Runner
from eulertrace.signatures import keywords
from eulertrace.symmetry.groups import Group, orientation_colours

Listing = tuple[Twists, list[int]]
"""Twists by their coordinates, and how many each stands for."""

# Up to this many twists, listing them all is quicker than finding the group.
_FEW_TWISTS = 1 << 15
_SECONDS_PER_TERM = 1e-5


@dataclass(frozen=True, slots=True)
class Term:
    """One term of the trace formula, as `twists` returns it.

    Attributes:
        twist: The twist, without its zeros.
        size: The number of twists for which this one stands.
        phase: Minus the sum of the twist's coefficients, modulo the modulus. The term's *sign* is
            exp(2 pi i phase / modulus).
        vertex_trace: What `twisted_trace` gives for the "vertex" matrix.
        edge_trace: What it gives for the "edge" matrix.

    Examples:
        >>> et.homology.twists([(0, 1), (1, 2), (2, 0)])[1]
        Term(twist={2: 1}, size=1, phase=1, vertex_trace=-6, edge_trace=-6)
    """

    twist: Chain
    size: int
    phase: int
    vertex_trace: Exact
    edge_trace: Exact


def default_modulus(graph: Graph) -> int:
    """The least for which the trace formula counts this graph's Eulerian cycles."""
    return 3 if graph.directed else 2


def _all_twists(space: Space, halved: bool) -> Listing:
    radices = space.radices(halved)
    count = math.prod(radices)
    return digits(np.arange(count), radices), [1 + halved] * count


def _orbits(
    space: Space, group: Group, halved: bool, count: float, limit: int, runner: Runner
) -> Listing:
    t = space.modulus
    words = orbit_search.spell(group, t, halved)
    prefixes = words.prefixes(count, limit, runner)
    cycles = space.cycle_matrix()
    to_coordinates = np.array([way * cycles[edge] for edge, way in words.slots])

    def complete(start: int, stop: int) -> orbit_search.Orbits:
        return words.extend(prefixes[start:stop], len(words.slots), limit, runner.halt)

    blocks = []
    sizes: list[int] = []
    for part in runner.map(complete, len(prefixes), orbit_search.search_cost(group, count).seconds):
        blocks.append((part.twists @ to_coordinates % t).astype(np.int32))
        sizes += map(part.sizes.__getitem__, part.kinds.tolist())
        orbit_search.check_room(len(sizes), limit)
    orbit_search.check_cover(sum(sizes), space.graph, t)
    twists = np.concatenate(blocks)
    order = np.lexsort(twists.T)
    return twists[order], [sizes[row] for row in order.tolist()]


@keywords(Resources)
def twists(
    graph: object,
    *,
    length: int | None = None,
    modulus: int | None = None,
    tree: Iterable[int] | None = None,
    symmetry: str = "auto",
    **limits: Unpack[Limits],
) -> list[Term]:
    """List the terms of the trace formula: the twists on the cotree, with their exact traces.

    On an Eulerian graph with m edges, and with the default `length` and `modulus`, the sum of
    size * sign * trace is m * modulus^genus times the number of Eulerian cycles. Takes the shared
    [homology keywords][] and [limit keywords][].

    Args:
        length: The power in the traces. The default is m.
        modulus: The default is 2, or 3 on a directed graph.
        symmetry: Which twists share a term. "auto" gives each its own if there are at most
            32,768, and otherwise acts as "all".

    Returns:
        A term for each twist, or for each set of twists that `symmetry` merges.

    Examples:
        >>> graph = et.families.complete(5)
        >>> terms = et.homology.twists(graph)
        >>> total = sum(term.size * (-1) ** term.phase * term.vertex_trace for term in terms)
        >>> len(terms), total // (graph.m * 2**graph.genus)
        (64, 264)
    """
    checked, allowed, resources = as_graph(graph), Symmetry.named(symmetry), Resources(**limits)
    t = default_modulus(checked) if modulus is None else checked_modulus(modulus)
    power = checked.m if length is None else checked_length(length)
    space, threads = Space(checked, Basis(checked, tree=tree).cotree, t), resources.threads
    if allowed.optional and space.size <= _FEW_TWISTS:
        allowed = Symmetry.named("none")
    halved = allowed.antisymmetry and bool(space.negation)
    both = [Traces(checked.n, checked.ends, space.edges, t, power, edge) for edge in (False, True)]

    def cost_of(count: float) -> Cost:
        vertex, edge = (exact_traces_cost(traces, count, threads) for traces in both)
        listing = count * _SECONDS_PER_TERM
        memory = vertex.memory + edge.memory + count * (300 + 60 * len(space.edges))
        serial = vertex.serial + edge.serial + listing
        return Cost(vertex.seconds + edge.seconds + listing, memory, serial)

    group = None
    if allowed.automorphisms and space.edges and cost_of(1).serial <= resources.budget.seconds:
        group = Group(checked, orientation_colours(checked))
    count, search = space.size / (1 + halved), Cost(0)
    if group and group.order > 1:
        count = min(count, orbit_search.orbit_count(group, t, halved))
        search = orbit_search.search_cost(group, count)

    def run(runner: Runner) -> list[Term]:
        if group and group.order > 1:
            many = cost_of(1e9)
            limit = orbit_search.room(
                resources.budget, threads, many.seconds / 1e9, many.memory / 1e9
            )
            rows, sizes = _orbits(space, group, halved, count, limit, runner)
        else:
            rows, sizes = _all_twists(space, halved)
        vertex, edge = (exact_traces(traces, rows, runner) for traces in both)
        terms = []
        for row, size, *pair in zip(rows, sizes, vertex, edge, strict=True):
            twist = {e: c for e, c in zip(space.edges, row.tolist(), strict=True) if c}
            terms.append(Term(twist, size, -sum(twist.values()) % t, *pair))
        return terms

    cost = cost_of(count)
    total = Cost(
        cost.seconds + search.seconds, cost.memory + search.memory, cost.serial + search.serial
    )
    detail = f"about {count:.2g} rows" if count < 1e100 else f"{t}^{len(space.edges)} twists"
    return run_quickest(resources, [Route(total, detail, run)], "the table of twists")
