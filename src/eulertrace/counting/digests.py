"""How a checkpoint recognises a graph. This is part of the checkpoint format."""

from eulertrace.graph import Graph
from eulertrace.rules import RuledGraph


def digest(graph: Graph) -> str:
    from eulertrace.runtime.journal import fingerprint

    return fingerprint([graph.ends, graph.rules] if isinstance(graph, RuledGraph) else graph.ends)
