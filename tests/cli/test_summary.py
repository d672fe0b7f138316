"""On a terminal, a command says what it has read."""

import os
import pty
import subprocess
import sys

import pytest

from eulertrace.cli import inputs

BOWTIE = "5 6\n1 2\n2 3\n3 1\n3 4\n4 5\n5 3\n"


def test_a_terminal_is_told_and_a_pipe_is_not():
    command, (terminal, stderr) = [sys.executable, "-m", "eulertrace", "count", "-"], pty.openpty()
    options = {"input": BOWTIE, "text": True, "stdout": subprocess.PIPE, "check": True}
    assert subprocess.run(command, stderr=stderr, **options).stdout == "4\n"
    os.close(stderr)
    line = b"stdin: read 5 vertices, 6 edges, undirected, from edges under their sizes\r\n"
    assert os.read(terminal, 1000) == b"eulertrace: " + line
    os.close(terminal)
    assert subprocess.run(command, stderr=subprocess.PIPE, **options).stderr == ""


@pytest.mark.parametrize(
    ("command", "text", "summary"),
    [
        *(
            (command, "from,to\na,b\nb,c\nc,a\n", "3 edges, undirected, from edges under a header")
            for command in ("count", "list", "sample", "estimate", "plan", "polynomial", "route")
        ),
        ("twists", "digraph { a -> a }", "1 vertex, 1 edge, directed, from dot"),
        ("count", "Bw\nD~{\n", "3 vertices, 3 edges, undirected, from graph6"),
        ("count", "{1 -> 2, 2 <-> 1}", "2 edges, mixed, from pasted notation"),
        ("sequences -k 2", ">a\nACGT\n>b\nACG\n", "2 sequences, 7 letters"),
        ("structures", "S\ta\tACG\tdp:f:9\nL\ta\t+\ta\t+\t0M\n", "1 segment, 1 link, bidirected"),
    ],
)
def test_each_command_says_it_once(cli, monkeypatch, command, text, summary):
    assert "stdin: read" not in cli(*command.split(), "-", stdin=text).stderr
    monkeypatch.setattr(inputs, "_on_terminal", lambda: True)
    shown = cli(*command.split(), "-", stdin=text).stderr
    assert shown.count("stdin: read") == shown.count(summary) == 1
