"""From a command's input and convention flags to a question per graph."""

from collections.abc import Hashable, Iterator
from typing import Any

from eulertrace.cli.inputs import take_graphs
from eulertrace.cli.output import remark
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


def comment(question: Question, obstacle: str | None, number: int) -> None:
    """Explain an answer that may surprise, for the input's graph of this number."""
    place = f"graph {number}: " if number > 1 else ""
    if obstacle:
        remark(f"{place}{'no Eulerian trail' if question.trails else 'not Eulerian'}: {obstacle}")
    elif not question.graph.m:
        remark(f"{place}the graph has no edges: its one tour is the empty one")
