"""What the census of small graphs is asked for a polynomial."""

from functools import partial

from eulertrace._native import small_graphs as kernel
from eulertrace.arithmetic.polynomials import value_at
from eulertrace.counting.census.batches import Census, Task
from eulertrace.counting.polynomial.question import Asked
from eulertrace.counting.settings import Settings


def polynomial_census(asked: Asked, settings: Settings) -> Census:
    task: Task | None = Task(kernel.ORIENTATIONS if asked.orientations else kernel.POLYNOMIAL)
    if asked.at is not None:
        task = Task(kernel.POLYNOMIAL, finish=partial(value_at, x=asked.at))
    elif asked.martin:
        task = Task(kernel.MARTIN, asked.martin) if asked.martin <= kernel.MOST_DEGREE else None
    return Census(task, settings)
