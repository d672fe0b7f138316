"""Adjacency lists and METIS, and the evidence that tells them from edges."""

import networkx as nx
import pytest

from eulertrace import InputError, count_cycles, read_graphs

K5 = [[v for v in range(1, 6) if v != u] for u in range(1, 6)]


def k5(row, between=" "):
    return "".join(row.format(u, between.join(map(str, vs))) for u, vs in enumerate(K5, 1))


@pytest.mark.parametrize(
    "text",
    [
        k5("{}: {}\n"),
        k5("{}:{}\n", ","),
        k5("{}: [{}]\n", ", "),
        k5("{} -- {}\n", ","),
        k5("{} {}\n"),
        k5("{} - {}\n", ","),
        k5("{};{}\n", ";"),
        k5("{} {}\n", ","),
        k5("{}\t{}\n"),
        k5('{},"[{}]"\n', ", "),
        "Graph 1, order 5.\n" + k5("  {} : {};\n"),
        "{" + k5('"{}": [{}],', ", ")[:-1] + "}",
        "5 10\n" + k5("{1}\n"),
        "% K5\n7 10 0\n" + k5("% a vertex\n{1}\n") + "\n\n",
        "5 10 1\n" + k5("{1} 7\n", " 7 "),
        "5 10 011 2\n" + k5("9 9 {1} 7\n", " 7 "),
        "5 10 110\n" + k5("1 9 {1}\n"),
    ],
)
def test_an_edge_listed_from_both_ends_is_one(read, text):
    assert count_cycles(read(text, remark="")) == 264


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("AC -> CA,CG\nCA -> AC\nCG -> GA\nGA -> AC\n", 1),
        ("0->1,1\n1->0,0\n", 2),
        ("0 -> 1, 2\n1 -> 0\n2 -> 0\n", 1),
        ("0 -> 1 2\n1 -> 0\n2 -> 0\n", 1),
        ("a -> b c\nb -> c a\nc -> a b\n", 3),
        ("a->b\nb->c\nc->a\n", 1),
        ("New York -> Oslo, Rio\nOslo -> New York\nRio -> New York\n", 1),
        ("0: 0 1\n1: 2 3\n2: 0 1\n3: 2 3\n", 2),
        ("# directed\n" + k5("{}: {}\n"), 125 * 6**5),
    ],
)
def test_lists_of_successors(read, text, expected):
    graph = read(text, remark="")
    assert (graph.directed, count_cycles(graph)) == (True, expected)


def test_metis_keeps_isolated_vertices_and_weights(read):
    graph = read("5 3 1\n\n4 7 5 8\n\n2 7 5 9\n2 8 4 9\n", weight="km")
    assert (graph.n, graph.edges, graph.weights) == (5, ((2, 4), (2, 5), (4, 5)), (7, 8, 9))
    assert count_cycles(read("4 4\n2 4\n1 3\n2 4\n1 3\n", remark="METIS")) == 2


def test_only_its_extension_shows_that_a_short_metis_file_is_cut(read):
    assert read("4 4\n2 4\n1 3\n2 4\n").m == 4
    with pytest.raises(InputError, match=r"METIS.*cut off"):
        read("4 4\n2 4\n1 3\n2 4\n", "cycle.graph")
    assert read("1 2\n2 3\n3 1\n", "edges.graph").m == 3


def test_several_lists_in_a_file(saved):
    text = k5("{}: {}\n") + "\n1: 2 3\n2: 1 3\n3: 1 2\n"
    assert list(map(count_cycles, read_graphs(saved(text)))) == [264, 2]
    assert [graph.m for graph in read_graphs(saved(k5("{}: {}\n\n")))] == [10]


@pytest.mark.parametrize(
    "text",
    [
        "4 5\n2 4\n1 3\n2 4\n1 3\n",
        "3 1\n2 3\n1 2\n",
        "12:30 12:45\n12:45 13:00\n13:00 12:30\n",
        "user:1 item:1\nuser:2 item:1\nuser:2 item:2\n",
        "0,0 0,1\n0,1 1,1\n1,1 0,0\n",
        "York,New York\nNew York,Oslo\nOslo,York\n",
        "graph theory\ntheory edges\nedges graph\n",
        "# a\na 1\na 2\n# b\nb 1\nb 2\n",
        "1 2\n2 3\n#\n3 1\n",
        "0 -> 1 1\n1 -> 2 1\n2 -> 0 1\n",
        "a -> b 1,5\nb -> a 2,5\n",
        "1 2 5\n2 3 5\n3 1 5\n\n1 4 2\n4 5 2\n5 1 2\n",
    ],
)
def test_edges_that_only_resemble_something_else(read, text):
    rows = [row for row in text.splitlines() if row and row[0] != "#"]
    assert read(text, remark="").m == len(rows)


