"""Which level to rule out next, in a search whose cost grows geometrically with the level.

Ruling out a level rules out all below it, so most can be skipped. But a pass that does not end
proves nothing. So each is meant to cost a fixed multiple of the last, and is put off if it costs
far more.
"""

import math

from cocycle.search.tuning import tuning

_LEAP = 24  # the multiple; all earlier passes then add a twentieth to a fifth to the last one
_MOST_LEVELS = 1000  # that are planned for
_FEW_STEPS = 200  # what it costs just to set a pass up
_MEMORY = 0.75  # the power of the last growth that the next estimate cannot fall below


class Ladder:
    def __init__(self) -> None:
        self._level: int | None = None
        self._steps, self._stride, self._growth = 1, 2, 1.0
        self._put_off = 0

    @property
    def _aim(self) -> int:
        return _LEAP * max(self._steps, _FEW_STEPS)

    def next_level(self, lowest: int, top: int) -> int:
        """The way to the top, which is likely to be the last pass, is cut into equal strides."""
        levels = min(top - lowest + 1, _MOST_LEVELS)
        return lowest - 1 + round(levels / max(1, round(levels / self._stride)))

    def budget(self, level: int, lowest: int) -> float:
        """In steps. The lowest open level cannot be skipped, so it has no limit."""
        allowed = max(tuning().overrun * self._aim, 2 * self._put_off, 1)
        return allowed if level > lowest else math.inf

    def expected(self, level: int) -> float:
        """The steps of a pass, roughly."""
        levels = 0 if self._level is None else min(level - self._level, 2 * self._stride)
        return float(self._steps * self._growth ** max(levels, 0))

    def ruled_out(self, level: int, steps: int) -> None:
        last, self._steps = self._steps, max(steps, 1)
        if self._level is not None and level > self._level:
            levels = level - self._level
            self._growth = max((self._steps / last) ** (1 / levels), self._growth**_MEMORY)
            stride = 2.0 * max(self._stride, levels)
            if self._growth > 1:
                stride = min(stride, math.log(self._aim / self._steps, self._growth))
            self._stride = max(1, int(stride))
        self._level, self._put_off = level, 0

    def put_off(self, level: int, lowest: int, steps: int) -> None:
        self._stride, self._put_off = max(1, (level - lowest + 1) // 2), steps
