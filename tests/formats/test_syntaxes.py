"""What is particular to each format that has a syntax of its own."""

import pytest

from eulertrace import InputError, count_cycles, read_graphs


def pairs(graph):
    return " ".join(f"{u}{v}" for u, v in graph.edges)


def graphml(body, default="undirected"):
    return f'<graphml>\n<graph edgedefault="{default}">\n{body}</graph></graphml>'


MATRIX = "%%MatrixMarket matrix "


@pytest.mark.parametrize(
    ("text", "expected", "directed"),
    [
        ("graph { a -- b -- c -- a; a:n -- b:p:s [x=1][y=2] }", "ab bc ca ab", False),
        ("DiGraph G { {a b} -> {c; d} e, f -> a }", "ac ad bc bd ea fa", True),
        ("graph { subgraph s { a -- b } c -- subgraph s { d } }", "ab ca cb cd", False),
        ("graph { a -- b [key=0]; b -- a [key=0]; a -- b [key=1] }", "ab ab", False),
        ('/* x -- y */ graph {\n# x\n"a" + "b" -- <c> // y\nl="p -- q" "edge" }', "abc", False),
        ("graph { node [shape=box] 1--2.5--é }", "12.5 2.5é", False),
        ("c x\np edge 3 2\nn 1 5\ne 2 1\ne 3 3\n", "21 33", False),
        ("p sp 2 2\na 1 2 7\na 2 1 7\n", "12 21", True),
        ("p tw 3 2\n1 2\nc between\n3 2\n", "12 32", False),
        ('*Network n\n*Vertices 2\n1 "a b" 0.1\n2 c\n*Arcs\n*Edges\n2 1 3\n', "ca b", False),
        ("*vertices 3\n*arcslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", "12 13", True),
        ("*Vertices 2\n*Matrix\n0 1\n1 0\n", "12", False),
        (MATRIX + "coordinate pattern symmetric\n% x\n3 3 3\n2 1\n3 3\n2 1\n", "21 33 21", False),
        (MATRIX + "coordinate real general\n3 3 3\n2 1 1.0\n1 2 1\n3 1 0.0\n", "21", False),
        (MATRIX + "array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", "21 32", False),
        (
            'Creator "x"\ngraph [ edge [ target 1 source 2 ] directed 1 # edge [\n'
            'node [ id 1 label "a]" graphics [ id 9 ] ] node [ id 2 label "&#233;" ] ]',
            "éa]",
            True,
        ),
        (
            'graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]',
            "12",
            False,
        ),
        (graphml('<edge id="0" source="b" target="a"/>' * 2, "directed"), "ba ba", True),
        (graphml('<edge source="a" target="b" directed="true"/>'), "ab", True),
        (
            graphml(
                '<node id="a"><data key="d"><node id="a"/></data><graph><node id="b"/>'
                '<edge source="b" target="b"/></graph></node><edge source="a" target="b"/>'
            ),
            "bb ab",
            False,
        ),
        ('{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}', "ba", 0),
        ('{"nodes": [{"id": 1}, {"id": 0}], "edges": [{"source": 1, "target": 0}]}', "10", False),
        ('{"directed": true, "edges": [{"source": [0, 1], "target": "a"}]}', "(0, 1)a", True),
        ("[[0, 1], [1, 2], [2, 0]]", "01 12 20", False),
        (">>sparse6<<:Fa@x^\n", "01 02 12 56", False),
        ("&DI?AO?\n", "02 04 31 34", True),
    ],
)
def test_edges_as_written(read, text, expected, directed):
    graph = read(text)
    assert (pairs(graph), graph.directed) == (expected, directed)


