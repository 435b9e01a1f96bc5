"""The paths for Windows, run against stand-ins that behave as Python's documentation says."""

import os
import subprocess
import sys
import threading
from types import SimpleNamespace

import loky
import psutil
import pytest

import cocycle as cc
from cocycle.runtime import memory, processes
from cocycle.sweeps.stored import ledger


@pytest.fixture
def windows(monkeypatch):
    for module in (memory, processes, ledger):
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform="win32"))


def test_memory_is_asked_for(windows, monkeypatch):
    monkeypatch.delattr(os, "sysconf", raising=False)
    assert memory._physical() == psutil.virtual_memory().total


def test_a_pool_has_no_more_workers_than_can_be_waited_for(windows, monkeypatch):
    monkeypatch.setattr(loky, "ProcessPoolExecutor", lambda count, **_: count)
    assert [processes.start_pool(count) for count in (2, 60, 128)] == [2, 60, 60]


def test_a_worker_follows_a_driver_that_is_not_its_parent(windows):
    """There a virtual environment's Python is a launcher, which stands between the two."""
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as driver:
        follower = threading.Thread(target=processes._wait_for_end, args=[driver.pid], daemon=True)
        follower.start()
        follower.join(0.2)
        assert follower.is_alive()
        driver.kill()
    follower.join(30)
    assert not follower.is_alive()


def test_a_sweep_locks_no_byte_that_a_reader_needs_and_can_rewrite_its_file(
    windows, monkeypatch, tmp_path
):
    locked, path, graphs = [], tmp_path / "out.jsonl", [cc.families.petersen()]

    def locking(descriptor, mode, count):
        locked.append(os.lseek(descriptor, 0, os.SEEK_CUR))

    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr(processes, "sys", sys)
    path.write_text(
        '{"index": 0, "graph": "IheA@GUAo", "status": "time-limit", "error": "late", '
        '"task": "gonality r=1", "version": 1}\n'
    )
    assert cc.sweep("gonality", graphs, path, retry=True).distribution == {"4": 1}
    assert len(locked) == 2
    assert min(locked) > 2**40
