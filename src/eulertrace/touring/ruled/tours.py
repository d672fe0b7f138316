"""Lists and draws the tours of a question under rules."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate
from random import Random
from typing import cast

from eulertrace.counting.question import NO_TOUR, Question
from eulertrace.counting.ruled.obstacles import orientation
from eulertrace.counting.terms import Term, closures
from eulertrace.errors import InputError
from eulertrace.graph import from_ends
from eulertrace.rules import RuledGraph
from eulertrace.runtime.resources import Resources
from eulertrace.runtime.runner import Runner
from eulertrace.touring import search, seeds
from eulertrace.touring.ruled.numbering import Numbering
from eulertrace.touring.spelling import Walk, reverse, rotate

_EDGES_PER_BATCH = 500_000
_SECONDS_PER_OUTPUT_EDGE = 5e-6
# Where the tables would take longer than this, the first tours come from small samples of them.
_PATIENT_SECONDS = 0.5
_CAPS = (300, 3000, 30_000)
_EDGES_REMEMBERED = 5_000_000


def walks(question: Question, graph: RuledGraph, resources: Resources) -> Iterator[Walk]:
    for closure in closures(question):
        # Where a cycle and its reverse give one tour, only one of them spells it.
        thinned = question.up_to_reversal or closure.over > closure.times
        for cycle in _cycles(cast(RuledGraph, closure.graph), resources, scattered=thinned):
            for cut in range(closure.times if closure.starts else 1):
                walk, own = _spelled(question, closure, cycle, cut)
                if own:
                    yield walk


def draws(
    question: Question, graph: RuledGraph, count: int, master: Random, resources: Resources
) -> Iterator[Walk]:
    budget, terms = resources.budget, list(closures(question))
    numberings = [Numbering(cast(RuledGraph, closure.graph), budget) for closure in terms]
    costs = [each.cost() for each in numberings]
    batch = max(1, _EDGES_PER_BATCH // graph.m)
    passes = 1 + math.ceil(count / batch) * min(2, len(terms))
    seconds = passes * sum(cost.seconds for cost in costs)
    output = count * graph.m * _SECONDS_PER_OUTPUT_EDGE
    budget.require("sampling", seconds + output, max(cost.memory for cost in costs))
    with resources.runner(seconds) as runner:
        # Only one closure's tables are held at a time.
        totals = []
        for numbering in numberings:
            totals.append(numbering.build(runner))
            if len(terms) > 1:
                numbering.release()
        cuts = [closure.times if closure.starts else 1 for closure in terms]
        shares = (2 * n * each.times // each.over for n, each in zip(totals, terms, strict=True))
        if not (bounds := list(accumulate(shares)))[-1]:
            raise InputError(f"there is no tour to draw: {NO_TOUR}")
        for streams in seeds.child_batches(master, count, batch):
            chosen: dict[int, list[Random]] = {}
            for rng in streams:
                chosen.setdefault(bisect_right(bounds, rng.randrange(bounds[-1])), []).append(rng)
            found = {}
            for at, own in chosen.items():
                if len(terms) > 1:
                    numberings[at].build(runner)
                cycles = _walks(numberings[at], [rng.randrange(totals[at]) for rng in own], runner)
                for rng, cycle in zip(own, cycles, strict=True):
                    found[rng] = _spelled(question, terms[at], cycle, rng.randrange(cuts[at]))[0]
                if len(terms) > 1:
                    numberings[at].release()
            yield from (found[rng] for rng in streams)


def _from_edge(cycle: Walk, edge: int) -> list[int]:
    return rotate(cycle, next(at for at, dart in enumerate(cycle) if dart >> 1 == edge))


def _spelled(question: Question, closure: Term, cycle: Walk, cut: int) -> tuple[Walk, bool]:
    """The tour that a cycle stands for, and whether it is the one cycle that is to list it."""
    own = True
    if closure.added:
        closing, *walk = _from_edge(cycle, question.graph.m)
        if open_ends := question.open_ends():
            own = not closing & 1 or (len(open_ends) == 2 and not question.up_to_reversal)
            return (walk if own else reverse(walk)), own
        own = not closing & 1
    elif closure.starts:
        vertex_of = cast(RuledGraph, closure.graph).vertex_of
        passes = [at for at, dart in enumerate(cycle) if vertex_of[dart] in closure.starts]
        walk = rotate(cycle, passes[cut])
    else:
        walk = _from_edge(cycle, 0)
    if question.up_to_reversal and 1 in walk:
        return (reverse(walk) if question.trails else rotate(reverse(walk), -1)), False
    return walk, own


def _cycles(graph: RuledGraph, resources: Resources, *, scattered: bool) -> Iterator[Walk]:
    """Each cycle once. ``scattered`` keeps those with a common trait from coming in long runs."""
    numbering = Numbering(graph, resources.budget, _PATIENT_SECONDS)
    given: set[tuple[int, ...]] = set()
    with resources.runner() as runner:
        if not numbering.is_quicker_than(_PATIENT_SECONDS):
            for cycle in _some_cycles(graph, numbering, runner, scattered):
                if (spelling := tuple(_from_edge(cycle, 0))) not in given:
                    given.add(spelling)
                    yield cycle
                if len(given) * graph.m > _EDGES_REMEMBERED:
                    break
            numbering = Numbering(graph, resources.budget)
        cost = numbering.cost()
        resources.budget.require("listing", cost.seconds, cost.memory)
        for cycle in _numbered(numbering, numbering.build(runner), runner, scattered):
            if not given or tuple(_from_edge(cycle, 0)) not in given:
                yield cycle


def _some_cycles(
    graph: RuledGraph, numbering: Numbering, runner: Runner, scattered: bool
) -> Iterator[Walk]:
    """Cycles that are found without the whole tables, which may be out of reach."""
    if not (graph.barred or graph.rings):
        # With one-way edges alone, the cycles of any balanced orientation will do.
        tails, vertex_of = orientation(graph), graph.vertex_of
        assert not isinstance(tails, str)
        arcs = [(vertex_of[end], vertex_of[end ^ 1]) for end in tails]
        for tour in search.tours(Question(from_ends(graph.vertices, arcs, directed=True))):
            yield [tails[edge] for edge in tour.edges]
        return
    for cap in _CAPS:
        if numbering.affords(cap):
            yield from _numbered(numbering, numbering.build(runner, cap), runner, scattered)


def _numbered(numbering: Numbering, total: int, runner: Runner, scattered: bool) -> Iterator[Walk]:
    stride = 1
    if scattered:  # steps of the golden ratio spread most evenly
        stride = (math.isqrt(5 * total * total) - total) // 2
        while math.gcd(stride, total) > 1:
            stride += 1
    return _walks(numbering, (i * stride % total for i in range(total)), runner)


def _walks(numbering: Numbering, numbers: Iterable[int], runner: Runner) -> Iterator[Walk]:
    m = numbering.graph.m
    for cycles in numbering.cycles(numbers, runner):
        darts = memoryview(cycles).cast("I").tolist()
        yield from (darts[at : at + m] for at in range(0, len(darts), m))
