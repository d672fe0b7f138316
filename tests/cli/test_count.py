import json
import math
import re
import shlex
import subprocess
import sys

import pytest

from eulertrace.arithmetic.integers import decimal
from eulertrace.cli import main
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


@pytest.mark.parametrize(
    "statement",
    [
        "from eulertrace.cli import main; main(['count', '-'], standalone_mode=False)",
        "import eulertrace as et; print(et.count_cycles([line.split() for line in sys.stdin]))",
    ],
    ids=["command", "library"],
)
def test_a_small_count_loads_no_library_and_no_other_feature(statement):
    script = (
        f"import sys; before = set(sys.modules); {statement}; print(*set(sys.modules) - before)"
    )
    k5 = "".join(f"{u} {v}\n" for u in range(5) for v in range(u))
    count, *loaded = subprocess.check_output(
        [sys.executable, "-c", script], input=k5, text=True
    ).split()
    assert count == "264"
    packages = {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names
    assert packages <= {"eulertrace", "click"}
    features = {name.split(".")[1] for name in loaded if name.startswith("eulertrace.")}
    assert not features & {"applications", "homology", "plots", "symmetry", "touring"}


def test_help_lists_each_flag_once_and_in_a_short_section(cli):
    sections = re.split(r"^\S.*:$", cli("count", "--help").stdout, flags=re.M)[1:]
    listed = [re.findall(r"^  (?:-h, )?(--[\w-]+)", each, re.M) for each in sections]
    command = main.get_command(None, "count")
    flags = [each.opts[0] for each in command.params if each.opts[0].startswith("--")]
    assert sorted(flag for each in listed for flag in each) == sorted([*flags, "--help"])
    assert max(map(len, listed)) <= 7


def test_closed_streams_and_labels_that_stdout_cannot_encode():
    def shell(line, stdin=""):
        command = ["sh", "-c", line.format(f"{shlex.quote(sys.executable)} -m eulertrace")]
        return subprocess.check_output(command, input=stdin.encode())

    assert shell("{} count --family complete:4 2>&-") == b"0\n"
    assert shell("PYTHONIOENCODING=ascii {} list - --directed", "北 北\n") == b"\\u5317 \\u5317\n"


def test_a_kernels_object_left_as_garbage_is_no_error():
    code = (
        "from eulertrace._native.arborescences import Pattern; from eulertrace.cli import main;"
        "import gc; gc.disable(); ring = [Pattern(2, [(0, 1, 1), (1, 0, 1)], 1.0, bytearray(1))];"
        "ring.append(ring); del ring; main(['count', '--family', 'cycle:3'])"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr) == (0, "2\n", "")
