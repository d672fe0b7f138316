"""The numbers of walks in all classes: a trace per twist or orbit, then a Fourier transform."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from eulertrace._native.twist_orbits import label_orbits
from eulertrace._native.twisted_traces import inverse_transform
from eulertrace.homology.exact_traces import residue_table
from eulertrace.homology.options import Route
from eulertrace.homology.trace_residues import Residues, Traces
from eulertrace.homology.twist_space import Space, digits
from eulertrace.runtime.budget import Cost
from eulertrace.runtime.runner import Runner
from eulertrace.symmetry.groups import Group

_MAX_LABELS = 2**32 - 1


def _transform_seconds(space: Space, traces: Traces) -> float:
    t = space.modulus
    per_digit = 2e-9 if t == 2 else 1e-8 + 2e-9 * t
    return min(1e300, space.size * traces.prime_count * (2e-8 + per_digit * len(space.edges)))


def _transform(table: Residues, space: Space, traces: Traces, runner: Runner) -> None:
    def rows(start: int, stop: int) -> None:
        for i in range(start, stop):
            prime, root = traces.primes[i], traces.roots[i]
            inverse_transform(table[i], space.modulus, len(space.edges), prime, root, runner.halt)

    runner.each(rows, len(table), _transform_seconds(space, traces))


def _cost(space: Space, traces: Traces, twists: float, threads: int) -> Cost:
    kernel = traces.cost(twists, threads)
    memory = kernel.memory + 8 * traces.prime_count * (space.size + twists)
    return Cost(kernel.seconds + _transform_seconds(space, traces), memory, kernel.serial)


def _negated(space: Space, half: Residues, traces: Traces) -> Residues:
    """The traces of all twists, from those with the last negated coordinate below t/2."""
    t, pivot = space.modulus, space.negation[-1]
    lower = half.reshape(len(half), -1, t ** (pivot + 1) // 2)
    upper = lower
    for place in space.negation[:-1]:
        upper = np.roll(upper.reshape(-1, t, t**place), t // 2, axis=1).reshape(lower.shape)
    if traces.length % 2:
        upper = -upper % np.array(traces.primes)[:, None, None]
    return np.concatenate([lower, upper], axis=2).reshape(len(half), -1)


def over_twists(space: Space, traces: Traces, antisymmetry: bool, threads: int) -> Route[Residues]:
    """A row per prime, with a residue per class."""
    halved = antisymmetry and bool(space.negation)

    def run(runner: Runner) -> Residues:
        radices = space.radices(halved)
        table = residue_table(traces, math.prod(radices), lambda at: digits(at, radices), runner)
        if halved:
            table = _negated(space, table, traces)
        _transform(table, space, traces, runner)
        return table

    cost = _cost(space, traces, space.size / (1 + halved), threads)
    # Negating holds two halves beside the whole.
    memory = cost.memory + halved * 4 * traces.prime_count * space.size
    return Route(Cost(cost.seconds, memory, cost.serial), _classes(space), run)


def _classes(space: Space) -> str:
    return f"{space.modulus}^{len(space.edges)} classes"


def affine_maps(space: Space, group: Group) -> list[NDArray[np.int64]]:
    """Each generator's action on coordinates: move the twist, and switch it off the tree."""
    cycles, maps = space.cycle_matrix(), []
    for _, moves in group.generators():
        steps = [moves.get(edge, (edge, 1)) for edge in space.edges]
        rows = [way * cycles[edge] for edge, way in steps]
        maps.append(np.array([*rows, np.zeros(len(rows), np.int64)]))
    return maps


def over_orbits(
    space: Space, traces: Traces, antisymmetry: bool, threads: int
) -> Route[Residues] | None:
    """The same with one trace per orbit. None if there is no group, or no room for labels."""
    t, k = space.modulus, len(space.edges)
    if not k or space.size > _MAX_LABELS:
        return None
    group = Group(space.graph, [(inside, inside) for inside in space.closure()])
    if group.order == 1:
        return None
    maps, identity = affine_maps(space, group), np.eye(k + 1, k, dtype=np.int64)
    if t > 2:
        maps.append(-identity)  # traces are real, so the conjugate twist has the same
    if antisymmetry and space.negation and traces.length % 2 == 0:
        maps.append(identity.copy())
        maps[-1][k, space.negation] = t // 2
    stacked = np.unique(np.array(maps) % t, axis=0).astype(np.int32)
    label_seconds = space.size * len(stacked) * (3e-8 + 1e-9 * k)
    # On a part of the edges, much of the group may act trivially.
    whole = k == space.basis.genus
    count = min(space.size, 1.5 * math.exp(group.log_orbits(t))) if whole else space.size / 2

    def run(runner: Runner) -> Residues:
        labels = np.empty(t**k, np.uint32)
        found = runner.call(lambda: label_orbits(stacked, t, labels, runner.halt), label_seconds)
        firsts = np.frombuffer(found, np.uint32)
        values = residue_table(traces, len(firsts), lambda at: digits(firsts[at], [t] * k), runner)
        table = np.take(values, labels, axis=1)
        _transform(table, space, traces, runner)
        return table

    cost = _cost(space, traces, count, threads)
    memory = cost.memory + 12 * space.size + 12 * count
    total = Cost(cost.seconds + label_seconds, memory, cost.serial + label_seconds)
    return Route(total, _classes(space), run)
