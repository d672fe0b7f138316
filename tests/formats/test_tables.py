import pytest

from eulertrace import InputError, count_cycles

TRIANGLE = (("a", "b"), ("b", "c"), ("c", "a"))


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\nc a",
        "a\tb\nb   c\n c\t\ta \n",
        "a, b\nb ,c\nc,\ta,\n",
        "a;b;;\n;;;\nb;c;;\n\nc;a;;\n",
        "sep=|\na|b\nb|c\nc|a\n",
        "\"a\",\"b\"\n'b', 'c'\n“c”,a\n",
        '# it\'s "odd\na b # first, "of\n% three\nb c #x\n// more\nc a\n',
        "a,b # first, of three\nb,c #x\nc,a\n",
        "a b {'weight': 2, 'name': 'x; y'}\nb c {}\nc a\n",
        "a,b,{'weight': 2, 'k': 1}\nb,c,{}\nc,a,{}\n",
        "(a, b)\n(b, c),\n[c, a]\n",
        "a -- b\nb -- c\nc - a\n",
        "```csv\nu,v\na,b\nb,c\nc,a\n```",
        "| From | To |\n|---|---|\n| a | b |\n| b | c |\n| c | a |\n",
        "Roads from A to B\nsource target\na b\nb c\nc a\n",
        "Bridges, 2024\n\nWeight;TARGET;Source\n1,5;b;a\n2;c;b\n3,5;a;c\n",
        "Edge\nNode 1,Node 2\na,b\nb,c\nc,a\n",
        ",source_id,target_id\n0,a,b\n1,b,c\n2,c,a\n",
        "#,from,to\n1,a,b\n2,b,c\n3,c,a\n",
        "# FromNodeId\tToNodeId\na\tb\nb\tc\nc\ta\n",
        ",,\n,a,b\n,b,c\n,c,a\n",
        'from,to,note\na,b,"one\n# x,y\nc,d"\nb,c\nc,a,5" pipe\n',
        "from,to\na,b\nfrom,to\nb,c\nc,a\n",
        "from,to,weight\na,b,2\nb,c,2\nc,a,2\n",
    ],
)
def test_a_triangle_however_it_is_typed(read, text):
    graph = read(text)
    assert (graph.edges, graph.directed) == (TRIANGLE, False)


@pytest.mark.parametrize(
    ("text", "vertices"),
    [
        ("New York,Oslo\nOslo,Rio\nRio,New York\n", ("New York", "Oslo", "Rio")),
        ("New York  Oslo\nOslo      Rio\nRio  New York\n", ("New York", "Oslo", "Rio")),
        ('"New York" Oslo\nOslo Rio\nRio "New York"\n', ("New York", "Oslo", "Rio")),
        ("Rome, GA;Oslo\nOslo;Rio, BR\nRio, BR;Rome, GA\n", ("Rome, GA", "Oslo", "Rio, BR")),
        ("C# F#\nF# G\nG C#\n", ("C#", "F#", "G")),
        ("Gate,Gate #2\nx,Gate #2\nx,Gate\n", ("Gate", "Gate #2", "x")),
        ('"#a" b\nb c\nc "#a"\n', ("#a", "b", "c")),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n(1, 1) (0, 0) {}\n", ("(0, 0)", "(0, 1)", "(1, 1)")),
        ("caf\xe9,b\nb,c\u200b\nc\xa0,cafe\u0301\n", ("caf\xe9", "b", "c")),
        ("v1 v2\nv2 v3\nv3 v1\n", ("v1", "v2", "v3")),
        ("w u\nu v\nv w\n", ("w", "u", "v")),
        ("c d\np c\nd p\n", ("c", "d", "p")),
        ("00 01\n01 10\n10 00\n", ("00", "01", "10")),
    ],
)
def test_labels_stay_whole(read, text, vertices):
    graph = read(text)
    assert (graph.vertices, graph.m, count_cycles(graph)) == (vertices, 3, 2)


