"""Graphs and a shorthand for the tests of ``verify``."""

from eulertrace import Graph, families
from eulertrace.counting.computation import count
from eulertrace.counting.question import Question
from eulertrace.counting.settings import Settings

K5 = families.complete(5)


def ring(n, times):
    return Graph([(i, (i + 1) % n) for i in range(n)] * times, directed=True)


def with_a_detour(graph):
    """A digraph with one more vertex, which has a single successor and is no mere degree 2."""
    return Graph([*graph.ends, *[(0, "x"), ("x", 0)] * 2], directed=True)


def verified_by(graph, by_vertices=False, **options):
    question = Question.ask(graph, by_vertices=by_vertices)
    return count(question, Settings(verify=True, **options))[1].verified_by
