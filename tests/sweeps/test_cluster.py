"""With a real scheduler and workers. They are slow to start, so each test tells a whole story."""

import json
import subprocess

import pytest

import cocycle as cc
from cocycle import families
from cocycle.runtime.memory import memory_budget
from cocycle.search.tuning import tuned
from tests.sweeps.helpers import COMMAND, line_count, wait_for
from tests.tools import needs

PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def is_busy(client):
    return sum(map(bool, client.processing().values())) == 2


def survive_losses(cluster, client, victim, words, has_progress):
    """The driver is killed, and then a worker of the next one. Returns that one's answer."""
    words = *COMMAND, *words, "--scheduler", cluster.address, "--json"
    driver = cluster.start(*words)
    wait_for(lambda: has_progress() and is_busy(client))
    driver.kill()
    assert driver.wait() == -9
    wait_for(lambda: not any(client.processing().values()))
    driver = cluster.start(*words, **PIPES)
    wait_for(lambda: is_busy(client))
    victim.kill()
    assert driver.poll() is None
    answer, complaints = driver.communicate(timeout=200)
    assert driver.returncode == 0, complaints
    return json.loads(answer)


@needs("nauty-geng")
@pytest.mark.long
def test_censuses_and_searches_outlive_a_worker_and_the_driver(cluster, out, tmp_path):
    victims = [cluster.worker("--memory-limit", "2GB") for _ in range(2)]
    with cluster.client() as client:
        client.wait_for_workers(2, timeout=120)
        cc.sweep(lambda _: memory_budget(None, 1), ["Bw"], out, scheduler=cluster.address)
        assert [line["result"] for line in cc.read_sweep(out)] == [2 * 10**9]
        out.unlink()

        words = ["sweep", "gonality", "--shards", "40", "--keep", "exceptions", "--geng"]
        census = *words, "-c 9", "--out", str(out)
        summary = survive_losses(cluster, client, victims[0], census, lambda: line_count(out))
        assert 0 < summary["resumed"] < summary["count"] == 261_080
        assert (summary["distribution"]["1"], summary["distribution"]["8"]) == (47, 1)
        assert sorted(line["shard"] for line in cc.read_sweep(out, counts=True)) == [*range(40)]

        cluster.worker()
        with tuned(seconds_alone=0):
            check_small_searches(cluster.address)
        client.wait_for_workers(2, timeout=120)
        state = tmp_path / "state.json"
        search = "gonality", "random_regular:3,58", "--checkpoint", str(state), "--threads", "1"
        answer = survive_losses(cluster, client, victims[1], search, state.exists)
        assert answer["gonality"] == 12

        state.unlink()
        words = "rank", "random_regular:4,100", "V", "--checkpoint", str(state)
        driver = cluster.start(*COMMAND, *words, "--scheduler", cluster.address, **PIPES)
        wait_for(lambda: any(client.processing().values()))
    cluster.scheduler.kill()
    complaints = driver.communicate(timeout=60)[1].splitlines()
    complaints = [line for line in complaints if "compiling" not in line]
    assert complaints == [f"cocycle: the Dask scheduler at {cluster.address} was lost"]
    assert (driver.returncode, bool(json.loads(state.read_text())["frames"])) == (2, True)


def check_small_searches(address):
    graph = families.random_regular(3, 20)
    assert cc.gonality(graph, scheduler=address) == cc.gonality(graph)
    found = cc.brill_noether_classes(families.heawood(), 5, 1, scheduler=address)
    assert found == cc.brill_noether_classes(families.heawood(), 5, 1, method="table")
    assert cc.rank(cc.parse_divisor(families.hypercube(4), "V"), scheduler=address) == 5


@pytest.mark.slow
def test_a_worker_with_no_cocycle_or_another_is_named(cluster, out, tmp_path):
    def stand_in(name, text):
        (folder := tmp_path / name / "cocycle").mkdir(parents=True)
        (folder / "__init__.py").write_text(text)
        return cluster.worker(PYTHONPATH=str(folder.parent))

    stranger = stand_in("none", "raise ModuleNotFoundError('there is none')")
    with cluster.client() as client:
        client.wait_for_workers(1, timeout=120)
        (name,) = client.nthreads()
        with pytest.raises(cc.InputError, match=f"the worker {name} has no cocycle"):
            cc.gonality(families.petersen(), scheduler=cluster.address)
        stranger.kill()
        wait_for(lambda: not client.nthreads())
    stand_in("other", f"__version__ = {cc.__version__!r}")
    with (
        pytest.warns(RuntimeWarning, match="no workers yet"),
        pytest.raises(cc.InputError, match=r"the worker tcp://.* has cocycle .*, and this is"),
    ):
        cc.sweep("gonality", ["Bw"], out, scheduler=cluster.address)
    assert not line_count(out)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cc.gonality(families.petersen(), scheduler=5), "is an address"),
        (lambda: cc.gonality(families.petersen(), scheduler="nonsense://x"), "no Dask scheduler"),
        (lambda: cc.certify_gonality(families.cube(), proof="full", scheduler="x"), "one machine"),
    ],
)
def test_schedulers_that_are_refused(call, words):
    with pytest.raises(cc.InputError, match=words):
        call()
