"""Uniform cycles of an undirected graph, by going back through the elimination tables.

Starting from the last table, each earlier state is drawn in proportion to what it added to the
count. The cost is that of the elimination, and one more scan of the tables for each batch of draws.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from random import Random

from eulertrace._native.hashed_tables import Step
from eulertrace.engines.elimination.order import Stage
from eulertrace.engines.elimination.tables import Elimination
from eulertrace.engines.elimination.tree import Tree
from eulertrace.graph import Graph
from eulertrace.runtime.runner import Runner

State = tuple[tuple[int, int, int], ...]
"""(vertex, later vertex, paths between them), in order."""


class TableSampler:
    """Constructing it does the elimination, and keeps every table."""

    def __init__(self, graph: Graph, stages: Sequence[Stage], memory: int, runner: Runner) -> None:
        self._stages = stages
        self._runner = runner
        self._steps: list[list[Step]] = []
        Elimination(Tree(graph, stages), memory, runner, history=self._steps).count()
        self._tails = [v for ends in graph.ends for v in ends]
        self._ends_at: list[list[int]] = [[] for _ in range(graph.n)]
        for dart, v in enumerate(self._tails):
            self._ends_at[v].append(dart)

    def cycles(self, streams: Sequence[Random]) -> list[list[int]]:
        """A cycle per stream, starting with dart 0. One pass over the tables serves them all."""
        pairings = self._choose_pairings(streams)
        return [self._lift(own[::-1], rng) for own, rng in zip(pairings, streams, strict=True)]

    def _choose_pairings(self, streams: Sequence[Random]) -> list[list[State]]:
        """For each stream and stage, last stage first: the paths that the removal adds."""
        pairings: list[list[State]] = [[()] for _ in streams]
        waiting: list[list[State]] = []  # what each sample needs of the tables yet to be undone
        for stage, steps in zip(reversed(self._stages), reversed(self._steps), strict=True):
            joins = steps
            states: list[State] = [()] * len(streams)
            if stage is not self._stages[-1]:
                *joins, removal = steps
                targets = waiting.pop()
                states = self._back(removal, targets, streams, stage.seconds)
                for own, target, state in zip(pairings, targets, states, strict=True):
                    own.append(_less(target, state))
            for join in reversed(joins):
                waiting.append(self._back(join, states, streams, stage.seconds / len(steps)))
                states = list(map(_less, states, waiting[-1]))
            if stage.children:
                waiting.append(states)
        return pairings

    def _back(
        self, step: Step, targets: Sequence[State], streams: Sequence[Random], seconds: float
    ) -> list[State]:
        """A state of the step's input for each target, in proportion to what it contributed."""
        distinct = list(dict.fromkeys(targets))
        found: defaultdict[State, list[tuple[State, int]]] = defaultdict(list)
        halt = self._runner.halt
        scan = self._runner.map(
            lambda a, b: step.sources(distinct, a, b, halt), step.slots, seconds
        )
        for part in scan:
            for index, source, weight in part:
                found[distinct[index]].append((tuple(source), int.from_bytes(weight, "little")))
        options = {}
        for target, sources in found.items():
            sources.sort()  # the order of a table's slots differs from run to run
            options[target] = sources, list(accumulate(weight for _, weight in sources))
        chosen = []
        for target, rng in zip(targets, streams, strict=True):
            sources, totals = options[target]
            chosen.append(sources[bisect_right(totals, rng.randrange(totals[-1]))][0])
        return chosen

    def _lift(self, pairings: list[State], rng: Random) -> list[int]:
        """Choose uniformly among the pairings of edge ends that add those paths."""
        tails = self._tails
        far = [end ^ 1 for end in range(len(tails))]  # the other end of each end's path
        partner = [0] * len(tails)
        for stage, paths in zip(self._stages, pairings, strict=True):
            toward: defaultdict[int, list[int]] = defaultdict(list)
            for end in self._ends_at[stage.vertex]:
                toward[tails[far[end]]].append(end)
            loops = [end for end in toward.pop(stage.vertex, ()) if end < far[end]]
            for ends in toward.values():
                rng.shuffle(ends)
            pairs = [(toward[u].pop(), toward[w].pop()) for u, w, k in paths for _ in range(k)]
            for ends in toward.values():
                pairs += zip(ends[::2], ends[1::2], strict=True)
            for a, b in pairs:
                one, other = far[a], far[b]
                far[one], far[other] = other, one
            if not pairs:  # the last vertex, where one loop closes on itself
                first = loops.pop()
                pairs = [(first, far[first])]
            for end in loops:
                near, other = (end, far[end]) if rng.getrandbits(1) else (far[end], end)
                place = rng.randrange(len(pairs))
                a, b = pairs[place]
                pairs[place] = (a, near)
                pairs.append((other, b))
            for a, b in pairs:
                partner[a], partner[b] = b, a
        cycle = [0]
        while dart := partner[cycle[-1] ^ 1]:
            cycle.append(dart)
        return cycle


def _less(state: State, other: State) -> State:
    """The paths of ``state`` beyond those of ``other``."""
    taken = {(u, w): k for u, w, k in other}
    return tuple((u, w, left) for u, w, k in state if (left := k - taken.get((u, w), 0)) > 0)
