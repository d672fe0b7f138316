"""Headings in a command's help, so that its flags are read in groups."""

from collections.abc import Callable
from typing import Any

import click

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

_HEADINGS: dict[click.Parameter, str] = {}


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def section(heading: str, *decorators: Decorator) -> Decorator:
    """Adds these flags to a command, and lists them under the heading in its help."""

    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        before = len(_parameters(function))
        function = together(*decorators)(function)
        _HEADINGS.update(dict.fromkeys(_parameters(function)[before:], heading))
        return function

    return apply


def _parameters(function: Callable[..., Any]) -> list[click.Parameter]:
    """click's decorators collect them on the function, each after those already there."""
    return getattr(function, "__click_params__", [])


class Command(click.Command):
    """Its help lists the flags that have no section first, and then each section."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (row := parameter.get_help_record(ctx)):
                sections.setdefault(_HEADINGS.get(parameter, "Options"), []).append(row)
        for heading, rows in sections.items():
            with formatter.section(heading):
                formatter.write_dl(rows, col_max=22)
