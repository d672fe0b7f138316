"""Counts the cycles of each term of Burnside's sum, within one budget and one progress."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from eulertrace.applications.structures.burnside import Term
from eulertrace.counting.computation import Computation
from eulertrace.counting.settings import Settings

_ADVICE = "Check the copy numbers, or raise --max-time or --max-memory."


def weights(terms: Sequence[Term], settings: Settings) -> tuple[list[int], list[str]]:
    """Each term's weight, and how all of them were verified."""
    shares: list[float] = []

    def progress_of(at: int) -> Callable[[float], object] | None:
        if (report := settings.progress) is None:
            return None
        return lambda done: report(0.999 * (sum(shares[:at]) + done * shares[at]) / sum(shares))

    computations = [
        Computation(term.cycles.question, replace(settings, progress=progress_of(at)))
        for at, term in enumerate(terms)
    ]
    shares += (each.seconds + 1e-6 for each in computations)
    if computations:
        seconds = sum(each.seconds for each in computations)
        memory = max(each.memory for each in computations)
        computations[0].budget.require("counting the structures", seconds, memory, _ADVICE)
    found = [term.weight(each.run()) for term, each in zip(terms, computations, strict=True)]
    if settings.progress:
        settings.progress(1.0)
    checks = [each.verified_by for each in computations if each.choices]
    words = [word for check in checks for word in check] if all(checks) else []
    return found, list(dict.fromkeys(words))
