"""Named graph families. They only build graphs: no engine knows where its input came from."""

from collections.abc import Callable, Iterable
from itertools import accumulate, combinations, product
from math import comb

from eulertrace.arguments import whole_number
from eulertrace.errors import InputError
from eulertrace.graph import Ends, Graph, from_ends, renumbered

__all__ = [
    "antiprism",
    "aztec",
    "circulant",
    "cocktail",
    "complete",
    "cycle",
    "debruijn",
    "dgm",
    "dipole",
    "dipyramid",
    "hypercube",
    "johnson",
    "multipartite",
    "paley",
    "rook",
    "sierpinski",
    "sun",
    "torus",
    "triangular",
]

MAX_SIZE = 10_000_000
"""The most vertices or edges that a family member may have."""


def _require(family: str, least: int, *values: int) -> None:
    for value in values:
        whole_number(value, family, least)


def _require_size(family: str, size: int) -> None:
    if size > MAX_SIZE:
        raise InputError(f"{family}: that graph passes the limit of {MAX_SIZE:,} vertices or edges")


def _power(base: int, exponent: int) -> int:
    """base ** exponent where that is within the limit; past it, some number past it."""
    return int(min(base, MAX_SIZE + 1) ** min(exponent, 64))


def _graph(n: int, ends: Iterable[Ends]) -> Graph:
    return from_ends(range(n), ends)


