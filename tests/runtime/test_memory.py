"""Limits on memory, by the resident size of real processes, and the scratch folder."""

import json
import os
import re
import resource
import subprocess
import sys

import pytest

import published
from eulertrace import BudgetError, InputError, count_cycles, families, plan
from eulertrace.runtime import journal, machine

TORUS_8 = 2 * 354266996066286601313557592064  # docs/records.md

# A child starts with its parent's ru_maxrss, but VmHWM is its own.
MEASURED = """
import atexit, re, sys
peak = lambda: re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1]
atexit.register(lambda: print(int(peak()) * 1024, file=sys.stderr))
"""
COMMAND = MEASURED + "from eulertrace.cli import main; main()"
linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


def measured(script, *arguments):
    """The exit code, stdout, stderr and peak bytes."""
    command = [sys.executable, "-c", script, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True)
    *messages, peak = result.stderr.splitlines()
    return result.returncode, result.stdout, "\n".join(messages), int(peak)


@linux
@pytest.mark.parametrize(("limit", "scratch"), [(40_000_000, True), (110_000_000, False)])
def test_a_wide_count_stays_resident_within_its_limit(limit, scratch, tmp_path):
    flags = ["--max-memory", limit, "--threads", 2, *(["--scratch", tmp_path] if scratch else [])]
    code, out, _, peak = measured(COMMAND, "count", "--family", "torus:8,8", *flags)
    assert (code, out, os.listdir(tmp_path)) == (0, f"{TORUS_8}\n", [])
    assert peak < limit


@linux
def test_ranked_memory_is_predicted_to_a_tenth():
    flags = ["--family", "torus:8,8", "--threads", 2]
    _, out, _, planning = measured(COMMAND, "plan", "--json", *flags)
    peak = measured(COMMAND, "count", *flags)[3]
    assert 0.9 < json.loads(out)["memory"] / (peak - planning) < 1.1


@linux
@pytest.mark.parametrize(
    "edges",
    ["families.complete(4).edges * 240", "[(u, v) for u in range(2) for v in range(2, 6)] * 44"],
    ids=["outcomes", "joins"],
)
def test_hashed_steps_stop_at_the_limit_whatever_was_predicted(edges):
    script = f"""{MEASURED}
from eulertrace import Graph, families
from eulertrace.engines.elimination import order, tables, tree
from eulertrace.runtime.runner import Runner
graph = Graph({edges}, vertices=range(4))
stages = order.following(graph, range(graph.n))
print(peak())
with Runner(2) as runner:
    tables.Elimination(tree.Tree(graph, stages), 2 * 10**7, runner).count()
"""
    _, before, message, peak = measured(script)
    assert "outgrew" in message
    assert peak - 1024 * int(before) < 1.1 * 2 * 10**7


def test_less_memory_means_more_passes():
    def passes(limit):
        (part,) = plan(
            families.torus(8, 8), method="elimination", max_memory=limit, threads=2
        ).parts
        return int(re.search(r"ranked in (\d+) pass", part.engines[0].detail)[1])

    assert 1 == passes("1G") < passes("170M") < passes("110M")


def test_a_long_count_has_a_spare_modulus_and_a_short_one_has_none():
    def detail(side):
        return plan(families.torus(side, 9), method="elimination").parts[0].engines[0].detail

    assert ("spare" in detail(7), "spare" in detail(9)) == (False, True)


def test_a_refusal_names_the_flag_and_space_that_would_do(tmp_path):
    graph = families.torus(7, 7)
    with pytest.raises(BudgetError, match=r"With scratch=DIR.* need [\d.]+ MB"):
        count_cycles(graph, max_memory="3M", threads=1)
    assert count_cycles(graph, max_memory="3M", threads=1, scratch=tmp_path) == published.TORUS[7]


def test_free_space_is_checked_before_the_start(tmp_path, monkeypatch):
    monkeypatch.setattr(machine, "free_space", lambda _: 1000)
    seen = []
    with pytest.raises(BudgetError, match="where 1 kB is free"):
        count_cycles(families.torus(8, 8), max_memory="40M", scratch=tmp_path, progress=seen.append)
    assert not seen


def test_a_scratch_folder_must_be_one(cli, tmp_path):
    (file := tmp_path / "file").write_text("kept")
    for path in (tmp_path / "missing", file):
        result = cli("count", "--family", "complete:5", "--scratch", path)
        assert (result.exit_code, f"scratch {path}" in result.stderr) == (2, True)
    with pytest.raises(InputError, match="scratch"):
        count_cycles(families.complete(5), scratch=3)


def open_files(folder):
    paths = (f"/proc/self/fd/{name}" for name in os.listdir("/proc/self/fd"))
    return [path for path in paths if os.path.realpath(path).startswith(str(folder))]


@linux
def test_ctrl_c_gives_the_scratch_space_back(tmp_path):
    def interrupt(_):
        if any(map(os.path.getsize, open_files(tmp_path))):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        count_cycles(families.torus(8, 8), max_memory="40M", scratch=tmp_path, progress=interrupt)
    assert open_files(tmp_path) == os.listdir(tmp_path) == []


def test_a_full_disk_is_a_clear_error_that_keeps_the_checkpoint(tmp_path, monkeypatch):
    monkeypatch.setattr(journal, "SAVE_EVERY_SECONDS", 0)
    graph, path = families.torus(7, 7), tmp_path / "count.ckpt"
    options = {"max_memory": "3M", "threads": 1, "scratch": tmp_path, "checkpoint": path}
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, limits[1]))
    try:
        with pytest.raises(BudgetError, match=r"scratch .*File too large.*checkpoint is kept"):
            count_cycles(graph, **options)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert os.listdir(tmp_path) == [path.name]
    assert b"stages_done" in path.read_bytes()
    assert count_cycles(graph, **options) == published.TORUS[7]
