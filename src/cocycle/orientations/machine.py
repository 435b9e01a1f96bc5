"""An orientation that the paper's algorithms change, move by move."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.integers import Ints
from cocycle.core.orientation import Orientation
from cocycle.core.sequence import MoveSequence
from cocycle.orientations.log import Log
from cocycle.orientations.state import LOGGED, ORIENTED, State
from cocycle.runtime.clock import tick

Result = TypeVar("Result")


class Machine:
    def __init__(self, start: Orientation, recording: bool = False) -> None:
        from cocycle.orientations import _kernels

        require(start, Orientation)
        self._kernels = _kernels
        self.graph = start.graph
        self.skeleton = skeleton = start.graph._skeleton
        self.recording = recording
        self.pieces: list[Ints] = []
        self.heads = start._heads.copy()
        self.indegree = skeleton.divisor_of(self.heads) + 1
        self._room = 5 * skeleton.m + 5 * skeleton.n + 1000  # one round logs no more than this
        scratch = np.zeros((7, skeleton.n), dtype=np.int64)
        log = np.empty(2 * self._room, dtype=np.int32)
        counters = np.array([0, 0, self.indegree.sum()])
        arrays = [*skeleton.incidence, self.heads, self.indegree, *scratch, log, counters]
        self._state = State._make(arrays)

    def orientation(self) -> Orientation:
        return Orientation._trusted(self.graph, self.heads)

    def _run(self, kernel: Callable[..., Result], *arguments: object) -> Result:
        tick()
        result = kernel(self._state, *arguments)
        if self.recording and self._state.counters[LOGGED]:
            self.pieces.append(self._state.log[: self._state.counters[LOGGED]].copy())
        self._state.counters[LOGGED] = 0
        return result

    def note(self, code: int, body: Sequence[int] | Ints) -> None:
        """Record a move that the caller makes on `heads` itself, before it calls `recount`."""
        if self.recording:
            self.pieces.append(np.concatenate([[code, len(body)], body]).astype(np.int32))

    def recount(self) -> None:
        self.indegree[:] = self.skeleton.divisor_of(self.heads) + 1
        self._state.counters[ORIENTED] = self.indegree.sum()

    def oriented_dhar(self) -> Ints:
        """4.2. Returns the set X, in the order it grew."""
        sources = self._run(self._kernels.list_sources)
        return self._state.order[: self._run(self._kernels.oriented_dhar, sources, False)].copy()

    def unfurl(self) -> Ints:
        """4.3. Returns the last X: everything if it ends acyclic, and nothing if sourceless."""
        while 0 < len(order := self.oriented_dhar()) < self.skeleton.n:
            self._run(self._kernels.reverse_cut, 0, len(order))
        return order

    def modified_unfurl(self, sources: Ints) -> Ints | None:
        """4.6. None once an edge enters `sources`; otherwise the order in which X grew."""
        order = self._state.order
        while not self.indegree[sources].any():
            order[: len(sources)] = sources
            size = self._run(self._kernels.oriented_dhar, len(sources), True)
            if size == self.skeleton.n:
                return order.copy()
            self._run(self._kernels.reverse_cut, 0, size)
        return None

    def q_connect(self, q: int) -> Ints:
        """5.1 and 5.6: the orientation is full, or has no source but q. Returns the script."""
        borrowed = np.zeros(self.skeleton.n, dtype=np.int64)
        self._run(self._kernels.grow, q, borrowed, 0, borrowed)
        return -borrowed

    def arborescence(self) -> Ints:
        """The edges by which the last `q_connect` reached each vertex."""
        return self._state.edge[self._state.parent[self._state.order[1:]]]

    def reverse_path(self, q: int, p: int) -> None:
        """Make the orientation q-connected, and reverse a path from q to p."""
        self.q_connect(q)
        self._run(self._kernels.reverse_path, q, p)

    def deliver(self, owed: Ints) -> None:
        """Cases 1 and 2 of 4.7: give each vertex the chips it is `owed`, and update that array."""
        v = 0
        while v < self.skeleton.n:
            v = self._run(self._kernels.deliver, owed, v, self._room)

    def collect(self, owed: Ints) -> Ints | None:
        """Case 3 of 4.7: take chips where `owed` is negative. On failure, the order from 4.6."""
        while (v := self._run(self._kernels.collect, owed)) >= 0:
            if (order := self.modified_unfurl(np.array([v]))) is not None:
                return order
        return None


def perform(
    start: Orientation, algorithm: Callable[[Machine], Result]
) -> tuple[MoveSequence, Result]:
    """Run a deterministic algorithm now, and once more with a log if its moves are ever read."""

    def rerun() -> Log:
        recorder = Machine(start, recording=True)
        algorithm(recorder)
        return Log(start.graph, recorder.pieces)

    machine = Machine(start)
    result = algorithm(machine)
    return MoveSequence._lazy(start, machine.orientation(), rerun), result
