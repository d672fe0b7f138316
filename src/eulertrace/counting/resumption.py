"""Writes the planner's choices into a checkpoint, and makes the same jobs from them again.

A resumed count must repeat the first choices, even if the planner would now make others.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from eulertrace.counting import planner
from eulertrace.counting.checks import Check
from eulertrace.counting.digests import digest
from eulertrace.counting.planner import Choice, for_another_engine
from eulertrace.engines.protocol import Request
from eulertrace.graph import Graph


def decision(step: Choice | Check) -> dict[str, Any]:
    """What a checkpoint keeps of a first or second count."""
    return {
        "graph": digest(step.graph),
        "method": step.job.method,
        "recipe": step.job.recipe,
        "checking": step.description if isinstance(step, Check) else "",
        "same_engine": isinstance(step, Check) and step.same_engine,
    }


def recall(
    parts: list[Graph], wholes: Iterable[Graph], decisions: list[Any], request: Request
) -> tuple[list[Choice], list[Check]] | None:
    """The jobs that a checkpoint began with, or None if they are for other graphs.

    The stored words tell which graph a check counts. What it is worth is judged afresh.
    """
    known_parts = {digest(graph): graph for graph in parts}
    known_wholes = {digest(graph): graph for graph in wholes}
    choices, checks = [], []
    for each in decisions:
        checking, same = each["checking"], each["same_engine"]
        unreduced = checking.endswith("without reductions")
        graph = (known_wholes if unreduced else known_parts).get(each["graph"])
        if graph is None or each["method"] not in planner.methods(graph, request):
            return None
        if checking and not same:
            base = for_another_engine(graph, request)
        else:
            base = replace(request, second_opinion=same)
        job = planner.prepare(each["method"], graph, replace(base, recipe=each["recipe"]))
        if not job.runs:
            return None
        if checking:
            checks.append(Check(graph, job, same, unreduced))
        else:
            choices.append(Choice(graph, job))
    return (choices, checks) if [choice.graph for choice in choices] == parts else None
