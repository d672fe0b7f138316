"""The errors and the warning that eulertrace raises on purpose."""


class EulertraceError(Exception):
    """Base of the errors below."""


class InputError(EulertraceError, ValueError):
    """A graph, file or option is invalid. The message names the place and the cause."""


class BudgetError(EulertraceError):
    """The question is valid, but its answer would pass the limit on time or memory."""


class VerificationError(EulertraceError):
    """Two computations that must agree did not, so no count is given."""


class InputWarning(UserWarning):
    """The work goes on, but an input may be misread or a checkpoint cannot be saved."""


class RunWarning(InputWarning):
    """The count goes on, but unverified or without workers. The command line shows every one."""
