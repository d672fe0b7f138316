"""Messages name keywords in Python and flags on the command line."""

import ast
import inspect
import re
import warnings
from pathlib import Path

import click
import pytest

import eulertrace as et
from eulertrace import wording
from eulertrace.cli import main

K5 = et.families.complete(5)


def test_a_refusal_advises_in_the_callers_terms(cli):
    with pytest.raises(et.BudgetError, match=r"`plan\(\)` .* raise max_time or max_memory\.$"):
        et.count_cycles(K5, max_time=1e-9)
    advice = cli("count", "--family", "complete:5", "--max-time", "1e-9").stderr
    assert re.search("`eulertrace plan` .* raise --max-time or --max-memory", advice)


@pytest.mark.parametrize(
    ("keyword", "value"), [("max_time", -1), ("max_memory", "x"), ("threads", 0), ("start", "x")]
)
def test_a_bad_value_is_named_in_the_callers_terms(cli, keyword, value):
    with pytest.raises(et.InputError, match=f"^{keyword}: "):
        et.count_trails(K5, **{keyword: value})
    flag = f"--{keyword.replace('_', '-')}"
    assert f"error: {flag}: " in cli("count", "--family", "complete:5", f"{flag}={value}").stderr


@pytest.mark.filterwarnings("ignore::eulertrace.InputWarning")
@pytest.mark.parametrize("text", ["u v\nv w\nw u\n", "0 1\n1 0\n", "a knows b\nb knows a\n"])
def test_advice_on_a_file_can_be_pasted_into_python(tmp_path, text):
    (path := tmp_path / "graph.txt").write_text(text)
    with pytest.raises(et.InputError) as refusal:
        et.read_graph(path)
    advice = re.findall(r"(?:; use|, or) (\w+=.*?) if ", str(refusal.value))
    assert len(advice) > 1
    for each in advice:
        given = ast.parse(f"f({each})", mode="eval").body.keywords
        assert et.read_graph(path, **{k.arg: ast.literal_eval(k.value) for k in given}).m


def test_a_label_that_looks_like_a_flag_is_kept():
    with pytest.raises(et.InputError, match="no vertex 'a --directed b'"):
        et.count_trails(K5, start="a --directed b")


def test_every_flag_in_a_message_has_a_keyword():
    root = Path(et.__file__).parent
    context = click.Context(main)
    commands = [main.get_command(context, name) for name in main.list_commands(context)]
    flags = {
        flag for each in commands for p in each.params for flag in (*p.opts, *p.secondary_opts)
    }
    left = set()
    for path in (path for path in root.rglob("*.py") if root / "cli" not in path.parents):
        tree = ast.parse(source) if " --" in (source := path.read_text()) else ast.Module([], [])
        docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        for node in (node for node in ast.walk(tree) if isinstance(node, ast.Constant)):
            if isinstance(node.value, str) and node not in docstrings:
                left |= set(re.findall(r"--[a-z-]+", wording.worded(node.value))) & flags
    assert left == {"--class", "--edges"}  # in the command line's half of a wording.either


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: et.count_cycles(K5, start=0), r"count_cycles\(\) got .*'start'.* of count_trails"),
        (lambda: et.tours(K5, seed=1), r"tours\(\) got .* sample\(\)"),
        (lambda: et.sample(K5, maxtime=1), r"sample\(\) got .* Did you mean 'max_time'\?"),
        (lambda: et.TourSet(K5, max_time=1), r"TourSet\(\) got .* of .*TourSet.\w+\(\)"),
        (lambda: et.TourSet(K5).count(trails=True), r"TourSet.count\(\) got .* of TourSet\(\)"),
        (lambda: et.read_graphs("x", forbid=[]), r"read_graphs\(\) got .* TourSet\(\)"),
        (lambda: et.count_sequences("AC", 1, zzz=1), r"count_sequences\(\) got .*'zzz'$"),
    ],
)
def test_a_wrong_keyword(call, message):
    with pytest.raises(TypeError, match=f"^{message}"):
        call()


def test_signatures_show_the_defaults():
    assert "method: 'str' = 'auto'" in str(inspect.signature(et.count_cycles))


def test_a_warning_points_at_the_caller():
    limit = 1.001 * et.plan(K5).seconds
    with warnings.catch_warnings(record=True, action="always") as caught:
        et.count_cycles(K5, verify=True, max_time=limit)
    assert [(each.category, each.filename) for each in caught] == [(et.RunWarning, __file__)]
