from typing import Any

import click

from eulertrace.cli import flags
from eulertrace.cli.inputs import graph_input, oneway, take_accounted_graphs
from eulertrace.cli.output import emit, emit_json
from eulertrace.display import printable, word
from eulertrace.formats.account import Account
from eulertrace.graph import Graph, component_roots, degrees

_SHOWN = 5


@flags.command("info")
@graph_input
@click.option("--weight", metavar="COLUMN", help="The column or attribute with the lengths.")
@oneway
@flags.json
def command(as_json: bool, **arguments: Any) -> None:
    """Show what was read: format, direction, columns, sizes and the first edges.

    \b
    Examples:
      eulertrace info examples/park.csv
      eulertrace info examples/house.txt --directed --json
    """
    chosen = [name for name in ("both_ways", "undirected", "directed") if arguments[name]]
    flag = f"--{chosen[0].replace('_', '-')}" if chosen else None
    for number, (graph, account) in enumerate(take_accounted_graphs(arguments)):
        record = _record(graph, account, flag)
        if as_json:
            emit_json(record)
        else:
            emit("\n" * bool(number) + "\n".join(map(printable, _report(record))))


def _record(graph: Graph, account: Account, flag: str | None) -> dict[str, Any]:
    one_way = graph.one_way
    pairs = {
        ends if arc else frozenset(ends) for ends, arc in zip(graph.ends, one_way, strict=True)
    }
    isolated = degrees(graph).count(0)
    weights = graph.weights and [f"{weight:f}" for weight in graph.weights[:_SHOWN]]
    return {
        "format": account.format,
        "directed": graph.directed,
        "direction_from": flag or account.direction,
        "header_line": account.header,
        "columns_used": account.used,
        "columns_ignored": account.ignored,
        "n": graph.n,
        "m": graph.m,
        "loops": sum(u == v for u, v in graph.ends),
        "parallel": graph.m - len(pairs),
        "isolated": isolated,
        "components": len(set(component_roots(graph.n, graph.ends))) - isolated,
        "first_edges": [[graph.vertices[v] for v in ends] for ends in graph.ends[:_SHOWN]],
        "first_weights": weights,
        **({"one_way": sum(one_way), "first_one_way": one_way[:_SHOWN]} if graph.mixed else {}),
    }


def _report(record: dict[str, Any]) -> list[str]:
    kind = "directed" if record["directed"] else "undirected"
    if "one_way" in record:
        kind = "mixed, with {one_way} of {m} edges one-way".format(**record)
    used = [f"{', '.join(names)} ({role})" for role, names in record["columns_used"].items()]
    fields = {
        "format": record["format"],
        "direction": f"{kind}: {record['direction_from'] or 'the input states no direction'}",
        "header": record["header_line"] and f"line {record['header_line']}",
        "used": "; ".join(used),
        "ignored": ", ".join(record["columns_ignored"]),
        "vertices": "{n} (isolated: {isolated})".format(**record),
        "edges": "{m} (loops: {loops}, parallel to an earlier one: {parallel})".format(**record),
        "components": str(record["components"]),
    }
    lines = [f"{name + ':':<12}{text}" for name, text in fields.items() if text]
    one_way = record.get("first_one_way", [record["directed"]] * _SHOWN)
    for at, edge in enumerate(record["first_edges"]):
        link = " -> " if one_way[at] else " -- "
        weight = f" ({record['first_weights'][at]})" if record["first_weights"] else ""
        lines.append(f"{f'edge {at}:':<12}{link.join(map(word, edge))}{weight}")
    return lines
