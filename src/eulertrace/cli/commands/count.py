from collections.abc import Iterable
from itertools import islice
from typing import Any

import click

from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import flags
from eulertrace.cli.inputs import graph_input
from eulertrace.cli.output import emit, emit_json, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.cli.questions import comment, take_questions
from eulertrace.counting.computation import Computation, connected, count
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings
from eulertrace.errors import InputError


@click.command("count")
@graph_input
@flags.conventions
@flags.engines
@flags.budget
@flags.scratch
@flags.checkpoint
@flags.scheduler
@flags.json
def command(as_json: bool, **arguments: Any) -> None:
    """Count Eulerian cycles or trails: a line per graph.

    A cycle and its reverse are two, and parallel edges are distinct.

    \b
    Examples:
      eulertrace count --family torus:4,4
      eulertrace count --family complete:5 --trails --start 0 --json
    """
    questions: Iterable[Question] = take_questions(arguments)
    if arguments["checkpoint"] and len(questions := list(islice(questions, 2))) > 1:
        raise InputError("a checkpoint holds one graph, and the input has more")
    with (
        progress_bar() as progress,
        connected(Settings(progress=progress, **arguments)) as settings,
    ):
        for number, question in enumerate(questions, 1):
            value, computation = count(question, settings)
            comment(question, computation.obstacle, number)
            if computation.verified_by:
                remark(f"verified by {' and '.join(computation.verified_by)}")
            if as_json:
                emit_json(_record(value, computation))
            else:
                emit(decimal(value))


def _record(value: int, computation: Computation) -> dict[str, object]:
    graph = computation.question.graph
    return {
        "count": decimal(value),
        "n": graph.n,
        "m": graph.m,
        "genus": graph.genus,
        "directed": graph.directed,
        **({"mixed": True} if graph.mixed else {}),
        "method": computation.method,
        "reason": computation.obstacle,
        "verified_by": computation.verified_by,
    }
