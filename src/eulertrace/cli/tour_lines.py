"""Tours as lines of output."""

import json
from collections.abc import Hashable, Iterable
from functools import lru_cache

from eulertrace.cli.output import emit, emit_json
from eulertrace.touring import Tour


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
    if graph_number > 1 and not as_json:
        emit("")
    tour = None
    for tour in tours:
        if as_json:
            emit_json({**as_record(tour), "graph": graph_number})
        else:
            emit(as_line(tour))
    return tour is not None
