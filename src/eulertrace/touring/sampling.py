"""Exactly uniform tours: draws uniform cycles, and turns them into what the question asks for.

A cycle comes from a random walk (native/touring/random_tours.cpp) or, where walks would be rejected
too often, from the elimination tables (``through_tables``).
"""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from random import Random

from eulertrace._native.random_tours import Walker
from eulertrace.arguments import whole_number
from eulertrace.counting.question import Question
from eulertrace.counting.terms import obstacle
from eulertrace.engines.elimination import order
from eulertrace.errors import InputError
from eulertrace.graph import Graph, renumbered
from eulertrace.rules import RuledGraph
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.resources import Resources
from eulertrace.runtime.runner import Runner
from eulertrace.touring import seeds
from eulertrace.touring.particles import Filter
from eulertrace.touring.results import Tour
from eulertrace.touring.spelling import Spelling, Walk, reverse, rotate
from eulertrace.touring.through_tables import TableSampler

Sampler = Callable[[Sequence[Random]], Sequence[Walk]]
"""A uniform cycle for each stream, among those that start with dart 0."""

_ADVICE = "Ask for fewer tours, or raise --max-time or --max-memory."
_EDGES_PER_BATCH = 1_000_000
_SECONDS_PER_STEP = 3e-8
_SECONDS_PER_OUTPUT_EDGE = 1e-6
_SECONDS_PER_LIFTED_VERTEX = 3e-5
# The method is chosen for this many tours, so that asking for more does not change the first.
_TYPICAL_DRAWS = 100


def sample_tours(
    question: Question, count: int, seed: int | None, resources: Resources
) -> Iterator[Tour]:
    count = whole_number(count, "the number of samples", 0)
    master = seeds.master_stream(seed)
    if reason := obstacle(question):
        raise InputError(f"there is no tour to draw: {reason}")
    spelling = Spelling(question)
    if not question.graph.m:
        yield from (spelling.tour(()) for _ in range(count))
        return
    if isinstance(question.graph, RuledGraph):
        from eulertrace.touring.ruled import tours

        yield from map(
            spelling.tour, tours.draws(question, question.graph, count, master, resources)
        )
        return
    # An open trail is a cycle through one more edge, which comes first.
    closing = [(end, start) for start, end in spelling.open_ends[:1]]
    graph = renumbered((*closing, *question.graph.ends), directed=question.graph.directed)
    batch = max(1, _EDGES_PER_BATCH // max(graph.m, 100))
    with resources.runner() as runner:
        if question.by_vertices:
            draws = spelling.most_symmetries + len(spelling.bundles[0]) / 50
            seconds = count * draws * graph.m * _SECONDS_PER_OUTPUT_EDGE
            resources.budget.require("sampling by vertices", seconds, 0, _ADVICE)
        sampler = _sampler(graph, count, batch, resources.budget, runner)
        for streams in seeds.child_batches(master, count, batch):
            walks: dict[Random, Walk] = {}
            while pending := [rng for rng in streams if rng not in walks]:
                for rng, cycle in zip(pending, sampler(pending), strict=True):
                    if walk := _answer(spelling, cycle, rng):
                        walks[rng] = walk
            yield from (spelling.tour(walks[rng]) for rng in streams)


def _answer(spelling: Spelling, cycle: Walk, rng: Random) -> Walk | None:
    """The tour that a uniform cycle stands for, or None if another must be drawn."""
    question = spelling.question
    either_way = not question.graph.directed and not question.up_to_reversal
    if spelling.open_ends:
        walk: Walk = [dart - 2 for dart in cycle[1:]]
        if either_way and len(spelling.open_ends) == 2 and rng.getrandbits(1):
            walk = reverse(walk)
    else:
        walk = rotate(reverse(cycle), -1) if either_way and rng.getrandbits(1) else cycle
        if question.trails:
            walk = rotate(walk, rng.choice(spelling.starts(walk)))
    if not question.by_vertices:
        return walk
    # A vertex sequence comes up in proportion to its spellings, so symmetric ones are rarer.
    kept = rng.randrange(spelling.most_symmetries) < spelling.symmetries(walk)
    return spelling.chosen(walk) if kept else None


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
    output = count * graph.m * _SECONDS_PER_OUTPUT_EDGE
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
