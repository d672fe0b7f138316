"""How rules are given, and that whatever cannot honour them says so."""

import json

import networkx as nx
import pytest

import eulertrace as et
from eulertrace import Graph, InputError, count_cycles, count_trails, families, homology
from eulertrace.formats import as_graph
from eulertrace.graph import rotation_of
from eulertrace.rotations import faces

K5 = families.complete(5)
DOT = "digraph { a -> b; b -> c [dir=none]; c -> a }"
MIXED = Graph([(0, 1), (1, 2), (2, 0)], one_way=[True, False, True])
OCTAHEDRON = nx.octahedral_graph()


@pytest.fixture
def forbid(tmp_path):
    def save(text):
        (tmp_path / "turns.txt").write_text(text)
        return tmp_path / "turns.txt"

    return save


def test_a_mixed_graph_is_neither_directed_nor_undirected():
    edges = MIXED.edges
    assert Graph(edges, one_way=[1, 1, 1]) == Graph(edges, directed=True)
    assert Graph(edges, one_way=[0, 0, 0]) == Graph(edges)
    assert (
        len({MIXED, Graph(edges), Graph(edges, one_way=[1, 0, 0]), Graph(edges, directed=1)}) == 4
    )
    assert Graph(edges, rotation={}) != Graph(edges)
    assert (count_cycles(MIXED), count_cycles(MIXED, undirected=True)) == (1, 2)
    assert et.plan(MIXED).mixed


@pytest.mark.parametrize("one_way", [[True], [0, 1, 2], ["False"] * 3, {0, 1}, True])
def test_one_way_is_a_truth_value_per_edge(one_way):
    with pytest.raises(InputError, match="one_way: expected True or False for each of 3"):
        Graph(MIXED.edges, one_way=one_way)


def test_info_and_plan_show_a_mixed_graph(cli):
    shown = cli("info", "-", stdin=DOT).stdout
    assert "mixed, with 2 of 3 edges one-way" in shown
    assert "a -> b\nedge 1:     b -- c" in shown
    assert "graph:      mixed" in cli("plan", "-", stdin=DOT).stdout
    assert json.loads(cli("count", "-", "--json", stdin=DOT).stdout)["mixed"]


@pytest.mark.parametrize(
    "command",
    [
        "count --up-to-reversal",
        "count --directed",
        "count --method dense",
        "count --method best",
        "count --symmetry all",
        "count --modulus 3",
        "plan --method dense",
        "sample --up-to-reversal",
        "route --directed",
        "walks --length 3",
        "twists",
    ],
)
def test_nothing_ignores_a_one_way_edge(cli, command):
    result = cli(*command.split(), "-", stdin=DOT.replace("{", "{ edge [km=1];"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "mixed graph" in result.stderr or "one-way edges" in result.stderr


@pytest.mark.parametrize(
    "call",
    [
        homology.Basis,
        homology.automorphisms,
        lambda graph: count_cycles(graph, both_ways=True),
    ],
)
def test_no_function_ignores_a_one_way_edge(call):
    with pytest.raises(InputError, match="mixed graph"):
        call(MIXED)


def test_nothing_ignores_a_turn_rule():
    for options in ({"up_to_reversal": True}, {"method": "dense"}):
        with pytest.raises(InputError, match=r"one direction only|turn rules"):
            count_cycles(K5, forbid=[(0, 1, 2)], **options)
    assert 10 ** et.estimate(K5, forbid=[(0, 1, 2)]).log10 == pytest.approx(220)
    with pytest.raises(InputError, match="trace engine cannot honour non-crossing"):
        count_cycles(OCTAHEDRON, turns="non-crossing", method="trace")
    assert count_cycles(K5, forbid=[(0, 1, 2), (2, 1, 0)], up_to_reversal=True) == 88


@pytest.mark.parametrize(
    "text", ["0 1 2\n", "# turns\n0,1,2\n", "via;to;from;note\n1;2;0;x\n", "0 -> 1 -> 2"]
)
def test_a_file_of_turns(cli, forbid, text):
    assert cli("count", "--family", "complete:5", "--forbid", forbid(text)).stdout == "220\n"
    assert count_cycles(K5, forbid=forbid(text)) == 220


@pytest.mark.parametrize("text", ["", "# none yet\n", "from,via,to\n"])
@pytest.mark.filterwarnings("ignore:.*forbids no turn")
def test_a_file_without_turns_forbids_nothing(forbid, text):
    assert count_cycles(K5, forbid=forbid(text)) == 264


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b c\n\nb c x\n", "turns.txt: line 3: the graph has no vertex 'x'"),
        ("a b c\nc b a\n", "line 2: no such path: no edge leads from 'b' to 'a', only the other"),
        ("a b b\n", "line 1: no such path"),
        ("a b c\na b\n", "line 2: expected three vertices"),
        ("a b c\n#1 a b\n", "line 2: this may be a comment"),
    ],
)
def test_a_bad_turn_names_its_line(cli, forbid, text, message):
    result = cli("count", "-", "--forbid", forbid(text), stdin=DOT.replace("}", '; "#1" }'))
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"forbid": [(0, 1)]}, "turn 0: expected three vertices"),
        ({"forbid": (0, 1, 2)}, "turn 0: expected three vertices"),
        ({"forbid": [(0, 1, 2), (0, "1", 2)]}, "turn 1: .*no vertex '1' .*another type"),
        ({"turns": "left"}, "turns: expected one of"),
        ({"turns": lambda *_: None}, "gave None"),
        ({"rotation": {v: [0, 1, 2, 3] for v in range(5)}}, r"edge ids \[0, .*\] at 1"),
        ({"rotation": {9: []}}, "no vertex 9"),
        ({"rotation": nx.check_planarity(OCTAHEDRON)[1]}, "the graph has no edge"),
    ],
)
def test_bad_rules_name_their_cause(rules, message):
    with pytest.raises(InputError, match=message):
        count_cycles(K5, **rules)


