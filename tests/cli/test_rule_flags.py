"""Turn rules as the command line states them."""

import pytest


def test_every_file_of_turns_is_obeyed(cli, tmp_path):
    (path := tmp_path / "turns.txt").write_text("0 1 2\n")
    rules = ("--family", "complete:5", "--forbid", path, "--forbid", "-")
    # Of 264 cycles, 44 take each turn, and none takes both.
    assert cli("count", *rules, stdin="0 1 3\n").stdout == "176\n"
    assert len(cli("list", *rules, stdin="0 1 3\n").stdout.splitlines()) == 176


@pytest.mark.parametrize("command", ["count", "plan", "list", "sample", "estimate"])
def test_two_named_rules_are_refused(cli, command):
    result = cli(command, "--family", "cocktail:3", "--turns", "a-trail", "--turns", "no-u-turn")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "expected one rule, got a-trail and no-u-turn" in result.stderr


@pytest.mark.parametrize(
    "text",
    [
        "# via from to\n1 0 2\n",
        "# banned\n#via,from,to\n1,0,2\n",
        "% id from via to\n7 0 1 2\n",
        "# no turn to the last from the first via the second\n0 1 2\n",
        "0 1 2\n# via from to\n",
    ],
)
def test_a_header_of_turns_may_be_a_comment(cli, text):
    tours = cli("list", "--family", "complete:5", "--forbid", "-", stdin=text).stdout
    assert len(tours.splitlines()) == 220
    assert "0 1 2" not in tours


def test_gexf_may_call_itself_mixed(cli):
    text = """<gexf><graph defaultedgetype="mixed">
        <nodes><node id="a"/><node id="b"/></nodes><edges>
        <edge source="a" target="b" type="directed"/>
        <edge source="a" target="b" type="undirected"/>
        </edges></graph></gexf>"""
    assert cli("list", "-", stdin=text).stdout == "a b a\n"
    untyped = text.replace(' type="undirected"', "")
    assert "line 4: this edge has no type" in cli("count", "-", stdin=untyped).stderr
    assert cli("count", "-", "--undirected", stdin=untyped).stdout == "2\n"


def test_the_encoding_is_that_of_the_turns_too(cli, tmp_path):
    (graph := tmp_path / "graph.csv").write_text("д,ж\nж,я\nя,д\n", "cp1251")
    (turns := tmp_path / "turns.csv").write_text("д,ж,я\n", "cp1251")
    result = cli("count", graph, "--forbid", turns, "--encoding", "cp1251")
    assert (result.stdout, result.stderr) == ("1\n", "")


@pytest.mark.parametrize("cell", ["#N/A", "#REF!", "#DIV/0!", "#NAME?"])
def test_a_failed_cell_is_no_comment(cli, cell):
    result = cli("count", "--family", "complete:5", "--forbid", "-", stdin=f"0,1,2\n{cell},1,3\n")
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"line 2: expected a vertex, got a spreadsheet's {cell}" in result.stderr


def test_a_turn_that_is_the_only_one_allowed_is_not_taken_for_a_ban(cli):
    rows = "from,via,to,restriction\n0,1,2,no_left_turn\n0,2,3,only_straight_on\n"
    result = cli("count", "--family", "complete:5", "--forbid", "-", stdin=rows)
    assert (result.exit_code, "line 3: only_straight_on" in result.stderr) == (2, True)


def test_a_file_without_turns_gets_a_remark(cli):
    result = cli("count", "--family", "complete:5", "--forbid", "-", stdin="from,via,to\n")
    assert (result.stdout, "forbids no turn" in result.stderr) == ("264\n", True)