def complete(n: int) -> Graph:
    """K_n."""
    _require("complete", 1, n)
    _require_size("complete", n * (n - 1) // 2)
    return _graph(n, ((u, v) for u, v in combinations(range(n), 2)))


def multipartite(*sizes: int) -> Graph:
    """The complete multipartite graph with parts of these sizes."""
    _require("multipartite", 1, len(sizes), *sizes)
    n = sum(sizes)
    _require_size("multipartite", max(n, (n * n - sum(size * size for size in sizes)) // 2))
    parts = [range(stop - size, stop) for size, stop in zip(sizes, accumulate(sizes), strict=True)]
    return _graph(n, ((u, v) for part in parts for u in part for v in range(part.stop, n)))


def cocktail(pairs: int) -> Graph:
    """The cocktail party graph on 2 * pairs vertices: a complete graph less a perfect matching."""
    _require("cocktail", 1, pairs)
    _require_size("cocktail", 2 * pairs * (pairs - 1))
    return multipartite(*[2] * pairs)


def sun(n: int) -> Graph:
    """K_n, and n more vertices, each joined to both ends of an edge of a Hamiltonian cycle."""
    _require("sun", 3, n)
    _require_size("sun", n * (n + 3) // 2)
    rays = ((n + v, end) for v in range(n) for end in (v, (v + 1) % n))
    return _graph(2 * n, (*complete(n).ends, *rays))


def paley(q: int) -> Graph:
    """The field with q elements, two of them joined if they differ by a square. q is 1 modulo 4."""
    _require("paley", 5, q)
    _require_size("paley", q * (q - 1) // 4)
    from flint import fmpz, fmpz_poly, fq_default_ctx

    (prime, degree), *others = fmpz(q).factor()
    if others or q % 4 != 1:
        raise InputError(f"paley: expected a prime power that is 1 modulo 4, got {q}")
    field = fq_default_ctx(prime, degree)
    digits = product(range(int(prime)), repeat=degree)
    elements = [field(fmpz_poly(list(each[::-1]))) for each in digits]
    place = {tuple(x.to_list()): v for v, x in enumerate(elements)}
    squares = [elements[v] for v in sorted({place[tuple((x * x).to_list())] for x in elements})]
    pairs = ((u, place[tuple((x + s).to_list())]) for u, x in enumerate(elements) for s in squares)
    return _graph(q, ((u, v) for u, v in pairs if u < v))


def rook(rows: int, columns: int) -> Graph:
    """The squares of a board, two of them joined if they share a row or a column."""
    _require("rook", 1, rows, columns)
    n = rows * columns
    _require_size("rook", n * (rows + columns - 2) // 2)
    across = (range(start, start + columns) for start in range(0, n, columns))
    down = (range(start, n, columns) for start in range(columns))
    return _graph(n, ((u, v) for line in (*across, *down) for u, v in combinations(line, 2)))


def johnson(n: int, k: int) -> Graph:
    """The k-subsets of n things, two of them joined if they differ in one element."""
    _require("johnson", 1, n, k)
    if k > n:
        raise InputError(f"johnson: there are no subsets of {k} among {n} things")
    k = min(k, n - k)  # the complements form the same graph
    _require_size("johnson", k * (n - k))
    _require_size("johnson", comb(n, k) * k * (n - k) // 2)
    subsets = list(combinations(range(n if k else 0), k))
    holding: dict[tuple[int, ...], list[int]] = {}
    for v, subset in enumerate(subsets):
        for i in range(k):
            holding.setdefault(subset[:i] + subset[i + 1 :], []).append(v)
    pairs = (combinations(clique, 2) for clique in holding.values())
    return _graph(len(subsets), ((u, v) for clique in pairs for u, v in clique))


def cycle(n: int) -> Graph:
    """C_n. C_1 is a loop and C_2 a double edge."""
    _require("cycle", 1, n)
    _require_size("cycle", n)
    return _graph(n, ((v, (v + 1) % n) for v in range(n)))


def dipole(edges: int) -> Graph:
    """Two vertices joined by this many edges."""
    _require("dipole", 1, edges)
    _require_size("dipole", edges)
    return _graph(2, [(0, 1)] * edges)


def torus(rows: int, columns: int) -> Graph:
    """The Cartesian product of two cycles: always 4-regular, with loops or double edges if thin."""
    _require("torus", 1, rows, columns)
    _require_size("torus", 2 * rows * columns)
    return _graph(
        rows * columns,
        (
            (i * columns + j, neighbour)
            for i, j in product(range(rows), range(columns))
            for neighbour in (i * columns + (j + 1) % columns, (i + 1) % rows * columns + j)
        ),
    )


def circulant(n: int, *jumps: int) -> Graph:
    """An edge from i to i + jump (mod n) for each i and jump. A jump of n/2 gives double edges."""
    _require("circulant", 1, n, *jumps)
    if not jumps:
        raise InputError("circulant: expected the number of vertices and at least one jump")
    _require_size("circulant", n * len(jumps))
    return _graph(n, ((v, (v + jump) % n) for v in range(n) for jump in jumps))


def antiprism(n: int) -> Graph:
    """The antiprism over an n-gon, on 2n vertices."""
    _require("antiprism", 1, n)
    _require_size("antiprism", 4 * n)
    return circulant(2 * n, 1, 2)


def dipyramid(n: int) -> Graph:
    """An n-cycle and two apexes joined to all of it: n + 2 vertices, Eulerian for even n."""
    _require("dipyramid", 1, n)
    _require_size("dipyramid", 3 * n)
    return _graph(n + 2, ((v, other) for v in range(n) for other in ((v + 1) % n, n, n + 1)))


def hypercube(dimension: int) -> Graph:
    """Q_d, on 2^d vertices."""
    _require("hypercube", 0, dimension)
    _require_size("hypercube", dimension * _power(2, dimension) // 2)
    n = 1 << dimension
    return _graph(n, ((v, v | 1 << i) for v in range(n) for i in range(dimension) if ~v >> i & 1))


def aztec(order: int) -> Graph:
    """The Aztec diamond graph: 2n(n + 1) vertices and 4n^2 edges at order n."""
    _require("aztec", 1, order)
    _require_size("aztec", 4 * order * order)
    odd = range(1 - 2 * order, 2 * order, 2)
    cells = [(x, y) for x in odd for y in odd if abs(x) + abs(y) <= 2 * order]
    index = {cell: place for place, cell in enumerate(cells)}
    return _graph(
        len(cells),
        (
            (index[x, y], index[cell])
            for x, y in cells
            for cell in ((x + 2, y), (x, y + 2))
            if cell in index
        ),
    )


def triangular(side: int) -> Graph:
    """The triangular grid with this many edges a side. Side 1 is a triangle."""
    _require("triangular", 1, side)
    _require_size("triangular", 3 * side * (side + 1) // 2)
    corners = ((row, place) for row in range(side) for place in range(row + 1))
    tops = ((row * (row + 1) // 2 + place, row + 1) for row, place in corners)
    triangles = ((top, top + down, top + down + 1) for top, down in tops)
    n = (side + 1) * (side + 2) // 2
    return _graph(n, (ends for a, b, c in triangles for ends in ((a, b), (b, c), (a, c))))


def sierpinski(level: int) -> Graph:
    """The Sierpinski gasket graph, with 3^level edges. Level 1 is a triangle."""
    _require("sierpinski", 1, level)
    _require_size("sierpinski", _power(3, level))
    width = 1 << level  # the point (x, y) is the number x + y * width
    corners = [0]
    for scale in range(level - 1):
        corners = [corner + (shift << scale) for shift in (0, 1, width) for corner in corners]
    sides = ((0, 1), (1, width), (width, 0))
    return renumbered((corner + a, corner + b) for corner in corners for a, b in sides)


def dgm(level: int) -> Graph:
    """The Dorogovtsev-Goltsev-Mendes graph, with 3^level edges.

    Level 0 is one edge. Each further level joins a new vertex to both ends of every edge.
    """
    _require("dgm", 0, level)
    _require_size("dgm", _power(3, level))
    n, ends = 2, [(0, 1)]
    for _ in range(level):
        added = [(end, new) for new, edge in enumerate(ends, n) for end in edge]
        n, ends = n + len(ends), ends + added
    return _graph(n, ends)


def debruijn(symbols: int, length: int) -> Graph:
    """The digraph whose arcs are the words of this length over so many symbols.

    Its Eulerian cycles are the de Bruijn sequences B(symbols, length).
    """
    _require("debruijn", 1, symbols, length)
    _require_size("debruijn", _power(symbols, length))
    n = _power(symbols, length - 1)
    arcs = ((word // symbols, word % n) for word in range(n * symbols))
    return from_ends(range(n), arcs, directed=True)


def _from_text(text: str) -> Graph:
    """The graph that a text such as ``torus:6,6`` names."""
    name, _, rest = text.partition(":")
    name = name.strip().lower()
    if name not in __all__:
        raise InputError(f"unknown family {name!r:.40}; the families are {', '.join(__all__)}")
    build: Callable[..., Graph] = globals()[name]
    try:
        return build(*map(int, rest.replace("x", ",").split(",")))
    except InputError:
        raise
    except (TypeError, ValueError):
        import inspect

        wanted = ",".join(
            part.name.upper() + ("..." if part.kind is part.VAR_POSITIONAL else "")
            for part in inspect.signature(build).parameters.values()
        )
        raise InputError(f"expected {name}:{wanted} in whole numbers, got {text!r:.40}") from None
