"""Seeded round trips through every reader, and mutated files that must not crash one."""

import json
import random
from collections import Counter

import networkx as nx
import pytest
import scipy.io

from eulertrace import Graph, InputError, read_graphs
from graphs import closed_walk


def rows(graph, pattern, shift=0):
    return "".join(pattern.format(u + shift, v + shift) + "\n" for u, v in graph.ends)


def nodes(graph, pattern):
    return "".join(pattern.format(v) + "\n" for v in range(graph.n))


def dot(graph):
    kind, mark = ("digraph", "->") if graph.directed else ("graph", "--")
    return f"{kind} G {{\n" + rows(graph, f'{{}} {mark} "{{}}" [w=1.5];') + "}\n"


def graphml(graph):
    return (
        '<graphml><key id="w" for="edge"/>'
        f'<graph edgedefault="{"" if graph.directed else "un"}directed">\n'
        + nodes(graph, '<node id="{}"/>')
        + rows(graph, '<edge id="0" source="{}" target="{}"><data key="w">1.5</data></edge>')
        + "</graph></graphml>\n"
    )


def gml(graph):
    edges = rows(graph, "edge [ source {} target {} w 1.5 ]")
    return f"graph [ directed {graph.directed:d}\n{nodes(graph, 'node [ id {} ]')}{edges}]\n"


def node_link(graph):
    links = [{"source": u, "target": v, "w": 1.5} for u, v in graph.ends]
    ids = [{"id": v} for v in range(graph.n)]
    return json.dumps({"directed": graph.directed, "nodes": ids, "links": links})


def matrix(graph):
    times = Counter(graph.ends)
    if not graph.directed:
        times.update((v, u) for u, v in graph.ends if u != v)
    span = range(graph.n)
    return "".join(" ".join(str(times[u, v]) for v in span) + "\n" for u in span)


def matrix_market(graph):
    kind = "general" if graph.directed else "symmetric"
    ends = graph.ends if graph.directed else [sorted(edge, reverse=True) for edge in graph.ends]
    head = f"%%MatrixMarket matrix coordinate real {kind}\n{graph.n} {graph.n} {graph.m}\n"
    return head + "".join(f"{u + 1} {v + 1} 1.0\n" for u, v in ends)


def gexf(graph):
    edges = rows(graph, '<edge id="0" source="{}" target="{}" weight="1.5"/>')
    return (
        f'<gexf><graph defaultedgetype="{"" if graph.directed else "un"}directed">\n<nodes>'
        + nodes(graph, '<node id="{}"/>')
        + f"</nodes><edges>{edges}</edges></graph></gexf>\n"
    )


def adjacency_list(graph):
    arcs = [*graph.ends, *((v, u) for u, v in graph.ends if u != v and not graph.directed)]
    lists = (" ".join(str(v) for u, v in arcs if u == at) for at in range(graph.n))
    return "".join(f"{at}: {others}\n" for at, others in enumerate(lists))


def konect(graph):
    banner = f"% {'asym' if graph.directed else 'sym'} positive\n% {graph.m} {graph.n} {graph.n}\n"
    return banner + rows(graph, "{} {}\t1", 1)


# The writer, the number of its first vertex, and whether it keeps the order of edges.
WRITERS = {
    "edgelist": (lambda g: rows(g, "{} {} {{'w': 1.5}}"), 0, True),
    "csv": (lambda g: "w;from;to\n" + rows(g, '1,5;"{}";{}'), 0, True),
    "dimacs": (
        lambda g: f"p edge {g.n} {g.m}\n" + rows(g, "ea"[g.directed] + " {} {} 1.5", 1),
        1,
        True,
    ),
    "pajek": (
        lambda g: f"*Vertices {g.n}\n*{('Edges', 'Arcs')[g.directed]}\n" + rows(g, "{} {} 1.5", 1),
        1,
        True,
    ),
    "dot": (dot, 0, True),
    "graphml": (graphml, 0, True),
    "gml": (gml, 0, True),
    "json": (node_link, 0, True),
    "gexf": (gexf, 0, True),
    "konect": (konect, 1, True),
    "adjlist": (adjacency_list, 0, False),
    "matrix": (matrix, 0, False),
    "mtx": (matrix_market, 1, False),
}


def multiset(edges, directed):
    return Counter(tuple(edge) if directed else tuple(sorted(edge)) for edge in edges)


@pytest.mark.parametrize("kind", WRITERS)
def test_round_trips(read, kind):
    write, shift, ordered = WRITERS[kind]
    for seed in range(40):
        graph = closed_walk(seed, 1 + seed % 9, 3 + seed, directed=seed % 2 == 1)
        stated = "matrix" if kind == "matrix" else None
        back = read(write(graph), remark="", directed=graph.directed, format=stated)
        ends = [(int(u) - shift, int(v) - shift) for u, v in back.edges]
        assert back.directed == graph.directed
        assert multiset(ends, graph.directed) == multiset(graph.ends, graph.directed)
        if ordered:
            assert tuple(ends) == graph.ends


