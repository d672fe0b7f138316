"""What an input says of its direction and its sides is honoured, or refused by name."""

import json

import pytest

from eulertrace import InputError, count_cycles

ROWS = "1 2\n2 3\n3 1\n"
PAIRS = [("a", "b"), ("b", "c"), ("c", "a")]
MATRIX = "%%MatrixMarket matrix coordinate "


def links(first="source", second="target", **more):
    return [{first: u, second: v, **more} for u, v in PAIRS]


def table(name, *cells):
    cells = cells * 3 if len(cells) == 1 else cells
    rows = (f"{u},{v},{cell}\n" for (u, v), cell in zip(PAIRS, cells, strict=True))
    return f"source,target,{name}\n" + "".join(rows)


def graphml(head, data=""):
    edges = "".join(f'<edge source="{u}" target="{v}">{data}</edge>' for u, v in PAIRS)
    return f'<graphml><key id="k" attr.name="directed"/>{head}{edges}</graph></graphml>'


def yed(*arrows):
    nodes = "".join(
        f'<node id="{v}"><data key="g"><y:NodeLabel>{v.upper()}<y:LabelModel/></y:NodeLabel>'
        "</data></node>"
        for v in "abc"
    )
    edges = "".join(
        f'<edge source="{u}" target="{v}"><data key="g">'
        f'<y:Arrows source="{tail}" target="{head}"/></data></edge>'
        for (u, v), (tail, head) in zip(PAIRS, arrows, strict=True)
    )
    return f'<graphml><graph edgedefault="directed">{nodes}{edges}</graph></graphml>'


def yed_gml(graphics):
    edges = "".join(f"edge [ source {u} target {(u + 1) % 3} {graphics} ]" for u in range(3))
    return f'Creator "yFiles"\ngraph [ directed 1 {edges} ]'


def spelled(document):
    return document if isinstance(document, str) else json.dumps(document)


DIRECTED = [
    "% asym unweighted\n% 3 3 3\n" + ROWS,
    "# Directed graph (each unordered pair of nodes is saved once): a.txt\n" + ROWS,
    "# A test\n# This is a simple digraph\n" + ROWS,
    "// directed=True\n" + ROWS,
    "# type: directed\n" + ROWS,
    "# Votes, a directed network\n" + ROWS,
    "# oneway: true\n" + ROWS,
    {"meta": {"graph": {"directed": True}}, "edges": PAIRS},
    {"edges": [[*pair, "directed"] for pair in PAIRS]},
    ROWS + "# directed\n",
    "Directed graph\nfrom to\n" + ROWS,
    "c directed\np edge 3 3\n" + ROWS,
    "a b directed\nb c directed\nc a directed\n",
    "a b {'directed': True}\nb c {'directed': True}\nc a {'directed': True}\n",
    "b <- a\nb -> c\nc -> a\n",
    table("directed", "TRUE"),
    table("oneway", "yes"),
    table("Edge Type", "Directed"),
    "from,to,direction\na,b,forward\nb,c,forward\na,c,backward\n",
    {"options": {"type": "directed"}, "edges": links()},
    {"options": {"type": "mixed"}, "edges": links()},
    {"options": {"directed": True}, "nodes": [{"v": v} for v in "abc"], "edges": links("v", "w")},
    {"graph": {"nodes": {v: {} for v in "abc"}, "edges": links()}},
    {"graphs": [{"directed": True, "edges": links()}]},
    {"graph": {"directed": True}, "links": links()},
    {"isDirected": "true", "edges": links()},
    {"edges": links("from", "to", arrows="to")},
    {"edges": links("from", "to", arrows={"to": {"enabled": True}})},
    {"edges": links("from", "to"), "options": {"edges": {"arrows": "to"}}},
    {"elements": [{"data": link} for link in links(directed=True)]},
    graphml('<graph><data key="k">true</data>'),
    graphml("<graph>", '<data key="k">true</data>'),
    "graph { edge [dir=forward] a -- b -- c -- a }",
    "digraph { a -> b -> c; a -> c [dir=back] }",
    yed(*[("none", "standard")] * 3),
    yed_gml('graphics [ targetArrow "standard" ]'),
]
UNDIRECTED = [
    "% sym unweighted\n" + ROWS,
    "# Undirected graph: directed.txt\n" + ROWS,
    "# directed: false\n" + ROWS,
    "# The graph is not directed\n" + ROWS,
    "# Undirected graph\n# Nodes: 3 Edges: 3\n" + ROWS + "2 1\n3 2\n1 3\n",
    table("directed", "0"),
    {"options": {"type": "undirected"}, "edges": links()},
    {"options": {"type": "mixed"}, "edges": links(undirected=True)},
    {"graph": {"directed": False, "edges": links()}},
]


