"""One search's frames on the workers of a Dask cluster.

The driver keeps every frame until a worker has sent back what is left of it, so a lost worker loses
only time. Dask decides where a call runs, and runs it again if its worker dies.

Between calls a worker may keep a memory of what it has seen. That is sound only if the driver has
all the frames which those calls left. So each reply names the memory anew, and only the driver that
accepted the reply can ask for it by that name.
"""

import math
import threading
import uuid
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, NamedTuple, Protocol

import numpy as np

from cocycle.runtime import stopwatch
from cocycle.runtime.clock import Clock
from cocycle.runtime.cluster import Cluster, WorkerLost
from cocycle.runtime.errors import WorkersError
from cocycle.runtime.frontier import Explorer, Frontier, Ints

SECONDS_ALONE = 0.3  # a shorter pass would not repay the calls
_SHORTEST_CALL, _LONGEST_CALL = 0.05, 0.5  # seconds; the call itself costs about 10 ms
_BUSY_CLUSTER = 25  # workers; with more, calls get longer, so that the driver keeps up
_CALLS_A_PASS = 16  # so that the last, uneven round is a small part of a pass
_SPARE_FRAMES = 4  # for each worker
_BYTES_A_CALL = 1 << 20
_SECONDS_BETWEEN_TICKS = 0.05
_SECONDS_KEPT = 30.0  # by a worker, of a memory that nobody asks for
_DRIVER_SHARE = 1 / 8  # of one worker's steps, which pay for the searches beside; it must stay free
_LOSSES_TO_GIVE_UP = 5  # in a row, each of a call that Dask has tried several times


class Share(Protocol):
    """A pass as a worker has it. It begins with no frames."""

    frontier: Frontier

    def work(self) -> Ints | None:
        """For some milliseconds; perhaps a frame that it has found."""


Recipe = Callable[[], Share]
"""It is pickled, and called on each worker."""

_cluster: ContextVar[Cluster | None] = ContextVar("cluster", default=None)


@contextmanager
def spread_over(scheduler: str | None) -> Iterator[None]:
    """Inside, long passes go to this scheduler's workers."""
    if scheduler is None:
        yield
        return
    with Cluster(scheduler) as cluster:
        token = _cluster.set(cluster)
        try:
            yield
        finally:
            _cluster.reset(token)


def new_frontier(
    frames: Iterable[Ints],
    explorer: Callable[[], Explorer],
    threads: int,
    clock: Clock,
    recipe: Recipe | None,
) -> Frontier:
    if (cluster := _cluster.get()) is None or recipe is None:
        return Frontier(frames, explorer, threads, clock)
    return _Spread(cluster, recipe, frames, explorer, threads, clock)


class _Seat(NamedTuple):
    """Where the last call ran, the name of what it kept, and how many frames it left."""

    worker: str | None = None
    memory: str | None = None
    left: int = 0


class _Reply(NamedTuple):
    left: Ints
    found: list[Ints]
    steps: int
    memory: str


