"""Exact traces and the Ihara-Bass polynomial of given twists."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from eulertrace.arithmetic.primes import LANE_BITS, primes_exceeding, root_of_unity
from eulertrace.formats import as_graph
from eulertrace.graph import Graph, degrees
from eulertrace.homology.chains import Chain, ChainLike, as_chain
from eulertrace.homology.cyclotomic import Exact, exact_values, exact_values_seconds, image_count
from eulertrace.homology.options import (
    Route,
    checked_length,
    checked_modulus,
    is_edge_matrix,
    run_quickest,
)
from eulertrace.homology.trace_residues import BLOCK, Residues, Traces
from eulertrace.homology.twist_space import Twists
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.resources import Limits, Resources
from eulertrace.runtime.runner import Runner
from eulertrace.signatures import keywords


def residue_table(
    traces: Traces, count: int, twists_at: Callable[[NDArray[np.int64]], Twists], runner: Runner
) -> Residues:
    """The traces of ``twists_at(range(count))``, computed in parallel."""
    table = np.empty((len(traces.roots), count), np.int64)

    def fill(start: int, stop: int) -> None:
        end = min(count, stop * BLOCK)
        for first in range(start * BLOCK, end, traces.batch):
            last = min(end, first + traces.batch)
            table[:, first:last] = traces.evaluate(twists_at(np.arange(first, last)), runner.halt)

    runner.each(fill, -(-count // BLOCK), traces.cost(count, runner.threads).seconds)
    return table


def exact_traces(traces: Traces, twists: Twists, runner: Runner) -> list[Exact]:
    t, images = traces.modulus, image_count(traces.modulus)

    def twists_at(indices: NDArray[np.int64]) -> Twists:
        # Putting root^k for the root is the same as multiplying the twist by k.
        multiples = 1 if images == 1 else indices[:, None] % t
        return (twists[indices // images] * multiples % t).astype(np.int32)

    table = residue_table(traces, len(twists) * images, twists_at, runner)
    return exact_values(table, traces.primes, t, traces.bound, runner.halt)


def exact_traces_cost(traces: Traces, count: float, threads: int) -> Cost:
    images, primes = count * image_count(traces.modulus), traces.prime_count
    kernel = traces.cost(images, threads)
    serial = exact_values_seconds(count, primes, traces.modulus)
    memory = kernel.memory + images * (50 + 24 * primes)
    return Cost(kernel.seconds + serial, memory, kernel.serial + serial)


@keywords(Resources)
def twisted_trace(
    graph: object,
    twist: ChainLike | None = None,
    *,
    length: int,
    modulus: int = 2,
    matrix: str = "vertex",
    **limits: Unpack[Limits],
) -> Exact:
    """Compute the exact trace of a power of `twisted_matrix`.

    This is the sum, over all closed walks of that length, of the product of their steps' phases.
    The "edge" matrix takes only the walks that never turn straight back. Takes the shared
    [homology keywords][] and [limit keywords][].

    Args:
        length: The power, from 0.

    Returns:
        An `int` if the trace is an integer, as it always is for modulus 2, 3, 4 or 6. Otherwise
        a `Cyclotomic`.

    Examples:
        >>> et.homology.twisted_trace([(0, 1), (1, 2), (2, 0)], {0: 1}, length=3)
        -6
    """
    checked, modulus, resources = as_graph(graph), checked_modulus(modulus), Resources(**limits)
    chain = {edge: c for edge, c in as_chain(checked, twist, "twist", modulus).items() if c}
    traces = Traces(
        checked.n,
        checked.ends,
        tuple(chain),
        modulus,
        checked_length(length),
        is_edge_matrix(matrix),
    )
    twists = np.array([list(chain.values())], np.int32)
    cost = exact_traces_cost(traces, 1, resources.threads)
    route = Route(cost, f"length {length}", lambda runner: exact_traces(traces, twists, runner))
    return run_quickest(resources, [route], "the trace")[0]


def _ihara_residues(graph: Graph, chain: Chain, prime: int, root: int) -> list[int]:
    from flint import nmod_mat, nmod_poly

    n = graph.n
    # det(I - uA + u^2 Q) is the reversed characteristic polynomial of [[A, -Q], [I, 0]].
    companion = nmod_mat(2 * n, 2 * n, prime)
    for v, degree in enumerate(degrees(graph)):
        companion[v, n + v] = (1 - degree) % prime
        companion[n + v, v] = 1
    for edge, (u, v) in enumerate(graph.ends):
        companion[u, v] += pow(root, chain.get(edge, 0), prime)
        companion[v, u] += pow(root, -chain.get(edge, 0), prime)
    reverse = nmod_poly(companion.charpoly().coeffs()[::-1], prime)
    factor = nmod_poly([1, 0, prime - 1], prime) ** abs(graph.m - n)
    whole = reverse * factor if graph.m >= n else reverse // factor
    return [int(whole[power]) for power in range(2 * graph.m + 1)]


@keywords(Resources)
def ihara_polynomial(
    graph: object, twist: ChainLike | None = None, *, modulus: int = 2, **limits: Unpack[Limits]
) -> list[Exact]:
    """Compute det(I - uB) as a polynomial in u, where B is the twisted "edge" matrix.

    With no twist, this is the reciprocal of the graph's Ihara zeta function. By the Ihara-Bass
    identity it equals (1 - u^2)^(m - n) det(I - uA + u^2 (D - I)), where A is the "vertex" matrix
    and D holds the degrees. Takes the shared [homology keywords][] and [limit keywords][].

    Returns:
        The 2m + 1 exact coefficients for a graph with m edges, from the constant up.

    Examples:
        >>> et.homology.ihara_polynomial([(0, 1), (1, 2), (2, 0)])
        [1, 0, 0, -2, 0, 0, 1]
    """
    checked, t, resources = as_graph(graph), checked_modulus(modulus), Resources(**limits)
    chain, images = as_chain(checked, twist, "twist", t), image_count(t)
    # Expanded, the determinant has a term for each choice of an entry in every row of I - uB,
    # at most. The row of an edge into v has degree(v) entries.
    present = [degree for degree in degrees(checked) if degree]
    prime_count = (1 + sum(d * math.log2(d) for d in present)) // LANE_BITS + 1
    length = 2 * checked.m + 1
    seconds = prime_count * images * (1e-4 + 5e-6 * length + 3e-8 * checked.n**3)
    serial = seconds + exact_values_seconds(length, prime_count, t)

    def run(runner: Runner) -> list[Exact]:
        bound = math.prod(d**d for d in present)
        primes = primes_exceeding(2 * bound, order=t)
        table = np.empty((len(primes), length, images), np.int64)
        for rows, prime in zip(table, primes, strict=True):
            root = root_of_unity(t, prime)
            for k in range(images):
                image = root if images == 1 else pow(root, k, prime)
                rows[:, k] = _ihara_residues(checked, chain, prime, image)
                runner.advance(seconds / (len(primes) * images))
        return exact_values(table.reshape(len(primes), -1), primes, t, bound, runner.halt)

    cost = Cost(serial, 100 * checked.n**2 + length * images * (50 + 24 * prime_count), serial)
    return run_quickest(resources, [Route(cost, f"degree {length - 1}", run)], "the polynomial")
