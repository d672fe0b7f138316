"""Steps on ranked tables, which hold residues for every state and so need no keys.

``ranked_reference.py`` is the method in a page.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from eulertrace._native.ranked_tables import Pages, RankedStep, RankedTable, Workspace
from eulertrace.arithmetic import simd
from eulertrace.engines.elimination.hashed import Hashed, HashedSteps, circuit_weights
from eulertrace.engines.elimination.moduli import Moduli
from eulertrace.engines.elimination.tree import Tree
from eulertrace.errors import VerificationError
from eulertrace.runtime.runner import Runner

RESIDUE_BYTES = 4


class Buffers(NamedTuple):
    """Sizes in bytes: of a page, of the pages that may be in memory, and of each thread's own."""

    page: int
    resident: int
    leaf: int
    maps: int
    reading: int


@dataclass(frozen=True)
class Pass:
    """One run through an order, whose ``ranked`` stages work modulo the primes."""

    ranked: frozenset[int]
    moduli: Moduli
    buffers: Buffers
    file: int = -1  # the descriptor of a scratch file

    def lanes(self, tree: Tree, stage: int) -> int:
        return self.moduli.lanes(tree.log_bounds[stage])


class Ranked(NamedTuple):
    table: RankedTable
    bound: int


class RankedSteps:
    """The pages and caches are held for as long as this and its tables are."""

    def __init__(self, tree: Tree, plan: Pass, hashed: HashedSteps, runner: Runner) -> None:
        self._tree, self._plan, self._hashed, self._runner = tree, plan, hashed, runner
        self._readers = tree.streamed_into(plan.ranked)
        page, resident, *own = plan.buffers
        pages = Pages(hashed.allowance, page, resident // page, plan.file)
        primes, spare = plan.moduli.primes, plan.moduli.spare
        self._space = Workspace(hashed.allowance, pages, primes, spare, runner.threads, *own)

    def _lanes(self, stage: int) -> int:
        """A table has the lanes that the step which reads it will need for its sums."""
        return self._plan.lanes(self._tree, self._readers.get(stage, stage))

    def empty(self, stage: int) -> RankedTable:
        return RankedTable(self._space, self._tree.cuts[stage], self._lanes(stage))

    def from_hashed(self, stage: int, source: Hashed) -> Ranked:
        table, halt = self.empty(stage), self._runner.halt
        self._runner.call(
            lambda: table.fill_from(source.table, self._space, halt),
            self._tree.conversion_seconds(stage),
        )
        return Ranked(table, source.bound)

    def to_hashed(self, stage: int, source: Ranked) -> Hashed:
        """Each count becomes the least number with its residues.

        That is the true count or, if the pass has too few primes, less and congruent to it. So it
        is within the bound either way, unless a spare prime disagrees with the others.
        """
        states = min(source.table.states, self._tree.stages[stage].states)
        result = self._hashed.empty(dict(self._tree.cuts[stage]), source.bound, states)
        bits, halt = source.bound.bit_length(), self._runner.halt
        if not self._runner.call(
            lambda: source.table.copy_into(result.table, self._space, bits, halt),
            self._tree.conversion_seconds(stage),
        ):
            raise VerificationError("the residues give a count above its proven bound")
        return result

    def removed(self, stage: int, source: Ranked, other: Hashed) -> Ranked:
        """Join the two tables and remove the stage's vertex. This uses up ``source``."""
        tree, runner, level = self._tree, self._runner, simd.level()
        degree, direct, cut = tree.degrees[stage], tree.direct[stage], tree.cuts[stage]
        arguments = (source.table, other.table, degree, direct, cut, self._lanes(stage))
        weights = circuit_weights(tree, stage)
        listing, filling = tree.stages[stage].ranked_seconds(source.table.lanes)
        step = runner.call(
            lambda: RankedStep(self._space, *arguments, weights, runner.halt), listing
        )
        runner.each(lambda _, stop: step.run(stop, level, runner.halt), step.states, filling)
        return Ranked(step.finish(), source.bound * other.bound * tree.growth(stage))
