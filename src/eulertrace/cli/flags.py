"""The flags that commands share. A flag means the same everywhere, and is defined once, here."""

from collections.abc import Callable, Sequence
from typing import Any

import click

from eulertrace.arguments import MATRICES, SYMMETRIES, TURNS
from eulertrace.counting.settings import METHODS

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def switch(name: str, text: str) -> Decorator:
    return click.option(name, is_flag=True, help=text)


def _one_rule(_context: click.Context, _flag: click.Parameter, rules: Sequence[str]) -> str | None:
    """click would keep the last of several, and so ignore a rule."""
    if len(set(rules)) > 1:
        raise click.BadParameter(f"expected one rule, got {' and '.join(dict.fromkeys(rules))}")
    return rules[0] if rules else None


json = click.option("--json", "as_json", is_flag=True, help="Write one JSON object a line.")
threads = click.option("--threads", type=int, metavar="N", help="Threads to use [all cores].")
seed = click.option("--seed", type=int, help="Makes the random choices repeatable.")
plot = click.option("--plot", metavar="FILE", help="Draw a picture (PNG, SVG or PDF).")
start = click.option("--start", metavar="VERTEX", help="Only trails that start here.")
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
checkpoint = click.option(
    "--checkpoint", metavar="FILE", help="Save the work here; the same command resumes it."
)
scratch = click.option("--scratch", metavar="DIR", help="Tables that outgrow --max-memory go here.")
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
verify = switch("--verify", "Count again in another way; exit 1 on a mismatch.")
budget = together(
    threads,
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
conventions = together(
    switch("--trails", "Trails, open or closed, with no rotation taken out."),
    start,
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
no_reduce = switch("--no-reduce", "Give the engine the graph as it is.")
verify = switch("--verify", "Count again in another way; exit 1 on a mismatch.")
engines = together(
    click.option(
        "--method",
        type=click.Choice(METHODS),
        default="auto",
        help="The engine [auto: the cheapest by prediction].",
    ),
    no_reduce,
    matrix,
    modulus,
    symmetry,
    verify,
)