@pytest.mark.parametrize(
    ("text", "advice", "options", "expected"),
    [
        ("1: 2 3\n2: 3\n", "--undirected if", {"undirected": True}, 2),
        ("0 1 1\n0 0 1\n0 0 0\n", "--undirected if", {"undirected": True}, 2),
        ("a b,c\nb a\nc d\nd a\n", "--format adjlist", {"format": "adjlist"}, 1),
        (
            'node,neighbors\n1,"[2, 3]"\n2,"[1, 3]"\n3,"[1, 2]"\n',
            "adjlist",
            {"format": "adjlist"},
            2,
        ),
        ("a b c\nb c\n", "--format adjlist", {"format": "adjlist"}, 2),
        ("1 -> 2 3\n2 -> 3 1\n3 -> 1 2\n", "--format adjlist", {"format": "adjlist"}, 3),
        ("1 -> 2 3\n2 -> 3 1\n3 -> 1 2\n", "--columns 1,3", {"columns": "1,3"}, 1),
        ("from to\n1 2 5\n2 3 4\n3 1 2\n", "--columns 1,2", {"columns": "1,2"}, 2),
        (",0,1\n0,0,1\n1,1,0\n", "--format edgelist", {"format": "edgelist"}, 2),
        (",0,1,2\n0,0,1,5\n1,1,2,5\n2,2,0,7\n", "--format edgelist", {"format": "edgelist"}, 2),
        ("0,0,1\n1,1,2\n2,2,0\n", "--columns 2,3", {"columns": "2,3"}, 2),
        ("0,0,1\n1,1,2\n2,2,3\n3,3,0\n", "or --columns 2,3", {"columns": "2,3"}, 2),
    ],
)
def test_advice_leads_to_the_right_count(read, text, advice, options, expected):
    with pytest.raises(InputError, match=advice):
        read(text)
    assert count_cycles(read(text, remark="", **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("5 10\n" + k5("{1}\n")[:-8] + "1\n", "METIS.*cut off"),
        ("4 4\n2 3 4\n1\n1 4\n1 2\n", "METIS.*line 4: 3 lists 4"),
        ("#\n# GMT today\n# \na b c\nb c\n", "line 4: 'c' has no row"),
        ("a 2\nb {}\n", "degree 2, but the file is cut off"),
        ("# undirected\n1: 2 3\n2: 1 3\n3: 1\n", "'2' lists '3'"),
        ("n: 3\n0: 1 2\n1: 0 2\n2: 0 1\n", "line 1: 'n' seems to be a heading"),
        ("a -> b -> c\nc -> d -> a\n", "chains"),
        ("0->1:7\n1->0\n", "weights"),
        ("a -> b,5\nb -> a,7\n", "a neighbour or a weight"),
        ("a->b 5\nb->a 7\n", "a neighbour or a weight"),
        ("# nodes\n1 a\n2 b\n# edges\n1 2\n", "line 1: .*section of vertices"),
        ("Nodes\n1 a\n2 b\nEdges\n1 2\n", "has sections"),
        ("Graph 1\n1 2\n2 1\nGraph 2\n1 2\n", "heading of a section"),
        ("# graph 1\n1 2\n2 3\n# graph 2\n1 2\n", "line 4: .*second graph"),
        ("a Alice\nb Bob\nc Carol\n#\na b\nb c\n", "TGF"),
        ("5 10\n" + k5("{1}\n")[:-8], "METIS.*cut off"),
        ("4 4\n1 3\n0 2\n1 3\n0 2\n", "METIS.*from 0"),
        ("from,to\n1,2\n2,1\nid,label\n1,a\n", "line 4: .*heading of a section"),
        ("Id,Label\n1,a\n2,b\n", "table of vertices"),
        ("n 3\n1 2\n2 3\n3 1\n", "heading of a section"),
        ("[nodes]\na\n[edges]\na a\n", "sections"),
        ("4 6\n2 3 4\n1 3 4\n1 2 4\n", "METIS.*cut off"),
        ("t # 0\nv 0 1\nv 1 1\ne 0 1 1\n", "gSpan"),
    ],
)
def test_rows_that_are_no_edges_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("options", [{"header": True}, {"columns": "1,2"}, {"format": "edgelist"}])
def test_options_for_tables_make_no_edges_of_lists(read, options):
    for text in (k5("{}: {}\n"), "AC -> CA,CG\nCA -> AC\nCG -> GA\nGA -> AC\n"):
        with pytest.raises(InputError):
            read(text, **options)


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("seed", range(8))
def test_symmetric_rows_without_keys_are_the_neighbours_of_each_vertex(tmp_path, first, seed):
    source = (
        nx.complete_graph(7)
        if seed == 0
        else nx.connected_watts_strogatz_graph(9, 4, 0.5, seed=seed)
    )
    rows = (" ".join(str(v + first) for v in source[u]) for u in range(len(source)))
    (path := tmp_path / "rows.txt").write_text("\n".join(rows))
    (graph,) = read_graphs(path)
    found = [sorted(int(graph.vertices[v]) - first for v in ends) for ends in graph.ends]
    assert not graph.directed
    assert sorted(found) == sorted(map(sorted, source.edges))
