"""Spread searches on a cluster that is simulated, so that it can fail in every way."""

import pickle
from concurrent.futures import Future
from contextlib import nullcontext
from contextvars import Context
from random import Random

import pytest
from cocycle.gonalities.bounds import GonalityBounds

import cocycle as cc
from cocycle import families
from cocycle.gonalities.cuts import problem as passes
from cocycle.search import spreading
from cocycle.search.cluster.connection import WorkerLost


class Unreliable:
    """A call may run twice, or run and be lost. After its `life`, the scheduler is lost."""

    threads = 3

    def __init__(self, life=10**9):
        self.random, self.life, self.calls = Random(life), life, 0

    def check(self):
        if self.calls >= self.life:
            raise ConnectionError("lost")

    def submit(self, call, worker=None):
        self.check()
        self.calls += 1
        replies = [
            Context().run(pickle.loads(pickle.dumps(call)))
            for _ in range(self.random.choice([1, 1, 2]))
        ]
        (future := Future()).set_result(self.random.choice([*replies * 6, None]))
        return future

    def result(self, future):
        if future.result() is None:
            raise WorkerLost
        return "worker", future.result()


@pytest.fixture(autouse=True)
def _tiny_calls(monkeypatch):
    for name in ("SECONDS_ALONE", "_SHORTEST_CALL", "_LONGEST_CALL"):
        monkeypatch.setattr(spreading, name, 0)
    monkeypatch.setattr(spreading, "Cluster", nullcontext)
    monkeypatch.setattr(passes, "_BYTES_A_SLICE", 64 * 64 * 20)
    monkeypatch.setattr(GonalityBounds, "_follow", lambda *_: None)


@pytest.mark.parametrize("name", ["heawood", "torus:3,4", "random_regular:3,14,1"])
def test_no_class_is_lost(name):
    graph, cluster = families.named(name), Unreliable()
    degree = cc.gonality(graph) + 1
    expected = cc.brill_noether_classes(graph, degree, 1, method="table")
    assert cc.brill_noether_classes(graph, degree, 1, scheduler=cluster) == expected
    assert cluster.calls > 20


def test_gonalities_and_ranks_are_those_found_here():
    for graph in (families.dodecahedron(), families.torus(4, 4), families.rook(3, 4)):
        assert cc.gonality(graph, scheduler=Unreliable()) == cc.gonality(graph)
        D = cc.parse_divisor(graph, "V")
        assert cc.rank(D, scheduler=Unreliable()) == cc.rank(D)
    graph = families.petersen()
    assert cc.gonality(graph, 2, scheduler=Unreliable()) == 6


def test_a_checkpoint_holds_the_frames_that_were_away(tmp_path):
    graph, path = families.random_regular(3, 22), tmp_path / "state.json"
    for life in range(5, 1000):
        try:
            found = cc.gonality(graph, checkpoint=path, scheduler=Unreliable(life))
            break
        except ConnectionError:
            continue
    assert (found, life > 7) == (cc.gonality(graph), True)
