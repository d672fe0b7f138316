from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from eulertrace import plots
from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import flags
from eulertrace.cli.commands import _homology as shared
from eulertrace.cli.inputs import graph_input
from eulertrace.cli.output import emit_json, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.graph import Graph
from eulertrace.runtime.budget import Budget

if TYPE_CHECKING:
    from eulertrace.homology import Cyclotomic, Term


@flags.command("twists")
@graph_input
@click.option("--length", type=int, metavar="L", help="The power in the traces [the edge count].")
@flags.modulus
@shared.tree
@flags.symmetry
@flags.switch("--spectra", "Add each twist's eigenvalues.")
@flags.budget
@flags.plot
@flags.json
def command(
    as_json: bool, spectra: bool, plot: str | None, modulus: int | None, **arguments: Any
) -> None:
    """Show the terms of the trace formula: a row per twist or orbit.

    A twist is written as edge id:coefficient pairs. The modulus T is 2, or 3 for a directed
    graph, and z is exp(2 pi i / T).

    \b
    Examples:
      eulertrace twists --family complete:5 --symmetry all
      eulertrace twists --family complete:5 --plot spectra.png
    """
    from eulertrace.counting.obstacles import cycle_obstacle
    from eulertrace.homology.formula_terms import default_modulus, twists

    arguments["tree"] = shared.parse_edges(arguments["tree"], "tree")
    budget = Budget(arguments["max_time"], arguments["max_memory"])
    for number, graph in shared.numbered_graphs(arguments, plot):
        t = default_modulus(graph) if modulus is None else modulus
        with progress_bar() as progress:
            terms = twists(graph, modulus=t, progress=progress, **arguments)
        drawn = plots.rows_to_draw(len(terms)) if plot else []
        _require_spectra(graph, len(drawn) + spectra * len(terms), budget)
        if obstacle := cycle_obstacle(graph):
            remark(f"these terms count no Eulerian cycles, and signs vary in an orbit: {obstacle}")
        if plot:
            vertex, edge = zip(*(_spectra(graph, terms[row], t) for row in drawn), strict=True)
            part = f"{len(drawn)} of " if len(drawn) < len(terms) else ""
            title = f"Twisted spectra modulo {t}: {part}{len(terms):,} rows"
            plots.draw_spectra(plot, drawn, vertex, edge, title)
        if not as_json:
            shared.emit_lines(_lines(graph, terms, t, spectra, number))
            continue
        for term in terms:
            record: dict[str, object] = {"graph": number, "modulus": t, "twist": term.twist}
            record |= {"size": decimal(term.size), "phase": term.phase, "sign": _sign(term, t)}
            record["vertex_trace"] = _exact(term.vertex_trace)
            record["edge_trace"] = _exact(term.edge_trace)
            if spectra:
                vertex_values, edge_values = _spectra(graph, term, t)
                record["vertex_spectrum"] = vertex_values.tolist()
                record["edge_spectrum"] = [[z.real, z.imag] for z in edge_values.tolist()]
            emit_json(record)


def _require_spectra(graph: Graph, rows: int, budget: Budget) -> None:
    from eulertrace.homology.matrices import spectrum_cost

    if rows:
        vertex, edge = spectrum_cost(graph, "vertex"), spectrum_cost(graph, "edge")
        seconds, memory = rows * (vertex.seconds + edge.seconds), max(vertex.memory, edge.memory)
        budget.require("finding the spectra", seconds, memory, "Leave out --spectra and --plot.")


def _spectra(graph: Graph, term: Term, modulus: int) -> list[Any]:
    from eulertrace.homology import spectrum

    return [
        spectrum(graph, term.twist, modulus=modulus, matrix=kind) for kind in ("vertex", "edge")
    ]


def _exact(value: int | Cyclotomic) -> str:
    return decimal(value) if isinstance(value, int) else str(value)


def _sign(term: Term, modulus: int) -> str:
    return {0: "1", modulus: "-1"}.get(2 * term.phase, f"z^{term.phase}")


def _rounded(values: Any) -> str:
    # Adding 0 turns -0.0 into 0.0.
    numbers = (values.round(4) + 0).tolist()
    return ",".join(f"{z.real:g}{z.imag:+g}i" if z.imag else f"{z.real:g}" for z in numbers)


def _lines(
    graph: Graph, terms: list[Term], modulus: int, spectra: bool, number: int
) -> Iterator[str]:
    header = ["twist", "size", "sign", "vertex_trace", "edge_trace"]

    def cells(term: Term) -> list[str]:
        traces = map(_exact, (term.vertex_trace, term.edge_trace))
        return [shared.spell(term.twist) or "0", decimal(term.size), _sign(term, modulus), *traces]

    # The cells are made twice rather than kept, which would double the memory.
    widths = list(map(len, header))
    for term in terms:
        widths = list(map(max, widths, map(len, cells(term))))

    def line(row: list[str], more: list[str]) -> str:
        return "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:]), *more])

    if number > 1:
        yield ""
    yield line(header, ["vertex_spectrum", "edge_spectrum"] if spectra else [])
    for term in terms:
        yield line(cells(term), [*map(_rounded, _spectra(graph, term, modulus))] if spectra else [])
