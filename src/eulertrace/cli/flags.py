"""The flags that commands share. A flag means the same everywhere, and is defined once, here."""

from collections.abc import Callable, Sequence
from typing import Any

import click

from eulertrace.arguments import MATRICES, SYMMETRIES, TURNS
from eulertrace.cli.sections import Command, Decorator, section, together
from eulertrace.counting.settings import METHODS


def command(name: str) -> Callable[[Callable[..., Any]], click.Command]:
    return click.command(name, cls=Command)


def switch(name: str, text: str) -> Decorator:
    return click.option(name, is_flag=True, help=text)


def _one_rule(_context: click.Context, _flag: click.Parameter, rules: Sequence[str]) -> str | None:
    """click would keep the last of several, and so ignore a rule."""
    if len(set(rules)) > 1:
        raise click.BadParameter(f"expected one rule, got {' and '.join(dict.fromkeys(rules))}")
    return rules[0] if rules else None


json = click.option("--json", "as_json", is_flag=True, help="Write one JSON object a line.")
seed = click.option("--seed", type=int, help="Makes the random choices repeatable.")
plot = click.option("--plot", metavar="FILE", help="Draw a picture (PNG, SVG or PDF).")
modulus = click.option("--modulus", type=int, metavar="T", help="Twist by T-th roots of unity.")
matrix = click.option(
    "--matrix",
    type=click.Choice(MATRICES),
    default="vertex",
    help="The twisted adjacency matrix of the trace formula [vertex].",
)
symmetry = click.option(
    "--symmetry",
    type=click.Choice(SYMMETRIES),
    default="auto",
    help="The symmetries that merge twists [auto].",
)
verify = switch("--verify", "Count again in another way; exit 1 on a mismatch.")
no_reduce = switch("--no-reduce", "Give the engine the graph as it is, without reducing it first.")
_LONG_RUNS = "Long runs"
scratch = section(
    _LONG_RUNS,
    click.option("--scratch", metavar="DIR", help="Tables that outgrow --max-memory go here."),
)
checkpoint = section(
    _LONG_RUNS,
    click.option(
        "--checkpoint", metavar="FILE", help="Save the work here; the same command resumes it."
    ),
)
scheduler = section(
    _LONG_RUNS, click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
)
budget = section(
    "Limits",
    click.option("--threads", type=int, metavar="N", help="Threads to use [all cores]."),
    click.option(
        "--max-time",
        type=float,
        metavar="SECONDS",
        help="Refuse work that is predicted to take longer [3600].",
    ),
    click.option(
        "--max-memory",
        metavar="SIZE",
        help="Refuse work that needs more, such as 2GB [most of what is available].",
    ),
)
conventions = section(
    "Which tours",
    switch("--trails", "Trails, open or closed, in place of cycles. Each start counts."),
    click.option("--start", metavar="VERTEX", help="Only trails that start here."),
    click.option("--end", metavar="VERTEX", help="Only trails that end here."),
    switch("--up-to-reversal", "A tour and its reverse are one."),
    switch("--by-vertices", "Tours with the same vertex sequence are one."),
    click.option(
        "--forbid", metavar="FILE", multiple=True, help="Forbidden turns: a row is from, via, to."
    ),
    click.option(
        "--turns",
        type=click.Choice(TURNS),
        multiple=True,
        callback=_one_rule,
        help="A rule for the turns at every vertex.",
    ),
)
HOW_TO_COUNT = "How to count (the result is the same)"
engines = together(
    section(
        HOW_TO_COUNT,
        click.option(
            "--method",
            type=click.Choice(METHODS),
            default="auto",
            help="The engine [auto: the cheapest by prediction].",
        ),
        no_reduce,
        verify,
    ),
    section(
        "The trace formula (changing a default chooses that engine)", matrix, modulus, symmetry
    ),
)
