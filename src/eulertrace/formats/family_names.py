"""Reads the text of ``--family``."""

from collections.abc import Callable

from eulertrace import families
from eulertrace.errors import InputError
from eulertrace.graph import Graph


def named_family(text: str) -> Graph:
    """The graph that a text such as ``torus:6,6`` names."""
    name, _, rest = text.partition(":")
    name = name.strip().lower()
    if name not in families.__all__:
        known = ", ".join(families.__all__)
        raise InputError(f"unknown family {name!r:.40}; the families are {known}")
    build: Callable[..., Graph] = getattr(families, name)
    try:
        return build(*map(int, rest.replace("x", ",").split(",")))
    except InputError:
        raise
    except (TypeError, ValueError):
        import inspect

        wanted = ",".join(
            part.name.upper() + ("..." if part.kind is part.VAR_POSITIONAL else "")
            for part in inspect.signature(build).parameters.values()
        )
        raise InputError(f"expected {name}:{wanted} in whole numbers, got {text!r:.40}") from None
