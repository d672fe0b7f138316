import json


def test_the_table_marks_the_chosen_engine(cli):
    lines = cli("plan", "--family", "aztec:5").stdout.splitlines()
    assert "n = 60, m = 100, genus 41" in lines[0]
    assert "degree-2 vertices suppressed: 20" in lines[2]
    assert [line.split()[1] for line in lines if "*" in line] == ["elimination"]
    assert sum(" trace " in line or " dense " in line or " best " in line for line in lines) == 3


def test_a_graph_that_is_not_eulerian(cli):
    assert "0, because 4 vertices have odd degree" in cli("plan", "--family", "complete:4").stdout


def test_plan_reports_what_count_refuses(cli):
    plan = json.loads(cli("plan", "--family", "torus:30,30", "--json").stdout)
    assert (plan["genus"], plan["eulerian"], plan["within_budget"]) == (901, True, False)
    result = cli("count", "--family", "torus:30,30")
    assert (result.exit_code, result.stdout) == (3, "")
    assert "years" in result.stderr
