"""Writes any question as a sum of Eulerian cycle counts, since the engines count no more.

The answer is the sum of the values of the ``terms``, over the ``divisor``. A long search for the
next term calls ``keep_pace``, which raises an error once the caller's limits are passed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from eulertrace.counting.question import Question
from eulertrace.counting.terms import Term, closures


def terms(question: Question, keep_pace: Callable[[], None]) -> Iterator[Term]:
    """For a question with no obstacle. Their graphs and their order are part of a checkpoint."""
    if not (question.by_vertices and question.graph.m):
        return closures(question)
    from eulertrace.counting import vertex_sequences

    return vertex_sequences.fixed_words(question, keep_pace)


def spellings(question: Question, keep_pace: Callable[[], None]) -> Iterator[Term]:
    """The terms whose cycles lift to every spelling of every tour, for listing and sampling."""
    if not question.by_vertices:
        return closures(question)
    from eulertrace.counting import vertex_sequences

    return vertex_sequences.all_words(question, keep_pace)


def divisor(question: Question) -> int:
    """The number of rotations and reflections that take a tour to a spelling of it in the terms."""
    if not question.graph.m:
        return 1
    turns = question.graph.m if question.by_vertices and not question.trails else 1
    # The reverses of open trails with a fixed end are in no term.
    halved = question.up_to_reversal and len(question.open_ends()) != 1
    return 2 * turns if halved else turns
