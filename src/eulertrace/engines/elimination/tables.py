"""Carries out the stages of an order on the native tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from eulertrace._native.hashed_tables import Allowance, Step, Table
from eulertrace.arithmetic.integers import double_factorial, factorial
from eulertrace.engines.elimination.order import TIGHTEST_LOAD, Stage
from eulertrace.errors import BudgetError
from eulertrace.graph import Ends, Graph, degrees
from eulertrace.runtime.budget import describe_bytes
from eulertrace.runtime.runner import Runner

if TYPE_CHECKING:
    from eulertrace.runtime.journal import Journal

_LOAD = 0.55
_SLOTS_PER_FRAME = 1 << 18


def ports(graph: Graph) -> list[Ends]:
    """Each edge's ends as ports: vertices or, in a digraph, 2v for a tail and 2v + 1 for a head."""
    return [(2 * u, 2 * v + 1) for u, v in graph.ends] if graph.directed else list(graph.ends)


def closings(degree: int, directed: bool) -> int:
    """The cycles through a last vertex, all of whose edges have become loops."""
    return factorial(degree // 2 - 1) if directed else 2 * double_factorial(degree - 2)


def limbs_for(bound: int) -> int:
    return -(-bound.bit_length() // 64)


class Waiting(NamedTuple):
    """A table that is yet to be joined.

    Its counts sum to at most ``bound``: the ways to pair the ends at every vertex that it has
    removed. ``fullness`` is its size over the predicted one, which carries over to the next.
    """

    table: Table
    bound: int
    fullness: float


class Elimination:
    """With ``history``, each stage's joins and then its removal are kept there, for sampling."""

    def __init__(
        self,
        graph: Graph,
        stages: Sequence[Stage],
        memory: int,
        runner: Runner,
        history: list[list[Step]] | None = None,
    ) -> None:
        self._directed = graph.directed
        self._stages = stages
        self._memory = memory
        self._allowance = Allowance(memory)
        self._runner = runner
        self._history = history
        self._degrees = degrees(graph)
        self._waiting: list[Waiting] = []
        place = {stage.vertex: i for i, stage in enumerate(stages)}
        # An edge enters the tables with whichever end goes first. Loops never do.
        self._direct: list[Counter[int]] = [Counter() for _ in stages]
        for (u, v), (p, q) in zip(graph.ends, ports(graph), strict=True):
            if place[u] < place[v]:
                self._direct[u][q] += 1
            elif u != v:
                self._direct[v][p] += 1

    def count(self) -> int:
        *stages, last = self._stages
        journal = self._runner.journal
        try:
            first = self._restore(journal) if journal else 0
            for done, stage in enumerate(stages[first:], first + 1):
                self._waiting.append(self._removed(stage, self._joined(stage)))
                if journal and journal.tables_are_due:
                    self._save(journal, done)
            table = self._joined(last).table
        except MemoryError:
            raise BudgetError(
                f"the elimination tables outgrew the limit of {describe_bytes(self._memory)}."
                " Try `eulertrace estimate` for an approximate count, or raise --max-memory."
            ) from None
        total = sum(int.from_bytes(value, "little") for _, value in table.items())
        return total * closings(self._degrees[last.vertex], self._directed)

    def _save(self, journal: Journal, stages_done: int) -> None:
        tables = [
            {
                "boundary": list(table.boundary.items()),
                "bound": f"{bound:x}",
                "states": table.states,
                "frames": len(range(0, table.slots, _SLOTS_PER_FRAME)),
            }
            for table, bound, _ in self._waiting
        ]
        frames = (
            table.dump(start, start + _SLOTS_PER_FRAME)
            for table, _, _ in self._waiting
            for start in range(0, table.slots, _SLOTS_PER_FRAME)
        )
        journal.save_tables({"stages_done": stages_done, "waiting": tables}, frames)

    def _restore(self, journal: Journal) -> int:
        """Load the tables of a checkpoint, and return the number of stages that made them."""
        if not journal.tables:
            return 0
        for stored in journal.tables["waiting"]:
            bound, slots = int(stored["bound"], 16), int(stored["states"] / TIGHTEST_LOAD)
            boundary = dict(stored["boundary"])
            table = Table(self._directed, boundary, limbs_for(bound), slots, self._allowance)
            for frame in journal.take_frames(stored["frames"]):
                table.load(frame)
            if table.states != stored["states"]:
                raise journal.mismatch()
            self._waiting.append(Waiting(table, bound, 1.0))
        done: int = journal.tables["stages_done"]
        self._runner.advance(sum(stage.seconds for stage in self._stages[:done]))
        return done

    def _joined(self, stage: Stage) -> Waiting:
        """The stage's children, which lie on the stack with the smallest on top, as one table."""
        if self._history is not None:
            self._history.append([])
        if not stage.children:
            return Waiting(Table.unit(self._directed, self._allowance), 1, 1.0)
        joined = self._waiting.pop()
        for _ in range(stage.children - 1):
            child = self._waiting.pop()
            bound = joined.bound * child.bound
            pairs = joined.table.states * child.table.states
            step = Step(child.table, joined.table, limbs_for(bound))
            fullness = min(1.0, joined.fullness * child.fullness * 1.5)
            expected = min(pairs, stage.joined_states * fullness)
            joined = Waiting(self._run(step, expected, stage.seconds / stage.children), bound, 1.0)
        return joined._replace(fullness=joined.table.states / stage.joined_states)

    def _removed(self, stage: Stage, source: Waiting) -> Waiting:
        degree = self._degrees[stage.vertex]
        bound = source.bound * double_factorial(degree - 1)
        step = Step(
            source.table, stage.vertex, degree, self._direct[stage.vertex], limbs_for(bound)
        )
        # A table that is short of its prediction tends to catch up.
        expected = stage.states * max(source.fullness, source.fullness**0.5)
        table = self._run(step, expected, stage.seconds / max(1, stage.children))
        return Waiting(table, bound, table.states / stage.states)

    def _run(self, step: Step, expected_states: float, seconds: float) -> Table:
        # The table after this one must fit beside it, so it takes at most half of the limit.
        room = min(self._allowance.free, self._memory // 2) / step.record_bytes
        slots = min(expected_states / _LOAD, max(room, expected_states / TIGHTEST_LOAD))
        output = step.new_output(int(min(slots, 0.99 * self._allowance.free / step.record_bytes)))
        halt = self._runner.halt
        self._runner.each(lambda a, b: step.run(output, a, b, halt), step.slots, seconds)
        if self._history is not None:
            self._history[-1].append(step)
        return output
