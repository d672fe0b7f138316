"""Steps on hashed tables, which hold exact counts for the states that occur."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from eulertrace._native.hashed_tables import Allowance, CircuitWeights, Step, Table
from eulertrace.engines.elimination.order import TIGHTEST_LOAD, USUAL_LOAD, Stage
from eulertrace.engines.elimination.tree import Tree
from eulertrace.runtime.runner import Runner

_MOST_OF_FREE = 0.95  # the rest is for the threads' lists of outcomes


def limbs_for(bound: int) -> int:
    return -(-bound.bit_length() // 64)


def circuit_weights(tree: Tree, stage: int) -> CircuitWeights:
    x, limbs = tree.weights.x, limbs_for(tree.weights.x)
    words = memoryview(x.to_bytes(8 * limbs, "little")).cast("Q").tolist()
    # All that the last removal can make is loops at the last vertex.
    return CircuitWeights(words, tree.weights.loopless and stage < len(tree.stages) - 2)


class Hashed(NamedTuple):
    """A table whose counts sum to at most ``bound``.

    ``fullness`` is its size over the predicted one, which carries over to the next table.
    """

    table: Table
    bound: int
    fullness: float = 1.0


class HashedSteps:
    """With ``history``, each stage's joins and then its removal are kept there, for sampling."""

    def __init__(
        self, directed: bool, memory: int, runner: Runner, history: list[list[Step]] | None
    ) -> None:
        self.allowance = Allowance(memory)
        self._directed = directed
        self._memory = memory
        self._runner = runner
        self._history = history

    def empty(self, boundary: Mapping[int, int], bound: int, states: float) -> Hashed:
        slots = int(states / TIGHTEST_LOAD)
        return Hashed(
            Table(self._directed, boundary, limbs_for(bound), slots, self.allowance), bound
        )

    def joined(self, stage: Stage, children: list[Hashed], seconds: float) -> Hashed:
        """The children as one table. It empties the list from the end, where the smallest is."""
        if self._history is not None:
            self._history.append([])
        if not children:
            return Hashed(Table.unit(self._directed, self.allowance), 1)
        joined = children.pop()
        while children:
            child = children.pop()
            bound = joined.bound * child.bound
            pairs = joined.table.states * child.table.states
            step = Step(child.table, joined.table, limbs_for(bound))
            fullness = min(1.0, joined.fullness * child.fullness * 1.5)
            expected = min(pairs, stage.joined_states * fullness)
            joined = Hashed(self._run(step, expected, seconds), bound)
        return joined._replace(fullness=joined.table.states / stage.joined_states)

    def removed(self, tree: Tree, index: int, source: Hashed) -> Hashed:
        stage, bound = tree.stages[index], source.bound * tree.growth(index)
        vertex = stage.vertex, tree.degrees[index], tree.direct[index]
        step = Step(source.table, *vertex, limbs_for(bound), circuit_weights(tree, index))
        # A table that is short of its prediction tends to catch up.
        expected = stage.states * max(source.fullness, source.fullness**0.5)
        table = self._run(step, expected, stage.seconds / max(1, stage.children))
        return Hashed(table, bound, table.states / stage.states)

    def _run(self, step: Step, expected_states: float, seconds: float) -> Table:
        # The table after this one must fit beside it, so it takes at most half of the limit.
        free = self.allowance.free
        room = min(free, self._memory // 2) / step.record_bytes
        slots = min(expected_states / USUAL_LOAD, max(room, expected_states / TIGHTEST_LOAD))
        output = step.new_output(int(min(slots, _MOST_OF_FREE * free / step.record_bytes)))
        halt = self._runner.halt
        self._runner.each(lambda a, b: step.run(output, a, b, halt), step.slots, seconds)
        if self._history is not None:
            self._history[-1].append(step)
        return output
