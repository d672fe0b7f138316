import os
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path

import pytest

from eulertrace.runtime import remote, runner, worker
from eulertrace.runtime.runner import Runner
from eulertrace.version import VERSION
from stalling import InPairs, Limit, Limited, Stalled, marks, until


@pytest.mark.parametrize(
    "pool",
    [lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(2, get_context("spawn"))],
    ids=["threads", "processes"],
)
def test_an_error_in_progress_frees_the_workers_of_a_pool(pool, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))

    def interrupt(_):
        if marks(tmp_path, "began") == 2:
            raise LookupError

    with pool() as executor:
        with pytest.raises(LookupError), Runner(executor=executor, progress=interrupt) as run:
            run.sum(Stalled(str(tmp_path), 5), 1e4)
        until(lambda: marks(tmp_path, "halted") == 2)
        (tmp_path / "go").touch()
        with Runner(executor=executor) as run:
            assert run.sum(Stalled(str(tmp_path), 5), 1e4) == {0: 5}
    assert not marks(tmp_path, "eulertrace")


def test_a_count_that_is_killed_frees_its_forked_workers(tmp_path):
    script = f"""
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from eulertrace.runtime.runner import Runner
from stalling import Stalled
Runner(executor=ProcessPoolExecutor(2, get_context("fork"))).sum(Stalled({str(tmp_path)!r}, 2), 1e4)
"""
    tests = str(Path(__file__).parents[1])
    environment = {**os.environ, "PYTHONPATH": tests, "TMPDIR": str(tmp_path)}
    command = [sys.executable, "-c", script]
    with subprocess.Popen(command, env=environment, start_new_session=True) as client:
        try:
            until(lambda: marks(tmp_path, "began") == 2)
            assert (marks(tmp_path, "halted"), marks(tmp_path, "eulertrace")) == (0, 1)
            client.kill()
            until(lambda: marks(tmp_path, "halted") == 2)
            assert not marks(tmp_path, "eulertrace")
        finally:
            with suppress(ProcessLookupError):
                os.killpg(client.pid, signal.SIGKILL)


def test_a_worker_reuses_a_task_only_if_every_field_agrees():
    def seen(threads, memory):
        return worker.evaluate(Limited(threads, Limit(memory)), 0, 1, VERSION)[0]

    assert seen(1, 10) is seen(1, 10)
    assert (seen(2, 10)[0], seen(2, 30)[1]) == (2, 30)


def test_no_chunk_waits_behind_a_long_one(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "_REMOTE_CHUNK_SECONDS", 0.01)
    futures, in_flight = [], []

    class Watched(ThreadPoolExecutor):
        def submit(self, *arguments):
            futures.append(super().submit(*arguments))
            in_flight.append(sum(not future.done() for future in futures))
            return futures[-1]

    with Watched(2) as executor, Runner(executor=executor) as run:
        assert run.sum(InPairs(str(tmp_path), 6), 1e4) == {os.getpid(): 6}
    assert max(in_flight) == 2


def test_processes_are_told_from_threads():
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(3) as processes:
        executors = (threads, processes, Executor())
        assert [remote.process_count(each, 7) for each in executors] == [1, 3, 7]
        assert [remote.worker_count(each, 7) for each in executors] == [3, 3, 7]
