"""What a search must provide. The engine does the rest.

A *frame* describes one part of a search by itself. So frames can be explored in any order, on any
thread or machine, and those that are left are all that a checkpoint needs. A *find* is JSON data.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from cocycle.core.arrays.integers import Ints
from cocycle.core.codec import Json
from cocycle.runtime.memory import require_memory
from cocycle.search.effort import Effort

Frame = Any

_SMALL_STACK = 1 << 24  # bytes; one so small needs no look at the memory


class Found(NamedTuple):
    """Tells a find from a frame, among what `Problem.expand` yields."""

    find: Json


class Portable:
    """It is pickled without its cached properties, which each process makes for itself."""

    def __getstate__(self) -> dict[str, Any]:
        kind, state = type(self), vars(self).items()
        return {k: x for k, x in state if not isinstance(getattr(kind, k, None), cached_property)}


class Problem(Portable, ABC):
    """One exhaustive search. In Python it defines `expand`, and with a kernel `explorer`."""

    steps_a_millisecond: float = 100
    """On a typical machine. Time is shared out by steps, so that every run does the same."""
    is_compiled = False  # and so gains from threads
    is_local = False  # if it must begin and end in one process
    finds_a_turn = 1  # after so many, the pass pauses
    patience = math.inf  # steps, after which it is better prepared anew with more care

    @abstractmethod
    def first_frames(self) -> Iterable[Frame]:
        """Together they hold the whole search. The last is explored first."""

    def expand(self, frame: Frame) -> Iterable[Frame | Found]:
        """The parts of a frame. Work that is spent on `effort` is counted, and heeds the clock."""
        raise NotImplementedError

    @cached_property
    def effort(self) -> Effort:
        return Effort()

    def explorer(self) -> "Explorer":
        return Expander(self)

    def write(self, frame: Frame) -> Json:
        return frame

    def read(self, data: Json) -> Frame:
        return data

    def before_turn(self, explorers: Sequence[Any]) -> None:
        """No explorer is running, so the tables that they share may be changed."""

    def release(self) -> None:
        """Free what can be made again. The pass has ended, or is put off."""


class Explorer(ABC):
    """One thread's stack of frames."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def push(self, frames: Sequence[Frame]) -> None: ...

    @abstractmethod
    def take(self, count: int) -> list[Frame]:
        """Remove so many of the oldest frames, which are the largest."""

    @abstractmethod
    def advance(self) -> tuple[int, list[Json]]:
        """Work briefly; return the steps and the finds. If it raises, no frame is lost."""


class Expander(Explorer):
    def __init__(self, problem: Problem) -> None:
        self._problem, self._frames = problem, list[Frame]()

    def __len__(self) -> int:
        return len(self._frames)

    def push(self, frames: Sequence[Frame]) -> None:
        self._frames += frames

    def take(self, count: int) -> list[Frame]:
        taken, self._frames = self._frames[:count], self._frames[count:]
        return taken

    def advance(self) -> tuple[int, list[Json]]:
        before = self._problem.effort.spent
        parts = list(self._problem.expand(self._frames[-1]))
        self._frames[-1:] = [part for part in parts if not isinstance(part, Found)]
        finds = [part.find for part in parts if isinstance(part, Found)]
        return max(1, self._problem.effort.spent - before), finds


class ArrayExplorer(Explorer):
    """Its frames are `stack[:height]`, for a kernel. Past `width`, a row is only padding.

    `new_stack` makes zeros for so many frames, and one step of the kernel may push `room` more.
    """

    def __init__(self, new_stack: Callable[[int], Ints], width: int, room: int) -> None:
        self.new_stack, self._width, self._room = new_stack, width, room
        self.stack, self.height = new_stack(2 * room), 0

    def __len__(self) -> int:
        return self.height

    def make_room(self, more: int = 0) -> None:
        if (needed := self.height + more + self._room) > len(self.stack):
            if (size := 3 * needed * self.stack[0].nbytes) > _SMALL_STACK:
                require_memory(size, "the search")
            old, self.stack = self.stack, self.new_stack(2 * needed)
            self.stack[: self.height] = old[: self.height]

    def push(self, frames: Sequence[Ints]) -> None:
        self.make_room(len(frames))
        for frame in frames:
            self.stack[self.height] = 0
            self.stack[self.height, ..., : frame.shape[-1]] = frame
            self.height += 1

    def take(self, count: int) -> list[Ints]:
        taken, self.height = self.stack[:count, ..., : self._width].copy(), self.height - count
        self.stack[: self.height] = self.stack[count : count + self.height]
        return list(taken)
