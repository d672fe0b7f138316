import json
from typing import Any

import click

from eulertrace.applications import Route, route
from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import flags
from eulertrace.cli.inputs import graph_input, take_graphs
from eulertrace.cli.output import emit, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.cli.questions import label
from eulertrace.cli.tour_lines import as_line, as_record, word
from eulertrace.graph import Graph


@click.command("route")
@graph_input
@click.option(
    "--weight", metavar="COLUMN", help="The column or attribute with the lengths [all 1]."
)
@click.option("--start", metavar="VERTEX", help="Where routes start and end [the first vertex].")
@flags.engines
@flags.budget
@flags.checkpoint
@flags.scheduler
@flags.json
def command(start: str | None, as_json: bool, **arguments: Any) -> None:
    """Find a shortest closed route over every edge, and count such routes.

    The count is of the routes that repeat the edges shown. Other sets of edges may tie in length.

    \b
    Example:
      eulertrace route examples/park.csv --weight km --start Gate
    """
    unweighted = arguments["weight"] is None
    for graph in take_graphs(arguments):
        with progress_bar() as progress:
            found = route(graph, start=label(graph, start), progress=progress, **arguments)
        if unweighted:
            remark("every edge has length 1; --weight names a column of lengths")
        if found.reason:
            remark(f"the routes are not counted: {found.reason}")
        if found.verified_by:
            remark(f"verified by {' and '.join(found.verified_by)}")
        if as_json:
            # A decimal is a valid JSON number as it stands, and a float could not hold every one.
            emit(f'{{"length": {found.length:f}, {json.dumps(_record(found), default=str)[1:]}')
        else:
            emit(_report(graph, found))


def _record(found: Route) -> dict[str, object]:
    return {
        "count": None if found.count is None else decimal(found.count),
        "repeated": found.repeated,
        **as_record(found.tour),
        "reason": found.reason,
        "verified_by": found.verified_by,
    }


def _report(graph: Graph, found: Route) -> str:
    edges, link = graph.edges, " -> " if graph.directed else " -- "
    lines = [f"length: {found.length:f}", f"repeated edges: {len(found.repeated)}"]
    if found.repeated:
        lines[-1] += " (other sets may tie)"
    lines += [f"  edge {edge}: {link.join(map(word, edges[edge]))}" for edge in found.repeated]
    lines.append(f"route: {as_line(found.tour)}")
    lines.append(f"count: {'over budget' if found.count is None else decimal(found.count)}")
    return "\n".join(lines)
