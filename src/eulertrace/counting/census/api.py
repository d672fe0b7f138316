"""The public function that counts many graphs, and the way that any answer for many takes."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sized
from dataclasses import replace
from itertools import chain
from typing import Any, Unpack

from eulertrace.counting.answer import Answer
from eulertrace.counting.census.batches import Census, count_census
from eulertrace.counting.computation import connected, count
from eulertrace.counting.question import Forbidden, Question, Turns
from eulertrace.counting.settings import Options, Settings
from eulertrace.errors import BudgetError, InputError
from eulertrace.formats import as_graph
from eulertrace.formats.objects.bare import bare_graph
from eulertrace.graph import Graph
from eulertrace.signatures import keywords

_MOST_EDGES_READ_AHEAD = 100_000
_LONGEST_READING_SECONDS = 0.05


@keywords(Settings, unlisted=("checkpoint",))
def count_many(
    graphs: Iterable[object],
    *,
    trails: bool = False,
    start: Hashable | None = None,
    end: Hashable | None = None,
    directed: bool = False,
    undirected: bool = False,
    both_ways: bool = False,
    up_to_reversal: bool = False,
    by_vertices: bool = False,
    forbid: Forbidden = None,
    turns: Turns = None,
    **options: Unpack[Options],
) -> Iterator[int]:
    """Count the Eulerian cycles of many graphs, or their trails if those are asked for.

    The cycles of small graphs are counted in batches on all cores, which is much quicker than a
    loop. Takes the shared [graph keywords][], [trail keywords][], [tour keywords][] except
    `rotation`, [limit keywords][] and [engine keywords][] except `checkpoint`. The limits apply to
    each graph. `progress` gets the share of the graphs that is done, and is called only if `graphs`
    has a length.

    Args:
        graphs: Any iterable of graphs, such as `read_graphs(path)`. It is read a little ahead.

    Returns:
        An iterator over the counts, in order. It raises the errors of `count_cycles` on reaching
        the graph that causes one.

    Examples:
        >>> list(et.count_many(et.families.complete(n) for n in range(3, 8)))
        [2, 0, 264, 0, 129976320]
    """
    settings = Settings(**options)
    if isinstance(forbid, Iterator):
        forbid = list(forbid)

    def planned(graph: Graph, ready: Settings) -> int:
        question = Question.ask(
            graph,
            trails=trails,
            start=start,
            end=end,
            up_to_reversal=up_to_reversal,
            by_vertices=by_vertices,
            forbid=forbid,
            turns=turns,
        )
        return count(question, ready)[0]

    cycles = not (trails or by_vertices) and all(x is None for x in (start, end, forbid, turns))
    census = count_census(settings, cycles=cycles, up_to_reversal=up_to_reversal)
    directions = {"directed": directed, "undirected": undirected, "both_ways": both_ways}
    return many(graphs, directions, census, planned, settings)


def many(
    graphs: Iterable[object],
    directions: Mapping[str, Any],
    census: Census,
    planned: Callable[[Graph, Settings], Any],
    settings: Settings,
) -> Iterator[Any]:
    """Checks the arguments at once, and leaves the graphs until they are asked for."""
    if settings.checkpoint is not None:
        raise InputError("a checkpoint holds one graph, and cannot be given for many")
    kind = type(graphs).__name__
    if isinstance(graphs, str | bytes | os.PathLike):
        raise InputError(f"expected many graphs, got a {kind}: for a file, pass read_graphs(path)")
    # A loop over one graph gives its vertices, and over a dict or a DataFrame names.
    if not isinstance(graphs, Iterable) or hasattr(graphs, "edges") or isinstance(graphs, Mapping):
        raise InputError(f"expected an iterable of graphs, got one {kind}")
    total = len(graphs) if isinstance(graphs, Sized) else None

    return _values(_batches(graphs, directions), total, census, planned, settings)


def _values(
    batches: Iterator[list[Graph]],
    total: int | None,
    census: Census,
    planned: Callable[[Graph, Settings], Any],
    settings: Settings,
) -> Iterator[Any]:
    done = 0
    with census, connected(replace(settings, progress=None)) as ready:
        for answers in chain.from_iterable(map(census.answers, batches)):
            for each in answers:
                try:
                    value = each.value if isinstance(each, Answer) else planned(each, ready)
                except (InputError, BudgetError) as error:
                    raise type(error)(f"graphs[{done}]: {error}") from None
                yield value
                done += 1
            if settings.progress and total:
                settings.progress(done / total)


def _batches(graphs: Iterable[object], directions: Mapping[str, Any]) -> Iterator[list[Graph]]:
    """Batches grow while the source is quick. The graphs before a bad one come before its error."""
    batch: list[Graph] = []
    edges = wanted = 0
    began = time.monotonic()
    try:
        for place, source in enumerate(graphs):
            batch.append(graph := _converted(source, place, directions))
            edges += graph.m + 1
            slow = time.monotonic() - began > _LONGEST_READING_SECONDS
            if slow or edges > wanted:
                wanted = edges // 2 if slow else min(_MOST_EDGES_READ_AHEAD, 2 * edges)
                full, batch, edges = batch, [], 0
                yield full
                began = time.monotonic()
    except Exception:
        yield batch
        raise
    yield batch


def _converted(source: object, place: int, directions: Mapping[str, Any]) -> Graph:
    if not any(directions.values()) and (graph := bare_graph(source)) is not None:
        return graph
    try:
        return as_graph(source, mixed=True, **directions)
    except InputError as error:
        raise InputError(f"graphs[{place}]: {error}") from None
