import os

import pytest

from eulertrace.runtime import machine
from eulertrace.runtime.budget import Budget, parse_bytes

VERSION_2 = {
    "/proc/self/cgroup": "0::/jobs/one\n",
    "/sys/fs/cgroup/jobs/one/memory.max": "max\n",
    "/sys/fs/cgroup/jobs/memory.max": "1000000\n",
    "/sys/fs/cgroup/jobs/memory.current": "300000\n",
    "/sys/fs/cgroup/jobs/memory.stat": "anon 5\ninactive_file 100000\n",
    "/sys/fs/cgroup/jobs/cpu.max": "50000 100000\n",
}
VERSION_1 = {
    "/proc/self/cgroup": "4:memory:/box\n2:cpu,cpuacct:/\n",
    "/sys/fs/cgroup/memory/box/memory.limit_in_bytes": "1000000\n",
    "/sys/fs/cgroup/memory/box/memory.usage_in_bytes": "200000\n",
    "/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": "100000\n",
    "/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": "100000\n",
}


@pytest.mark.parametrize("files", [VERSION_1, VERSION_2])
def test_container_limits_are_respected(monkeypatch, files):
    monkeypatch.setattr(machine, "_read", lambda path: files.get(path, ""))
    assert machine.available_memory() == 800_000
    assert machine.cores.__wrapped__() == 1
    assert Budget().memory < Budget(max_memory="1T").memory < 800_000


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"one/memory.high": "500000\n", "one/memory.current": "100000\n"}, 400_000),
        ({"memory.high": "600000\n"}, 400_000),
        ({"memory.high": "max\n"}, 800_000),
        ({"memory.high": "100000\n"}, 0),
        (
            {
                "memory.current": "990000\n",
                "memory.stat": "file 900000\nshmem 200000\nactive_file 690000\ninactive_file 10000",
            },
            710_000,
        ),
    ],
)
def test_memory_high_holds_and_page_cache_is_free_but_tmpfs_is_not(monkeypatch, changes, expected):
    files = VERSION_2 | {f"/sys/fs/cgroup/jobs/{name}": text for name, text in changes.items()}
    monkeypatch.setattr(machine, "_read", lambda path: files.get(path, ""))
    assert machine.available_memory() == expected


def test_page_cache_is_free_in_version_1(monkeypatch):
    files = VERSION_1 | {
        "/sys/fs/cgroup/memory/box/memory.usage_in_bytes": "990000\n",
        "/sys/fs/cgroup/memory/box/memory.stat": "active_file 5\ntotal_cache 900000\n"
        "total_shmem 200000\ntotal_active_file 690000\ntotal_inactive_file 10000\n",
    }
    monkeypatch.setattr(machine, "_read", lambda path: files.get(path, ""))
    assert machine.available_memory() == 710_000


def test_sizes():
    sizes = [123, "2G", "1.5 GiB", "500mb", 2e9]
    assert list(map(parse_bytes, sizes)) == [123, 2 * 10**9, 3 * 2**29, 5 * 10**8, 2 * 10**9]


def test_a_stated_limit_may_pass_half_the_memory_where_free_memory_is_unknown(monkeypatch):
    monkeypatch.setattr(machine, "_read", lambda _: "")
    monkeypatch.setattr(os, "sysconf", {"SC_PAGE_SIZE": 1000, "SC_PHYS_PAGES": 1000}.get)
    assert Budget().memory < 500_000
    assert Budget(max_memory=900_000).memory == 900_000
    assert Budget(max_memory="1T").memory < 1_000_000
