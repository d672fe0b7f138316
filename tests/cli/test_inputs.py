import gzip
import subprocess
import sys

import pytest

from eulertrace.formats.limits import LIMITS


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("x;p;q\n4;a;b\n", ["--columns", "p,q", "--multiplicity", "x"], 12),
        ("u v\nv w\nw u\n", ["--no-header"], 2),
        ("p q\na b\nb c\nc a\n", ["--header", "--both-ways"], 3),
        ("1:2\n2:3\n3:01\n", ["--delimiter", ":", "--labels", "number", "--directed"], 1),
        ("0 4\n4 0\n", ["--format", "matrix"], 12),
        (gzip.compress("é é\n".encode("cp850"), mtime=0), ["--encoding", "cp850"], 2),
    ],
)
def test_reading_flags(cli, text, flags, expected):
    result = cli("count", "-", *flags, stdin=text)
    assert (result.exit_code, result.stdout, result.stderr) == (0, f"{expected}\n", "")


def test_a_remark_is_one_plain_line(cli):
    result = cli("count", "-", stdin="a b\nb a\n")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (0, "2\n", 1)
    assert result.stderr.startswith("eulertrace: every edge is listed once in each direction")


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        (["-"], b"\xe9 b\nb c\n\x1b[2J\n", "stdin: line 3: expected two vertices"),
        (["-"], "", "stdin: the input is empty"),
        (["-", "--format", "ods"], "a b\n", "format: expected one of"),
        (["-", "--columns", "1"], "a b\n", "columns: expected two"),
        (["."], None, ".: "),
        (["--family", "cycle:3", "--header"], None, "--header does not apply to --family"),
        (["--family", "complete:1000000"], None, "complete: that graph passes the limit"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(cli, arguments, text, message):
    result = cli("count", *arguments, stdin=text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith(f"eulertrace: error: {message}")
    assert result.stderr[:-1].isprintable()


def test_a_bad_graph_in_a_stream_comes_after_the_counts_before_it(cli):
    result = cli("count", "-", stdin="D~{\n\nBw\nD~\nBw\n")
    assert (result.exit_code, result.stdout) == (2, "264\n2\n")
    assert "stdin: line 4" in result.stderr


def test_a_pipe_is_held_to_the_limit_on_size(cli, monkeypatch):
    monkeypatch.setitem(LIMITS, "bytes of text", 1000)
    result = cli("count", "-", stdin=gzip.compress(b"a a\n" * 1000, mtime=0))
    assert (result.exit_code, "limit of 1,000 bytes" in result.stderr) == (2, True)


def test_a_stated_stream_may_be_empty(cli):
    result = cli("count", "-", "--format", "graph6", stdin="")
    assert (result.exit_code, result.output) == (0, "")


def test_a_stream_is_answered_line_by_line_until_its_reader_leaves():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-m", "eulertrace", "count", "-"]
    with subprocess.Popen(command, bufsize=0, **pipes) as process:
        for line, count in ((b"Bw\n", b"2\n"), (b"D~{\n", b"264\n")):
            process.stdin.write(line)
            assert process.stdout.readline() == count
        process.stdout.close()
        process.stdin.write(b"Bw\n")
        assert (process.wait(60), process.stderr.read()) == (0, b"")


def test_a_spreadsheets_error_is_no_comment(cli):
    result = cli("count", "-", stdin="a,b\nb,c\nc,a\n#REF!,a\n")
    assert (result.exit_code, "line 4" in result.stderr, result.stdout) == (2, True, "")