@pytest.mark.parametrize("document", DIRECTED)
def test_arcs_wherever_they_are_stated(read, document):
    text = spelled(document)
    assert count_cycles(read(text, remark="")) == 1
    assert count_cycles(read(text, remark="", undirected=True)) == 2
    assert count_cycles(read(text, remark="", both_ways=True)) == 3


@pytest.mark.parametrize("document", UNDIRECTED)
def test_no_arcs_wherever_that_is_stated(read, document):
    assert count_cycles(read(spelled(document), remark="")) == 2
    with pytest.raises(InputError, match="states that it is undirected"):
        read(spelled(document), directed=True)


@pytest.mark.parametrize(
    "text",
    [
        "digraph { edge [dir=none] a -> b -> c -> a }",
        "digraph { edge [arrowhead=none] a -> b -> c -> a }",
        yed(*[("none", "none")] * 3),
        yed_gml("graphics [ width 1 ]"),
    ],
)
def test_a_drawing_without_arrowheads_is_undirected(read, text):
    assert count_cycles(read(text, remark="read as undirected")) == 2
    assert count_cycles(read(text, remark="overrules", directed=True)) == 1


def test_arrows_that_all_point_back(read):
    document = {"edges": links("from", "to"), "options": {"edges": {"arrows": "from"}}}
    assert read(spelled(document), remark="second end").edges == tuple(pair[::-1] for pair in PAIRS)


def test_yed_labels(read):
    assert read(yed(*[("none", "standard")] * 3)).vertices == ("A", "B", "C")


@pytest.mark.parametrize(
    "document",
    [
        "# Films directed by women\n" + ROWS,
        table("type", "road", "rail", "road"),
        table("direction", "N", "south", "NW"),
        table("director", "yes"),
        {"direction": "LR", "type": "roads", "edges": links()},
    ],
)
def test_other_words_state_nothing(read, document):
    assert count_cycles(read(spelled(document))) == 2


@pytest.mark.parametrize(
    ("document", "name"),
    [
        ("# Directed graph, to be read as undirected\n" + ROWS, "Directed graph"),
        ("# directed: perhaps\n" + ROWS, "perhaps"),
        ("# directed\n# undirected\n" + ROWS, "line 2"),
        ("1 2\n# directed edges\n2 3\n3 1\n", "between the edges"),
        (table("direction", "1", "2", "1"), "line 2: direction"),
        (table("oneway", "yes", "reversible", "yes"), "line 3: oneway = 'reversible'"),
        ({"options": {"type": "oriented"}, "edges": links()}, "oriented"),
        ({"type": "mixed", "edges": PAIRS}, "mixed"),
        ({"treat_as_directed": True, "edges": links()}, "treat_as_directed"),
        ({"directed": True, "graph": {"directed": False}, "edges": links()}, "against"),
    ],
)
def test_what_is_not_understood_is_named(read, document, name):
    with pytest.raises(InputError, match=f"{name}.*not understood.*--directed.*--undirected"):
        read(spelled(document))
    assert count_cycles(read(spelled(document), directed=True)) == 1
    assert count_cycles(read(spelled(document), undirected=True)) == 2


