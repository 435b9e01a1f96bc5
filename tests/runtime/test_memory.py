import errno
import json
import os
import tracemalloc

import pytest

import cocycle as cc
from cocycle import families
from cocycle.runtime import memory, quotas
from cocycle.runtime.threads import thread_count
from cocycle.sweeps.stored import ledger


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """With 100 GB, 64 cores, and whatever files a test writes."""
    monkeypatch.setattr(memory, "_physical", lambda: 10**11)
    monkeypatch.setattr(memory, "_process_limits", tuple)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(quotas, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(quotas, "_CGROUPS", tmp_path)
    for name in ("cgroup_bytes", "cgroup_cores"):
        monkeypatch.setattr(quotas, name, getattr(quotas, name).__wrapped__)
    for name in ("MEM_PER_NODE", "MEM_PER_CPU", "CPUS_PER_TASK", "CPUS_ON_NODE"):
        monkeypatch.delenv(f"SLURM_{name}", raising=False)

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    return write


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, 10**11),
        ({"membership": "0::/", "memory.max": "max"}, 10**11),
        ({"membership": "0::/a/b", "a/b/memory.max": "max", "a/memory.max": 5000}, 5000),
        ({"membership": "3:cpu:/a\n2:memory:/b", "memory/b/memory.limit_in_bytes": 700}, 700),
    ],
)
def test_cgroups(machine, files, expected):
    machine(files)
    assert memory.memory_budget(None, 1) == expected


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({"MEM_PER_NODE": "0"}, 10**11),
        ({"MEM_PER_NODE": "300"}, 300 << 20),
        ({"MEM_PER_CPU": "100", "CPUS_PER_TASK": "4"}, 400 << 20),
    ],
)
def test_slurm(machine, monkeypatch, variables, expected):
    for name, value in variables.items():
        monkeypatch.setenv(f"SLURM_{name}", value)
    assert memory.memory_budget(None, 1) == expected


V1 = {"membership": "4:cpu,cpuacct:/job", "cpu/job/cpu.cfs_period_us": 100_000}


@pytest.mark.parametrize(
    ("files", "variables", "expected"),
    [
        ({}, {}, 64),
        ({"membership": "0::/", "cpu.max": "max 100000"}, {}, 64),
        ({"membership": "0::/", "cpu.max": "50000 100000"}, {}, 1),
        ({"membership": "0::/a/b", "a/b/cpu.max": "max 1000", "a/cpu.max": "2500 1000"}, {}, 3),
        ({"membership": "0::/", "cpu.max": "9900000 100000"}, {}, 64),
        (V1 | {"cpu/job/cpu.cfs_quota_us": 400_000}, {}, 4),
        (V1 | {"cpu/job/cpu.cfs_quota_us": -1}, {}, 64),
        ({}, {"CPUS_PER_TASK": "6", "CPUS_ON_NODE": "12"}, 6),
        ({}, {"CPUS_ON_NODE": "12"}, 12),
    ],
)
def test_threads_keep_to_a_quota(machine, monkeypatch, files, variables, expected):
    machine(files)
    for name, value in variables.items():
        monkeypatch.setenv(f"SLURM_{name}", value)
    assert (thread_count(None), thread_count(100)) == (expected, 100)


def test_work_of_known_size_is_refused_beforehand(machine):
    machine({"membership": "0::/", "memory.max": 2 * 10**6})
    for graph in (families.dodecahedron(), families.complete(150)):
        with pytest.raises(cc.SizeLimitError, match="the memory limit is 1 MB"):
            cc.brill_noether_table(graph)


@pytest.mark.slow
def test_checking_a_wide_tree_takes_little_memory():
    star = cc.Graph([(0, v) for v in range(1, 1500)] * 2)
    single = cc.certify_rank(cc.Divisor(star, {0: 2}), proof="full")
    assert single.to_dict()["version"] == 1
    tracemalloc.start()
    try:
        assert cc.verify(single).is_complete
        assert tracemalloc.get_traced_memory()[1] < 50 * len(json.dumps(single.to_dict()))
    finally:
        tracemalloc.stop()


def test_a_lock_that_is_not_supported_is_no_other_sweep(tmp_path, monkeypatch):
    def unsupported(_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(ledger, "_lock", unsupported)
    with pytest.warns(RuntimeWarning, match="cannot be locked"):
        assert cc.sweep("gonality", [families.cycle(3)], tmp_path / "out.jsonl").count == 1
