"""Closed walks and circuits, counted by homology class."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from typing import TypeVar, Unpack

from eulertrace import wording
from eulertrace.arguments import whole_number
from eulertrace.errors import InputError, VerificationError
from eulertrace.formats import as_graph
from eulertrace.homology import all_classes, one_class
from eulertrace.homology.basis import Basis
from eulertrace.homology.chains import Chain, ChainLike, as_chain, edge_ids
from eulertrace.homology.cyclotomic import integers, integers_seconds
from eulertrace.homology.options import (
    Route,
    Symmetry,
    checked_length,
    checked_modulus,
    run_quickest,
    worth_a_group,
)
from eulertrace.homology.trace_residues import Residues, Traces
from eulertrace.homology.twist_space import Space
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.resources import Limits, Resources
from eulertrace.runtime.runner import Runner
from eulertrace.signatures import keywords

T = TypeVar("T")


def _index(coordinates: Sequence[int], modulus: int) -> int:
    return sum(c * modulus**place for place, c in enumerate(coordinates))


class Distribution:
    """The number of closed walks in every homology class, as `walk_distribution` returns it.

    Index it with a class, `{edge id: coefficient}`, in which an edge of `edges` that is left out
    has 0. A loop over it gives the classes, and `len` their number.

    Attributes:
        edges: The ids of the edges whose coefficients tell the classes apart.
        modulus: The coefficients run from 0 to one less than this.
        counts: The count of each class, with the first edge's coefficient changing fastest.

    Examples:
        >>> table = et.homology.walk_distribution(et.families.cycle(3), length=3, modulus=3)
        >>> table.edges, table.counts, table[{2: 1}]
        ((2,), [0, 3, 3], 3)
    """

    def __init__(self, space: Space, counts: list[int]) -> None:
        self._space = space
        self.edges, self.modulus, self.counts = space.edges, space.modulus, counts

    def __repr__(self) -> str:
        return f"<Distribution over {self.modulus}^{len(self.edges)} classes>"

    def __len__(self) -> int:
        return len(self.counts)

    def __iter__(self) -> Iterator[Chain]:
        for values in product(*(range(self.modulus) for _ in self.edges)):
            yield dict(zip(self.edges, values[::-1], strict=True))

    def items(self) -> Iterator[tuple[Chain, int]]:
        """Give each class with its count, in the order of `counts`.

        Examples:
            >>> list(et.homology.walk_distribution(et.families.cycle(3), length=3).items())
            [({2: 0}, 0), ({2: 1}, 6)]
        """
        return zip(self, self.counts, strict=True)

    def __getitem__(self, homology_class: ChainLike) -> int:
        space = self._space
        chain = as_chain(space.graph, homology_class, "class", self.modulus)
        free = {edge: chain.get(edge, 0) for edge in self.edges}
        if others := [edge for edge in chain if edge not in free]:
            follows, whole = space.closure(), space.basis.extend(free, modulus=self.modulus)
            if unknown := [edge for edge in others if not follows[edge]]:
                raise InputError(f"class: the table does not tell the walks on edge {unknown[0]}")
            if any(whole[edge] != chain[edge] for edge in others):
                return 0
        return self.counts[_index(list(free.values()), self.modulus)]


def _traces(space: Space, length: int, nonbacktracking: bool) -> Traces:
    graph = space.graph
    return Traces(graph.n, graph.ends, space.edges, space.modulus, length, bool(nonbacktracking))


def _routes(
    plain: Route[T],
    merged: Callable[[], Iterable[Route[T] | None]],
    symmetry: Symmetry,
    resources: Resources,
) -> list[Route[T]]:
    """Those that ``symmetry`` allows."""
    if not worth_a_group(symmetry, plain.cost, resources.budget):
        return [plain]
    routes = [route for route in merged() if route]
    return [*routes, plain] if symmetry.optional or not routes else routes


@keywords(Resources)
def count_walks(
    graph: object,
    *,
    length: int,
    homology_class: ChainLike | None = None,
    modulus: int = 2,
    nonbacktracking: bool = False,
    symmetry: str = "auto",
    **limits: Unpack[Limits],
) -> int:
    """Count the closed walks of one length in one homology class.

    Walks that differ in their start or their direction are counted apart. Takes the shared
    [homology keywords][] and [limit keywords][].

    Args:
        length: The number of steps, from 0.
        homology_class: For each edge that it names, the walk's steps along the edge minus its
            steps against it, modulo `modulus`. Other edges are free, so name the zeros too. By
            default all closed walks are counted.
        nonbacktracking: Count only walks in which no step undoes the one before, and the first
            does not undo the last.

    Returns:
        The exact count.

    Examples:
        >>> triangle = [(0, 1), (1, 2), (2, 0)]
        >>> et.homology.count_walks(triangle, length=3)
        6
        >>> et.homology.count_walks(triangle, length=3, homology_class={0: 1}, modulus=3)
        3
    """
    checked, length, t = (
        as_graph(graph),
        checked_length(length),
        whole_number(modulus, "modulus", 2),
    )
    allowed, resources = Symmetry.named(symmetry), Resources(**limits)
    chain = as_chain(checked, homology_class, "class", t)
    if t > 2 * length + 2:
        # A walk's coefficients lie within its length of 0, so a smaller modulus tells them apart.
        lifted = {edge: c if c <= length else c - t for edge, c in chain.items()}
        if any(c < -length for c in lifted.values()):
            return 0
        t = 2 * length + 2
        chain = {edge: c % t for edge, c in lifted.items()}
    space = Space(checked, chain, checked_modulus(t) if chain else 2)
    target = space.coordinates(chain)
    if target is None or (allowed.antisymmetry and one_class.cancels(space, target, length)):
        return 0
    traces, threads = _traces(space, length, nonbacktracking), resources.threads

    def merged() -> Iterator[Route[int] | None]:
        if target and len(target) == space.basis.genus:
            budget = resources.budget
            yield one_class.over_orbits(
                space, traces, target, allowed.antisymmetry, threads, budget
            )
        if table := all_classes.over_orbits(space, traces, allowed.antisymmetry, threads):
            column = [_index(target, t)]
            yield Route(
                table.cost,
                table.detail,
                lambda runner: integers(
                    table.run(runner)[:, column], traces.primes, 0, traces.bound
                )[0],
            )

    plain = one_class.over_twists(space, traces, target, allowed.antisymmetry, threads)
    routes = _routes(plain, merged, allowed, resources)
    return run_quickest(
        resources, routes, "counting the walks", "Name fewer edges or shorten the walks"
    )


@keywords(Resources)
def walk_distribution(
    graph: object,
    *,
    length: int,
    modulus: int = 2,
    nonbacktracking: bool = False,
    tree: Iterable[int] | None = None,
    edges: Iterable[int] | None = None,
    symmetry: str = "auto",
    **limits: Unpack[Limits],
) -> Distribution:
    """Count the closed walks of one length in every homology class at once.

    Takes the shared [homology keywords][] and [limit keywords][].

    Args:
        length: The number of steps, from 0.
        nonbacktracking: As in `count_walks`.
        edges: Tell the classes apart by these edge ids alone, and not by the cotree of `tree`.
            An edge whose coefficient follows from the others is left out.

    Returns:
        A table of exact counts. On the cotree it has modulus^genus classes.

    Raises:
        InputError: Both `tree` and `edges` are given.

    Examples:
        >>> et.homology.walk_distribution(et.families.complete(4), length=4).counts
        [60, 0, 0, 8, 0, 8, 8, 0]
    """
    checked, length, t = as_graph(graph), checked_length(length), checked_modulus(modulus)
    allowed, resources = Symmetry.named(symmetry), Resources(**limits)
    if tree is not None and edges is not None:
        raise InputError("give a tree or edges, not both")
    named = Basis(checked, tree=tree).cotree if edges is None else edge_ids(checked, edges, "edges")
    space = Space(checked, named, t)
    traces, threads = _traces(space, length, nonbacktracking), resources.threads
    seconds = integers_seconds(space.size, traces.prime_count)
    memory = min(1e300, space.size * (56 + traces.bits / 7))

    def finished(table: Route[Residues]) -> Route[Distribution]:
        def run(runner: Runner) -> Distribution:
            counts = integers(table.run(runner), traces.primes, 0, traces.bound)
            whole = one_class.over_twists(Space(checked, (), 2), untwisted, (), False, threads)
            if sum(counts) != whole.run(runner):
                raise VerificationError("the classes do not add up to all walks; no table is given")
            return Distribution(space, counts)

        cost = table.cost
        total = Cost(cost.seconds + seconds, cost.memory + memory, cost.serial + seconds)
        return Route(total, table.detail, run)

    untwisted = Traces(checked.n, checked.ends, (), 2, length, traces.circuits)
    fits = resources.budget.holds(memory)  # if not, no group can help
    routes = _routes(
        all_classes.over_twists(space, traces, allowed.antisymmetry, threads),
        lambda: (
            [all_classes.over_orbits(space, traces, allowed.antisymmetry, threads)] if fits else []
        ),
        allowed,
        resources,
    )
    advice = wording.either(
        "Ask for one class with --class or for fewer edges with --edges",
        "Ask for one class with count_walks() or for fewer edges with edges=",
    )
    return run_quickest(resources, map(finished, routes), "the table", advice)
