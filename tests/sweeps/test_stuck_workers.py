"""Clusters that can make no progress: each ends in a message, and what was done is kept."""

import json
import os
import pickle
import pickletools
import subprocess
import sys
from contextlib import nullcontext

import cloudpickle
import dask
import pytest

import cocycle as cc
from cocycle import families
from cocycle.runtime.errors import WorkersError
from cocycle.search.cluster import handshake
from cocycle.search.cluster.connection import Cluster
from cocycle.search.cluster.workforce import Workforce
from tests.sweeps.helpers import line_count, wait_for


@pytest.fixture
def impatient():
    with dask.config.set({"distributed.scheduler.no-workers-timeout": "1s"}):
        yield


@pytest.mark.long
def test_paused_workers_and_a_task_that_kills_the_last(cluster, out, tmp_path, impatient, tune):
    def task(graph):
        return os._exit(1) if graph.genus == 3 else graph.genus

    graphs, address = [families.cycle(3), families.complete(4)], cluster.address
    cluster.worker("--memory-limit", "4GB")
    with cluster.client() as client:
        client.wait_for_workers(1, timeout=120)
        cc.sweep(task, graphs[:1], out, scheduler=address)
        client.run(lambda dask_worker: setattr(dask_worker.memory_manager, "memory_limit", 1))
        wait_for(lambda: "paused" in str(client.scheduler_info()["workers"]))
        tune(seconds_alone=0)
        D, state = cc.parse_divisor(families.hypercube(4), "V"), tmp_path / "state.json"
        for call in (
            lambda: cc.sweep(task, graphs, out, scheduler=address),
            lambda: cc.rank(D, checkpoint=state, scheduler=address),
        ):
            with (
                pytest.warns(RuntimeWarning, match="paused by Dask"),
                pytest.raises(cc.CocycleError, match="paused by Dask for want of memory for 1 s"),
            ):
                call()
        assert json.loads(state.read_text())["frames"]
        assert cc.rank(D, checkpoint=state) == 5
        client.run(lambda dask_worker: setattr(dask_worker.memory_manager, "memory_limit", 10**10))
        wait_for(lambda: "paused" not in str(client.scheduler_info()["workers"]))
    with pytest.raises(cc.CocycleError, match=r"last worker died.*run the sweep again"):
        cc.sweep(task, graphs, out, scheduler=address)
    assert line_count(out) == 1


def worker(status="running", **calls):
    return {"status": status, "nthreads": 2, "metrics": {"task_counts": calls}}


@pytest.mark.filterwarnings("ignore:the worker")
@pytest.mark.parametrize(
    ("looks", "threads", "words"),
    [
        ([{}, {}, {}], 0, None),
        ([{"a": worker()}, {}, {"b": worker()}], 2, None),
        ([{"a": worker()}, {}, {}], 0, "last worker"),
        ([{"a": worker("paused")}] * 2, 0, "a has been paused"),
        ([{"a": worker("paused", executing=1, ready=1)}] * 3, 0, None),
        ([{"a": worker("paused")}, {"a": worker()}, {"a": worker("paused")}], 0, None),
        ([{"a": worker("paused"), "b": worker()}] * 3, 2, None),
        ([{"a": worker("paused", ready=1), "b": worker(executing=1)}] * 3, 2, None),
        ([{"a": worker("paused", ready=1), "b": worker()}] * 2, 2, "a has been paused"),
    ],
)
def test_when_to_give_up(looks, threads, words):
    workforce = Workforce(patience=20)
    for minute, workers in enumerate(looks[:-1]):
        workforce.look(workers, 60 * minute)
    with pytest.raises(WorkersError, match=words) if words else nullcontext():
        workforce.look(looks[-1], 60 * len(looks))
    assert workforce.threads == threads


def test_no_bytecode_reaches_a_worker_before_its_python_is_known(monkeypatch):
    cluster = Cluster("tcp://nowhere")
    for errand in (cluster._errand("installed"), cluster._errand("attend", "release", b"")):
        words = {x for _, x, _ in pickletools.genops(cloudpickle.dumps(errand)) if type(x) is str}
        assert not [word for word in words if word.startswith(("cloudpickle", "cocycle"))]
    sent = pickle.dumps(cluster._errand("installed"))
    assert pickle.loads(sent)() == handshake.installed()
    monkeypatch.setattr(handshake.sys, "version_info", (3, 99, 0))
    found = pickle.loads(sent)()
    monkeypatch.undo()
    with pytest.raises(
        cc.InputError, match=r"has cocycle .* on Python 3\.99, and this is"
    ) as error:
        cluster._require_release({"tcp://worker": found})
    assert isinstance(error.value, WorkersError)  # so a checkpoint is saved


@pytest.mark.long
def test_a_setting_made_before_dask_is_loaded_spoils_no_later_call(cluster):
    program = f"""
import dask, cocycle as cc
with dask.config.set({{"distributed.scheduler.no-workers-timeout": "60s"}}):
    cc.gonality(cc.families.cycle(3), scheduler={cluster.address!r})
print(cc.gonality(cc.families.cycle(3), scheduler={cluster.address!r}))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "2\n"
