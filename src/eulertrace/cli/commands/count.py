from functools import partial
from itertools import chain
from typing import Any

from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import flags, streams
from eulertrace.cli.inputs import graph_input, take_batches
from eulertrace.cli.output import emit, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.cli.questions import comment, require_one_reader_of_stdin, take_conventions
from eulertrace.counting.answer import Answer
from eulertrace.counting.computation import Computation, connected, count
from eulertrace.counting.settings import Settings
from eulertrace.formats.reading import parsed
from eulertrace.graph import Graph

_CHANGE_THE_QUESTION = ("trails", "by_vertices", "start", "end", "forbid", "turns")


@flags.command("count")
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
    require_one_reader_of_stdin(arguments)
    cycles = all(arguments[name] in (None, False, ()) for name in _CHANGE_THE_QUESTION)
    up_to_reversal = arguments["up_to_reversal"]
    ask = take_conventions(arguments)
    batches = take_batches(arguments)
    line = partial(streams.record_line, "count") if as_json else streams.plain_line
    if arguments["checkpoint"]:
        batches = streams.only_one(batches)
    with (
        progress_bar() as progress,
        connected(Settings(progress=progress, **arguments)) as settings,
    ):

        def planned(graph: Graph, number: int) -> None:
            question = ask(graph, number)
            value, computation = count(question, settings)
            comment(question, computation.obstacle, number)
            if computation.verified_by:
                remark(f"verified by {' and '.join(computation.verified_by)}")
            emit(line(_answer(value, computation)) if as_json else decimal(value))

        # Most inputs hold one graph, which gets the planner's engine and loads nothing more.
        if not (batch := next(batches, [])):
            return
        planned(parsed(batch[0]), 1)
        if not (batch := batch[1:] or next(batches, [])):
            return
        from eulertrace.counting.census.batches import count_census

        census = count_census(settings, cycles=cycles, up_to_reversal=up_to_reversal)
        streams.write_answers(chain([batch], batches), census, line, planned, 1)


def _answer(value: int, computation: Computation) -> Answer:
    graph = computation.question.graph
    return Answer(
        *(value, graph.n, graph.m, graph.genus, graph.directed),
        *(computation.method, computation.obstacle, computation.verified_by, graph.mixed),
    )
