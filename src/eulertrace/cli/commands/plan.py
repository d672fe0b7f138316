from dataclasses import asdict
from typing import Any

from eulertrace.cli import flags
from eulertrace.cli.inputs import graph_input
from eulertrace.cli.output import emit, emit_json
from eulertrace.cli.questions import take_questions
from eulertrace.counting.report import describe
from eulertrace.counting.settings import Settings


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
            emit(("\n" if number else "") + str(plan))
