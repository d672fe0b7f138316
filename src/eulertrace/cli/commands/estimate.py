import math
from typing import Any

import click

from eulertrace.cli import flags
from eulertrace.cli.inputs import graph_input
from eulertrace.cli.output import emit, emit_json, estimate_record, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.cli.questions import comment, take_questions
from eulertrace.counting.question import NO_TOUR
from eulertrace.counting.terms import obstacle
from eulertrace.runtime.resources import Resources
from eulertrace.touring.estimation import estimate_count


@flags.command("estimate")
@graph_input
@flags.conventions
@flags.seed
@click.option(
    "--precision",
    type=float,
    metavar="FRACTION",
    help="The interval to aim for, as plus or minus this much of the count [0.005].",
)
@flags.budget
@flags.json
def command(seed: int | None, precision: float | None, as_json: bool, **arguments: Any) -> None:
    """Estimate log10 of the count, with a 95% interval.

    It works until it reaches --precision or would pass --max-time, which here counts predicted
    seconds of one core [20], so that a seed gives the same answer on any number of threads.
    Parts of the graph that can be counted exactly in that time are counted.

    \b
    Example:
      eulertrace estimate --family complete:41 --seed 1
    """
    for number, question in enumerate(take_questions(arguments), 1):
        with progress_bar() as progress:
            resources = Resources(progress=progress, **arguments)
            result = estimate_count(question, seed, precision, resources)
        is_zero = result.log10_high == -math.inf
        comment(question, (obstacle(question) or NO_TOUR) if is_zero else None, number)
        if result.warning:
            doubt = "" if math.isnan(result.log10) else "the interval cannot be trusted: "
            remark(doubt + result.warning)
        if as_json:
            emit_json(estimate_record(result))
        else:
            emit(str(result))
