"""A large random graph, and its text in each format."""

import json
import random
from collections.abc import Callable, Iterator
from itertools import pairwise

Edges = list[tuple[int, int]]


def lines(pattern: str, edges: Edges) -> str:
    return "".join(pattern.format(u, v) + "\n" for u, v in edges)


def nodes(pattern: str, n: int) -> str:
    return "".join(pattern.format(v) + "\n" for v in range(1, n + 1))


def six_bits(bits: str) -> str:
    return "".join(chr(63 + int(bits[at : at + 6], 2)) for at in range(0, len(bits), 6))


def sparse6(n: int, edges: Edges) -> str:
    width = (n - 1).bit_length()
    pairs = sorted((u - 1, v - 1) for u, v in edges)
    bits = "".join(
        f"0{u:0{width}b}" * (u > last) + f"0{v:0{width}b}"
        for (last, _), (u, v) in pairwise([(0, 0), *pairs])
    )
    return ":~~" + six_bits(f"{n:036b}" + bits + "1" * (-len(bits) % 6))


def densest(m: int) -> tuple[int, Iterator[tuple[int, int]]]:
    """The least order that holds m edges, and all its pairs in the order of graph6."""
    n = next(n for n in range(m) if n * (n - 1) // 2 >= m)
    return n, ((u, v) for v in range(n) for u in range(v))


def graph6(_order: int, edges: Edges) -> str:
    n, _ = densest(len(edges))
    size = n * (n - 1) // 2
    return "~" + six_bits(f"{n:018b}" + ("1" * len(edges)).ljust(size + -size % 6, "0"))


def matrix(_order: int, edges: Edges) -> str:
    n, pairs = densest(len(edges))
    cells = [["0"] * n for _ in range(n)]
    for (u, v), _edge in zip(pairs, edges, strict=False):
        cells[u][v] = cells[v][u] = "1"
    return "".join(" ".join(line) + "\n" for line in cells)


def metis(n: int, edges: Edges) -> str:
    lists: list[list[int]] = [[] for _ in range(n)]
    for u, v in edges:
        lists[u - 1].append(v)
        lists[v - 1].append(u)
    return f"{n} {len(edges)}\n" + "".join(" ".join(map(str, each)) + "\n" for each in lists)


def adjacency_list(n: int, edges: Edges) -> str:
    rows = metis(n, edges).splitlines()[1:]
    return "".join(f"{u}: {others}\n" for u, others in enumerate(rows, 1))


WRITERS: dict[str, Callable[[int, Edges], str]] = {
    "edge list": lambda n, edges: lines("{} {}", edges),
    "edge list, gzip": lambda n, edges: lines("{} {}", edges),
    "CSV, quoted": lambda n, edges: "from,to,km\n" + lines('"stop {}","stop {}",1.5', edges),
    "matrix": matrix,
    "adjacency list": adjacency_list,
    "METIS": metis,
    "DIMACS": lambda n, edges: f"p edge {n} {len(edges)}\n" + lines("e {} {}", edges),
    "graph6": graph6,
    "sparse6": sparse6,
    "GraphML": lambda n, edges: "<graphml><graph>\n{}{}</graph></graphml>".format(
        nodes('<node id="{}"/>', n), lines('<edge source="{}" target="{}"/>', edges)
    ),
    "GEXF": lambda n, edges: (
        "<gexf><graph><nodes>{}</nodes><edges>{}</edges></graph></gexf>".format(
            nodes('<node id="{}"/>', n), lines('<edge source="{}" target="{}"/>', edges)
        )
    ),
    "GML": lambda n, edges: "graph [\n{}{}]".format(
        nodes("node [ id {} ]", n), lines("edge [ source {} target {} ]", edges)
    ),
    "DOT": lambda n, edges: "graph {\n" + lines("{} -- {};", edges) + "}",
    "Pajek": lambda n, edges: f"*Vertices {n}\n*Edges\n" + lines("{} {} 1", edges),
    "Matrix Market": lambda n, edges: (
        f"%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {len(edges)}\n"
        + lines("{} {}", edges)
    ),
    "JSON": lambda n, edges: json.dumps(
        {
            "nodes": [{"id": v} for v in range(1, n + 1)],
            "links": [{"source": u, "target": v} for u, v in edges],
        }
    ),
}


def random_edges(m: int) -> Edges:
    """On the vertices 1 to m/2, each edge with its larger end first."""
    rng = random.Random(1)
    pairs = (rng.sample(range(1, m // 2 + 1), 2) for _ in range(m))
    return [(max(pair), min(pair)) for pair in pairs]