def test_a_plain_list_is_read_as_written_or_refused(read):
    """Small labels and weights make lists that resemble headers and matrices."""
    rng = random.Random(2)
    refused = 0
    for seed in range(1000):
        labels = rng.choice(["012345", "123456", "abcdef", "uvwxyz"])
        walk = closed_walk(seed, rng.randint(3, 6), rng.randint(4, 10))
        edges = tuple((labels[u], labels[v]) for u, v in walk.edges)
        width, delimiter = rng.choice([2, 3]), rng.choice(" ,;\t")
        table = [("source", "target", "weight")] * (seed % 2)
        table += [(*edge, rng.choice("123")) for edge in edges]
        try:
            graph = read("\n".join(delimiter.join(row[:width]) for row in table), remark="")
        except InputError:
            assert seed % 2 == 0, table
            refused += 1
        else:
            assert graph.edges == edges, table
    assert refused < 30


def test_any_labels_survive_quoted_csv(read):
    rng = random.Random(1)
    for _ in range(200):
        labels = ["x" + "".join(rng.choices("a ,;|#%'\"é-1", k=4)) + end for end in "pqrs"]
        edges = [(labels[u], labels[v]) for u, v in closed_walk(rng.random(), 4, 6).edges]
        delimiter = rng.choice(",;\t| ")
        quoted = [['"' + cell.replace('"', '""') + '"' for cell in edge] for edge in edges]
        text = "\n".join(map(delimiter.join, [("from", "to"), *quoted]))
        assert read(text, remark="").edges == tuple(edges), text


@pytest.mark.parametrize(
    "write",
    [
        nx.write_graphml,
        nx.write_gml,
        nx.write_pajek,
        nx.write_gexf,
        nx.write_adjlist,
        nx.write_multiline_adjlist,
        nx.write_edgelist,
        nx.write_sparse6,
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
    ],
)
def test_multigraphs_that_networkx_wrote(read, tmp_path, write):
    for seed in range(20):
        ends = closed_walk(seed, 2 + seed, 30).ends
        write(nx.MultiGraph(ends), tmp_path / "written")
        back = read((tmp_path / "written").read_bytes(), remark="")
        assert multiset((map(int, edge) for edge in back.edges), False) == multiset(ends, False)


@pytest.mark.parametrize("n", [0, 1, 2, 4, 8, 16, 17, 62, 63, 70])
def test_simple_graphs_that_networkx_wrote(read, n):
    for seed in range(5):
        graph = nx.gnp_random_graph(n, 0.3, seed=seed)
        for encode in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
            back = read(encode(graph, header=seed % 2))
            assert (back.n, sorted(back.ends)) == (n, sorted(graph.edges))


@pytest.mark.parametrize("n", [1, 5, 62, 63])
def test_digraph6_round_trips(read, n):
    arcs = sorted(set(closed_walk(n, n, 3 * n, directed=True).edges))
    bits = (f"{n:06b}" if n < 63 else f"111111{n:018b}") + "".join(
        "01"[(u, v) in arcs] for u in range(n) for v in range(n)
    )
    text = "".join(chr(63 + int(bits[i : i + 6].ljust(6, "0"), 2)) for i in range(0, len(bits), 6))
    assert read("&" + text) == Graph(arcs, directed=True, vertices=range(n))


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_matrices_that_scipy_wrote(read, tmp_path, dense, directed):
    ends = closed_walk(3, 6, 20, directed=directed).ends
    table = nx.to_scipy_sparse_array(
        (nx.MultiDiGraph if directed else nx.MultiGraph)(ends), range(6)
    )
    scipy.io.mmwrite(tmp_path / "written.mtx", table.toarray() if dense else table)
    back = read((tmp_path / "written.mtx").read_bytes(), remark="", multiplicity="value")
    assert (back.directed, multiset(back.ends, directed)) == (directed, multiset(ends, directed))


_PIECES = [*"\n\"'#,;{}[]<>-*:&~ \t\0é²0", "9" * 30, "9" * 5000, "1e999", "null", "--", "\ufeff"]


def mutated(text, rng):
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(text) + 1), rng.randrange(len(text) + 1)
        piece = rng.choice([rng.choice(_PIECES), text[other : other + rng.randrange(20)], ""])
        text = text[:at] + piece + text[at + rng.choice([0, 0, 1, 1, 5, len(text)]) :]
    return text


@pytest.mark.filterwarnings("ignore::eulertrace.errors.InputWarning")
@pytest.mark.parametrize("kind", [*WRITERS, "graph6"])
def test_mutated_files_give_a_graph_or_an_input_error(saved, kind):
    rng = random.Random(kind)
    outcomes = Counter()
    stated = "metis" if kind == "konect" else kind
    for seed in range(400):
        graph = closed_walk(seed, 4, 5, directed=seed % 2 == 1)
        text = ":Fa@x^\n;bF\nD~{\n&DI?AO?\n" if kind == "graph6" else WRITERS[kind][0](graph)
        options = rng.choice(
            [{}, {}, {"weight": "w"}, {"multiplicity": 3}, {"header": True}, {"columns": "2,3"}]
        )
        path = saved(mutated(text, rng))
        try:
            graphs = list(read_graphs(path, format=rng.choice([stated, None]), **options))
        except InputError as error:
            outcomes["lines", str(error).count("\n") + 1] += 1
            continue
        assert all(0 <= v < each.n for each in graphs for ends in each.ends for v in ends)
        outcomes["read"] += 1
    assert outcomes.keys() == {"read", ("lines", 1)}
