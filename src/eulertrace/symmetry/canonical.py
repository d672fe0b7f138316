"""Tells whether two undirected multigraphs are isomorphic. BLISS, in igraph, does the work."""

from collections import Counter

from eulertrace.graph import Ends, Graph


def canonical_ends(graph: Graph) -> tuple[Ends, ...]:
    """The edges, renumbered so that isomorphic graphs give the same.

    Whatever the numbering, graphs that give the same edges are isomorphic.
    """
    import igraph

    # BLISS takes simple graphs, so loops colour their vertex, and parallel edges a node between.
    colours, links = [0] * graph.n, []
    for (u, v), times in Counter((min(ends), max(ends)) for ends in graph.ends).items():
        if u == v:
            colours[u] = 2 * times
        elif times == 1:
            links.append((u, v))
        else:
            links += [(u, len(colours)), (len(colours), v)]
            colours.append(2 * times + 1)
    model = igraph.Graph(len(colours), links, vertex_attrs={"old": range(len(colours))})
    old = model.permute_vertices(model.canonical_permutation(color=colours)).vs["old"]
    new = {v: place for place, v in enumerate(v for v in old if v < graph.n)}
    return tuple(sorted((min(new[u], new[v]), max(new[u], new[v])) for u, v in graph.ends))
