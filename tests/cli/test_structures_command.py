import json
from pathlib import Path

import pytest

import eulertrace as et

EXAMPLE = Path(__file__).parents[2] / "examples" / "plastid.gfa"
THREE = (
    EXAMPLE.read_text() + "S\tline\tAAC\tDP:f:9\nS\tring\tCCA\tDP:f:9\nL\tring\t+\tring\t+\t0M\n"
)
PATHS = ["lsc+,ir+,ssc+,ir-", "lsc+,ir+,ssc-,ir-"]


def test_a_line_per_component_with_the_copies_beside_the_depths(cli):
    result = cli("structures", "-", "--verify", stdin=THREE)
    assert (result.exit_code, result.stdout) == (0, "2\n0\n1\n")
    assert ["eulertrace:", "ir", "197", "2"] in map(str.split, result.stderr.splitlines())
    assert "component 2: no structure: " in result.stderr
    assert "verified by listing" in result.stderr


def test_json(cli):
    result = cli("structures", "-", "--json", stdin=THREE)
    first, second, _ = map(json.loads, result.stdout.splitlines())
    assert (first["count"], first["copies"]) == ("2", {"lsc": 1, "ir": 2, "ssc": 1, "stray": 0})
    assert (first["depths"]["stray"], first["reason"], second["count"]) == (4, None, "0")
    assert "the start of line" in second["reason"]
    result = cli("structures", "-", "--json", "--fasta", stdin=THREE)
    last = json.loads(result.stdout.splitlines()[-1])
    assert last == {"component": 3, "path": "ring+", "sequence": "CCA"}


def test_lists_and_samples(cli):
    listed = cli("structures", "-", "--list", "--verify", stdin=THREE).stdout.splitlines()
    assert listed == [*PATHS, "", "", "ring+"]
    assert cli("structures", EXAMPLE, "--list", "--limit", 1).stdout.split() == PATHS[:1]
    drawn = cli("structures", "-", "--sample", 20, "--seed", 1, stdin=THREE).stdout.split()
    assert drawn == [*et.read_assembly(EXAMPLE)[0].sample(20, seed=1), *["ring+"] * 20]
    assert set(drawn[:20]) == set(PATHS)


def test_fasta_reads_back(cli, tmp_path):
    (path := tmp_path / "out.fa").write_text(cli("structures", EXAMPLE, "--fasta").stdout)
    (component,) = et.read_assembly(EXAMPLE)
    with pytest.warns(et.InputWarning, match="marked circular"):
        records = list(et.read_fasta(path))
    assert [bases for _, bases in records] == list(map(component.sequence, PATHS))


def test_copies_from_stdin(cli):
    result = cli("structures", EXAMPLE, "--copies", "-", "--list", stdin="stray 1\nssc 0\n")
    assert result.stdout == "lsc+,ir+,stray+,ir-\nlsc+,ir+,stray-,ir-\n"


def test_names_cannot_steer_a_terminal(cli):
    text = "S\ta\x1b[0m\t*\tDP:f:9\nL\ta\x1b[0m\t+\ta\x1b[0m\t+\t0M\n"
    result = cli("structures", "-", "--list", stdin=text)
    assert (result.stdout, "\x1b" in result.stderr) == ("a\\x1b[0m+\n", False)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--list", "--sample", 1], "--sample takes neither"),
        (["--limit", 1], "--limit is for --list"),
        (["--sample", -1], "from 0 up"),
        (["--threads", 0], "threads"),
        (["--copies", "-"], "cannot both come from standard input"),
        (["--sample", 1], "there is no structure to draw"),
    ],
)
def test_refusals(cli, flags, message):
    result = cli("structures", "-", *flags, stdin="S\ta\t*\tDP:f:9\n")
    assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True)


@pytest.mark.parametrize("command", [["count"], ["sequences", "-k", 2]])
def test_other_commands_point_here(cli, command):
    for result in (cli(*command, EXAMPLE), cli(*command, "-", stdin=THREE)):
        assert (result.exit_code, "eulertrace structures" in result.stderr) == (2, True)
