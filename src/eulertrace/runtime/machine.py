"""The cores and memory that this process may really use, container limits included."""

import math
import os
import resource
from collections.abc import Iterator
from functools import cache

_CGROUPS = "/sys/fs/cgroup"


def _read(path: str) -> str:
    try:
        with open(path, encoding="ascii", errors="replace") as file:
            return file.read()
    except OSError:
        return ""


def _numbers(path: str) -> list[int]:
    return [int(word) for word in _read(path).split() if word.isdigit()]


def _field(path: str, name: str) -> int | None:
    for line in _read(path).splitlines():
        words = line.split()
        if len(words) > 1 and words[0] == name:
            return int(words[1])
    return None


def _cgroup_folders(controller: str) -> Iterator[str]:
    """This process's control groups, of version 1 or 2, and all that enclose them."""
    for line in _read("/proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            names = [name for name in path.split("/") if name]
            for depth in range(len(names) + 1):
                yield os.path.join(_CGROUPS, controllers, *names[:depth])


@cache
def cores() -> int:
    """The number of threads that can run at once."""
    affinity = getattr(os, "sched_getaffinity", None)
    limits = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    for folder in _cgroup_folders("cpu"):
        share = _numbers(f"{folder}/cpu.max") or (
            _numbers(f"{folder}/cpu.cfs_quota_us") + _numbers(f"{folder}/cpu.cfs_period_us")
        )
        if len(share) == 2:
            limits.append(math.ceil(share[0] / share[1]))
    return max(1, min(limits))


def _room_in_cgroup(folder: str) -> Iterator[int]:
    """The bytes left under each limit of a control group, once its page cache is given up.

    Past memory.high a process is not killed, but it is slowed to a crawl.
    """
    stat = f"{folder}/memory.stat"
    for limit_files, usage_file, prefix in (
        (("memory.max", "memory.high"), "memory.current", ""),
        (("memory.limit_in_bytes",), "memory.usage_in_bytes", "total_"),
    ):
        # Unlike the fields "file" and "cache", these leave out tmpfs, which cannot be dropped.
        cache = sum(_field(stat, prefix + name) or 0 for name in ("active_file", "inactive_file"))
        used = max(0, sum(_numbers(f"{folder}/{usage_file}")) - cache)
        for name in limit_files:
            yield from (limit - used for limit in _numbers(f"{folder}/{name}"))


def available_memory(assumed_share: float = 0.5) -> int:
    """The bytes that this process can still take without swapping or being killed.

    Where the system does not say what is free, as on macOS, that share of the memory is assumed.
    """
    page = os.sysconf("SC_PAGE_SIZE")
    free = _field("/proc/meminfo", "MemAvailable:")
    assumed = int(assumed_share * os.sysconf("SC_PHYS_PAGES") * page)
    limits = [assumed if free is None else free * 1024]
    for folder in _cgroup_folders("memory"):
        limits += _room_in_cgroup(folder)
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        limits.append(address_space - sum(_numbers("/proc/self/statm")[:1]) * page)
    return max(0, min(limits))


def free_space(folder: str) -> int:
    """The bytes that can still be written there."""
    status = os.statvfs(folder)
    return status.f_bavail * status.f_frsize
