"""Errors that options can settle. A file is read with each option before that is advised."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from eulertrace import wording
from eulertrace.errors import InputError

Options = Mapping[str, Any]

_MOST_OPTIONS = 3


class Choice(NamedTuple):
    condition: str
    """What must be true of the input for these options to be right."""
    options: Options

    def __str__(self) -> str:
        return f"{wording.options(**self.options)} if {self.condition}"


def use(condition: str, **options: Any) -> Choice:
    return Choice(condition, options)


class Doubt(InputError):
    def __init__(self, cause: str, *choices: Choice) -> None:
        super().__init__(_advising(cause, map(str, choices)))
        self.cause, self.choices = cause, choices


def _advising(cause: str, advice: Iterable[str]) -> str:
    return f"{cause}; use {joined}" if (joined := ", or ".join(advice)) else cause


def extended(error: InputError, place: str = "", choices: Iterable[Choice] = ()) -> Doubt:
    """The error with a place before it, or with more choices."""
    cause, own = (error.cause, error.choices) if isinstance(error, Doubt) else (str(error), ())
    return Doubt(place + cause, *own, *choices)


def tried(doubt: Doubt, describe: Callable[[Options], str]) -> InputError:
    """The error with only the choices that work. ``describe`` reads the input with some options."""
    faults: list[str] = []

    def working(choices: Iterable[Choice], before: Choice) -> Iterator[str]:
        for condition, added in choices:
            choice = Choice(before.condition + condition, {**before.options, **added})
            if not len(before.options) < len(choice.options) <= _MOST_OPTIONS:
                continue
            try:
                yield f"{choice} ({describe(choice.options)})"
            except InputError as error:
                further = extended(error)
                if not before.options:
                    faults.append(f"; and if {condition}, {further.cause}")
                so_far = Choice(f"{choice.condition} and ", choice.options)
                yield from working(further.choices, so_far)

    advice = dict.fromkeys(working(doubt.choices, use("")))
    unsettled = [] if advice else [each for each in faults if doubt.cause not in each][-1:]
    return InputError(_advising(doubt.cause, advice) + "".join(unsettled))
