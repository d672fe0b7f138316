"""The paper's baseline algorithm in plain Python: the oracle of the native kernel."""

from itertools import product

from eulertrace.arithmetic.integers import exact_quotient
from eulertrace.graph import Graph, breadth_first_tree, degrees

Matrix = list[list[int]]


def count_cycles(graph: Graph) -> int:
    """ec = 1 / (m 2^g) * the sum over twists of (-1)^sigma * Tr(A^m), for a connected graph."""
    if any(degree % 2 for degree in degrees(graph)):
        return 0
    _, cotree = breadth_first_tree(graph)
    total = 0
    for twist in product((0, 1), repeat=len(cotree)):
        matrix = _twisted_matrix(graph, dict(zip(cotree, twist, strict=True)))
        total += (-1) ** sum(twist) * _trace_of_power(matrix, graph.m)
    return exact_quotient(total, graph.m * 2 ** len(cotree))


def _twisted_matrix(graph: Graph, twist: dict[int, int]) -> Matrix:
    matrix = [[0] * graph.n for _ in range(graph.n)]
    for edge, (u, v) in enumerate(graph.ends):
        sign = -1 if twist.get(edge) else 1
        matrix[u][v] += sign
        matrix[v][u] += sign
    return matrix


def _trace_of_power(matrix: Matrix, exponent: int) -> int:
    power = matrix
    for bit in bin(exponent)[3:]:
        power = _times(power, power)
        if bit == "1":
            power = _times(power, matrix)
    return sum(row[i] for i, row in enumerate(power))


def _times(a: Matrix, b: Matrix) -> Matrix:
    columns = list(zip(*b, strict=True))
    return [[sum(x * y for x, y in zip(row, c, strict=True)) for c in columns] for row in a]
