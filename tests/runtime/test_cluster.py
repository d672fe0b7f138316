"""Against a real scheduler and real workers, each a process on loopback."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import published
import turn_rules
from eulertrace import InputError, InputWarning, count_cycles, families
from eulertrace.runtime import remote
from eulertrace.runtime.checkpoint_file import CheckpointFile
from eulertrace.runtime.runner import Runner
from stalling import InPairs, Limit, Limited, Stalled, marks, until

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    """Nothing restarts its processes."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def python(self, *arguments, stderr=subprocess.DEVNULL):
        environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1])}
        command = [sys.executable, *map(str, arguments)]
        self.processes.append(
            subprocess.Popen(command, cwd=self.folder, env=environment, stderr=stderr, text=True)
        )
        return self.processes[-1]

    def start_scheduler(self):
        file = self.folder / "scheduler.json"
        self.scheduler = self.python(
            "-m", "distributed.cli.dask_scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file
        )
        until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def add_worker(self, threads=1):
        flags = [*LOOPBACK, "--nthreads", threads, "--no-nanny"]
        return self.python("-m", "distributed.cli.dask_worker", self.address, *flags)

    @contextmanager
    def executor(self, processes):
        with remote.cluster(self.address) as executor:
            until(lambda: remote.process_count(executor, 0) == processes)
            yield executor


@contextmanager
def started(folder):
    cluster = Cluster(folder)
    try:
        cluster.start_scheduler()
        yield cluster
    finally:
        for process in cluster.processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    """Two workers of one thread, for the tests that kill neither."""
    with started(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.add_worker()
        cluster.add_worker()
        yield cluster


@pytest.fixture
def empty(tmp_path):
    with started(tmp_path) as cluster:
        yield cluster


@pytest.fixture(autouse=True)
def quick_recounts(monkeypatch):
    monkeypatch.setattr(remote, "_RECOUNT_SECONDS", 0.1)
    monkeypatch.setattr(remote, "_SILENT_WAIT_SECONDS", 60)


def total(executor, task, seconds=1e4, progress=None):
    with Runner(executor=executor, progress=progress) as runner:
        return runner.sum(task, seconds)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["torus:4,4", "--method", "trace"], published.TORUS[4]),
        (["torus:6,6"], published.TORUS[6]),
        (["torus:7,7"], published.TORUS[7]),
    ],
)
def test_the_command_runs_on_a_cluster(cli, pair, flags, expected):
    assert cli("count", "--scheduler", pair.address, "--family", *flags).stdout == f"{expected}\n"


def test_split_terms_and_minors_run_on_a_cluster(pair, monkeypatch):
    sent, sending = set(), remote.sending

    def noted(executor, task, halt):
        sent.add(type(task).__name__)
        return sending(executor, task, halt)

    monkeypatch.setattr(remote, "sending", noted)
    complete, arcs = families.complete(11), turn_rules.doubled(families.torus(4, 4))
    rule = turn_rules.all_but(turn_rules.some_turns(arcs, 10, 2))
    with pair.executor(2) as executor:
        for graph, options in (
            (turn_rules.one_way_at(complete, [0, 40]), {"method": "split"}),
            (arcs, {"turns": rule, "method": "best"}),
        ):
            sent.clear()
            assert count_cycles(graph, executor=executor, **options) == count_cycles(
                graph, **options
            )
            assert sent


def test_ctrl_c_frees_the_workers(pair, tmp_path):
    def interrupt(_):
        if marks(tmp_path, "began") == 2:
            raise KeyboardInterrupt

    with pair.executor(2) as executor:
        with pytest.raises(KeyboardInterrupt):
            total(executor, Stalled(str(tmp_path), 5), progress=interrupt)
        until(lambda: marks(tmp_path, "halted") == 2)
        assert count_cycles(families.complete(9), executor=executor) == published.COMPLETE[9]
    assert marks(tmp_path, "began") == 2


def test_a_count_that_is_killed_frees_the_workers(pair, tmp_path):
    script = f"""
from eulertrace.runtime import remote, runner
from stalling import Stalled
with remote.cluster({pair.address!r}) as executor:
    runner.Runner(executor=executor).sum(Stalled({str(tmp_path)!r}, 2), 1e4)
"""
    client = pair.python("-c", script)
    until(lambda: marks(tmp_path, "began") == 2)
    assert not marks(tmp_path, "halted")
    client.kill()
    until(lambda: marks(tmp_path, "halted") == 2)


