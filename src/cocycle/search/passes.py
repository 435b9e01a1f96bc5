"""A *pass*: the depth-first search of one problem, on several threads and in turns.

Each thread keeps a stack of frames, and gives away its oldest when another thread is idle.
"""

import math
import threading
from collections.abc import Iterable

from cocycle.core.codec import Json
from cocycle.runtime.threads import run_workers
from cocycle.search.problem import Frame, Problem
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning

SHORTEST_TURN = 2  # milliseconds; turns then grow with the search, since each starts threads
_HELPINGS = 4  # of the waiting frames, for each thread; a small frame is not worth a call
_LARGEST_HELPING = 32  # frames; a thread gives back only one at a time
_SECONDS_IDLE = 0.01  # between a thread's looks for a frame


class Pass:
    """With `frames`, it goes on from where another stopped. `found` has the finds so far."""

    def __init__(
        self, problem: Problem, resources: Resources, frames: Iterable[Frame] | None = None
    ) -> None:
        self.problem, self.is_whole = problem, frames is None
        self.waiting = list(problem.first_frames() if frames is None else frames)
        self.explorers = [problem.explorer()]
        self.found: list[Json] = []
        self.earlier_work = 0.0  # milliseconds of the passes before it
        self.steps, self.finds_a_turn = 0, problem.finds_a_turn
        self._clock, self._threads = (
            resources.clock,
            resources.threads if problem.is_compiled else 1,
        )
        self._changed, self._busy = threading.Condition(), set[int]()
        self._last_step, self._last_find = 0.0, 0

    @property
    def is_exhausted(self) -> bool:
        return not (self.waiting or self._busy)

    @property
    def milliseconds(self) -> float:
        """The work that counts as this machine's. The side searches are paid by it."""
        return self.steps / self.problem.steps_a_millisecond

    def gather(self) -> None:
        """Between turns, take all frames from the explorers."""
        self.waiting += (frame for x in self.explorers for frame in x.take(len(x)))
        self._busy.clear()

    def unfinished(self) -> list[Frame]:
        """Between turns, all frames that are left. The explorers keep theirs."""
        frames = list(self.waiting)
        for explorer in self.explorers:
            frames += (held := explorer.take(len(explorer)))
            explorer.push(held)
        return frames

    def write(self) -> dict[str, Json]:
        return {"frames": list(map(self.problem.write, self.unfinished())), "found": self.found}

    def take_turn(self, most: float = math.inf) -> None:
        """Search for a while, and for little more than `most` steps, or until enough is found."""
        turn = min(SHORTEST_TURN + self.earlier_work + self.milliseconds, tuning().longest_turn)
        self._last_step = self.steps + max(1, min(turn * self.problem.steps_a_millisecond, most))
        self._last_find = len(self.found) + self.finds_a_turn
        self.problem.before_turn(self.explorers)
        while self._threads == 1 or self.steps <= tuning().steps_alone:
            if not self._step(0):
                return
            self._clock.tick()
        while len(self.explorers) < self._threads:
            self.explorers.append(self.problem.explorer())
        self._clock.tick()
        run_workers(self._step, self._threads, self._clock)

    def _step(self, thread: int) -> bool:
        explorer = self.explorers[thread]
        with self._changed:
            if len(self.found) >= self._last_find or self.steps >= self._last_step:
                return False
            if not len(explorer):
                if not self.waiting:
                    return bool(self._busy) and (self._changed.wait(_SECONDS_IDLE) or True)
                share = len(self.waiting) // (_HELPINGS * self._threads)
                explorer.push(self.waiting[-(count := min(max(1, share), _LARGEST_HELPING)) :])
                del self.waiting[-count:]
                self._busy.add(thread)
        steps, found = explorer.advance()
        with self._changed:
            self.steps, self._clock.steps = self.steps + steps, self._clock.steps + steps
            self.found += found
            if not len(explorer):
                self._busy.discard(thread)
            elif len(explorer) > 1 and len(self.waiting) < len(self.explorers) - 1:
                self.waiting += explorer.take(1)
            self._changed.notify_all()
        return True
