"""Exactly uniform tours: draws uniform cycles of the question's terms, and lifts them.

A cycle comes from a random walk (native/touring/random_tours.cpp) or, where walks would be rejected
too often, from the elimination tables (``through_tables``). Under rules it comes from ``ruled``.
"""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, repeat
from random import Random

from eulertrace._native.random_tours import Walker
from eulertrace.arguments import whole_number
from eulertrace.counting import conventions
from eulertrace.counting.pace import Pace
from eulertrace.counting.question import Question
from eulertrace.counting.terms import Term, obstacle
from eulertrace.engines.elimination import order
from eulertrace.engines.elimination.tables import limit_for, room_within
from eulertrace.errors import InputError
from eulertrace.graph import Graph, renumbered
from eulertrace.rules import has_rules, is_reversible
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.resources import Resources
from eulertrace.runtime.runner import Runner
from eulertrace.touring import seeds
from eulertrace.touring.batches import Darts, as_tours, pack
from eulertrace.touring.particles import Filter
from eulertrace.touring.results import Tour
from eulertrace.touring.spelling import Spelling, Walk, backwards
from eulertrace.touring.through_tables import TableSampler

Sampler = Callable[[Sequence[Random]], Sequence[Walk]]
"""A uniform cycle for each stream, among those that start with dart 0."""
Draw = Callable[[Sequence[Random]], Iterator[tuple[Random, Term, Darts]]]
"""For each stream, in any order: a term by its share of the tours, and a uniform cycle of it."""

_ADVICE = "Ask for fewer tours, or raise --max-time or --max-memory."
_EDGES_PER_BATCH = 1_000_000
_MOST_OF_ROOM = 0.25  # for a batch
# A draw under way holds its random stream, and its cycle in several forms.
_BYTES_PER_DRAW, _BYTES_PER_DRAWN_EDGE = 3000, 100
_BYTES_PER_TOUR, _BYTES_PER_TOUR_EDGE = 300, 24
_SECONDS_PER_STEP = 3e-8
_SECONDS_PER_DRAW, _SECONDS_PER_OUTPUT_EDGE = 1e-5, 1e-6
_SECONDS_PER_LIFTED_VERTEX = 3e-5
# The method is chosen for this many tours, so that asking for more does not change the first.
_TYPICAL_DRAWS = 100


def sample_tours(
    question: Question, count: int, seed: int | None, resources: Resources, *, kept: bool = False
) -> Iterator[Tour]:
    """``kept`` says that the caller will hold all the tours, which then count against the limit."""
    held = _BYTES_PER_TOUR + _BYTES_PER_TOUR_EDGE * question.graph.m if kept else 0
    return as_tours(question, sample_batches(question, count, seed, resources, held))


