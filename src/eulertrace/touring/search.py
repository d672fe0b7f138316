"""Every tour of a graph without rules, with no dead ends.

The search always holds a whole tour. To leave it at some step it needs another whole tour that
starts the same way, which Hierholzer's method finds or rules out in linear time. So the first
tour takes O(m) time, and each next one at most O(m^2) times the greatest degree.
"""

from __future__ import annotations

from collections.abc import Iterator

from eulertrace._native.listed_tours import TourLister
from eulertrace.counting.question import Question
from eulertrace.touring.batches import DARTS_PER_BATCH

_FIRST_DARTS, _GROWTH = 256, 8


def batches(question: Question) -> Iterator[bytes]:
    """For a question with at least one edge, no rules and no obstacle.

    The batches start small, so that a caller who wants a few tours pays for a few.
    """
    graph, starts = question.graph, [start for start, _ in question.open_ends()]
    kernel = TourLister(
        graph.n,
        graph.ends,
        directed=bool(graph.directed),
        trails=bool(question.trails),
        up_to_reversal=bool(question.up_to_reversal),
        by_vertices=bool(question.by_vertices),
        base=question.base,
        open_starts=starts[:1] if question.up_to_reversal else starts,
    )
    darts = _FIRST_DARTS
    while not kernel.finished:
        yield kernel.batch(max(1, darts // graph.m))
        darts = min(_GROWTH * darts, DARTS_PER_BATCH)
