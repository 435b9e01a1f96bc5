"""A cluster that is simulated, so that it can fail in every way."""

import pickle
from concurrent.futures import Future
from contextvars import Context
from random import Random

from cocycle.search.cluster.connection import WorkerLost


class Unreliable:
    """A call may run twice, or run and be lost. After its `life`, the scheduler is lost."""

    threads, is_closed = 3, False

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
