import json

import pytest

TABLE = "Roads\n,from,to,Type,lanes,km,note\n0,a,b,Directed,2,1.5,x\n1,b,b,Directed,1,2,y\n"


def test_the_report(cli):
    result = cli("info", "-", "--multiplicity", "lanes", "--weight", "km", stdin=TABLE)
    assert result.stdout.splitlines() == [
        "format:     csv",
        "direction:  directed: Type = 'Directed'",
        "header:     line 2",
        "used:       Type (direction); from, to (vertices); km (weight); lanes (multiplicity)",
        "ignored:    column 1, note",
        "vertices:   2 (isolated: 0)",
        "edges:      3 (loops: 1, parallel to an earlier one: 1)",
        "components: 1",
        "edge 0:     a -> b (1.5)",
        "edge 1:     a -> b (1.5)",
        "edge 2:     b -> b (2)",
    ]


@pytest.mark.parametrize(
    ("text", "flags", "kind", "directed", "why", "ignored"),
    [
        ("a b\nb c\n", [], "edgelist", False, None, []),
        ("a b {'km': 1}\nb c {}\n", ["--directed"], "edgelist", True, "--directed", ["km"]),
        ("% asym unweighted\n1 2 1\n", [], "edgelist", True, "'asym' on line 1", ["column 3"]),
        ("digraph { a -> b [color=red] }", ["--undirected"], "dot", False, "--undir", ["color"]),
        ("0 1 1\n1 0 1\n1 1 0\n", [], "matrix", False, "symmetric", []),
        ("1: 2 3\n2: 1\n3: 1\n", [], "adjlist", False, "both of its ends", []),
        ("3 2\n2 3\n1\n1\n", [], "metis", False, "METIS", []),
        ("&DI?AO?\n", [], "digraph6", True, "digraph6", []),
    ],
)
def test_format_direction_and_why(cli, text, flags, kind, directed, why, ignored):
    record = json.loads(cli("info", "-", "--json", *flags, stdin=text).stdout)
    assert (record["format"], record["directed"]) == (kind, directed)
    assert why in record["direction_from"] if why else record["direction_from"] is None
    assert record["columns_ignored"] == ignored


def test_each_graph_has_its_own_account(cli):
    result = cli("info", "-", "--json", stdin="digraph { a -> b [x=1] } graph { c -- d; e }")
    first, second = map(json.loads, result.stdout.splitlines())
    assert (first["first_edges"], first["columns_ignored"]) == ([["a", "b"]], ["x"])
    assert (second["isolated"], second["directed"], second["columns_ignored"]) == (1, False, [])


def test_names_cannot_steer_the_terminal(cli):
    result = cli("info", "-", stdin='graph { "\x1b[2J" -- b ["\x1b[1m"=1] }')
    assert (result.exit_code, "\x1b" in result.stdout) == (0, False)


@pytest.mark.parametrize(
    "command", ["count", "plan", "list", "sample", "estimate", "route", "walks", "twists"]
)
def test_undirected_means_the_same_in_every_command(cli, command):
    flags = {"sample": ["--seed", 1], "estimate": ["--seed", 1], "walks": ["--length", 3]}
    flags = flags.get(command, [])
    dropped = cli(command, "-", "--undirected", *flags, stdin="a -> b\nb -> c\na -> c\n")
    plain = cli(command, "-", *flags, stdin="a b\nb c\na c\n")
    assert (dropped.exit_code, dropped.stdout) == (0, plain.stdout)


def test_the_remark_on_doubled_edges(cli):
    advice = "if they are arcs, use --directed; if they are one edge, list it once\n"
    assert cli("count", "-", stdin="a b\nb a\n").stderr.endswith(advice)
