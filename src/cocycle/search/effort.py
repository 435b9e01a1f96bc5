"""Work counted in steps, so that a bounded search ends the same way on every machine."""

import math

from cocycle.runtime.clock import tick
from cocycle.search.tuning import tuning

STEPS_A_MILLISECOND = 3000


class Exhausted(Exception):
    """A search used up its steps. That proves nothing."""


class Effort:
    """A step is one turn of an inner loop, such as a visit to a vertex."""

    def __init__(self, steps: float = math.inf) -> None:
        self._allowed = steps
        self.spent = self._next_tick = 0

    @property
    def milliseconds(self) -> float:
        return self.spent / STEPS_A_MILLISECOND

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent >= self._next_tick:
            self._next_tick = self.spent + tuning().steps_a_tick
            tick()
        if self.spent > self._allowed:
            raise Exhausted
