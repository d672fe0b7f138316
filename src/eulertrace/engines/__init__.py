"""The counting engines. Each is a package with ``prepare(graph, request) -> Job``.

Throughout, ec is the number of Eulerian cycles, n and m count vertices and edges, and the genus g
is m - n + 1. A kernel is an inner loop in C++. A ``reference`` module is a kernel's twin: the same
method in plain Python, which the tests compare it with.
"""
