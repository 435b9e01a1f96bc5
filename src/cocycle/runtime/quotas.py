"""What a container or a batch scheduler has granted to this process."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

_MEMBERSHIP, _CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def _groups(controller: str) -> Iterator[Path]:
    """The folders of this process's cgroup and of all above it, in either version of cgroups."""
    with suppress(OSError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                root, group = _CGROUPS / controller if controllers else _CGROUPS, Path(path[1:])
                yield from (root / folder for folder in (group, *group.parents))


def _numbers(*files: Path) -> list[int]:
    """None if a file is missing, or says that there is no limit: "max", or −1."""
    try:
        numbers = [int(word) for file in files for word in file.read_text().split()]
    except (OSError, ValueError):
        return []
    return numbers if min(numbers, default=0) > 0 else []


@cache
def cgroup_bytes() -> tuple[int, ...]:
    names = "memory.max", "memory.limit_in_bytes"
    return tuple(x for group in _groups("memory") for name in names for x in _numbers(group / name))


@cache
def cgroup_cores() -> tuple[int, ...]:
    """A quota is processor time for each period. A part of a core is worth a thread."""
    quotas = (
        _numbers(group / "cpu.max")
        or _numbers(group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us")
        for group in _groups("cpu")
    )
    return tuple(math.ceil(quota[0] / quota[-1]) for quota in quotas if quota)


def _slurm(name: str) -> int:
    """0 if it is not set. Not every cluster enforces these by cgroups."""
    return int(text) if (text := os.environ.get(f"SLURM_{name}", "")).isdecimal() else 0


def slurm_cores() -> Iterator[int]:
    if cores := _slurm("CPUS_PER_TASK") or _slurm("CPUS_ON_NODE"):
        yield cores


def slurm_bytes(usable_cores: int) -> Iterator[int]:
    """SLURM counts in MiB, and 0 means the whole node."""
    if megabytes := _slurm("MEM_PER_NODE"):
        yield megabytes << 20
    elif megabytes := _slurm("MEM_PER_CPU"):
        yield next(slurm_cores(), usable_cores) * megabytes << 20
