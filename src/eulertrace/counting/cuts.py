"""Finds the cut vertices and 2-edge cuts of a connected, bridgeless, undirected graph.

Each search uses one depth-first tree, and takes about linear time.
"""

from __future__ import annotations

import random
from collections import defaultdict
from itertools import pairwise

from eulertrace.graph import Ends, Graph, component_roots, incidences, renumbered


class _DepthFirstTree:
    def __init__(self, graph: Graph) -> None:
        self.preorder = [0]
        self.depth = [0] + [-1] * (graph.n - 1)
        self.parent = [-1] * graph.n
        self.parent_edge = [-1] * graph.n
        unexplored = [iter(around) for around in incidences(graph)]
        u = 0
        while u >= 0:
            for v, edge in unexplored[u]:
                if self.depth[v] < 0:
                    self.depth[v] = self.depth[u] + 1
                    self.parent[v], self.parent_edge[v] = u, edge
                    self.preorder.append(v)
                    u = v
                    break
            else:
                u = self.parent[u]
        self.upward = [(u, v) if self.depth[u] > self.depth[v] else (v, u) for u, v in graph.ends]
        self.back_edges = [e for e, (u, _) in enumerate(self.upward) if self.parent_edge[u] != e]


def blocks(graph: Graph) -> list[Graph]:
    """The 2-connected pieces. Each loop is one."""
    pieces: defaultdict[int, list[Ends]] = defaultdict(list)
    for number, ends in zip(block_numbers(graph), graph.ends, strict=True):
        pieces[number].append(ends)
    return [renumbered(ends) for ends in pieces.values()]


def block_numbers(graph: Graph) -> list[int]:
    """For each edge, a number that only the edges of its block share."""
    tree = _DepthFirstTree(graph)
    highest = list(tree.depth)
    for edge in tree.back_edges:
        low, high = tree.upward[edge]
        highest[low] = min(highest[low], tree.depth[high])
    for v in tree.preorder[:0:-1]:
        highest[tree.parent[v]] = min(highest[tree.parent[v]], highest[v])
    block = list(range(graph.n))  # of the tree edge above each vertex
    for v in tree.preorder[1:]:
        if highest[v] < tree.depth[v] - 1:
            block[v] = block[tree.parent[v]]
    return [~edge if low == high else block[low] for edge, (low, high) in enumerate(tree.upward)]


def split_at_edge_pairs(graph: Graph, *, label_bits: int = 64) -> list[Graph]:
    """The pieces left when each 2-edge cut is replaced by an edge on either side."""
    pieces = edge_pair_pieces(graph, label_bits)
    if len(pieces) == 1:
        return [graph]
    vertex_of = [v for ends in graph.ends for v in ends]
    return [renumbered((vertex_of[a], vertex_of[b]) for a, b in piece) for piece in pieces]


def edge_pair_pieces(graph: Graph, label_bits: int = 64) -> list[list[Ends]]:
    """Those pieces' edges, each as two of the graph's edge ends. Edge e has the ends 2e and 2e + 1.

    Two edges form a cut when the same cycles pass through them, which random labels on the back
    edges detect. The result does not rest on luck: replacing two edges gains one component if
    they are a cut and none otherwise, so the number of pieces checks every guess.
    """
    tree = _DepthFirstTree(graph)
    labels = random.Random(0)
    closing: dict[int, int] = {}
    crossing = [0] * graph.n
    for edge in tree.back_edges:
        label = labels.getrandbits(label_bits)
        closing[label] = edge
        for v in graph.ends[edge]:
            crossing[v] ^= label
    chains: defaultdict[int, list[int]] = defaultdict(list)  # each from the bottom up
    for v in tree.preorder[:0:-1]:
        crossing[tree.parent[v]] ^= crossing[v]
        chains[crossing[v]].append(tree.parent_edge[v])

    def upward(edge: int) -> Ends:
        lower = 2 * edge + (tree.upward[edge][0] != graph.ends[edge][0])
        return lower, lower ^ 1

    whole = [(end, end + 1) for end in range(0, 2 * graph.m, 2)]
    joined, ends = list(whole), list(graph.ends)
    expected = 1
    for label, chain in chains.items():
        if len(chain) + (label in closing) == 1:
            continue
        ring = list(map(upward, chain))
        if label in closing:
            chain, ring = [*chain, closing[label]], [*ring, upward(closing[label])[::-1]]
        expected += len(ring) - 1
        for edge, ((_, a), (b, _)) in zip(chain, pairwise([*ring, ring[0]]), strict=True):
            joined[edge], ends[edge] = (
                (a, b),
                (graph.ends[a >> 1][a & 1], graph.ends[b >> 1][b & 1]),
            )
    roots = component_roots(graph.n, ends)
    pieces: defaultdict[int, list[Ends]] = defaultdict(list)
    for (u, _), pair in zip(ends, joined, strict=True):
        pieces[roots[u]].append(pair)
    return list(pieces.values()) if len(pieces) == expected else [whole]
