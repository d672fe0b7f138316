"""Lists and draws the cycles of the terms of a question under rules."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from random import Random

from eulertrace.counting.pace import Pace
from eulertrace.counting.question import NO_TOUR, Question
from eulertrace.counting.ruled.obstacles import oriented
from eulertrace.counting.terms import Term
from eulertrace.engines.elimination.tables import limit_for, room_within
from eulertrace.errors import InputError
from eulertrace.rules import as_ruled
from eulertrace.runtime.budget import Budget
from eulertrace.runtime.resources import Resources
from eulertrace.runtime.runner import Runner
from eulertrace.touring import search
from eulertrace.touring.batches import DART_BYTES, Darts, unpack
from eulertrace.touring.ruled.numbering import Numbering
from eulertrace.touring.spelling import Spelling, from_edge

# Where the tables would take longer than this, the first tours come from small samples of them.
_PATIENT_SECONDS = 0.5
_CAPS = (300, 3000, 30_000)
_EDGES_REMEMBERED = 5_000_000
_BYTES_PER_PLANNED_EDGE = 1100


class Cycles:
    """Each cycle of a term once, in batches. The caller may use ``reserved`` bytes of the limit."""

    BYTES_TO_REMEMBER = 150
    """What a set takes for each tour, beside its darts."""

    def __init__(self, spelling: Spelling, term: Term, resources: Resources, reserved: int) -> None:
        self._graph, self._first = as_ruled(term.graph), spelling.first_edge(term)
        self._resources, self._reserved = resources, reserved
        self._by_vertices = spelling.question.by_vertices
        # Where only some cycles give a tour, those that do not must not come in long runs.
        halved = spelling.question.up_to_reversal or term.over > term.times
        self._scattered = halved or self._by_vertices
        self.total: int | None = None
        """The number of cycles, once the whole tables have shown it."""

    def __iter__(self) -> Iterator[bytes]:
        graph, budget = self._graph, self._resources.budget
        numbering = Numbering(graph, budget, _PATIENT_SECONDS)
        given: set[bytes] = set()
        each = DART_BYTES * graph.m + self.BYTES_TO_REMEMBER
        with self._resources.runner() as runner:
            if not numbering.is_quicker_than(_PATIENT_SECONDS):
                room = (room_within(budget.memory) - self._reserved) // 2
                most = 1 + min(_EDGES_REMEMBERED // graph.m, room // each)
                for batch in self._some(numbering, runner, self._reserved + most * each):
                    new = self._not_among(given, batch)[: most - len(given)]
                    given.update(key for key, _ in new)
                    yield b"".join(cycle for _, cycle in new)
                    if len(given) == most:
                        break
                numbering = Numbering(graph, budget)
            cost, remembered = numbering.cost(), len(given) * each
            budget.require("listing", cost.seconds, cost.memory + remembered)
            self.total = numbering.build(runner, 0, self._reserved + remembered)
            for batch in self._numbered(numbering, self.total, runner):
                yield b"".join(c for _, c in self._not_among(given, batch)) if given else batch

    def _not_among(self, given: set[bytes], batch: bytes) -> list[tuple[bytes, Darts]]:
        """The cycles that are new, each after the form in which it is remembered."""
        cycles = unpack(batch, self._graph.m)
        forms = cycles if self._first is not None else [from_edge(each, 0) for each in cycles]
        keys = map(array.tobytes, forms)
        return [each for each in zip(keys, cycles, strict=True) if each[0] not in given]

    def _some(self, numbering: Numbering, runner: Runner, reserved: int) -> Iterator[bytes]:
        """Cycles that are found without the whole tables, which may be out of reach."""
        graph = self._graph
        if graph.barred or graph.rings:
            for cap in filter(numbering.affords, _CAPS):
                yield from self._numbered(numbering, numbering.build(runner, cap, reserved), runner)
            return
        # With one-way edges alone, the cycles of any balanced orientation will do.
        tails, digraph = oriented(graph)
        darts = [tail for tail in tails for _ in range(2)]
        for batch in search.batches(Question(digraph, by_vertices=self._by_vertices)):
            batch = array("I", [darts[arc] for arc in array("I", batch)]).tobytes()
            if first := self._first:
                batch = b"".join(from_edge(cycle, first) for cycle in unpack(batch, graph.m))
            yield batch

    def _numbered(self, numbering: Numbering, total: int, runner: Runner) -> Iterator[bytes]:
        numbers: Iterable[int] = range(total)
        if self._scattered:  # steps of the golden ratio spread most evenly
            stride = (math.isqrt(5 * total * total) - total) // 2
            while math.gcd(stride, total) > 1:
                stride += 1
            numbers = (i * stride % total for i in range(total))
        return numbering.cycles(numbers, runner, self._first)


class TermSampler:
    """Draws a term by its share of the tours, and then one of its cycles by a uniform number.

    Constructing it builds the tables of each term. Only those of one term are held at a time.
    """

    def __init__(
        self,
        spelling: Spelling,
        terms: Iterable[Term],
        rounds: float,
        output_seconds: float,
        reserved: int,
        budget: Budget,
        runner: Runner,
    ) -> None:
        self._spelling, self._reserved, self._runner = spelling, reserved, runner
        self._planned: list[tuple[Term, Numbering]] = []
        pace = Pace(budget)
        for term in terms:
            pace.require("sampling")
            self._planned.append((term, numbering := Numbering(as_ruled(term.graph), budget)))
            pace.add(2 * numbering.cost().seconds, _BYTES_PER_PLANNED_EDGE * term.graph.m)
        costs = [numbering.cost() for _, numbering in self._planned]
        seconds = (1 + rounds * min(2, len(costs))) * sum(cost.seconds for cost in costs)
        room = max((room_within(int(cost.memory)) for cost in costs), default=0)
        budget.require("sampling", seconds + output_seconds, limit_for(room + reserved))
        runner.expect(seconds)
        self._held: Numbering | None = None
        self._totals = [self._build(numbering) for _, numbering in self._planned]
        shares = (t.value(n) for (t, _), n in zip(self._planned, self._totals, strict=True))
        # Seeded draws depend on the factor.
        self._bounds = list(accumulate(2 * share for share in shares))
        if not any(self._bounds):
            raise InputError(f"there is no tour to draw: {NO_TOUR}")

    def _build(self, numbering: Numbering) -> int:
        if self._held:
            self._held.release()
        self._held = numbering
        return numbering.build(self._runner, 0, self._reserved)

    def draw(self, streams: Sequence[Random]) -> Iterator[tuple[Random, Term, Darts]]:
        chosen: dict[int, list[Random]] = {}
        for rng in streams:
            at = bisect_right(self._bounds, rng.randrange(self._bounds[-1]))
            chosen.setdefault(at, []).append(rng)
        for at, own in chosen.items():
            term, numbering = self._planned[at]
            if numbering is not self._held:
                self._build(numbering)
            numbers = [rng.randrange(self._totals[at]) for rng in own]
            batches = numbering.cycles(numbers, self._runner, self._spelling.first_edge(term))
            cycles = (cycle for batch in batches for cycle in unpack(batch, term.graph.m))
            yield from ((rng, term, cycle) for rng, cycle in zip(own, cycles, strict=True))