def test_every_way_to_give_an_embedding():
    embedding = nx.check_planarity(OCTAHEDRON)[1]
    embedded = Graph(OCTAHEDRON.edges, rotation=embedding)
    for graph, rotation in [
        (OCTAHEDRON, None),
        (OCTAHEDRON, embedding),
        (OCTAHEDRON.edges, embedded.rotation),
        (embedding, None),
        (embedded, None),
    ]:
        assert count_cycles(graph, turns="a-trail", rotation=rotation) == 32
    assert count_cycles(embedding) == count_cycles(OCTAHEDRON)


def test_both_ways_lays_the_two_arcs_side_by_side():
    star = Graph([(0, leaf) for leaf in range(1, 5)], rotation={0: [0, 2, 1, 3]})
    (tour,) = et.tours(star, both_ways=True, turns="a-trail")
    assert tour.vertices[1::2] == (1, 3, 2, 4)
    k4 = Graph(families.complete(4).edges, rotation=nx.check_planarity(nx.complete_graph(4))[1])
    assert len(set(faces(rotation_of(as_graph(k4, both_ways=True))).values())) == 4 + 6


def test_only_a_3_connected_planar_graph_needs_no_embedding():
    for graph in (g for g in nx.graph_atlas_g()[:209] if g.edges and not nx.number_of_isolates(g)):
        if nx.is_planar(graph) and nx.node_connectivity(graph) >= 3:
            count_trails(graph, turns="a-trail", start=0)
            continue
        with pytest.raises(InputError, match=r"planar_code.*rotation="):
            count_cycles(graph, turns="a-trail")


@pytest.mark.parametrize(
    ("graph", "rules", "reason"),
    [
        (
            K5,
            {"forbid": [(a, 1, b) for w in (2, 3, 4) for a, b in ((0, w), (w, 0))]},
            "at 1 cannot",
        ),
        (Graph(K5.edges, one_way=[1] * 3 + [0] * 7), {}, "at 0 cannot"),
        (Graph([(0, 1), (0, 1)]), {"turns": "no-u-turn"}, "at 0 cannot"),
        (  # two triangles of turns, and so no perfect matching
            families.complete(7),
            {"turns": lambda a, v, b: v > 0 or a // 3 == b // 3},
            "at 0 cannot",
        ),
        (  # the one pairing that is left at the hub has a crossing
            Graph([(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (3, 4)], rotation={0: [0, 1, 2, 3]}),
            {
                "turns": "non-crossing",
                "forbid": [(1, 0, 2), (2, 0, 1), (1, 0, 4), (4, 0, 1)],
            },
            "at 0 cannot",
        ),
        (
            Graph([(0, 1), (1, 2), (3, 2), (0, 3)], one_way=[0, 1, 0, 1]),
            {},
            "more one-way edges leave",
        ),
    ],
)
def test_a_zero_has_its_reason(graph, rules, reason):
    assert reason in et.plan(graph, **rules).reason
    assert count_cycles(graph, **rules) == 0


@pytest.mark.parametrize("command", ["count", "list"])
def test_a_zero_that_no_vertex_explains(cli, command):
    result = cli(command, "--family", "complete:4", "--both-ways", "--turns", "no-u-turn")
    assert (result.exit_code, result.stdout.strip("0\n")) == (0, "")
    assert "no tour obeys the rules" in result.stderr
