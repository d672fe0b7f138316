"""Writes the planner's choices into a checkpoint, and makes the same jobs from them again."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from eulertrace.counting.checks import for_another_engine
from eulertrace.counting.planner import ENGINES, Choice, prepare
from eulertrace.engines.protocol import Request
from eulertrace.graph import Graph


def decision(choice: Choice) -> dict[str, Any]:
    """What a checkpoint keeps of a choice."""
    from eulertrace.runtime.journal import fingerprint

    return {
        "graph": fingerprint(choice.graph.ends),
        "method": choice.job.method,
        "recipe": choice.job.recipe,
        "checking": choice.checking,
        "same_engine": choice.same_engine,
    }


def recall(graphs: list[Graph], decisions: list[Any], request: Request) -> list[Choice] | None:
    """The choices that a checkpoint began with, or None if they are for other graphs."""
    from eulertrace.runtime.journal import fingerprint

    known = {fingerprint(graph.ends): graph for graph in graphs}
    choices = []
    for each in decisions:
        graph = known.get(each["graph"])
        if graph is None or each["method"] not in ENGINES:
            return None
        checking, same = each["checking"], each["same_engine"]
        if checking and not same:
            base = for_another_engine(graph, request)
        else:
            base = replace(request, second_opinion=same)
        job = prepare(each["method"], graph, replace(base, recipe=each["recipe"]))
        choices.append(Choice(graph, job, checking=checking, same_engine=same))
    return choices
