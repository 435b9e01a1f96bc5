"""One pass on the workers of a Dask cluster.

The driver keeps every frame until a worker has sent back what is left of it, so a lost worker loses
only time. Dask decides where a call runs, and runs it again if its worker dies.

Between calls a worker may keep a memory of what it has seen. That is sound only if the driver has
all the frames which those calls left. So each reply names the memory anew, and only the driver that
accepted the reply can ask for it by that name.
"""

import math
import pickle
import threading
import uuid
from collections.abc import Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import cached_property, partial
from typing import Any, NamedTuple

from cocycle.core.codec import Json
from cocycle.runtime import stopwatch
from cocycle.runtime.clock import Clock
from cocycle.runtime.errors import WorkersError
from cocycle.search.cluster.connection import WorkerLost
from cocycle.search.cluster.worker import leave_if_abandoned
from cocycle.search.passes import SHORTEST_TURN, Pass
from cocycle.search.problem import Frame, Problem
from cocycle.search.resources import Resources
from cocycle.search.tuning import Tuning, tuned, tuning

_SHORTEST_CALL = 1 / 10  # of the longest
_BUSY_CLUSTER = 25  # workers; with more, calls get longer, so that the driver keeps up
_CALLS_A_PASS = 16  # so that the last, uneven round is a small part of a pass
_SPARE_FRAMES = 4  # for each worker
_BYTES_A_CALL = 1 << 20
_SECONDS_BETWEEN_TICKS = 0.05
_SECONDS_KEPT = 30.0  # by a worker, of a memory that nobody asks for
_DRIVER_SHARE = 1 / 8  # of one worker's steps, which pay for the searches beside; it must stay free
_LOSSES_TO_GIVE_UP = 5  # in a row, each of a call that Dask has tried several times


def begin_pass(
    problem: Problem, resources: Resources, saved: dict[str, Json] | None = None
) -> Pass:
    """From the first frames, or from what `Pass.write` has `saved`; on the cluster, if any."""
    saved = None if problem.is_local else saved
    frames = None if saved is None else map(problem.read, saved["frames"])
    is_spread = resources.cluster and not resources.cluster.is_closed and not problem.is_local
    begun = (_SpreadPass if is_spread else Pass)(problem, resources, frames)
    begun.found += saved["found"] if saved else []
    return begun


class _Seat(NamedTuple):
    """Where the last call ran, the name of what it kept, and how many frames it left."""

    worker: str | None = None
    memory: str | None = None
    left: int = 0


class _Reply(NamedTuple):
    left: list[Frame]
    found: list[Json]
    steps: int
    memory: str


class _SpreadPass(Pass):
    """It begins here, and moves to the cluster if it goes on."""

    def __init__(self, problem: Problem, resources: Resources, frames: Iterable[Frame] | None):
        super().__init__(problem, resources, frames)
        assert resources.cluster is not None
        self._cluster, self._seconds, self._unpaid, self._losses = resources.cluster, 0.0, 0.0, 0
        self._calls: dict[Future[Any], list[Frame]] = {}
        self._seats: list[_Seat] = []

    @property
    def is_exhausted(self) -> bool:
        return super().is_exhausted and not self._calls

    @property
    def milliseconds(self) -> float:
        return (self.steps - self._unpaid) / self.problem.steps_a_millisecond

    def unfinished(self) -> list[Frame]:
        return [frame for frames in self._calls.values() for frame in frames] + super().unfinished()

    def take_turn(self, most: float = math.inf) -> None:
        self._clock.tick()
        start = stopwatch.now()
        if self._seconds < tuning().seconds_alone:
            super().take_turn(most)
        else:
            self._send()
            self._receive()
        self._seconds += stopwatch.now() - start

    @cached_property
    def _pickled(self) -> bytes:
        import cloudpickle

        return bytes(cloudpickle.dumps(self.problem))

    def _send(self) -> None:
        self._cluster.check()
        self.gather()
        longest, workers = tuning().longest_call, max(1, self._cluster.threads)
        usual = min(self._seconds / _CALLS_A_PASS, longest * max(1, workers / _BUSY_CLUSTER))
        while (idle := workers - len(self._calls)) > 0 and self.waiting:
            seat = self._seats[-1] if self._seats else _Seat()
            frames = self.waiting[chosen := self._chosen(idle, seat)]
            seconds = max(usual * (len(self.waiting) >= idle), _SHORTEST_CALL * longest)
            call = partial(_explore, self._pickled, tuning(), seat.memory, frames, seconds)
            self._calls[self._cluster.submit(call, seat.worker)] = frames
            del self.waiting[chosen], self._seats[-1:]

    def _chosen(self, idle: int, seat: _Seat) -> slice:
        """The oldest frames are the largest. Some are kept back, for a worker that runs out."""
        total, most = len(self.waiting), 1 + _BYTES_A_CALL // len(pickle.dumps(self.waiting[0]))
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
                self.waiting += self._calls.pop(future)
                self._losses += 1
                if self._losses == _LOSSES_TO_GIVE_UP:
                    reason = "the search kills its workers, perhaps for want of memory"
                    raise WorkersError(reason) from None
                continue
            self.waiting += reply.left
            self.found += reply.found
            del self._calls[future]
            self._seats.append(_Seat(worker, reply.memory, len(reply.left)))
            self.steps, self._losses = self.steps + reply.steps, 0
            self._clock.steps += reply.steps
            self._unpaid += reply.steps * (1 - _DRIVER_SHARE / max(1, self._cluster.threads))
        self._send()  # before the caller turns to other work


_kept: dict[str | None, tuple[Pass, threading.Timer]] = {}
_keeping = threading.Lock()


def _explore(
    problem: bytes, settings: Tuning, memory: str | None, frames: list[Frame], seconds: float
) -> _Reply:
    """On a worker. A pass that comes here is known to be long."""
    with tuned(**vars(settings) | {"symmetry_after": 0, "interpreted_steps": 0}):
        share = _recalled(memory) or Pass(pickle.loads(problem), Resources(Clock()), [])
        before, end, share.found = share.steps, stopwatch.now() + seconds, []
        share.waiting += frames
        with Clock(progress=leave_if_abandoned):
            while True:
                share.take_turn(SHORTEST_TURN * share.problem.steps_a_millisecond)
                is_enough = len(share.found) >= share.problem.finds_a_turn
                if is_enough or share.is_exhausted or stopwatch.now() >= end:
                    break
    share.gather()
    name, left, share.waiting = uuid.uuid4().hex, share.waiting, []
    expiry = threading.Timer(_SECONDS_KEPT, _recalled, [name])
    expiry.daemon = True
    with _keeping:
        _kept[name] = share, expiry
    expiry.start()
    return _Reply(left, share.found, share.steps - before, name)


def _recalled(memory: str | None) -> Pass | None:
    """It can be had once. A new one takes the room of the oldest."""
    with _keeping:
        name = next(iter(_kept), None) if memory is None else memory
        if name not in _kept:
            return None
        share, expiry = _kept.pop(name)
    expiry.cancel()
    return share if memory else None
