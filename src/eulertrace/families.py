"""Named graph families. They only build graphs: no engine knows where its input came from.

Each function takes whole numbers, and returns a `Graph` whose vertices are 0, 1, 2, and so on. The
graph is undirected, except for `debruijn`. An argument that is out of range raises `InputError`,
and so does a graph with more than 10,000,000 vertices or edges.
"""

from collections.abc import Iterable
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
    """The complete graph, in which every two vertices are joined.

    Args:
        n: The number of vertices.

    Examples:
        >>> et.families.complete(5)
        <undirected Graph: 5 vertices, 10 edges>
    """
    _require("complete", 1, n)
    _require_size("complete", n * (n - 1) // 2)
    return _graph(n, ((u, v) for u, v in combinations(range(n), 2)))


def multipartite(*sizes: int) -> Graph:
    """The complete multipartite graph: two vertices are joined if they are in different parts.

    Args:
        *sizes: The number of vertices in each part.

    Examples:
        >>> et.families.multipartite(2, 4)
        <undirected Graph: 6 vertices, 8 edges>
    """
    _require("multipartite", 1, len(sizes), *sizes)
    n = sum(sizes)
    _require_size("multipartite", max(n, (n * n - sum(size * size for size in sizes)) // 2))
    parts = [range(stop - size, stop) for size, stop in zip(sizes, accumulate(sizes), strict=True)]
    return _graph(n, ((u, v) for part in parts for u in part for v in range(part.stop, n)))


def cocktail(pairs: int) -> Graph:
    """The cocktail party graph: each vertex is joined to all the others but its partner.

    Args:
        pairs: The number of pairs of partners. With 3, the graph is the octahedron.

    Examples:
        >>> et.families.cocktail(3)
        <undirected Graph: 6 vertices, 12 edges>
    """
    _require("cocktail", 1, pairs)
    _require_size("cocktail", 2 * pairs * (pairs - 1))
    return multipartite(*[2] * pairs)


def sun(n: int) -> Graph:
    """A complete graph with a ray on each edge of a cycle through all its vertices.

    A ray is a further vertex, joined to both ends of that edge.

    Args:
        n: The number of vertices of the complete graph, from 3.

    Examples:
        >>> et.families.sun(3)
        <undirected Graph: 6 vertices, 9 edges>
    """
    _require("sun", 3, n)
    _require_size("sun", n * (n + 3) // 2)
    rays = ((n + v, end) for v in range(n) for end in (v, (v + 1) % n))
    return _graph(2 * n, (*complete(n).ends, *rays))


def paley(q: int) -> Graph:
    """The Paley graph: two elements of a finite field are joined if they differ by a square.

    Args:
        q: The size of the field, a prime power that is 1 modulo 4.

    Examples:
        >>> et.families.paley(9)
        <undirected Graph: 9 vertices, 18 edges>
    """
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
    """The squares of a board, two of them joined if they share a row or a column.

    Args:
        rows: The height of the board.
        columns: Its width.

    Examples:
        >>> et.families.rook(3, 3)
        <undirected Graph: 9 vertices, 18 edges>
    """
    _require("rook", 1, rows, columns)
    n = rows * columns
    _require_size("rook", n * (rows + columns - 2) // 2)
    across = (range(start, start + columns) for start in range(0, n, columns))
    down = (range(start, n, columns) for start in range(columns))
    return _graph(n, ((u, v) for line in (*across, *down) for u, v in combinations(line, 2)))


def johnson(n: int, k: int) -> Graph:
    """The Johnson graph: subsets of one size are joined if they differ in one element.

    Args:
        n: The number of things to choose from.
        k: The size of the subsets, from 1 to `n`.

    Examples:
        >>> et.families.johnson(5, 2)
        <undirected Graph: 10 vertices, 30 edges>
    """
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
    """The cycle graph, which is a single ring of edges.

    Args:
        n: The number of vertices. 1 gives a loop, and 2 a double edge.

    Examples:
        >>> et.families.cycle(4)
        <undirected Graph: 4 vertices, 4 edges>
    """
    _require("cycle", 1, n)
    _require_size("cycle", n)
    return _graph(n, ((v, (v + 1) % n) for v in range(n)))


def dipole(edges: int) -> Graph:
    """Two vertices joined by parallel edges.

    Args:
        edges: The number of edges.

    Examples:
        >>> et.families.dipole(4)
        <undirected Graph: 2 vertices, 4 edges>
    """
    _require("dipole", 1, edges)
    _require_size("dipole", edges)
    return _graph(2, [(0, 1)] * edges)


def torus(rows: int, columns: int) -> Graph:
    """A square grid that wraps around in both directions, so that every vertex has degree 4.

    Args:
        rows: The height of the grid. A side of 1 gives loops, and one of 2 double edges.
        columns: Its width.

    Examples:
        >>> et.families.torus(3, 4)
        <undirected Graph: 12 vertices, 24 edges>
    """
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
    """The circulant graph, with an edge from i to i + jump (modulo n) for each i and each jump.

    Args:
        n: The number of vertices.
        *jumps: One or more positive distances. A jump of n/2 gives double edges.

    Examples:
        >>> et.families.circulant(7, 1, 2)
        <undirected Graph: 7 vertices, 14 edges>
    """
    _require("circulant", 1, n, *jumps)
    if not jumps:
        raise InputError("circulant: expected the number of vertices and at least one jump")
    _require_size("circulant", n * len(jumps))
    return _graph(n, ((v, (v + jump) % n) for v in range(n) for jump in jumps))


def antiprism(n: int) -> Graph:
    """The antiprism: two polygons joined by a band of triangles. It is `circulant(2 * n, 1, 2)`.

    Args:
        n: The number of sides of each polygon.

    Examples:
        >>> et.families.antiprism(4)
        <undirected Graph: 8 vertices, 16 edges>
    """
    _require("antiprism", 1, n)
    _require_size("antiprism", 4 * n)
    return circulant(2 * n, 1, 2)


def dipyramid(n: int) -> Graph:
    """A cycle, and two more vertices that are each joined to all of it.

    Args:
        n: The length of the cycle. The graph is Eulerian if this is even.

    Examples:
        >>> et.families.dipyramid(6)
        <undirected Graph: 8 vertices, 18 edges>
    """
    _require("dipyramid", 1, n)
    _require_size("dipyramid", 3 * n)
    return _graph(n + 2, ((v, other) for v in range(n) for other in ((v + 1) % n, n, n + 1)))


def hypercube(dimension: int) -> Graph:
    """The hypercube: strings of bits are joined if they differ in one place.

    Args:
        dimension: The number of bits, from 0.

    Examples:
        >>> et.families.hypercube(4)
        <undirected Graph: 16 vertices, 32 edges>
    """
    _require("hypercube", 0, dimension)
    _require_size("hypercube", dimension * _power(2, dimension) // 2)
    n = 1 << dimension
    return _graph(n, ((v, v | 1 << i) for v in range(n) for i in range(dimension) if ~v >> i & 1))


def aztec(order: int) -> Graph:
    """The Aztec diamond graph: the cells of a diamond on a square grid, joined across their sides.

    Args:
        order: Half the diamond's width. Order n has 2n(n + 1) vertices and 4n^2 edges.

    Examples:
        >>> et.families.aztec(3)
        <undirected Graph: 24 vertices, 36 edges>
    """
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
    """The triangular grid: a triangle that is divided into small ones.

    Args:
        side: The number of edges along a side. 1 gives a triangle.

    Examples:
        >>> et.families.triangular(3)
        <undirected Graph: 10 vertices, 18 edges>
    """
    _require("triangular", 1, side)
    _require_size("triangular", 3 * side * (side + 1) // 2)
    corners = ((row, place) for row in range(side) for place in range(row + 1))
    tops = ((row * (row + 1) // 2 + place, row + 1) for row, place in corners)
    triangles = ((top, top + down, top + down + 1) for top, down in tops)
    n = (side + 1) * (side + 2) // 2
    return _graph(n, (ends for a, b, c in triangles for ends in ((a, b), (b, c), (a, c))))


def sierpinski(level: int) -> Graph:
    """The Sierpinski gasket graph: each level joins three copies of the last at their corners.

    Args:
        level: 1 gives a triangle. The graph has 3^level edges.

    Examples:
        >>> et.families.sierpinski(3)
        <undirected Graph: 15 vertices, 27 edges>
    """
    _require("sierpinski", 1, level)
    _require_size("sierpinski", _power(3, level))
    width = 1 << level  # the point (x, y) is the number x + y * width
    corners = [0]
    for scale in range(level - 1):
        corners = [corner + (shift << scale) for shift in (0, 1, width) for corner in corners]
    sides = ((0, 1), (1, width), (width, 0))
    return renumbered((corner + a, corner + b) for corner in corners for a, b in sides)


def dgm(level: int) -> Graph:
    """The Dorogovtsev-Goltsev-Mendes graph.

    Each level adds a vertex for every edge, and joins it to both ends of that edge.

    Args:
        level: 0 gives one edge. The graph has 3^level edges.

    Examples:
        >>> et.families.dgm(2)
        <undirected Graph: 6 vertices, 9 edges>
    """
    _require("dgm", 0, level)
    _require_size("dgm", _power(3, level))
    n, ends = 2, [(0, 1)]
    for _ in range(level):
        added = [(end, new) for new, edge in enumerate(ends, n) for end in edge]
        n, ends = n + len(ends), ends + added
    return _graph(n, ends)


def debruijn(symbols: int, length: int) -> Graph:
    """The de Bruijn digraph, whose Eulerian cycles are the de Bruijn sequences.

    Each word is an arc, from the word without its last symbol to the word without its first.

    Args:
        symbols: The size of the alphabet.
        length: The length of the words that are the arcs.

    Examples:
        >>> et.families.debruijn(2, 4)
        <directed Graph: 8 vertices, 16 edges>
    """
    _require("debruijn", 1, symbols, length)
    _require_size("debruijn", _power(symbols, length))
    n = _power(symbols, length - 1)
    arcs = ((word // symbols, word % n) for word in range(n * symbols))
    return from_ends(range(n), arcs, directed=True)
