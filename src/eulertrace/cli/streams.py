"""Writes a line for each graph of an input, a batch at a time where the graphs are small.

Nothing is read ahead of a batch, so a slow pipe gets its answers before the next read waits.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from eulertrace.arithmetic.integers import decimal
from eulertrace.cli.output import emit_many, json_line
from eulertrace.cli.questions import place_of
from eulertrace.counting.answer import Answer
from eulertrace.errors import InputError
from eulertrace.graph import Graph

if TYPE_CHECKING:
    from eulertrace.counting.census.batches import Census

Batches = Iterator[list[Graph | str]]


def only_one(batches: Batches) -> Batches:
    """For a checkpoint."""
    graphs = list(islice(chain.from_iterable(batches), 2))
    if len(graphs) > 1:
        raise InputError("a checkpoint holds one graph, and the input has more")
    return iter([graphs] if graphs else [])


def write_answers(
    batches: Batches,
    census: Census,
    line: Callable[[Answer], str],
    planned: Callable[[Graph, int], None],
    number: int = 0,
) -> None:
    """``planned`` answers a graph that the census declines. ``number`` graphs came before."""
    with census:
        for answers in chain.from_iterable(map(census.answers, batches)):
            lines: list[str] = []
            remarks: dict[int, str] = {}
            for answer in answers:
                number += 1
                if isinstance(answer, Graph):
                    emit_many(lines, remarks)
                    lines, remarks = [], {}
                    planned(answer, number)
                    continue
                if answer.reason:
                    remarks[len(lines)] = f"{place_of(number)}not Eulerian: {answer.reason}"
                lines.append(line(answer))
            emit_many(lines, remarks)


def plain_line(answer: Answer) -> str:
    value = answer.value
    return " ".join(map(decimal, value)) if isinstance(value, list) else decimal(value)


def record_line(key: str, answer: Answer) -> str:
    """As JSON, with the value under ``key``."""
    value = answer.value
    return json_line(
        {
            key: list(map(decimal, value)) if isinstance(value, list) else decimal(value),
            "n": answer.n,
            "m": answer.m,
            "genus": answer.genus,
            "directed": answer.directed,
            **({"mixed": True} if answer.mixed else {}),
            "method": answer.method,
            "reason": answer.reason,
            "verified_by": answer.verified_by,
        }
    )
