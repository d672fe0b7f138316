"""From a command's input and convention flags to a question per graph."""

from collections.abc import Hashable, Iterator
from typing import Any

from eulertrace.cli.inputs import take_graphs
from eulertrace.cli.output import remark
from eulertrace.counting.question import Question
from eulertrace.errors import InputError
from eulertrace.graph import Graph


def label(graph: Graph, text: str | None) -> Hashable | None:
    """The vertex that is spelled ``text``, whatever its type."""
    if text is None or text in graph.vertices:
        return text
    return next((vertex for vertex in graph.vertices if str(vertex) == text), text)


def take_questions(arguments: dict[str, Any]) -> Iterator[Question]:
    """Like ``take_graphs``, and it also removes the values of ``flags.conventions``."""
    if arguments["forbid"] == arguments["path"] == "-":
        raise InputError("the graph and --forbid cannot both come from standard input")
    graphs = take_graphs(arguments)
    start, end, path = arguments.pop("start"), arguments.pop("end"), arguments.pop("forbid")
    names = ("trails", "up_to_reversal", "by_vertices", "turns")
    conventions = {name: arguments.pop(name) for name in names}
    if path is not None:
        from eulertrace.rules.stating import read_turns

        conventions["forbid"] = read_turns(path)

    def questions() -> Iterator[Question]:
        for number, graph in enumerate(graphs, 1):
            try:
                first, last = label(graph, start), label(graph, end)
                question = Question.ask(graph, start=first, end=last, **conventions)
            except InputError as error:
                raise InputError(f"graph {number}: {error}") if number > 1 else error from None
            yield question

    return questions()


def comment(question: Question, obstacle: str | None, number: int) -> None:
    """Explain an answer that may surprise, for the input's graph of this number."""
    place = f"graph {number}: " if number > 1 else ""
    if obstacle:
        remark(f"{place}{'no Eulerian trail' if question.trails else 'not Eulerian'}: {obstacle}")
    elif not question.graph.m:
        remark(f"{place}the graph has no edges: its one tour is the empty one")
