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


def test_sizes():
    sizes = [123, "2G", "1.5 GiB", "500mb", 2e9]
    assert list(map(parse_bytes, sizes)) == [123, 2 * 10**9, 3 * 2**29, 5 * 10**8, 2 * 10**9]
