"""Tours as lines of output."""

import contextlib
import io
import json
import sys
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import chain

from eulertrace.cli.output import emit, emit_json
from eulertrace.counting.question import Question
from eulertrace.touring import Tour

_BUFFER_BYTES = 1 << 24
_as_json = json.JSONEncoder(default=str, allow_nan=False).encode


@lru_cache(maxsize=4096, typed=True)
def word(label: Hashable) -> str:
    """A label as one word: quoted as in JSON if it has spaces, quotes or control characters."""
    text = str(label)
    if text and text.isprintable() and " " not in text and '"' not in text:
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable())


def as_record(tour: Tour) -> dict[str, object]:
    return {"vertices": tour.vertices, "edges": tour.edges, "forward": tour.forward}


def as_line(tour: Tour) -> str:
    return " ".join(map(word, tour.vertices))


def emit_tours(tours: Iterable[Tour], graph_number: int, as_json: bool) -> bool:
    """Whether there were any. An empty line goes between the tours of one graph and the next."""
    _part_graphs(graph_number, as_json)
    tour = None
    for tour in tours:
        if as_json:
            emit_json({**as_record(tour), "graph": graph_number})
        else:
            emit(as_line(tour))
    return tour is not None


def emit_listing(question: Question, limit: int | None, graph_number: int, as_json: bool) -> None:
    """The lines that ``emit_tours`` would write, made in batches by the listing kernel."""
    from eulertrace.touring.search import lister

    kernel, graph = lister(question, limit), question.graph
    spell, words = _json_word if as_json else word, [""] * graph.n
    for v in set(chain.from_iterable(graph.ends)):
        words[v] = spell(graph.vertices[v])
    kernel.spell(words, graph_number if as_json else None)
    _part_graphs(graph_number, as_json)
    while not kernel.finished:
        sys.stdout.write(kernel.lines())
        sys.stdout.flush()


def _json_word(label: Hashable) -> str:
    # The encoder takes ten times as long over a lone integer.
    return str(label) if type(label) is int else _as_json(label)


def _part_graphs(graph_number: int, as_json: bool) -> None:
    if graph_number > 1 and not as_json:
        emit("")


@contextlib.contextmanager
def whole_lines() -> Iterator[None]:
    """Give stdout a buffer that holds a batch of lines, and so can finish an interrupted write.

    Python's own stream drops the rest of a long write to a pipe at Ctrl-C, in the middle of a line.
    Under ``python -u`` it does so at Ctrl-Z too.
    """
    stream = sys.stdout
    binary = getattr(stream, "buffer", None)
    file = getattr(binary, "raw", binary)
    if not isinstance(file, io.FileIO):
        yield
        return
    stream.flush()
    with (
        open(
            file.fileno(), "w", _BUFFER_BYTES, stream.encoding, stream.errors, closefd=False
        ) as wide,
        contextlib.redirect_stdout(wide),
    ):
        yield
