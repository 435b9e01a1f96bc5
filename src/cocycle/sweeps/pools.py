"""Where jobs run: threads, processes or Dask, each behind `concurrent.futures`."""

import threading
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from functools import partial
from typing import Any

from cocycle.runtime.processes import start_pool
from cocycle.search.cluster.connection import Cluster, WorkerLost
from cocycle.sweeps.jobs import Done, Job, Plan, run_job


class _Local:
    def result(self, future: Future[Done]) -> Done:
        try:
            return future.result()
        except BrokenExecutor:
            raise WorkerLost from None


class Threads(_Local):
    """For tasks that spend their time in kernels, which do not hold the GIL."""

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._stop = threading.Event()
        self._executor = ThreadPoolExecutor(workers)

    def submit(self, plan: Plan, job: Job) -> Future[Done]:
        return self._executor.submit(run_job, plan, job, self._stop.is_set)

    def close(self) -> None:
        self._stop.set()
        self._executor.shutdown(cancel_futures=True)


class Processes(_Local):
    """loky sends lambdas and notebook functions too, and needs no `__main__` guard."""

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._executor = start_pool(workers)

    def submit(self, plan: Plan, job: Job) -> Future[Done]:
        try:
            future: Future[Done] = self._executor.submit(run_job, plan, job)
        except BrokenExecutor:
            self.close()
            self._executor = start_pool(self.workers)
            return self.submit(plan, job)
        return future

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


class Dask:
    def __init__(self, address: str) -> None:
        self._cluster = Cluster(address).__enter__()

    @property
    def workers(self) -> int:
        """They come and go."""
        self._cluster.check()
        return max(1, self._cluster.threads)

    def submit(self, plan: Plan, job: Job) -> Future[Any]:
        return self._cluster.submit(partial(run_job, plan, job))

    def result(self, future: Future[Any]) -> Done:
        done: Done = self._cluster.result(future)[1]
        return done

    def close(self) -> None:
        self._cluster.close()


Pool = Threads | Processes | Dask
