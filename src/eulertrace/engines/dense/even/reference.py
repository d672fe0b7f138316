"""An even form's sum in plain Python, with no symmetry at all: the twin of the kernel."""

from itertools import combinations, product
from math import prod

from eulertrace.arithmetic.determinant import determinant
from eulertrace.engines.dense.even.forms import Form
from eulertrace.graph import Ends, component_roots


def residue(form: Form, prime: int) -> int:
    """T modulo the prime, from the form's first root alone."""
    cells = [c for c, cell in enumerate(form.cells) for _ in range(cell.members)]
    pairs = combinations(range(len(cells)), 2)
    edges = [(u, v) for u, v in pairs for _ in range(form.edges[cells[u]][cells[v]])]
    root = cells.index(form.root_cells[0]) if form.roots else None
    weighted = [_weighted_values(form, c, v == root, prime) for v, c in enumerate(cells)]
    total = sum(
        prod(weight for _, weight in chosen) * _term(edges, [w for w, _ in chosen], prime)
        for chosen in product(*weighted)
    )
    return total * (1 if form.roots else 2) % prime


def _weighted_values(form: Form, cell: int, is_root: bool, prime: int) -> list[tuple[int, int]]:
    rule, values = form.rules[form.cells[cell].rule], form.values(prime)
    at_zero, *weights = form.weights(rule, values, prime)
    result = [(0, at_zero)] if rule.own_zero or (rule.zero and is_root) else []
    for w, weight in zip(values[1:], weights, strict=True):
        for sign in (1, -1) if weight else ():
            own = weight * sign ** (rule.half - 1)
            result.append((sign * w, own * pow(sign * w, -is_root, prime)))
    return result


def _term(edges: list[Ends], w: list[int], prime: int) -> int:
    """The sum over spanning trees of the product of w_u + w_v over the other edges."""
    tight = [(u, v) for u, v in edges if (w[u] + w[v]) % prime == 0]
    firsts = component_roots(len(w), tight)
    node = {first: place for place, first in enumerate(dict.fromkeys(firsts))}
    if len(node) + len(tight) > len(w):
        return 0
    value, laplacian = 1, [[0] * len(node) for _ in node]
    for u, v in edges:
        if total := (w[u] + w[v]) % prime:
            value = value * total % prime
            conductance = pow(total, -1, prime)
            for i, j in ((node[firsts[u]], node[firsts[v]]), (node[firsts[v]], node[firsts[u]])):
                laplacian[i][i] += conductance
                laplacian[i][j] -= conductance
    return value * determinant([row[1:] for row in laplacian[1:]])
