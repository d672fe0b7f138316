import re
from decimal import Decimal
from functools import partial
from typing import Any

import click

from eulertrace.cli import flags, streams
from eulertrace.cli.inputs import graph_input, take_batches
from eulertrace.cli.output import emit, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.cli.questions import place_of
from eulertrace.cli.sections import section
from eulertrace.counting.computation import connected
from eulertrace.counting.polynomial.census import polynomial_census
from eulertrace.counting.polynomial.question import Asked, settings_for
from eulertrace.errors import InputError
from eulertrace.graph import Graph


@flags.command("polynomial")
@graph_input
@click.option("--at", metavar="X", help="Only the value at this integer.")
@flags.switch("--orientations", "Only the number of Eulerian orientations.")
@click.option(
    "--martin", type=int, metavar="R", help="Only the Martin invariant, with each edge R times."
)
# These are taken only to be refused with a reason.
@click.option("--forbid", hidden=True)
@click.option("--turns", hidden=True)
@section(flags.HOW_TO_COUNT, flags.no_reduce, flags.verify)
@flags.budget
@flags.scratch
@flags.checkpoint
@flags.scheduler
@flags.json
def command(
    as_json: bool, at: str | None, orientations: bool, martin: int | None, **arguments: Any
) -> None:
    """The circuit partition polynomial: a line per graph.

    The line has the coefficients from x^0. That of x^k counts the ways to pair up the edge ends at
    every vertex that give k circuits.

    \b
    Examples:
      eulertrace polynomial --family complete:5
      eulertrace polynomial --family torus:4,4 --orientations
      eulertrace polynomial --family cocktail:3 --martin 2 --json
    """
    asked = Asked(None if at is None else _integer(at), orientations, martin)
    batches = take_batches(arguments)
    key = "coefficients" if asked.coefficients else "value"
    line = partial(streams.record_line, key) if as_json else streams.plain_line
    if arguments["checkpoint"]:
        batches = streams.only_one(batches)
    with (
        progress_bar() as progress,
        connected(settings_for({"progress": progress, **arguments})) as settings,
    ):

        def planned(graph: Graph, number: int) -> None:
            from eulertrace.counting.polynomial.evaluation import evaluate

            place = place_of(number)
            try:
                answer = evaluate(graph, asked, settings)
            except InputError as error:
                raise InputError(f"{place}{error}") from None
            if answer.reason:
                verdict = "the Martin invariant is 0" if martin else "not Eulerian"
                remark(f"{place}{verdict}: {answer.reason}")
            elif not graph.m:
                remark(f"{place}the graph has no edges: its one partition is the empty one")
            if answer.verified_by:
                remark(f"verified by {' and '.join(answer.verified_by)}")
            emit(line(answer))

        streams.write_answers(batches, polynomial_census(asked, settings), line, planned)


def _integer(text: str) -> int:
    """Of any length, where ``int`` stops at 4300 digits."""
    if not re.fullmatch(r"[+-]?[0-9]+", text.strip()):
        raise InputError(f"at: expected a whole number, got {text!r:.80}")
    return int(Decimal(text))