@pytest.mark.parametrize(
    "document",
    [
        "digraph { a -> b; b -> c [dir=none]; c -> a }",
        table("oneway", "True", "False", "True"),
        table("reverse_cost", "-1", "5", "-1"),
        {"edges": [*links()[:2], links(undirected=True)[2]]},
        {"edges": [*links()[:2], links(arrows="to")[2]]},
        yed(("none", "standard"), ("none", "none"), ("none", "standard")),
        '<gexf><graph><edges><edge source="a" target="b"/><edge source="b" target="c"/>'
        '<edge source="c" target="a" type="directed"/></edges></graph></gexf>',
    ],
)
def test_mixed_graphs_keep_their_directions_unless_those_are_dropped(read, document):
    graph = read(spelled(document))
    assert (graph.mixed, graph.directed, count_cycles(graph)) == (True, False, 1)
    with pytest.raises(InputError, match="--directed does not apply to a mixed graph"):
        read(spelled(document), directed=True)
    assert count_cycles(read(spelled(document), undirected=True)) == 2


@pytest.mark.parametrize(
    "text",
    [
        "a -> b\nb <-> c\nc -> a\n",
        "a -> b\nb -- c\nc -> a\n",
        "Source,Target,Type\na,b,Directed\nb,c,Undirected\nc,a,Directed\n",
        "p edge 3 3\na 1 2\ne 2 3\na 3 1\n",
        "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n*Arcs\n3 1\n",
        "graph { a -- b [dir=forward]; b -- c; a -- c [dir=back] }",
        "source,target,oneway\na,b,yes\nb,c,\na,c,-1\n",
        "graph [ node [ id 1 label a ] node [ id 2 label b ] node [ id 3 label c ]"
        " edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ]"
        " edge [ source 3 target 1 directed 1 ] ]",
        '<graphml><graph edgedefault="directed"><edge source="a" target="b"/>'
        '<edge source="b" target="c" directed="false"/><edge source="c" target="a"/>'
        "</graph></graphml>",
    ],
)
def test_each_syntax_states_a_mixed_triangle(read, text):
    graph = read(text, remark="")
    assert (graph.ends, graph.one_way) == (((0, 1), (1, 2), (2, 0)), (True, False, True))


def test_the_copies_of_an_edge_share_its_direction(read):
    text = "source,target,oneway,lanes\na,b,yes,2\nb,a,no,1\n"
    assert read(text, multiplicity="lanes").one_way == (True, True, False)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (table("oneway", "True", "False", "False") + "c,b,False\n", "line 3: .*one street or two"),
        (table("oneway", "True") + "a,a,False\na,a,False\n", "one row of each street"),
        (table("Type", "Directed", "", "Undirected"), "line 3: .*has no type"),
        (
            {"edges": [*links(reverse_cost=-1)[:2], links(cost=-1, reverse_cost=1)[2]]},
            "negative cost",
        ),
    ],
)
def test_a_mixed_graph_with_two_readings_is_refused(read, document, message):
    with pytest.raises(InputError, match=message):
        read(spelled(document))


def test_two_way_streets_listed_both_ways_are_arcs_on_request(read):
    text = table("oneway", "True") + "a,d,False\nd,a,False\n"
    with pytest.raises(InputError, match=r"mixed graph.*oneway.*one row of each.*--directed"):
        read(text)
    assert count_cycles(read(text, directed=True)) == 1
    assert read(text, undirected=True, remark="two-way street").m == 5


def test_a_walker_may_ignore_one_way_streets(read):
    text = "source,target,cost,reverse_cost\na,b,1,1\nb,c,1,-1\nc,a,1,1\n"
    assert count_cycles(read(text)) == 1
    assert count_cycles(read(text, undirected=True)) == 2
    assert count_cycles(read(text.replace("1,-1", "-1,1"), undirected=True)) == 2


