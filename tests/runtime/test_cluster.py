import subprocess
import sys

import pytest
from distributed import LocalCluster

import published
from eulertrace import count_cycles, families
from eulertrace.runtime import remote


@pytest.fixture(scope="module")
def cluster():
    """A scheduler on loopback, and two worker processes that nothing restarts."""
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as local:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            local.wait_for_workers(2, timeout=90)
            yield local.scheduler_address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["torus:4,4", "--method", "trace"], published.TORUS[4]),
        (["torus:6,6"], published.TORUS[6]),
    ],
)
def test_the_command_runs_on_a_cluster(cli, cluster, flags, expected):
    assert cli("count", "--scheduler", cluster[0], "--family", *flags).stdout == f"{expected}\n"


def test_a_worker_killed_midway_changes_nothing(cluster):
    address, (victim, _) = cluster
    killed_at = []

    def progress(done):
        if done > 0.02 and not killed_at:
            victim.kill()
            killed_at.append(done)

    count = count_cycles(families.complete(19), scheduler=address, progress=progress)
    assert count == published.COMPLETE[19]
    assert killed_at[0] < 0.9


def test_a_scheduler_that_is_gone_is_a_clear_error(cli, monkeypatch):
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as local:
        address = local.scheduler_address
        monkeypatch.setattr(remote, "_FIRST_WORKER_SECONDS", 0.2)
        assert "no workers" in cli("count", "--family", "complete:5", "--scheduler", address).stderr
    monkeypatch.setattr(remote, "_CONNECT_SECONDS", 0.2)
    result = cli("count", "--family", "complete:5", "--scheduler", address)
    assert (result.exit_code, f"scheduler {address}" in result.stderr) == (2, True)
