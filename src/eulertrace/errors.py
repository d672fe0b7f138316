"""The errors and the warnings that eulertrace raises on purpose."""

import sys
import warnings

from eulertrace.wording import worded


class EulertraceError(Exception):
    """The base class of `InputError`, `BudgetError` and `VerificationError`.

    Examples:
        >>> try:
        ...     et.read_graph("missing.txt")
        ... except et.EulertraceError as error:
        ...     print(error)
        missing.txt: no such file
    """

    def __str__(self) -> str:
        return worded(super().__str__())


class InputError(EulertraceError, ValueError):
    """A graph, file or option is invalid. The message names the place and the cause.

    Examples:
        >>> et.count_trails([("a", "b")], start="c")
        Traceback (most recent call last):
        eulertrace.errors.InputError: start: the graph has no vertex 'c'
    """


class BudgetError(EulertraceError):
    """The question is valid, but its answer would pass the limit on time or memory.

    The message gives the predicted cost, and says what to try instead.

    Examples:
        >>> try:
        ...     et.count_cycles(et.families.torus(4, 4), max_time=1e-9)
        ... except et.BudgetError:
        ...     print("refused before it began")
        refused before it began
    """


class VerificationError(EulertraceError):
    """Two computations that must agree did not, so no count is given.

    No input should cause this. It points to a fault in eulertrace or in the machine, or to a
    checkpoint that holds a wrong result.

    Examples:
        >>> try:
        ...     print(et.count_cycles(et.families.complete(5), verify=True))
        ... except et.VerificationError as error:
        ...     print("no count:", error)
        264
    """


class InputWarning(UserWarning):
    """The work goes on, but there is something that you should know.

    An input may have been misread, a checkpoint could not be saved, or a count could not be
    verified. Python's `warnings` module can turn these warnings into errors.

    Examples:
        >>> import warnings
        >>> from pathlib import Path
        >>> _ = Path("et_example.fa").write_text(">empty\\n>full\\nACGT\\n")
        >>> with warnings.catch_warnings(action="error", category=et.InputWarning):
        ...     list(et.read_fasta("et_example.fa"))
        Traceback (most recent call last):
        eulertrace.errors.InputWarning: empty: skipped for having no sequence
    """

    def __str__(self) -> str:
        return worded(super().__str__())


class RunWarning(InputWarning):
    """The count goes on, but unverified or without workers.

    It is a kind of `InputWarning`. The command line shows every one.

    Examples:
        >>> import warnings
        >>> with warnings.catch_warnings(action="error", category=et.RunWarning):
        ...     et.count_cycles(et.families.complete(5), verify=True)
        264
    """


def warn(warning: InputWarning) -> None:
    """Issue a warning at the line that called eulertrace, however deep the work is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("eulertrace."):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
