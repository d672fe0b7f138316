"""Carries out the stages of an order, each on a hashed or a ranked table."""

from __future__ import annotations

from typing import TYPE_CHECKING

from eulertrace.arithmetic.integers import double_factorial, exact_quotient, factorial, multiply
from eulertrace.engines.elimination.hashed import Hashed, HashedSteps
from eulertrace.engines.elimination.tree import Tree
from eulertrace.engines.weights import CYCLES, loop_factor
from eulertrace.errors import BudgetError
from eulertrace.runtime.budget import describe_bytes
from eulertrace.runtime.runner import Runner

if TYPE_CHECKING:
    from eulertrace._native.hashed_tables import Step
    from eulertrace.engines.elimination.ranked import Pass, Ranked, RankedSteps
    from eulertrace.runtime.journal import Journal

_INTERPRETER_BYTES = 30_000_000  # what Python itself takes
_LEAST_ROOM = 10_000_000  # under a limit this low, Python cannot be fitted in anyway


def room_within(limit: int) -> int:
    """The part of a limit on memory that the tables should keep to."""
    return max(limit - _INTERPRETER_BYTES, min(limit, _LEAST_ROOM))


def limit_for(room: float) -> float:
    """The least limit on memory that has this much room within it."""
    return room if room <= _LEAST_ROOM else room + _INTERPRETER_BYTES


def allowance(limit: int, predicted: float) -> int:
    """The tables leave Python its share of the limit, if they can do without it."""
    return room_within(limit) if predicted <= room_within(limit) else limit


def outgrown(memory: int, advice: str) -> BudgetError:
    """The error for tables that turn out to need more than the ``memory`` that they were given."""
    return BudgetError(
        f"the elimination tables outgrew their {describe_bytes(memory)} of memory. {advice}"
    )


def closed(tree: Tree, total: int) -> int:
    """The result, from the total that reaches the last vertex, all of whose edges are loops."""
    degree, directed, weights = tree.degrees[-1], tree.graph.directed, tree.weights
    if weights.loopless:
        # The invariant is scaled so that the triangle of this degree has 1.
        return exact_quotient(total, factorial(degree // 2) * double_factorial(degree - 1))
    if weights.x:
        return multiply(total, loop_factor(weights.x, degree, 0, directed=directed))
    return total * (factorial(degree // 2 - 1) if directed else 2 * double_factorial(degree - 2))


class Elimination:
    """All tables are hashed unless there is a ``plan``. For ``history``, see ``HashedSteps``."""

    def __init__(
        self,
        tree: Tree,
        memory: int,
        runner: Runner,
        *,
        plan: Pass | None = None,
        history: list[list[Step]] | None = None,
    ) -> None:
        self._tree, self._memory, self._runner, self._plan = tree, memory, runner, plan
        self._ranked_stages = plan.ranked if plan else frozenset()
        self._readers = tree.streamed_into(self._ranked_stages)
        self._hashed = HashedSteps(tree.graph.directed, memory, runner, history)
        self._ranked_steps: RankedSteps | None = None
        # The tables that are yet to be joined, by stage.
        self._hashed_tables: dict[int, Hashed] = {}
        self._ranked_tables: dict[int, Ranked] = {}

    def count(self) -> int:
        return closed(self._tree, self.total())

    def total(self) -> int:
        """The count before the last vertex is closed, or in a pass a number congruent to it."""
        last, journal = len(self._tree.stages) - 1, self._runner.journal
        try:
            for stage in range(self._restore(journal) if journal else 0, last):
                if stage in self._ranked_stages:
                    self._remove_ranked(stage)
                else:
                    self._remove_hashed(stage)
                if journal and journal.tables_are_due:
                    self._save(journal, stage + 1)
            table = self._joined(last).table
        except MemoryError:
            raise outgrown(self._memory, self._advice()) from None
        finally:
            # A traceback that is kept should not keep the tables.
            self._hashed_tables, self._ranked_tables, self._ranked_steps = {}, {}, None
        return sum(int.from_bytes(value, "little") for _, value in table.items())

    def _advice(self) -> str:
        can_spill = self._plan and self._plan.file < 0
        if self._tree.weights != CYCLES:
            return f"Raise --max-memory{', or give --scratch DIR' if can_spill else ''}."
        spill = ", give --scratch DIR" if can_spill else ""
        return f"Try `eulertrace estimate` for an approximate count{spill}, or raise --max-memory."

    @property
    def _ranked(self) -> RankedSteps:
        from eulertrace.engines.elimination.ranked import RankedSteps

        assert self._plan
        if not self._ranked_steps:
            self._ranked_steps = RankedSteps(self._tree, self._plan, self._hashed, self._runner)
        return self._ranked_steps

    def _joined(self, index: int) -> Hashed:
        stage = self._tree.stages[index]
        tables = [self._hashed_tables.pop(child) for child in self._tree.children[index]]
        return self._hashed.joined(stage, tables, stage.seconds / max(1, stage.children))

    def _remove_hashed(self, index: int) -> None:
        self._hashed_tables[index] = self._hashed.removed(self._tree, index, self._joined(index))

    def _remove_ranked(self, index: int) -> None:
        stage, (first, *others) = self._tree.stages[index], self._tree.children[index]
        smaller = [self._hashed_tables.pop(child) for child in others]
        other = self._hashed.joined(stage, smaller, stage.smaller_seconds / max(1, len(others) - 1))
        source = self._ranked_tables.pop(first, None)
        source = source or self._ranked.from_hashed(first, self._hashed_tables.pop(first))
        output = self._ranked.removed(index, source, other)
        if index in self._readers:
            self._ranked_tables[index] = output
            return
        self._hashed_tables[index] = self._ranked.to_hashed(index, output)
        if not self._ranked_tables:
            self._ranked_steps = None  # which frees its pages

    def _save(self, journal: Journal, stages_done: int) -> None:
        from eulertrace.engines.elimination import saving

        waiting = self._hashed_tables | self._ranked_tables
        tables = []
        for each in (waiting[stage] for stage in sorted(waiting)):
            boundary = list(each.table.boundary.items())
            tables.append(({"boundary": boundary, "bound": f"{each.bound:x}"}, each.table))
        saving.save(journal, {"stages_done": stages_done}, tables)

    def _restore(self, journal: Journal) -> int:
        """Load the tables of a checkpoint, and return the number of stages that made them."""
        from eulertrace.engines.elimination import saving
        from eulertrace.engines.elimination.ranked import Ranked

        if not journal.tables:
            return 0
        done: int = journal.tables["stages_done"]
        waiting, stages = journal.tables["waiting"], self._tree.waiting_after(done)
        cuts = [dict(self._tree.cuts[i]) for i in stages]
        if [dict(stored["boundary"]) for stored in waiting] != cuts:
            raise journal.mismatch()
        for index, stored in zip(stages, waiting, strict=True):
            boundary, bound = dict(stored["boundary"]), int(stored["bound"], 16)
            if index in self._ranked_stages and index in self._readers:
                self._ranked_tables[index] = Ranked(self._ranked.empty(index), bound)
                saving.load(journal, stored, self._ranked_tables[index].table)
            else:
                self._hashed_tables[index] = self._hashed.empty(boundary, bound, stored["states"])
                saving.load(journal, stored, self._hashed_tables[index].table)
        self._runner.advance(sum(map(self._seconds, range(done))))
        return done

    def _seconds(self, index: int) -> float:
        stage = self._tree.stages[index]
        if self._plan and index in self._ranked_stages:
            return sum(stage.ranked_seconds(self._plan.lanes(self._tree, index)))
        return stage.seconds
