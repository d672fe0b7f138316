"""The trace formula of Ye Luo, "On a Trace Formula for Counting Eulerian Cycles"."""

from eulertrace.engines.protocol import Job, Request
from eulertrace.engines.trace import signed
from eulertrace.errors import InputError
from eulertrace.graph import Graph


def prepare(graph: Graph, request: Request) -> Job:
    if graph.directed:
        raise InputError("method 'trace' needs an undirected graph")
    return signed.prepare(graph, request)