K24 = [(u, v) for u in (1, 2) for v in (1, 2, 3, 4)]
K24_ROWS = "".join(f"{u} {v}\n" for u, v in K24)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("% bip unweighted\n% 8 2 4\n" + K24_ROWS, 12),
        ("% bip posweighted\n" + K24_ROWS.replace("\n", "\t2.5 1999\n"), 12),
        ("% sym positive\n% 1 2 2\n1 2 4\n", 12),
        ("% sym positive\n% 4 2 2\n1 2 3\n2 1\n", 12),
        ("% sym weighted\n1 2 4\n2 3 4\n3 1 4\n", 2),
        ("*Vertices 6 2\n*Matrix\n1 1 1 1\n1 1 1 1\n", 12),
        ("*Vertices 4 2\n*Matrix\n1 1\n1 1\n", 2),
        (MATRIX + "pattern general\n% kind: bipartite graph\n2 4 8\n" + K24_ROWS, 12),
        (MATRIX + "pattern general\n% kind: directed graph\n2 2 2\n1 2\n2 1\n", 1),
        ("# directed\n0 1 1\n1 0 1\n1 1 0\n", 3),
        (MATRIX + "pattern symmetric\n%3 3 3\n2 1\n3 1\n3 2\n", 2),
        (MATRIX + "real symmetric\n% 3 3 3\n2 1 1\n3 1 1\n3 2 1\n", 2),
        (MATRIX + "pattern symmetric\n% 3 3 3\n3 3 3\n2 1\n3 1\n3 2\n", 2),
        (MATRIX + "real general\n3 3 4\n1 2 .5\n2 3 1\n3 1 1\n1 2 .5\n", 1),
        (MATRIX + "integer general\n3 3 5\n1 3 1\n" + ROWS.replace("\n", " 1\n") + "1 3 -1\n", 1),
        ("graph{a\xa0x--b b--a\xa0x c\xa0x--b b--c\xa0x}", 4),
        ("graph {\n\xa0\xa0a\xa0--\xa0b -- c -- a }", 2),
    ],
)
def test_sides_sizes_and_sums(read, text, expected):
    assert count_cycles(read(text, remark="")) == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("*Matrix :1\n0 1 0\n0 0 1\n1 0 0\n*Matrix :2\n0 0 1\n1 0 0\n0 1 0\n", 3),
        ('*Arcs :1 "one"\n' + ROWS + '*Arcs :2 "two"\n' + ROWS, 4),
        ("*Edges\n1: 1 2\n2: 2 3\n1: 3 1\n", 2),
    ],
)
def test_pajek_s_relations_are_merged_with_a_remark(read, body, expected):
    assert count_cycles(read("*Vertices 3\n" + body, remark="2 relations are merged")) == expected


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ("% sym unweighted\n% 4 3 3\n" + ROWS, "line 2: 4 edges are declared and 3 follow"),
        ("# Nodes: 3 Edges: 4\n" + ROWS, "cut off"),
        ("% asym dynamic\n1 2 +1 5\n1 2 -1 6\n", "dynamic"),
        ({"bipartite": True, "edges": K24}, "as labelled"),
        ({"graph": {"name": "x"}}, "expected node-link"),
        ("% sym sparkling\n" + ROWS, "sparkling"),
        ("# A bipartite graph\n" + K24_ROWS, "start the file with the line '% bip'"),
        ("*Vertices 6 2\n*Edges\n" + K24_ROWS, "line 3: in this two-mode network"),
        ({"edges": links(multiplicity=2)}, "--multiplicity 'multiplicity'"),
        ({"graph": {"hyperedges": [{"nodes": [1, 2, 3]}]}}, "hyperedges"),
        (graphml('<graph edgedefault="undirected">', '<data key="k">1</data>'), "makes this edge"),
    ],
)
def test_statements_that_cannot_be_honoured(read, document, message):
    with pytest.raises(InputError, match=message):
        read(spelled(document))


def test_the_advice_on_two_sides_leads_to_the_count(read):
    assert count_cycles(read("% bip\n# A bipartite graph\n" + K24_ROWS)) == 12
