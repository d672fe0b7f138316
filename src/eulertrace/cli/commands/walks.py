from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import TYPE_CHECKING, Any

import click

from eulertrace import plots
from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import flags
from eulertrace.cli.commands import _homology as shared
from eulertrace.cli.inputs import graph_input
from eulertrace.cli.output import emit, emit_json, remark
from eulertrace.cli.progress import progress_bar
from eulertrace.errors import InputError

if TYPE_CHECKING:
    from eulertrace.homology import Distribution


@flags.command("walks")
@graph_input
@click.option("--length", type=int, required=True, metavar="L", help="The steps in a walk.")
@flags.modulus
@flags.switch("--nonbacktracking", "Only circuits: no step undoes the one before.")
@click.option("--class", "class_text", metavar="ID:C,...", help="Count only this class.")
@shared.tree
@click.option("--edges", metavar="ID,...", help="Tell classes apart by these edges [the cotree].")
@flags.symmetry
@flags.budget
@flags.plot
@flags.json
def command(
    as_json: bool, class_text: str | None, plot: str | None, modulus: int | None, **arguments: Any
) -> None:
    """Count closed walks by homology class modulo T [2].

    Edge ids run from 0 in input order. A walk's coefficient on an edge is its steps along the
    edge, as written, less its steps against it. Edges that a class does not name are free.

    \b
    Examples:
      eulertrace walks --family complete:4 --length 6 --modulus 3
      eulertrace walks --family complete:4 --length 6 --class 3:1,4:1,5:0
    """
    from eulertrace import homology

    tree, edges = (shared.parse_edges(arguments.pop(name), name) for name in ("tree", "edges"))
    target = None if class_text is None else shared.parse_class(class_text)
    if target is not None and (plot, tree, edges) != (None, None, None):
        raise InputError("--plot, --tree and --edges belong to the table, so not with --class")
    graphs = shared.numbered_graphs(arguments, plot)
    arguments["modulus"] = 2 if modulus is None else modulus
    for number, graph in graphs:
        if graph.directed and number == 1:
            remark("directions only fix the signs of a class: a walk may use an arc either way")
        if target is not None:
            with progress_bar() as arguments["progress"]:
                count = decimal(homology.count_walks(graph, homology_class=target, **arguments))
            if as_json:
                emit_json({"graph": number, "class": target, "count": count})
            else:
                emit(count)
            continue
        with progress_bar() as arguments["progress"]:
            table = homology.walk_distribution(graph, tree=tree, edges=edges, **arguments)
        if plot:
            kind = "Circuits" if arguments["nonbacktracking"] else "Closed walks"
            title = f"{kind} of length {arguments['length']}, by class modulo {table.modulus}"
            plots.draw_distribution(plot, table, title)
        shared.emit_lines(_json_lines(table, number) if as_json else _text_lines(table, number))


def _classes(table: Distribution, pair: str, comma: str) -> Iterator[str]:
    """Every class as text. Two short lists are joined, since there can be millions of rows."""

    def spellings(edges: Sequence[int]) -> list[str]:
        texts = [""]
        for edge in edges:
            pairs = (comma + pair.format(edge, c) for c in range(table.modulus))
            texts = [text + each for each in pairs for text in texts]
        return texts

    half = (len(table.edges) + 1) // 2
    starts = [text.removeprefix(comma) for text in spellings(table.edges[:half])]
    return (start + end for end in spellings(table.edges[half:]) for start in starts)


def _counts(table: Distribution) -> Iterator[str]:
    """``str`` is the quicker, and no interpreter limits it below 640 digits."""
    return map(str if max(table.counts) < 10**600 else decimal, table.counts)


def _text_lines(table: Distribution, number: int) -> Iterator[str]:
    width = max(len("class"), len(shared.spell(dict.fromkeys(table.edges, table.modulus - 1))))
    if number > 1:
        yield ""
    yield f"{'class':{width}}  count"
    names = _classes(table, "{}:{}", ",") if table.edges else ["all"]
    yield from map(
        "  ".join, zip(map(str.ljust, names, repeat(width)), _counts(table), strict=True)
    )


def _json_lines(table: Distribution, number: int) -> Iterator[str]:
    # There are only digits to quote, and the json module would take most of the time.
    for name, count in zip(_classes(table, '"{}": {}', ", "), _counts(table), strict=True):
        yield f'{{"graph": {number}, "class": {{{name}}}, "count": "{count}"}}'
