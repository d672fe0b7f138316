from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from eulertrace.cli import flags
from eulertrace.cli.inputs import graph_input
from eulertrace.cli.output import emit, emit_json, printable
from eulertrace.cli.questions import take_questions
from eulertrace.counting.report import Plan, describe
from eulertrace.counting.settings import Settings
from eulertrace.runtime.budget import describe_bytes, describe_time

_MOST_PARTS_SHOWN = 5


@flags.command("plan")
@graph_input
@flags.conventions
@flags.engines
@flags.budget
@flags.scratch
@flags.scheduler
@flags.json
def command(as_json: bool, **arguments: Any) -> None:
    """Show what `count` would do, and at what cost.

    \b
    Example:
      eulertrace plan --family torus:6,6
    """
    questions = take_questions(arguments)
    settings = Settings(**arguments)
    for number, question in enumerate(questions):
        plan = describe(question, settings)
        if as_json:
            usual = {"mixed": False, "complete": True}
            emit_json({k: v for k, v in asdict(plan).items() if k not in usual or v != usual[k]})
        else:
            emit(("\n" if number else "") + "\n".join(map(printable, _lines(plan))))


def _lines(plan: Plan) -> Iterator[str]:
    kind = "directed" if plan.directed else "mixed" if plan.mixed else "undirected"
    yield f"graph:      {kind}, n = {plan.n}, m = {plan.m}, genus {plan.genus}"
    yield f"Eulerian:   {'yes' if plan.eulerian else 'no'}"
    if plan.reason:
        yield f"count:      0, because {plan.reason}"
        return
    steps = ", ".join(f"{step}: {times}" for step, times in plan.reductions.items())
    yield f"reductions: {steps or 'none'}"
    for number, part in enumerate(plan.parts[:_MOST_PARTS_SHOWN], 1):
        yield f"{f'part {number}:':12}n = {part.n}, m = {part.m}, genus {part.genus}"
        for engine in part.engines:
            mark = "*" if engine.method == part.method else " "
            cost = f"{describe_time(engine.seconds):>14} {describe_bytes(engine.memory):>11}"
            yield f"  {mark} {engine.method:11} {cost}   {engine.detail}"
    if len(plan.parts) > _MOST_PARTS_SHOWN:
        yield f"            and {len(plan.parts) - _MOST_PARTS_SHOWN} cheaper parts"
    verdict = "" if plan.within_budget else ": over budget"
    cost = f"{describe_time(plan.seconds)} and {describe_bytes(plan.memory)}"
    yield f"predicted:  {cost} ({plan.method or 'no engine needed'}){verdict}"
