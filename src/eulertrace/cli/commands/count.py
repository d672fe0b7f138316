from typing import Any

import click

from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import flags
from eulertrace.cli.inputs import graph_input
from eulertrace.cli.output import emit, emit_json, remark
from eulertrace.cli.questions import comment, take_questions
from eulertrace.counting.computation import Computation
from eulertrace.counting.settings import Settings


@click.command("count")
@graph_input
@flags.conventions
@flags.engines
@flags.budget
@flags.json
def command(as_json: bool, **arguments: Any) -> None:
    """Count Eulerian cycles or trails: a line per graph.

    A cycle and its reverse are two, and parallel edges are distinct.

    \b
    Examples:
      eulertrace count --family torus:4,4
      eulertrace count --family complete:5 --trails --start 0 --json
    """
    questions = take_questions(arguments)
    settings = Settings(**arguments)
    for number, question in enumerate(questions, 1):
        computation = Computation(question, settings)
        count = decimal(computation.run())
        comment(question, computation.obstacle, number)
        checks = computation.verified_by
        if checks:
            remark(f"verified by {' and '.join(checks)}")
        if not as_json:
            emit(count)
            continue
        graph = question.graph
        record = {
            "count": count,
            "n": graph.n,
            "m": graph.m,
            "genus": graph.genus,
            "directed": graph.directed,
            "method": computation.method,
            "reason": computation.obstacle,
            "verified_by": checks,
        }
        emit_json(record)
