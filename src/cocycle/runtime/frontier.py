"""Depth-first search on several threads, over frames that can be explored in any order.

A frame is a small array that describes a whole subproblem. Each thread keeps a stack of them, and
gives away its oldest when another thread is idle. The frames are all that a checkpoint must save.
"""

import threading
from collections.abc import Callable, Iterable
from typing import Any, Protocol

from numpy.typing import NDArray

from cocycle.runtime.clock import Clock
from cocycle.runtime.threads import run_workers

Ints = NDArray[Any]

_STEPS_ALONE = 5000  # most searches end sooner than a thread starts
_HELPINGS = 4  # of the waiting frames, for each thread; a small frame is not worth a call


class Explorer(Protocol):
    """One thread's share. `stack[:height]` holds its frames."""

    stack: Ints
    height: int
    found: Ints | None

    def advance(self) -> int:
        """Work for about a millisecond, or until something is `found`; return the steps taken."""


class Frontier:
    def __init__(
        self, frames: Iterable[Ints], explorer: Callable[[], Explorer], threads: int, clock: Clock
    ) -> None:
        self._frames = list(frames)
        self.steps = 0
        self._new_explorer = explorer
        self._explorers = [explorer()]
        self._threads = threads
        self._clock = clock
        self._changed = threading.Condition()
        self._busy: set[int] = set()
        self._found: list[Ints] = []
        self._pause_at = 0.0

    @property
    def exhausted(self) -> bool:
        return not (self._frames or self._busy or self._found)

    @property
    def own_steps(self) -> float:
        """Those that count as this machine's. Work beside the search is measured by them."""
        return self.steps

    def add(self, frames: Iterable[Ints]) -> None:
        self._frames.extend(frames)

    def take_all(self) -> tuple[list[Ints], list[Ints]]:
        """Between runs: hand over the frames that are left, and what was found."""
        found, self._found = self._found, []
        frames, self._frames = [frame.copy() for frame in self.unfinished()], []
        for explorer in self._explorers:
            explorer.height = 0
        self._busy.clear()
        return frames, found

    @property
    def found(self) -> list[Ints]:
        """What `take_found` would give."""
        return self._found

    def take_found(self) -> Ints | None:
        """Something that was found but not yet returned, as after a time limit."""
        return self._found.pop() if self._found else None

    def unfinished(self) -> list[Ints]:
        """Between runs: the frames left, and whatever was found but not yet returned."""
        held = [
            frame for explorer in self._explorers for frame in explorer.stack[: explorer.height]
        ]
        return self._frames + held + self._found

    def run(self, steps: float = float("inf")) -> Ints | None:
        """The next thing found; None if the search is `exhausted` or has taken `steps` more."""
        self._pause_at = self.steps + steps
        while self._threads == 1 or self.steps <= _STEPS_ALONE:
            if not self._step(0):
                break
            self._clock.tick()
        else:
            while len(self._explorers) < self._threads:
                self._explorers.append(self._new_explorer())
            self._clock.tick()
            run_workers(self._step, self._threads, self._clock)
        return self.take_found()

    def _step(self, worker: int) -> bool:
        explorer = self._explorers[worker]
        with self._changed:
            if self._found or self.steps >= self._pause_at:
                return False
            if not explorer.height:
                if not self._frames:
                    waiting = bool(self._busy)
                    self._changed.wait(0.01 * waiting)
                    return waiting
                share = len(self._frames) // (_HELPINGS * self._threads)
                explorer.height = count = max(1, min(share, len(explorer.stack) // 2))
                explorer.stack[:count] = self._frames[-count:]
                del self._frames[-count:]
                self._busy.add(worker)
        steps = explorer.advance()
        with self._changed:
            self.steps += steps
            self._clock.steps += steps
            if explorer.found is not None:
                self._found.append(explorer.found)
                explorer.found = None
            if not explorer.height:
                self._busy.discard(worker)
            elif explorer.height > 1 and len(self._frames) < len(self._explorers) - 1:
                self._frames.append(explorer.stack[0].copy())
                explorer.height -= 1
                explorer.stack[: explorer.height] = explorer.stack[1 : explorer.height + 1]
            self._changed.notify_all()
        return True