def sample_batches(
    question: Question, count: int, seed: int | None, resources: Resources, held: int = 0
) -> Iterator[bytes]:
    """The caller holds ``held`` bytes for each tour."""
    count = whole_number(count, "the number of samples", 0)
    master, budget, m = seeds.master_stream(seed), resources.budget, question.graph.m
    if reason := obstacle(question):
        raise InputError(f"there is no tour to draw: {reason}")
    spelling, output = Spelling(question), _output_seconds(count, m)
    budget.require("sampling", 0, limit_for(count * held), _ADVICE)
    if not m:
        yield from repeat(b"", count)
        return
    if question.by_vertices:
        draws = spelling.most_symmetries + len(spelling.bundles[0]) / 50
        budget.require("sampling by vertices", draws * output, 0, _ADVICE)
    each = _BYTES_PER_DRAW + _BYTES_PER_DRAWN_EDGE * m
    room = _MOST_OF_ROOM * (room_within(budget.memory) - count * held)
    batch = max(1, min(_EDGES_PER_BATCH // max(m, 100), int(room // each)))
    terms = conventions.spellings(question, partial(Pace(budget).require, "sampling"))
    with resources.runner() as runner:
        if has_rules(question.graph):
            from eulertrace.touring.ruled.tours import TermSampler

            # Each round of rejections is another pass over the tables.
            rounds = math.ceil(count / batch) * (draws if question.by_vertices else 1)
            reserved = count * held + min(count, batch) * each
            draw: Draw = TermSampler(spelling, terms, rounds, output, reserved, budget, runner).draw
        else:
            draw = _without_rules(question, next(terms), count, batch, budget, runner)
        for streams in seeds.child_batches(master, count, batch):
            walks: dict[Random, Darts] = {}
            while pending := [rng for rng in streams if rng not in walks]:
                for rng, term, cycle in draw(pending):
                    if walk := _answer(spelling, term, cycle, rng):
                        walks[rng] = walk
            yield from pack(map(walks.pop, streams), m)
            streams.clear()  # before the next ones are made


def _output_seconds(count: int, m: int) -> float:
    return count * (_SECONDS_PER_DRAW + m * _SECONDS_PER_OUTPUT_EDGE)


def _answer(spelling: Spelling, term: Term, cycle: Darts, rng: Random) -> Darts | None:
    """The tour that a uniform cycle stands for, or None if another must be drawn."""
    walk = spelling.lift(term, cycle, rng.randrange(term.times) if term.starts else 0)
    if not spelling.question.by_vertices:
        return walk
    # A vertex sequence comes up in proportion to its spellings, so symmetric ones are rarer.
    kept = rng.randrange(spelling.most_symmetries) < spelling.symmetries(walk)
    return spelling.labelled(spelling.chosen(walk)) if kept else None


def _without_rules(
    question: Question, term: Term, count: int, batch: int, budget: Budget, runner: Runner
) -> Draw:
    """Such a question has one term. The samplers start with edge 0, so an added edge goes first."""
    ends, m = term.graph.ends, question.graph.m
    graph = renumbered(ends[m:] + ends[:m], directed=term.graph.directed)
    sampler = _sampler(graph, count, batch, budget, runner)
    one_direction = question.up_to_reversal or len(question.open_ends()) == 1
    either_way = is_reversible(graph) and not one_direction

    def draw(streams: Sequence[Random]) -> Iterator[tuple[Random, Term, Darts]]:
        for rng, walk in zip(streams, sampler(streams), strict=True):
            cycle = array("I", [2 * m, *(dart - 2 for dart in walk[1:])] if term.added else walk)
            yield rng, term, backwards(cycle) if either_way and rng.getrandbits(1) else cycle

    return draw


def walking_sampler(
    n: int, tails: bytes, directed: bool, seconds: float, runner: Runner
) -> Sampler:
    """``tails`` holds each dart's first vertex in 32 bits. One draw takes about ``seconds``."""
    walker = Walker(n, tails, directed)

    def draw(streams: Sequence[Random]) -> list[Walk]:
        keys = [seeds.native_seed(rng) for rng in streams]
        cycles: list[Walk] = [()] * len(keys)

        def work(start: int, stop: int) -> None:
            for i in range(start, stop):
                cycles[i] = array("I", walker.cycle(keys[i], runner.halt))

        runner.each(work, len(keys), seconds * len(keys))
        return cycles

    return draw


def _sampler(graph: Graph, count: int, batch: int, budget: Budget, runner: Runner) -> Sampler:
    """Random walks where they are quick, and otherwise the elimination tables."""
    # A digraph's walks can be slow to mix, so even a small one must be open to Ctrl-C.
    per_walk = 10 * _SECONDS_PER_STEP * graph.m
    if not graph.directed:
        per_walk = _SECONDS_PER_STEP * graph.m * math.exp(min(500.0, -_log_acceptance(graph)))
    output = _output_seconds(count, graph.m)
    per_lift = graph.n * _SECONDS_PER_LIFTED_VERTEX
    if not graph.directed and per_walk > per_lift:
        stages = order.search(graph, _TYPICAL_DRAWS * per_walk)
        tables = sum(stage.seconds for stage in stages)
        memory = sum(3 * (s.states + s.joined_states) * s.record_bytes + 4000 for s in stages)
        quicker = 2 * tables + _TYPICAL_DRAWS * per_lift < _TYPICAL_DRAWS * per_walk
        if stages and quicker and (budget.holds(memory) or count * per_walk > budget.seconds):
            runner.expect(seconds := tables * (1 + math.ceil(count / batch)))
            budget.require("sampling", seconds + count * per_lift + output, memory, _ADVICE)
            return TableSampler(graph, stages, budget.memory, runner).cycles
    runner.expect(count * per_walk)
    budget.require("sampling", count * per_walk / runner.workers + output, 0, _ADVICE)
    tails = array("I", chain.from_iterable(graph.ends)).tobytes()
    return walking_sampler(graph.n, tails, graph.directed, per_walk, runner)


def _log_acceptance(graph: Graph) -> float:
    """Roughly, the chance that random pairings make one cycle. It only guides the choice."""
    particles = Filter(graph)
    stream = Random(0)
    count = max(2, min(200, int(0.05 / particles.seconds_per_particle)))
    runs = (particles.log_chance(count, seeds.native_seed(stream), bytearray(1)) for _ in range(4))
    return max(runs)
