"""Whether a question has any tour. Under turn rules that is NP-complete."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from eulertrace.counting.computation import count
from eulertrace.counting.question import NO_TOUR, Question
from eulertrace.counting.settings import Settings
from eulertrace.counting.terms import obstacle
from eulertrace.errors import BudgetError
from eulertrace.rules import ruled_vertices
from eulertrace.runtime.budget import DEFAULT_MAX_TIME
from eulertrace.runtime.resources import Resources
from eulertrace.touring.listing import list_batches

_LIMITS_IN_SECONDS = (1.0, 30.0, DEFAULT_MAX_TIME)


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
    raise BudgetError(
        "whether any tour obeys the rules cannot be decided within the default limits."
        " Try `eulertrace estimate`, or count with a larger --max-time or --max-memory."
    )
