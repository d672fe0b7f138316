"""The INPUT argument, and the flags that say how to read it."""

from collections.abc import Iterator
from typing import Any

import click

from eulertrace import families
from eulertrace.cli import flags
from eulertrace.errors import InputError
from eulertrace.formats import as_graph, read_graphs
from eulertrace.graph import Graph

graph_input = flags.together(
    click.argument("path", metavar="[INPUT]", required=False),
    click.option("--family", metavar="NAME:N,...", help="A built-in graph, such as torus:6,6."),
    flags.switch("--directed", "Read each edge as an arc."),
    flags.switch("--both-ways", "Read each edge as two opposite arcs."),
)


def take_graphs(arguments: dict[str, Any]) -> Iterator[Graph]:
    """Remove ``graph_input``'s values from a command's arguments, and read the graphs they name."""
    path, family = arguments.pop("path"), arguments.pop("family")
    directed, both_ways = arguments.pop("directed"), arguments.pop("both_ways")
    if (path is None) == (family is None):
        raise InputError("give one input: a path, - for stdin, or --family")
    graphs = read_graphs(path) if family is None else [families._from_text(family)]
    return (as_graph(graph, directed=directed, both_ways=both_ways) for graph in graphs)
