"""An integer program, solved by HiGHS within a deadline and open to Ctrl-C."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from typing import Any

from eulertrace.errors import BudgetError, VerificationError
from eulertrace.runtime import child

# HiGHS cannot be interrupted, so a program that takes longer goes to a process that can be ended.
_SECONDS_IN_PROCESS = 1.0
_SOLVED, _OUT_OF_TIME, _INFEASIBLE = range(3)


class Program:
    def __init__(self) -> None:
        self._variables: list[tuple[float, float, float, bool]] = []
        self._entries: list[tuple[float, int, int]] = []
        self._limits: list[tuple[float, float]] = []

    def variable(self, low: float, high: float, cost: float = 0, *, whole: bool = True) -> int:
        self._variables.append((low, high, cost, whole))
        return len(self._variables) - 1

    def require(self, row: dict[int, float], low: float, high: float = math.inf) -> None:
        self._entries += ((value, len(self._limits), column) for column, value in row.items())
        self._limits.append((low, high))

    def solve(self, deadline: float) -> Any:
        """The values that cost least, or None if the requirements cannot be met."""
        import numpy as np
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import csc_matrix

        low, high, costs, whole = np.array(self._variables, float).T
        values, rows, columns = np.array(self._entries, float).T
        places = rows.astype(np.int32), columns.astype(np.int32)
        matrix = csc_matrix((values, places), shape=(len(self._limits), len(costs)))
        limits = LinearConstraint(matrix, *np.array(self._limits, float).T)
        program = {"integrality": whole, "bounds": Bounds(low, high), "constraints": limits}

        def within(seconds: float) -> Callable[[], Any]:
            seconds = max(0.0, min(seconds, deadline - time.monotonic()))
            return partial(milp, costs, **program, options={"time_limit": seconds})

        result = _in_a_new_thread(within(_SECONDS_IN_PROCESS))
        if result.status == _OUT_OF_TIME and time.monotonic() < deadline:
            result = _in_a_child(within(math.inf))
        if result.status == _OUT_OF_TIME:
            raise BudgetError(
                "the copy numbers were not fitted in time. Give some with --copies, or raise"
                " --max-time."
            )
        if result.status not in (_SOLVED, _INFEASIBLE):
            raise VerificationError(f"HiGHS could not fit the copy numbers: {result.message}")
        return result.x


def _in_a_new_thread(solve: Callable[[], Any]) -> Any:
    """HiGHS keeps workers for each calling thread. After a fork it would wait for them for ever."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(solve).result()


def _in_a_child(solve: Callable[[], Any]) -> Any:
    """The new thread is for a host with no interpreter to start, where the call is made here."""
    try:
        with ExitStack() as stack:
            return child.started(partial(_in_a_new_thread, solve), "scipy.optimize", stack)()
    except child.ChildError as error:
        raise BudgetError(
            f"HiGHS ended with code {error.status} before the copy numbers were fitted"
            f" ({error.cause or 'perhaps out of memory'}). Give some with --copies."
        ) from None
