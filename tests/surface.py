"""Lists what programs can depend on. Run it under a release to write that release's file."""

import inspect
import json
import shlex

import click
from click.testing import CliRunner

import eulertrace
from eulertrace import families, homology
from eulertrace.cli import main

JSON_COMMANDS = (
    "count --family complete:5",
    "count --family complete:4",
    "plan --family complete:5",
    "list --family cycle:3",
    "sample --family complete:5 --seed 1",
    "estimate --family complete:5 --seed 1",
    "walks --family complete:4 --length 3",
    "twists --family complete:5",
    "route examples/park.csv --weight km",
    "sequences examples/sequences.fa -k 2",
    "sequences examples/sequences.fa -k 2 --log10",
    "sequences examples/sequences.fa -k 2 --shuffle 1",
    "count examples/streets.dot --forbid examples/no_turns.csv",
    "plan examples/streets.dot",
    "info examples/park.csv --weight km",
    "info examples/streets.dot",
    "polynomial --family complete:5",
    "polynomial --family complete:5 --at 2",
    "polynomial --family complete:5 --orientations",
    "polynomial --family complete:5 --martin 1",
    "route examples/village.geojson --largest-part",
    "structures examples/plastid.gfa",
    "structures examples/plastid.gfa --list",
    "structures examples/plastid.gfa --sample 1",
)


def _parameters(name, function):
    """A place is part of a parameter that may be given without its name."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
            yield f"{name}({each.name}=)"
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.VAR_POSITIONAL):
            yield f"{name}({each.name} at {place})"
        if each.default is not each.empty:
            yield f"{name}(without {each.name})"


def names():
    for module in (eulertrace, families, homology):
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            yield full
            if inspect.isfunction(value):
                yield from _parameters(full, value)
            elif inspect.isclass(value) and not issubclass(value, BaseException):
                yield from _parameters(full, value)
                for member in (*vars(value), *getattr(value, "__annotations__", ())):
                    if not member.startswith("_"):
                        yield f"{full}.{member}"
                        if inspect.isfunction(method := getattr(value, member, None)):
                            yield from _parameters(f"{full}.{member}", method)


def flags():
    context = click.Context(main)
    for name in main.list_commands(context):
        for parameter in main.get_command(context, name).params:
            if isinstance(parameter, click.Option):
                for flag in (*parameter.opts, *parameter.secondary_opts):
                    yield f"{name} {flag}"
                    for choice in getattr(parameter.type, "choices", ()):
                        yield f"{name} {flag} {choice}"


def _keys(value, path):
    for each in value if isinstance(value, list) else ():
        yield from _keys(each, path)
    for key, each in value.items() if isinstance(value, dict) else ():
        yield f"{path}.{key}"
        yield from _keys(each, f"{path}.{key}")


def json_keys():
    for command in JSON_COMMANDS:
        result = CliRunner().invoke(main, [*shlex.split(command), "--json"], catch_exceptions=False)
        assert result.exit_code == 0, result.stderr
        for line in result.stdout.splitlines():
            yield from _keys(json.loads(line), f"{command} --json: ")


def surface():
    return sorted({*names(), *flags(), *json_keys()})


if __name__ == "__main__":
    print("\n".join(surface()))
