from typing import Any

import click

from eulertrace.cli import flags
from eulertrace.cli.inputs import graph_input
from eulertrace.cli.questions import comment, take_questions
from eulertrace.cli.tour_lines import emit_tours
from eulertrace.touring.listing import list_tours


@click.command("list")
@graph_input
@flags.conventions
@click.option("--limit", type=int, metavar="N", help="Stop after this many tours.")
@flags.json
def command(limit: int | None, as_json: bool, **arguments: Any) -> None:
    """List every Eulerian cycle or trail, a line each.

    A line holds the vertices in order. With --json it holds the edge ids too.

    \b
    Example:
      eulertrace list --family complete:5 --limit 3
    """
    for number, question in enumerate(take_questions(arguments), 1):
        comment(question, question.obstacle(), number)
        emit_tours(list_tours(question, limit), number, as_json)