@pytest.mark.parametrize(
    ("text", "flag", "options", "m"),
    [
        ("Stadt,Ziel\na,b\nb,c\nc,a\n", "--header", {"header": True}, 3),
        ("0,1\na,b\nb,c\nc,a\n", "--header", {"header": True}, 3),
        ("u v\nv w\nw u\n", "--no-header", {"header": False}, 3),
        ("4 3 5\n2 1 5\n3 2 5\n4 3 5\n", "--header", {"header": True}, 3),
        ("a,b\nb,c\nfrom,to\nc,a\n", "--no-header", {"header": False}, 4),
        ("x y\nu v\ny z\n", "--no-header", {"header": False}, 3),
        ("0 1 1\n1 0 1\n0 0 1\n", "--format edgelist", {"format": "edgelist"}, 3),
        ("from,to\n", "--no-header", {"header": False}, 1),
        ("0 1\n1 0\n", "--format matrix", {"format": "matrix"}, 1),
        ("0 1\n1 0\n", "--format edgelist", {"format": "edgelist"}, 2),
        ("1 2 1\n2 1 0\n1 0 1\n", "--format matrix", {"format": "matrix"}, 6),
        ("0 1 1 0\n1 0 1 1\n1 1 0 1\n", "not square", {"format": "edgelist"}, 3),
        ("1 2\n2 3\n3 01\n", "--labels number", {"labels": "number"}, 3),
        ("1,2.0\n2,3.0\n3,1.0\n", "--labels text", {"labels": "text"}, 3),
        (
            "a knows b\nb knows c\nc knows a\n",
            "--columns 1,2 .* or --columns 1,3",
            {"columns": "1,3"},
            3,
        ),
        ("id,p,q\n1,1,2\n2,2,3\n3,3,1\n", "--columns", {"columns": ("p", "q")}, 3),
        ("0,1,2\n1,2,0\n2,0,1\n3,1,1\n4,2,2\n", "--columns", {"columns": (2, 3)}, 5),
        ("a b\nb c Main Street\nc a\n", "line 2: 4 cells", {"columns": "1,2"}, 3),
        ("from,to,multiplicity\na,b,3\n", "--multiplicity", {"multiplicity": "multiplicity"}, 3),
        ("from,to,multiplicity\na,b,3\n", "--multiplicity none", {"multiplicity": "none"}, 1),
        ("a/b\nb/c\nc/a\n", "expected two", {"delimiter": "/"}, 3),
    ],
)
def test_a_doubt_is_refused_until_a_flag_settles_it(read, text, flag, options, m):
    with pytest.raises(InputError, match=flag):
        read(text)
    assert read(text, remark="", **options).m == m


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\nb\nc,a\n", "line 2: expected two vertices"),
        ("from,to\na,b\n\n,c\n", "line 4: expected two vertices"),
        ("from,to\nRome, GA,Oslo\nOslo,Rio\n", "line 2: 3 cells where 2"),
        ('a,b\n"b,c\nc,a\n', "line 2: a quotation mark"),
        ("#x y\ny z\nz #x\n", "line 1: this may be a comment"),
        ("0 1;\n0 2;\n1 2:\n", "other syntax"),
        ("target,distance\na,1\nb,2\n", "'distance' seems to hold no vertices"),
        ("1/0 2/0 0/2 1/2\n", "an edge to a line"),
        (",a,b,c\na,0,1,2\nb,1,0,1\nc,2,1,0\nTotal,3,2,3\n", "labels above and beside"),
        ("from,to,from\na,b,c\n", "several columns"),
        ("0 0.5 1\n0.5 0 1\n1 1 0\n", "line 1: 0.5 is no number of edges"),
        ("0 1 1\n0 0 1\n0 0 0\n", "triangular.*--directed"),
    ],
)
def test_bad_tables_name_their_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "remark", "m"),
    [
        ("a b\nb a\nb c\nc b\n", "once in each direction", 4),
        ("Stadt,Ziel\n1,2\n2,3\n3,1\n", None, 3),
        ("a b 2\nb c 2\nc a 2\n", "--multiplicity", 3),
        ("1 2 1,5\n2 3 2,5\n3 4 1,5\n4 1 1,5\n", None, 4),
        ("0 1 5\n1 2 3\n2 0 4\n", "columns 1 and 2", 3),
        ("0 2 1\n0 3 1\n1 2 1\n1 3 1\n", "columns 1 and 2", 4),
        ("from,to,count\na,b,2\n", "--multiplicity 'count'", 1),
        ("from,to\nOslo,Rio\nRio,Bern\nBern,oslo\n", "line 4: 'Oslo' and 'oslo'", 3),
        ("1,2\n2,3\n3,n/a\n", "line 3: 'n/a'", 3),
        ("# Made from a directed graph\n0 1\n1 2\n2 0\n", "--directed", 3),
        ("0 1 0\n0 0 1\n1 0 0\n", "read as directed", 3),
        ("2 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n", "k loops", 6),
    ],
)
def test_surprises_get_a_remark(read, text, remark, m):
    assert read(text, remark=remark).m == m


def test_rows_under_a_header_are_no_matrix(read):
    assert read("from,to\n0,1\n1,0\n", directed=True).m == 2
    assert read("u v weight\n0 1 1\n1 0 1\n1 1 0\n", directed=True).m == 3


def test_stated_arcs(read):
    assert read("a -> b\nb -> a\n").directed
    assert read("Source,Target,Type\na,b,Directed\nb,a,Directed\n").directed
    assert read("a b\nb a\n", directed=True).directed


def test_numbers_as_labels(read):
    assert read("1,2.0\n02,3\n3,1e0\n", labels="number").edges == ((1, 2), (2, 3), (3, 1))


@pytest.mark.parametrize(
    ("text", "vertices"),
    [
        ("0 2 1\n2 0 1\n1 1 0\n", (0, 1, 2)),
        ("0.0e+00 2.0e+00 1.0e+00\n2.0 0.0 1.0\n1 1 0\n", (0, 1, 2)),
        ("Title\n,a,b,c\na,0,2,1\nb,2,0,1\nc,1,1,0\n", "abc"),
        (";a;b;c\na;;2;1\nb;2;;1\nc;1;1;\n", "abc"),
        ("  a b c\na 0 2 1\nb 2 0 1\nc 1 1 0\n", "abc"),
        ("id,b,c,a\na,2,1,0\nb,0,1,2\nc,1,0,1\n", "abc"),
        (",0,1,2\n0,0,2,1\n1,2,0,1\n2,1,1,0\n", "012"),
        ("0,1,2\n0,2,1\n2,0,1\n1,1,0\n", "012"),
        ("a 0 2 1\nb 2 0 1\nc 1 1 0\n", "abc"),
        ("[[0, 2, 1],\n [2, 0, 1],\n [1, 1, 0]]", (0, 1, 2)),
    ],
)
def test_matrix_entries_are_multiplicities(read, text, vertices):
    graph = read(text)
    assert tuple(graph.vertices) == tuple(vertices)
    assert (graph.ends, graph.directed) == (((0, 1), (0, 1), (0, 2), (1, 2)), False)


def test_a_symmetric_matrix_as_arcs(read):
    text = "1 1 1\n1 0 1\n1 1 0\n"
    assert read(text).m == 4
    assert read(text, directed=True).m == 7
    assert read(text, both_ways=True).m == read(text, both_ways=True, directed=True).m == 8