def test_workers_take_their_limits_from_each_chunk(pair):
    with pair.executor(2) as executor:
        for threads, memory in [(1, 10), (1, 10), (2, 10), (2, 10), (2, 30), (2, 30), (1, 10)]:
            seen = total(executor, Limited(threads, Limit(memory)))
            assert (seen[0], seen[1]) == (threads, memory)


@pytest.mark.parametrize(("terms", "predicted"), [(2, 1e4), (4, 1e4), (6, 1e4), (2, 0)])
def test_few_long_terms_are_shared_equally(pair, tmp_path, terms, predicted, monkeypatch):
    monkeypatch.setattr("eulertrace.runtime.runner._REMOTE_CHUNK_SECONDS", 0.01)
    with pair.executor(2) as executor:
        shares = total(executor, InPairs(str(tmp_path), terms), predicted)
    assert list(shares.values()) == [terms // 2] * 2


def test_workers_that_join_leave_and_die(empty, tmp_path, monkeypatch):
    leaving, dying, last = empty.add_worker(), empty.add_worker(), empty.add_worker(threads=2)
    with empty.executor(3) as executor:
        assert remote.worker_count(executor, 0) == 4

        def stop_two(_):
            if marks(tmp_path, "began") == 4 and leaving.poll() is None:
                leaving.terminate()
                dying.kill()
                until(lambda: marks(tmp_path, "halted") == 1)
                (tmp_path / "go").touch()

        assert total(executor, Stalled(str(tmp_path), 4), progress=stop_two) == {0: 4}

    monkeypatch.setattr(remote, "_SILENT_WAIT_SECONDS", 0)
    heirs = []

    def replace_the_last(done):
        if done > 0 and not heirs:
            last.kill()
            heirs.append(empty.add_worker())

    options = {"scheduler": empty.address, "checkpoint": tmp_path / "count.ckpt"}
    with pytest.warns(InputWarning, match="it has no workers; waiting up to 1 min"):
        count = count_cycles(families.complete(21), progress=replace_the_last, **options)
    assert count == published.COMPLETE[21]

    monkeypatch.setattr(remote, "_FIRST_WORKER_SECONDS", 0.3)
    options["checkpoint"].unlink()
    with (
        pytest.warns(InputWarning, match="it has no workers"),
        pytest.raises(InputError, match=r"it has no workers; .* resume from .*count\.ckpt"),
    ):
        count_cycles(families.complete(27), progress=lambda _: heirs[0].kill(), **options)


@pytest.mark.parametrize(
    "end", [signal.SIGKILL, signal.SIGTERM, signal.SIGSTOP], ids=lambda end: end.name
)
def test_a_scheduler_that_dies_gets_one_line(empty, tmp_path, end):
    empty.add_worker()
    with empty.executor(1):
        pass
    path = tmp_path / "count.ckpt"
    script = (
        "from eulertrace.runtime import journal, remote; journal.SAVE_EVERY_SECONDS = 0;"
        "remote._ANSWER_SECONDS = 2;"
        "from eulertrace.cli import main; main()"
    )
    flags = ["--family", "complete:27", "--scheduler", empty.address, "--checkpoint", path]
    client = empty.python("-c", script, "count", *flags, stderr=subprocess.PIPE)
    until(lambda: path.exists() and json.loads(next(CheckpointFile(path).read()))["sums"])
    empty.scheduler.send_signal(end)
    assert client.communicate(timeout=60)[1] == (
        f"eulertrace: error: scheduler {empty.address}: the connection was lost;"
        f" run the same count again to resume from {path}\n"
    )
    assert client.returncode == 2


def test_a_scheduler_that_is_gone_is_a_clear_error(cli, empty, monkeypatch):
    command = ["count", "--family", "complete:5", "--scheduler", empty.address]
    monkeypatch.setattr(remote, "_FIRST_WORKER_SECONDS", 0.2)
    assert cli(*command).stderr.endswith("it has no workers\n")
    empty.scheduler.kill()
    empty.scheduler.wait()
    monkeypatch.setattr(remote, "_CONNECT_SECONDS", 0.2)
    result = cli(*command)
    assert (result.exit_code, f"scheduler {empty.address}" in result.stderr) == (2, True)