@pytest.mark.parametrize(
    ("text", "remark", "expected"),
    [
        ("strict graph { a -- b -- a -- a -- a }", "strict", "ab aa"),
        ("strict digraph { a -> b -> a -> b }", "strict", "ab ba"),
        ("digraph { a -> b [dir=back] }", "from its second end", "ba"),
        ("p edge 2 2\ne 1 2\ne 2 1\n", "once in each direction", "12 21"),
        (MATRIX + "coordinate real symmetric\n2 2 1\n2 1 2.5\n", "one edge", "21"),
        ('{"multigraph": false, "links": [[0, 1], [0, 1]]}', "parallel", "01 01"),
        (":@N", "networkx", "00 00"),
    ],
)
def test_surprises_get_a_remark(read, text, remark, expected):
    assert pairs(read(text, remark=remark)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p edge 3 3\ne 1 2\ne 2 3\n", "line 1: 3 edges are declared and 2 follow.*cut off"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "1 edges are declared and 2 follow"),
        ("p edge 3 1\ne 0 1\n", "line 2: expected two vertices from 1 to 3"),
        ("p cnf 3 1\n1 2 0\n", "not a graph"),
        ("graph {\na -> b }", "line 2: .*mixed graph"),
        ("graph {\na -- b", "line 2: .*the end of the file"),
        ("graph { 1a -- b }", "quotation marks"),
        ("graph [\nedge [ source 1 target 2 ]", "line 1: .*cut off"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: no vertex has the id 2"),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "a second vertex"),
        (graphml("<hyperedge/>"), "line 3: <hyperedge>"),
        (graphml('<edges><edge source="a" target="b"/></edges>'), "not directly inside"),
        (graphml("")[:-5], "cut off"),
        ('<!DOCTYPE graphml [<!ENTITY a "aa">]>' + graphml(""), "entity"),
        ('{"nodes": [],\n"links": [', "line 2: .*cut off"),
        ('{"nodes": [], "adjacency": [[]]}', "adjacency JSON"),
        ('{"links": [[1, 2], [2, "1"]]}', "both as a number and as text"),
        ('{"links": [[1, 2], [true, 2]]}', "edge 1: a vertex is"),
        ("[[0, 1], [1, 0]]", "matrix or an array of edges"),
        (MATRIX + "coordinate pattern general\n2 3 0\n", "square"),
        (MATRIX + "coordinate complex general\n2 2 0\n", "complex"),
        (MATRIX + "coordinate pattern general\n2 2 2\n1 2\n", "cut off"),
        (MATRIX + "coordinate pattern symmetric\n2 2 2\n1 2\n2 1\n", "line 4: .*mirror"),
        ("D~{\nD~\n", "line 2: a graph on 5 vertices takes 2"),
        ("D~~\n", "padding"),
        (";a\n", "must follow"),
    ],
)
def test_bad_files_name_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_whole_values_in_matrix_market_may_be_weights(read):
    text = MATRIX + "coordinate integer symmetric\n2 2 1\n2 1 4\n"
    with pytest.raises(InputError, match=r"line 3: .*--multiplicity value"):
        read(text)
    assert (read(text, multiplicity="value").m, read(text, multiplicity="none").m) == (4, 1)
    assert pairs(read(text, multiplicity="none", directed=True)) == "21 12"


@pytest.mark.parametrize(
    "text", ["D~{", graphml(""), "graph { a -- b }", '{"directed": false, "links": []}']
)
def test_an_undirected_file_is_not_given_directions(read, text):
    with pytest.raises(InputError, match="states that it is undirected"):
        read(text, directed=True)
    assert read(text, both_ways=True).m == 2 * read(text).m


def test_k5_after_a_header(read):
    assert count_cycles(read(">>graph6<<D~{")) == 264


def test_incremental_sparse6(saved):
    # The output of nauty's `geng -c 4 | copyg -i`.
    graphs = read_graphs(saved(":CwI\n;ov\n;y\n;pv\n;y\n;f\n"))
    assert list(map(pairs, graphs)) == list(
        map(pairs, read_graphs(saved("CF\nCU\nCV\nC]\nC^\nC~\n", "plain")))
    )


@pytest.mark.parametrize(
    "one", ["graph { a -- a }\n", "*Vertices 1\n*Edges\n1 1\n", '{"links": [[1, 1]]}\n', ":@^\n"]
)
def test_files_of_several_graphs(saved, read, one):
    assert [graph.m for graph in read_graphs(saved(one * 3))] == [1, 1, 1]
    with pytest.raises(InputError, match="several graphs"):
        read(one * 2)


def test_a_declared_xml_encoding(read):
    text = '<?xml version="1.0" encoding="ISO-8859-2"?>' + graphml('<node id="Łódź"/>')
    assert read(text.encode("iso-8859-2")).vertices == ("Łódź",)
