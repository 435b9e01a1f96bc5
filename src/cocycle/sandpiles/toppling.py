"""Toppling towards a sink, on arrays.

Everything is said in terms of *room*: deg − 1 − c, the chips that a vertex can still take. A vertex
topples when its room is negative, which is borrowing. A configuration is recurrent exactly when its
room is superstable, and loops drop out.
"""

from functools import cached_property

import numpy as np

from cocycle.chips.reducer import Reducer
from cocycle.chips.sandpiles import topple
from cocycle.core.arrays.integers import Ints, exact_array, magnitude
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.clock import tick
from cocycle.sandpiles.arcs import Arcs

_SLICE = 2_000_000  # arcs visited between looks at the clock
_DIGIT_BITS = 4  # a pile is built a digit at a time; larger digits topple for longer


class Toppler:
    """For any arcs. Every vertex that has an arc must reach the sink, or a vertex that has none."""

    def __init__(self, arcs: Arcs, sink: int) -> None:
        self.arcs, self.sink = arcs, sink
        self._full, self._arc_count = arcs.losses - 1, int(arcs.degrees.sum())
        self._small_bits = int(arcs.degrees.max()).bit_length() + _DIGIT_BITS

    def settle(self, room: Ints) -> tuple[Ints, Ints]:
        """The room once all is stable, and the odometer. Room to spare must be small."""
        room = room.copy()
        room[self.sink] = 0
        top = magnitude(np.minimum(room, 0)).bit_length()
        if top <= self._small_bits:
            return self._borrow(room)
        # Stabilising 16c is stabilising 16 times the stable form of c, so Horner's rule applies.
        spare, debt = np.maximum(room, 0), np.maximum(-room, 0)
        full = np.maximum(self._full, spare).astype(np.int64)
        chips, odometer = full - spare + debt, np.zeros(self.arcs.n, dtype=object)
        stable = np.zeros(self.arcs.n, dtype=np.int64)
        for shift in reversed(range(0, top + 1, _DIGIT_BITS)):
            digits = (chips >> shift & (1 << _DIGIT_BITS) - 1).astype(np.int64)
            room, toppled = self._borrow(full - (stable << _DIGIT_BITS) - digits)
            stable, odometer = full - room, (odometer << _DIGIT_BITS) + toppled
            stable[self.sink] = 0
        return room, exact_array(odometer)

    def _borrow(self, room: Ints) -> tuple[Ints, Ints]:
        from cocycle.chips import _kernels

        room, arcs, queue = room.astype(np.int64), self.arcs, np.empty(self.arcs.n + 1, np.int32)
        odometer: Ints = np.zeros(arcs.n, dtype=np.int64)
        # One step topples a vertex at most once for each chip, and a slice's sum must fit.
        work = max(1, min(_SLICE, 2**61 // (1 + int(np.abs(room).sum()) + self._arc_count)))
        while True:
            tick()
            script = np.zeros(arcs.n, dtype=np.int64)
            is_done = _kernels.borrow(arcs.out, arcs.losses, room, script, self.sink, queue, work)
            odometer, room[self.sink] = odometer - script, 0
            if is_done:
                return room, odometer
            odometer = exact_array(odometer)

    @cached_property
    def burning(self) -> tuple[Ints, Ints]:
        """The least positive script whose undoing takes no chips away, and what that adds."""
        script = (np.arange(self.arcs.n) != self.sink).astype(np.int64)
        added, more = self.settle(exact_array(-self.arcs.fired(0 * script, script)))
        return script + more, added

    def is_superstable(self, room: Ints) -> bool:
        """It must be at least 0, and 0 on the sink."""
        if (room > np.maximum(self._full, 0)).any():
            return False
        return np.array_equal(self._borrow(room - self.burning[1])[0], room)

    @cached_property
    def _nothing(self) -> Ints:
        """Equivalent to zero, and more than stable everywhere."""
        room = -self.arcs.losses - 1
        return exact_array(self.settle(room)[0] - room)

    def superstable(self, room: Ints) -> Ints:
        """The equivalent one. The stable form of a full pile is recurrent."""
        times = max(0, int((-(-room // np.maximum(self._nothing, 1))).max()))
        return self.settle(exact_array(room - times * self._nothing.astype(object)))[0]


class UndirectedToppler(Toppler):
    """Here the reducer's jumps save most of the toppling."""

    def __init__(self, arcs: Arcs, sink: int, skeleton: Skeleton) -> None:
        super().__init__(arcs, sink)
        self._skeleton = skeleton

    def settle(self, room: Ints) -> tuple[Ints, Ints]:
        chips = exact_array(self._full - room)
        chips[self.sink] = 0
        return topple(self._skeleton, chips, self.sink)

    def superstable(self, room: Ints) -> Ints:
        reduced, _ = Reducer(self._skeleton).reduce(room, self.sink)
        reduced[self.sink] = 0
        return reduced.astype(np.int64)
