"""The counting engines. Each is a package with ``prepare(graph, request) -> Job``."""
