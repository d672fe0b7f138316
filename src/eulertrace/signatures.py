"""Shows the keywords that a public function passes on, and explains a wrong one."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

if TYPE_CHECKING:
    import inspect

P = ParamSpec("P")
T = TypeVar("T")

_MOST_NAMED = 4


def keywords(
    *receivers: Callable[..., object], without: Collection[str] = (), unlisted: Collection[str] = ()
) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Decorate a public function, whose ``**`` parameter goes to the ``receivers``.

    Its signature gains their optional parameters, but for those ``without``. The function itself
    deals with the keywords ``unlisted``, which it takes only to say why they do not apply.
    """

    import inspect

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        signature = inspect.signature(function)
        shown = {n: p for n, p in signature.parameters.items() if p.kind != p.VAR_KEYWORD}
        for each in (each for receiver in receivers for each in _optional(receiver)):
            if each.name not in without and each.name not in unlisted:
                shown.setdefault(each.name, each)
        checked = _checking(function, shown, unlisted)
        checked.__signature__ = signature.replace(parameters=[*shown.values()])  # type: ignore[attr-defined]
        return checked

    return decorate


def own_keywords(function: Callable[P, T]) -> Callable[P, T]:
    """Decorate one that passes no keywords on. This spares ``import eulertrace`` from inspect."""
    code = function.__code__
    return _checking(function, code.co_varnames[: code.co_argcount + code.co_kwonlyargcount], ())


def _checking(
    function: Callable[P, T], shown: Collection[str], unlisted: Collection[str]
) -> Callable[P, T]:
    taken = frozenset((*shown, *unlisted))

    @functools.wraps(function)
    def checked(*args: P.args, **kwargs: P.kwargs) -> T:
        if not taken.issuperset(kwargs):
            wrong = next(name for name in kwargs if name not in taken)
            raise TypeError(_explanation(function.__qualname__, wrong, shown))
        return function(*args, **kwargs)

    return checked


@functools.cache
def _optional(receiver: Callable[..., object]) -> list[inspect.Parameter]:
    import inspect

    parameters = inspect.signature(receiver).parameters.values()
    return [p.replace(kind=p.KEYWORD_ONLY) for p in parameters if p.default is not p.empty]


def _explanation(name: str, wrong: str, own: Collection[str]) -> str:
    import inspect
    from difflib import get_close_matches

    text = f"{name.removesuffix('.__init__')}() got an unexpected keyword argument {wrong!r}"
    # The likeliest to be meant is of the same class, or has the most keywords in common.
    others = {other: set(inspect.signature(function).parameters) for other, function in _public()}
    owners = [other for other, names in others.items() if wrong in names]
    owners.sort(key=lambda other: len(others[other].symmetric_difference(own)))
    owners.sort(key=lambda other: other.split(".")[0] != name.split(".")[0])
    if owners:
        named = ", ".join(f"{each}()" for each in owners[:_MOST_NAMED])
        text += f". It is a keyword of {named}{' and others' if owners[_MOST_NAMED:] else ''}"
    if close := get_close_matches(wrong, own, 1, 0.8 if owners else 0.7):
        text += f". Did you mean {close[0]!r}?"
    return text


def _public() -> Iterator[tuple[str, Any]]:
    """The package's public functions and methods. It is always loaded before its modules."""
    import inspect

    package = sys.modules["eulertrace"]
    for name in package.__all__:
        value = getattr(package, name)
        if inspect.isfunction(value):
            yield name, value
        elif inspect.isclass(value):
            for method, function in vars(value).items():
                if inspect.isfunction(function) and hasattr(function, "__wrapped__"):
                    yield f"{name}.{method}".removesuffix(".__init__"), function
