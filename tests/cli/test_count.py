import json
import math
import shlex
import subprocess
import sys

import pytest

from eulertrace.arithmetic.integers import decimal
from graphs import G2

G2_TEXT = "".join(f"{u} {v}\n" for u, v in G2.edges)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], 88),
        (["--directed"], 6),
        (["--up-to-reversal"], 44),
        (["--both-ways"], 46656),
        (["--method", "best", "--no-reduce", "--threads", 1], 88),
        (["--trails"], 704),
        (["--start", 0, "--by-vertices"], 44),
    ],
)
def test_only_the_integer_is_printed(cli, flags, expected):
    result = cli("count", "-", *flags, stdin=G2_TEXT)
    assert (result.exit_code, result.stdout, result.stderr) == (0, f"{expected}\n", "")


def test_zero_is_an_answer_with_a_reason(cli):
    result = cli("count", "--family", "complete:4")
    assert (result.exit_code, result.stdout) == (0, "0\n")
    assert "odd degree" in result.stderr


def test_no_edges_gets_a_remark(cli):
    result = cli("count", "--family", "complete:1")
    assert result.stdout == "1\n"
    assert "no edges" in result.stderr


def test_json_has_a_line_per_graph(cli):
    lines = cli("count", "-", "--json", stdin="D~{\nC~\n").stdout.splitlines()
    first, second = map(json.loads, lines)
    assert (first["count"], first["genus"], first["reason"]) == ("264", 6, None)
    assert (second["count"], second["method"]) == ("0", None)


def test_counts_past_the_interpreters_digit_limit(cli):
    loops = "a a\n" * 3000
    expected = 2**3000 * math.factorial(2999)
    assert cli("count", "-", stdin=loops).stdout == decimal(expected) + "\n"


@pytest.mark.parametrize(
    "arguments", [[], ["missing.txt"], ["-", "--family", "cycle:3"], ["--family", "torus:3"]]
)
def test_bad_usage_is_one_line_and_exit_2(cli, arguments):
    result = cli("count", *arguments)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)


def test_a_small_count_imports_nothing_heavy():
    script = (
        "import sys; from eulertrace.cli import main;"
        "main(['count', '--family', 'complete:5'], standalone_mode=False);"
        "print({'numpy', 'scipy', 'flint', 'networkx', 'igraph'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output == "264\nset()\n"


def test_closed_streams_and_labels_that_stdout_cannot_encode():
    def shell(line, stdin=""):
        command = ["sh", "-c", line.format(f"{shlex.quote(sys.executable)} -m eulertrace")]
        return subprocess.check_output(command, input=stdin.encode())

    assert shell("{} count --family complete:4 2>&-") == b"0\n"
    assert shell("PYTHONIOENCODING=ascii {} list - --directed", "北 北\n") == b"\\u5317 \\u5317\n"
