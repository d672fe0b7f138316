import random

import networkx as nx
import pytest

from eulertrace import Graph, count_cycles, families
from eulertrace.counting import cuts
from eulertrace.counting.reductions import reduce
from eulertrace.graph import degrees
from graphs import closed_walk, shuffled


def glued(seed):
    """Small Eulerian graphs joined at vertices and across pairs of edges."""
    rng = random.Random(seed)
    edges = list(closed_walk(seed, 3, 6).edges)
    for piece in range(1, 4):
        more = [((piece, u), (piece, v)) for u, v in closed_walk(rng.random(), 3, 6).edges]
        (a, b), (c, d) = edges.pop(rng.randrange(len(edges))), more.pop()
        if rng.random() < 0.5:
            edges += [(a, c), (b, d), *more]
        else:
            edges += [
                (a, b),
                *((a if u == c else u, a if v == c else v) for u, v in [(c, d), *more]),
            ]
    return shuffled(Graph(edges), seed)


def count_reduced(graph):
    reduced = reduce(graph, uncut_genus=1)
    return reduced.value([count_cycles(part, no_reduce=True) for part in reduced.parts])


@pytest.mark.parametrize("directed", [False, True])
def test_reducing_keeps_the_count(directed):
    for seed in range(150):
        graph = closed_walk(seed, 2 + seed % 12, 1 + seed % 17, directed=directed)
        assert count_reduced(graph) == count_cycles(graph, no_reduce=True), graph.edges


@pytest.mark.parametrize("seed", range(40))
def test_cutting_keeps_the_count_and_leaves_no_cut(seed):
    graph = glued(seed)
    assert count_reduced(graph) == count_cycles(graph, no_reduce=True)
    for part in reduce(graph, uncut_genus=1).parts:
        simple = nx.Graph()
        for u, v in part.ends:
            simple.add_edge(u, v, weight=part.ends.count((u, v)) + part.ends.count((v, u)))
        assert min(degrees(part)) >= 4
        assert nx.is_biconnected(simple)
        assert nx.stoer_wagner(simple)[0] >= 4


def test_colliding_labels_never_make_a_false_cut():
    graph = families.complete(7)
    assert all(cuts.split_at_edge_pairs(graph, label_bits=bits) == [graph] for bits in (1, 2, 3))


def test_a_long_cycle_needs_no_recursion():
    assert count_cycles(families.cycle(200_000)) == 2


def test_a_long_chain_of_blocks():
    chain = [(4 * i + u, 4 * i + v) for i in range(500) for u, v in families.complete(5).edges]
    assert count_cycles(chain) == 264**500 * 6**499
