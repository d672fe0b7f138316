"""Whether a question has any tour. Under turn rules that is NP-complete."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from eulertrace.counting.computation import count
from eulertrace.counting.question import NO_TOUR, Question
from eulertrace.counting.ruled.obstacles import oriented
from eulertrace.counting.settings import Settings
from eulertrace.counting.terms import closures, obstacle
from eulertrace.errors import BudgetError
from eulertrace.rules import as_ruled, ruled_vertices
from eulertrace.runtime.budget import DEFAULT_MAX_TIME
from eulertrace.runtime.resources import Resources
from eulertrace.touring.batches import unpack
from eulertrace.touring.listing import list_batches
from eulertrace.touring.sampling import sample_batches

_LIMITS_IN_SECONDS = (1.0, 30.0, DEFAULT_MAX_TIME)
_GUESSES = 30


def why_none(question: Question) -> str | None:
    """The reason why there is no tour, or None if there is one."""
    if (reason := obstacle(question)) or not ruled_vertices(question.graph):
        return reason
    question = replace(question, by_vertices=False, up_to_reversal=False)
    # Either a first tour or the count may be far the quicker, so they take turns at rising limits.
    for seconds in _LIMITS_IN_SECONDS:
        with suppress(BudgetError):
            return None if any(list_batches(question, 1, Resources(max_time=seconds))) else NO_TOUR
        with suppress(BudgetError):
            return None if count(question, Settings(max_time=seconds))[0] else NO_TOUR
        with suppress(BudgetError):
            if _is_guessed(question, Resources(max_time=seconds)):
                return None
    raise BudgetError(
        "whether any tour obeys the rules cannot be decided within the default limits."
        " Try `eulertrace estimate`, or count with a larger --max-time or --max-memory."
    )


def _is_guessed(question: Question, resources: Resources) -> bool:
    """Whether a random cycle of one orientation obeys the rules, as is likely if they are few."""
    graph = as_ruled(next(closures(question)).graph)
    tails, digraph = oriented(graph)
    return any(
        graph.admits([tails[dart >> 1] for dart in cycle], cyclic=True)
        for batch in sample_batches(Question(digraph), _GUESSES, 0, resources)
        for cycle in unpack(batch, graph.m)
    )