class _Spread(Frontier):
    """It begins here, and moves to the cluster if it goes on."""

    def __init__(self, cluster: Cluster, recipe: Recipe, *local: Any) -> None:
        super().__init__(*local)
        self._cluster, self._recipe = cluster, recipe
        self._seconds, self._steps_away, self._own_away, self._losses = 0.0, 0, 0.0, 0
        self._calls: dict[Future[Any], list[Ints]] = {}
        self._seats: list[_Seat] = []

    @property
    def exhausted(self) -> bool:
        return super().exhausted and not self._calls

    @property
    def own_steps(self) -> float:
        return self.steps - self._steps_away + self._own_away

    def unfinished(self) -> list[Ints]:
        return [frame for frames in self._calls.values() for frame in frames] + super().unfinished()

    def run(self, steps: float = math.inf) -> Ints | None:
        end, found = self.steps + steps, None
        while found is None and self.steps < end and not self.exhausted:
            self._clock.tick()
            start = stopwatch.now()
            if self._seconds < SECONDS_ALONE:
                found = super().run(min(end - self.steps, 1 + self.steps))
            else:
                self._send()
                self._receive()
                found = self.take_found()
            self._seconds += stopwatch.now() - start
        return found

    @property
    def _seconds_a_call(self) -> float:
        longest = _LONGEST_CALL * max(1, self._cluster.threads / _BUSY_CLUSTER)
        return min(max(self._seconds / _CALLS_A_PASS, _SHORTEST_CALL), longest)

    def _send(self) -> None:
        self._cluster.check()
        if self._busy:
            self._frames, self._found = self.take_all()
        idle = max(1, self._cluster.threads) - len(self._calls)
        while idle > 0 and self._frames and not self._found:
            seat = self._seats[-1] if self._seats else _Seat()
            chosen = self._chosen(idle, seat)
            frames = self._frames[chosen]
            is_scarce = len(self._frames) < idle
            seconds = _SHORTEST_CALL if is_scarce else self._seconds_a_call
            call = partial(_explore, self._recipe, seat.memory, np.array(frames), seconds)
            self._calls[self._cluster.submit(call, seat.worker)] = frames
            del self._frames[chosen], self._seats[-1:]
            idle -= 1

    def _chosen(self, idle: int, seat: _Seat) -> slice:
        """The oldest frames are the largest. Some are kept back, for a worker that runs out."""
        total, most = len(self._frames), 1 + _BYTES_A_CALL // self._frames[0].nbytes
        if idle == 1 and seat.left and self._calls:  # its own, of which it has seen most
            lacking = max(0, _SPARE_FRAMES * self._cluster.threads - (total - seat.left))
            return slice(-min(seat.left - min(lacking, seat.left // 2), most), None)
        stride = idle + bool(self._calls)
        count = min(-(-total // stride), most)
        return slice(total - 1 - (count - 1) * stride, None, stride)

    def _receive(self) -> None:
        for future in wait(self._calls, _SECONDS_BETWEEN_TICKS, FIRST_COMPLETED).done:
            try:
                worker, reply = self._cluster.result(future)
            except WorkerLost:
                self._frames += self._calls.pop(future)
                if (losses := self._losses + 1) == _LOSSES_TO_GIVE_UP:
                    raise WorkersError(
                        "the search kills its workers, perhaps for want of memory"
                    ) from None
                self._losses = losses
                continue
            self._frames += list(reply.left)
            self._found += reply.found
            del self._calls[future]
            self._seats.append(_Seat(worker, reply.memory, len(reply.left)))
            self.steps, self._clock.steps = (
                self.steps + reply.steps,
                self._clock.steps + reply.steps,
            )
            self._steps_away, self._losses = self._steps_away + reply.steps, 0
            self._own_away += _DRIVER_SHARE * reply.steps / max(1, self._cluster.threads)
        self._send()  # before the caller turns to other work


_kept: dict[str | None, tuple[Share, threading.Timer]] = {}
_keeping = threading.Lock()


def _explore(recipe: Recipe, memory: str | None, frames: Ints, seconds: float) -> _Reply:
    """On a worker."""
    share = _recalled(memory) or recipe()
    frontier, found, is_late = share.frontier, None, False
    before, end = frontier.steps, stopwatch.now() + seconds
    frontier.add(frames)
    while found is None and not frontier.exhausted and not is_late:
        found, is_late = share.work(), stopwatch.now() >= end
    left, more = frontier.take_all()
    name = uuid.uuid4().hex
    expiry = threading.Timer(_SECONDS_KEPT, _recalled, [name])
    expiry.daemon = True
    with _keeping:
        _kept[name] = share, expiry
    expiry.start()
    more += [] if found is None else [found]
    return _Reply(np.array(left), more, frontier.steps - before, name)


def _recalled(memory: str | None) -> Share | None:
    """It can be had once. A new one takes the room of the oldest."""
    with _keeping:
        name = next(iter(_kept), None) if memory is None else memory
        if name not in _kept:
            return None
        share, expiry = _kept.pop(name)
    expiry.cancel()
    return share if memory else None
