"""Every tour of a graph without rules, with no dead ends.

The search always holds a whole tour. To leave it at some step it needs another whole tour that
starts the same way, which Hierholzer's method finds or rules out in linear time. So the first
tour takes O(m) time, and each next one at most O(m^2) times the greatest degree.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterator
from itertools import chain, starmap

from eulertrace._native.listed_tours import TourLister
from eulertrace.arguments import whole_number
from eulertrace.counting.question import Question
from eulertrace.touring.results import Tour

_LARGEST_BATCH = 128


def tours(question: Question, limit: int | None = None) -> Iterator[Tour]:
    return chain.from_iterable(_batches(lister(question, limit), tuple(question.graph.vertices)))


def lister(question: Question, limit: int | None) -> TourLister:
    """The kernel, for a question that ``has_lister`` and has no obstacle."""
    starts = [start for start, _ in question.open_ends()] if question.trails else []
    return TourLister(
        question.graph.n,
        question.graph.ends,
        directed=bool(question.graph.directed),
        trails=bool(question.trails),
        up_to_reversal=bool(question.up_to_reversal),
        by_vertices=bool(question.by_vertices),
        base=question.base,
        open_starts=starts[:1] if question.up_to_reversal else starts,
        limit=checked(limit),
    )


def checked(limit: int | None) -> int | None:
    return None if limit is None else min(whole_number(limit, "limit", 0), sys.maxsize)


def _batches(kernel: TourLister, labels: tuple[Hashable, ...]) -> Iterator[Iterator[Tour]]:
    """They start small, so that a caller who wants a few tours pays for a few."""
    size = 1
    while not kernel.finished:
        found = kernel.fields(labels, size)
        size = min(size + len(found), _LARGEST_BATCH)
        yield starmap(Tour, found)
