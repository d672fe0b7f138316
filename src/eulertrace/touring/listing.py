"""Every tour once: from the search where there are no rules, and otherwise term by term."""

from __future__ import annotations

from collections.abc import Iterator

from eulertrace.arguments import whole_number
from eulertrace.counting.question import Question
from eulertrace.counting.terms import obstacle
from eulertrace.rules import has_rules
from eulertrace.runtime.resources import Resources
from eulertrace.touring import search
from eulertrace.touring.batches import DART_BYTES, as_tours
from eulertrace.touring.results import Tour


def list_tours(
    question: Question, limit: int | None = None, resources: Resources | None = None
) -> Iterator[Tour]:
    """Only tours under rules need ``resources``."""
    return as_tours(question, list_batches(question, limit, resources))


def list_batches(
    question: Question, limit: int | None = None, resources: Resources | None = None
) -> Iterator[bytes]:
    most = None if limit is None else whole_number(limit, "limit", 0)
    if most == 0 or obstacle(question):
        return iter(())
    if not question.graph.m:
        return iter([b""])
    if has_rules(question.graph):
        from eulertrace.touring import term_listing

        found = term_listing.batches(question, resources or Resources())
    else:
        found = search.batches(question)
    return found if most is None else _first_bytes(found, most * DART_BYTES * question.graph.m)


def _first_bytes(batches: Iterator[bytes], size: int) -> Iterator[bytes]:
    for batch in batches:
        yield batch[:size]
        if (size := size - len(batch)) <= 0:
            return
