"""Feeding batches or shards to a pool, and passing each result on once."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from itertools import islice
from typing import Any

from cocycle.runtime.clock import Clock
from cocycle.runtime.errors import WorkersError
from cocycle.search.cluster.connection import WorkerLost
from cocycle.sweeps.jobs import Job, Plan, finish
from cocycle.sweeps.pools import Pool
from cocycle.sweeps.retrying import Retry
from cocycle.sweeps.stored.ledger import Ledger, Stretch
from cocycle.sweeps.stored.lines import KILLS_ITS_WORKER

_SECONDS_PER_BATCH = 0.25
_LARGEST_BATCH, _LARGEST_COUNTED_BATCH = 4096, 65_536  # the second leaves only a line of counts
_CHARACTERS_PER_BATCH = 1 << 20
_LOSSES_TO_GIVE_UP = 3
_SECONDS_BETWEEN_TICKS = 0.2


class Feeder:
    """Keeps a bounded number of jobs in flight. A batch is sized to take a fraction of a second."""

    def __init__(
        self,
        plan: Plan,
        pool: Pool,
        ledger: Ledger | Retry,
        stretches: list[Stretch],
        shards: Iterator[int],
    ) -> None:
        self.plan, self.pool, self.ledger = plan, pool, ledger
        self.stretches, self.shards = deque(stretches), shards
        self.returned: list[Job] = []
        self.running: dict[Future[Any], Job] = {}
        self.size = 1

    def run(self, clock: Clock) -> None:
        while True:
            while self._has_room() and (job := self._next_job()):
                self.running[self.pool.submit(self.plan, job)] = job
            if not self.running:
                return
            for future in wait(self.running, _SECONDS_BETWEEN_TICKS, FIRST_COMPLETED).done:
                self._collect(future, self.running.pop(future))
            clock.steps = self.ledger.tally.count
            clock.tick()

    def _has_room(self) -> bool:
        # A job that may have killed a worker runs alone, so that the blame is certain.
        room = 2 * self.pool.workers + 1
        suspect = any(job.losses for job in (*self.returned[-1:], *self.running.values()))
        return len(self.running) < (1 if suspect else room)

    def _next_job(self) -> Job | None:
        if self.returned:
            return self.returned.pop()
        while self.stretches:
            first, stream = self.stretches.popleft()
            if batch := list(islice(stream, 1)):
                fitting = _CHARACTERS_PER_BATCH // (len(batch[0]) + 1)
                batch += islice(stream, min(self.size - 1, fitting))
                self.stretches.appendleft((first + len(batch), stream))
                return Job(first, batch)
        return next((Job(shard, []) for shard in self.shards), None)

    def _collect(self, future: Future[Any], job: Job) -> None:
        try:
            done = self.pool.result(future)
        except WorkerLost:
            if job.losses < _LOSSES_TO_GIVE_UP or len(job.entries) > 1:
                again = replace(job, losses=job.losses + 1)
                self.returned += again.halves() or [again]
                return
            if not job.entries:
                raise WorkersError(
                    f"shard {job.first} kills its worker; to find the graph, sweep geng's output "
                    "for that shard"
                ) from None
            done = finish(self.plan, job, [{"status": "failed", "error": KILLS_ITS_WORKER}])
        self.ledger.append(done.data, done.tally)
        self.returned[:0] = Job(job.first + done.finished, job.entries[done.finished :]).halves()
        fitting = done.finished * _SECONDS_PER_BATCH / max(done.seconds, 1e-6)
        largest = _LARGEST_BATCH if self.plan.keeps_all else _LARGEST_COUNTED_BATCH
        self.size = int(max(1, min(fitting, 8 * done.finished + self.size, largest)))
