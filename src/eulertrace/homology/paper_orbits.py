"""The paper's orbits: those of a group on all twists, cut down to a set such as the cotree's."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from operator import itemgetter, xor
from typing import Unpack

from eulertrace.errors import InputError
from eulertrace.formats import as_graph
from eulertrace.graph import Graph
from eulertrace.homology.automorphism import Automorphism, automorphisms
from eulertrace.homology.basis import Basis
from eulertrace.homology.chains import Chain, ChainLike, as_chain
from eulertrace.homology.options import Route, checked_modulus, run_quickest
from eulertrace.homology.twist_space import power_as_float
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.resources import Limits, Resources
from eulertrace.runtime.runner import Runner
from eulertrace.signatures import keywords

# A twist's values along the m edges and then against them, so that an automorphism only permutes.
State = tuple[int, ...]
Move = Callable[[State], State]


def _move(graph: Graph, automorphism: Automorphism) -> Move:
    if not isinstance(automorphism, Automorphism) or automorphism._graph.ends != graph.ends:
        raise InputError(f"subgroup: {automorphism!r:.80} is no Automorphism of this graph")
    along = [edge if way > 0 else graph.m + edge for edge, way in automorphism._steps]
    # This applies the inverse, which generates the same group.
    return itemgetter(*along, *((arc + graph.m) % (2 * graph.m) for arc in along))


@keywords(Resources)
def restricted_orbits(
    graph: object,
    *,
    subgroup: Iterable[Automorphism] | None = None,
    tree: Iterable[int] | None = None,
    within: Iterable[ChainLike] | None = None,
    modulus: int = 2,
    antisymmetry: bool = False,
    **limits: Unpack[Limits],
) -> list[list[Chain]]:
    """Group twists by orbit: two are together if a symmetry takes one exactly to the other.

    These are the paper's orbits. `twists` merges more, since it also moves an image back onto the
    cotree. Takes the shared [homology keywords][] and [limit keywords][].

    Args:
        subgroup: Automorphisms that generate the group to use. The default is the whole group.
        within: The twists to group. The default is all those on the cotree.
        antisymmetry: Also join twists that differ by `Basis.canonical_element`. The modulus must
            be 2.

    Returns:
        A list of twists for each orbit. The twists are given without their zeros.

    Examples:
        >>> et.homology.restricted_orbits([(0, 1), (0, 1), (0, 1)])
        [[{}], [{1: 1}, {2: 1}], [{1: 1, 2: 1}]]
    """
    checked, t, resources = as_graph(graph), checked_modulus(modulus), Resources(**limits)
    basis, m = Basis(checked, tree=tree), checked.m
    if antisymmetry and t != 2:
        raise InputError(f"antisymmetry: the canonical element is a twist modulo 2, not {t}")

    def state(chain: Chain) -> State:
        return tuple(sign * chain.get(edge, 0) % t for sign in (1, -1) for edge in range(m))

    generators = automorphisms(checked) if subgroup is None else subgroup
    moves = [_move(checked, each) for each in generators if m]
    if antisymmetry:
        canonical = state(basis.canonical_element)
        moves.append(lambda twist: tuple(map(xor, twist, canonical)))
    if within is None:
        count = power_as_float(t, basis.genus)
    else:
        given = [as_chain(checked, twist, "within", t) for twist in within]
        count = len(given)
    seconds, memory = (len(moves) + 4) * (2e-7 + 4e-8 * m), 400 + 40 * m

    def run(runner: Runner) -> list[list[Chain]]:
        if within is None:
            values = product(range(t), repeat=basis.genus)
            chains = [dict(zip(basis.cotree, each[::-1], strict=True)) for each in values]
        else:
            chains = given
        orbits: list[list[Chain]] = []
        orbit_of: dict[State, list[Chain]] = {}
        for start in dict.fromkeys(map(state, chains)):
            if start not in orbit_of:
                orbits.append([])
                orbit_of[start] = orbits[-1]
                queue = [start]
                for twist in queue:
                    for image in {move(twist) for move in moves}.difference(orbit_of):
                        orbit_of[image] = orbits[-1]
                        queue.append(image)
                    # Orbits reach outside the set, by an amount that shows only now.
                    seen = len(orbit_of)
                    advice = "Give a smaller subgroup."
                    resources.budget.require("the search", seen * seconds, seen * memory, advice)
            orbit_of[start].append({edge: c for edge, c in enumerate(start[:m]) if c})
            runner.advance(seconds)
        return orbits

    cost = Cost(count * seconds, count * memory, count * seconds)
    return run_quickest(resources, [Route(cost, f"{count:.3g} twists", run)], "listing the orbits")
