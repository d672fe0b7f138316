"""Fits an order into the limits on memory and disk, and prices the result.

A schedule says which stages use ranked tables, and how the primes are divided among passes. Tables
that still do not fit in memory go to scratch space.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from eulertrace.engines.elimination import order
from eulertrace.engines.elimination.footprint import Footprint, Needs
from eulertrace.engines.elimination.moduli import Moduli, enough_primes
from eulertrace.engines.elimination.table_kinds import ranked_stages
from eulertrace.engines.elimination.tables import room_within
from eulertrace.engines.elimination.tree import Tree
from eulertrace.engines.protocol import Request
from eulertrace.runtime import machine
from eulertrace.runtime.budget import Cost

LONG_SECONDS = 20.0
"""A count that is predicted to take this long on one core gets a spare prime."""

_OUT_OF_REACH = 1e9  # seconds, past which exact sizes are not worth their time
# Prices of a byte of a hashed table, in seconds: for the quickest choice, and for a lean one.
_BYTE_PRICES = (2e-10, 1e-6)
# For a byte of a table to be written once and read a few times, in the system's cache or beyond.
_CACHED_FILE_SECONDS, _DISK_SECONDS = 1.2e-9, 6e-9
# On an executor, only finished passes are saved, and only unstarted ones can go to a new worker.
_FEWEST_REMOTE_PASSES = 2


@dataclass(frozen=True)
class Schedule:
    """``passes`` has the primes of each pass. With one pass, the first prime may be a spare."""

    ranked: tuple[int, ...] = ()
    passes: tuple[tuple[int, ...], ...] = ((),)
    spare: bool = False

    @classmethod
    def recalled(cls, recipe: Any) -> Schedule:
        return cls(tuple(recipe["ranked"]), tuple(map(tuple, recipe["passes"])), recipe["spare"])

    def moduli(self, index: int) -> Moduli:
        return Moduli(self.passes[index], self.spare and len(self.passes) == 1)


class Priced(NamedTuple):
    """``disk`` is the scratch space that it needs."""

    schedule: Schedule
    cost: Cost
    states: float
    disk: float = 0.0


class Choices(NamedTuple):
    """``with_scratch`` is there if ``best`` is over the limit, and scratch space would help."""

    best: Priced
    with_scratch: Priced | None = None


def choose(tree: Tree, request: Request) -> Choices:
    """The quickest schedule that fits or, if none does, the one with the least memory."""
    budget, hashed = request.budget, price(tree, Schedule(), request)
    room = room_within(budget.memory)

    def wall(each: Priced) -> float:
        return each.cost.wall_seconds(request.workers)

    options, spilling = [hashed], []
    for byte_price in _BYTE_PRICES:
        ranked = ranked_stages(tree, byte_price)
        for in_memory, on_disk in _by_passes(tree, ranked, request) if ranked else ():
            options.append(in_memory)
            spilling += [on_disk] if on_disk and budget.holds(on_disk.cost.memory) else []
        if min(options, key=wall).cost.memory <= room:
            break
    options += [each for each in spilling if each.disk <= budget.disk]
    for limit in (room, budget.memory):
        if fitting := [each for each in options if each.cost.memory <= limit]:
            return Choices(min(fitting, key=wall))
    leanest = min(options, key=lambda each: each.cost.memory)
    return Choices(leanest, min(spilling, key=lambda each: each.disk, default=None))


def price(tree: Tree, schedule: Schedule, request: Request) -> Priced:
    """A given schedule, with the scratch folder if there is one."""
    if not schedule.ranked:
        cost, states = order.cost(tree.stages), max(stage.states for stage in tree.stages)
        return Priced(schedule, _spread(cost, 1, request), states)
    footprint = Footprint(tree, frozenset(schedule.ranked))
    return _priced(tree, schedule, footprint, request, spilling=bool(request.budget.scratch))


def _by_passes(
    tree: Tree, ranked: tuple[int, ...], request: Request
) -> Iterator[tuple[Priced, Priced | None]]:
    """More and more passes, in memory and with scratch space, until more would not help."""
    fresh, stages = request.second_opinion, frozenset(ranked)
    # One pass stays exact, so it needs primes for its ranked tables only.
    log_ranked = max(tree.log_bounds[i] for i in ranked)
    plain = Moduli(enough_primes(log_ranked, spare=False, fresh=fresh))
    seconds = _pass_cost(tree, stages, plain).seconds
    exact = seconds < min(_OUT_OF_REACH, 4 * request.rival_seconds)
    footprint, room = Footprint(tree, stages, exact=exact), room_within(request.budget.memory)

    def shared_out(count: int, *, spilling: bool) -> Priced:
        for spare in (False, True):
            primes = enough_primes(
                log_total(tree) if count > 1 else log_ranked, spare=spare, fresh=fresh
            )
            schedule = Schedule(
                ranked, tuple(primes[i::count] for i in range(min(count, len(primes)))), spare
            )
            priced = _priced(tree, schedule, footprint, request, spilling=spilling)
            if priced.cost.seconds < LONG_SECONDS:
                break
        return priced

    processes = request.remote_processes
    count = max(processes, _FEWEST_REMOTE_PASSES) if processes else 1
    while True:
        in_memory = shared_out(count, spilling=False)
        if in_memory.cost.memory <= room:
            yield in_memory, None
            return
        yield in_memory, shared_out(count, spilling=True)
        if (lanes := len(in_memory.schedule.passes[0])) == 1:
            return
        primes = sum(map(len, in_memory.schedule.passes))
        count = max(count + 1, -(-primes // min(lanes - 1, math.ceil(0.8 * lanes))))
        count += -count % max(1, processes)


def log_total(tree: Tree) -> int:
    """A bound on what the tables that reach the last vertex multiply to."""
    return sum(tree.log_bounds[child] for child in tree.children[-1])


def _pass_cost(tree: Tree, ranked: frozenset[int], moduli: Moduli) -> Cost:
    readers = tree.streamed_into(ranked)
    seconds = serial = 0.0
    for i, stage in enumerate(tree.stages):
        alone, shared = stage.hashed_seconds
        if i in ranked:
            alone, shared = stage.ranked_seconds(moduli.lanes(tree.log_bounds[i]))
            shared += stage.smaller_seconds
        if (i in ranked) != (i in readers):
            alone += tree.conversion_seconds(i)
        seconds += alone + shared
        serial += alone
    return Cost(seconds, serial=serial)


def _priced(
    tree: Tree, schedule: Schedule, footprint: Footprint, request: Request, *, spilling: bool
) -> Priced:
    moduli = schedule.moduli(0)  # the first pass has the most primes
    room = room_within(request.budget.memory)
    needs = footprint.needs(moduli, request.threads, room, spilling=spilling)
    one = _pass_cost(tree, frozenset(schedule.ranked), moduli)
    one = Cost(one.seconds + _file_seconds(needs), needs.memory, one.serial)
    cost = _spread(one, len(schedule.passes), request)
    return Priced(schedule, cost, max(footprint.states.values()), needs.disk)


def _file_seconds(needs: Needs) -> float:
    if not needs.disk:
        return 0.0
    cached = needs.disk + needs.memory < machine.available_memory()
    return needs.spilled * (_CACHED_FILE_SECONDS if cached else _DISK_SECONDS)


def _spread(one: Cost, passes: int, request: Request) -> Cost:
    """The cost of all passes. On an executor, a pass has the cores of one process only."""
    seconds, serial = passes * one.seconds, passes * one.serial
    if processes := request.remote_processes:
        wall = -(-passes // processes) * one.wall_seconds(max(1, request.workers // processes))
        serial = max(0.0, wall - seconds / request.workers)
    return Cost(seconds, one.memory, serial)
