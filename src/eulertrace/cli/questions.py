"""From a command's input and convention flags to a question per graph."""

from collections.abc import Hashable, Iterator
from typing import Any

from eulertrace.cli.inputs import take_graphs
from eulertrace.counting.question import Question
from eulertrace.graph import Graph


def label(graph: Graph, text: str | None) -> Hashable | None:
    """The vertex that is spelled ``text``, whatever its type."""
    if text is None or text in graph.vertices:
        return text
    return next((vertex for vertex in graph.vertices if str(vertex) == text), text)


def take_questions(arguments: dict[str, Any]) -> Iterator[Question]:
    """Like ``take_graphs``, and it also removes the values of ``flags.conventions``."""
    graphs = take_graphs(arguments)
    start, end = arguments.pop("start"), arguments.pop("end")
    switches = {name: arguments.pop(name) for name in ("trails", "up_to_reversal", "by_vertices")}
    return (
        Question.ask(graph, start=label(graph, start), end=label(graph, end), **switches)
        for graph in graphs
    )


def comment(question: Question, obstacle: str | None) -> str | None:
    """What to say on stderr about an answer that may surprise."""
    if obstacle:
        return f"{'no Eulerian trail' if question.trails else 'not Eulerian'}: {obstacle}"
    return None if question.graph.m else "the graph has no edges: its one tour is the empty one"
