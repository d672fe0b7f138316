"""Every tour once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from eulertrace.counting.question import Question
from eulertrace.counting.terms import obstacle
from eulertrace.rules import RuledGraph
from eulertrace.runtime.resources import Resources
from eulertrace.touring import search
from eulertrace.touring.results import Tour
from eulertrace.touring.spelling import Spelling, Walk


def list_tours(
    question: Question, limit: int | None = None, resources: Resources | None = None
) -> Iterator[Tour]:
    """Only tours under rules need ``resources``."""
    most = search.checked(limit)
    if obstacle(question):
        return iter(())
    if has_lister(question):
        return search.tours(question, most)
    walks: Iterable[Walk] = [()]
    if isinstance(question.graph, RuledGraph):
        from eulertrace.touring.ruled import tours

        walks = tours.walks(question, question.graph, resources or Resources())
    return map(Spelling(question).tour, islice(walks, most))


def has_lister(question: Question) -> bool:
    """The kernel knows no rules, and needs an edge."""
    return question.graph.m > 0 and not isinstance(question.graph, RuledGraph)
