import json
import warnings
from decimal import ROUND_UP, Context
from typing import Any

import click

from eulertrace.applications.routes.api import as_written, cover
from eulertrace.applications.routes.results import Route
from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import flags
from eulertrace.cli.inputs import graph_input, oneway, take_graphs
from eulertrace.cli.output import emit, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.cli.questions import label
from eulertrace.cli.tour_lines import as_line, as_record
from eulertrace.counting.settings import Settings
from eulertrace.display import word
from eulertrace.errors import InputError, InputWarning
from eulertrace.formats.streets.network import details_of
from eulertrace.graph import Graph


@flags.command("route")
@graph_input
@click.option(
    "--weight",
    metavar="COLUMN",
    help="The column or attribute with the lengths [all 1, or metres in GeoJSON].",
)
@oneway
@click.option("--start", metavar="VERTEX", help="Where routes start [the first vertex].")
@click.option("--end", metavar="VERTEX", help="Where routes end [the start].")
@flags.switch("--largest-part", "Cover only the largest part that one closed route can.")
@click.option("--gpx", metavar="FILE", help="Write the route as a GPX track.")
@flags.plot
@flags.engines
@flags.budget
@flags.checkpoint
@flags.scheduler
@flags.json
def command(
    start: str | None,
    end: str | None,
    largest_part: bool,
    gpx: str | None,
    plot: str | None,
    as_json: bool,
    **arguments: Any,
) -> None:
    """Find a shortest route over every edge, and count such routes.

    The count is of the routes that repeat the edges shown. Other sets of edges may tie in length.
    The search for a proof and the count each give up within seconds, unless --max-time is given.

    \b
    Examples:
      eulertrace route examples/park.csv --weight km --start Gate
      eulertrace route examples/village.geojson --largest-part --gpx village.gpx
    """
    warnings.simplefilter("always", InputWarning)  # until the command ends
    if arguments["oneway"] is None and arguments["path"] is not None:
        arguments["oneway"] = "auto"
    for number, graph in enumerate(take_graphs(arguments)):
        if number and (gpx or plot):
            raise InputError("--gpx and --plot take one graph, and this input has more")
        with progress_bar() as progress:
            ends = label(graph, start), label(graph, end)
            settings = Settings(progress=progress, **arguments)
            found = cover(graph, *ends, largest_part, gpx, plot, settings)
        _comment(graph, found)
        if as_json:
            # A decimal is a valid JSON number as it stands, and a float could not hold every one.
            rest = json.dumps(_record(as_written(graph, found)), default=str)[1:]
            emit(f'{{"length": {found.length:f}, "lower_bound": {found.lower_bound:f}, {rest}')
        else:
            emit(_report(graph, found))


def _comment(graph: Graph, found: Route) -> None:
    if graph.weights is None and not details_of(graph).measured:
        remark("every edge has length 1; --weight names a column of lengths")
    elif graph.weights is None:
        remark("lengths are measured along the lines; --weight names a property of lengths")
    if found.reason:
        remark(f"the routes are not counted: {found.reason}")
    if found.verified_by:
        remark(f"verified by {' and '.join(found.verified_by)}")


def _record(found: Route) -> dict[str, object]:
    return {
        "proven": found.proven,
        "count": None if found.count is None else decimal(found.count),
        "repeated": found.repeated,
        "dropped": found.dropped,
        **as_record(found.tour),
        "reason": found.reason,
        "verified_by": found.verified_by,
    }


def _report(graph: Graph, found: Route) -> str:
    details, one_way = details_of(graph), graph.one_way
    lines = [f"length: {found.length:f}"]
    if graph.mixed or details.back_weights or not found.proven:
        lines.append(f"lower bound: {found.lower_bound:f} ({_verdict(found)})")
    tie = " (other sets may tie)" if found.repeated else ""
    lines.append(f"repeated edges: {len(found.repeated)}{tie}")
    for edge in found.repeated:
        ends = (word(graph.vertices[v]) for v in graph.ends[edge])
        link = " -> " if one_way[edge] else " -- "
        lines.append(f"  edge {details.rows[edge] if details.rows else edge}: {link.join(ends)}")
    lines.append(f"route: {as_line(found.tour)}")
    lines.append(f"count: {'over budget' if found.count is None else decimal(found.count)}")
    return "\n".join(lines)


def _verdict(found: Route) -> str:
    if found.proven:
        return "proven shortest"
    share = 100 * (found.length - found.lower_bound) / found.length
    rounded_up = Context(prec=2, rounding=ROUND_UP).plus(share)
    return f"not proven shortest; at most {rounded_up:f}% can be saved"
