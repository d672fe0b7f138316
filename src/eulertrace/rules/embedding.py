"""The embedding of a 3-connected planar graph: unique but for its mirror image (Whitney)."""

from collections import Counter
from itertools import combinations
from typing import Any

from eulertrace.errors import InputError
from eulertrace.graph import Graph, component_roots
from eulertrace.rotations import Rotation, faces


def only_embedding(graph: Graph, rule: str) -> Rotation:
    """Isolated vertices are ignored, as everywhere."""

    def refusal(cause: str) -> InputError:
        return InputError(
            f"{rule} tours depend on the order of the edges around each vertex, and this graph"
            f" {cause}. Give the graph as planar_code (`nauty-planarg -p` writes it), or in Python"
            " pass rotation={vertex: [edge ids]} or a networkx.PlanarEmbedding; only a 3-connected"
            " planar graph needs none of these"
        )

    end_towards = {}
    for edge, (u, v) in enumerate(graph.ends):
        end_towards[u, v], end_towards[v, u] = 2 * edge, 2 * edge + 1
    if len(end_towards) < 2 * graph.m:
        raise refusal("has loops or parallel edges, whose order is open")
    import networkx

    embedding: Any
    planar, embedding = networkx.check_planarity(networkx.Graph(graph.ends))
    if not planar:
        raise refusal("is not planar")
    rotation = tuple(
        tuple(end_towards[v, w] for w in embedding.neighbors_cw_order(v)) if v in embedding else ()
        for v in range(graph.n)
    )
    if graph.m and not _is_3_connected(graph, rotation):
        raise refusal("is not 3-connected, so it may have several embeddings")
    return rotation


def _is_3_connected(graph: Graph, rotation: Rotation) -> bool:
    """No face may meet a vertex twice, and two faces may share two vertices only in an edge."""
    roots = component_roots(graph.n, graph.ends)
    if len({roots[u] for u, _ in graph.ends}) > 1 or any(0 < len(e) < 3 for e in rotation):
        return False
    face = faces(rotation)
    around = [sorted({face[end] for end in ends}) for ends in rotation]
    if sum(map(len, around)) < 2 * graph.m:
        return False
    shared = Counter(pair for own in around for pair in combinations(own, 2))
    return sum(times * (times - 1) // 2 for times in shared.values()) == graph.m
