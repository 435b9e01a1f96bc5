"""Which level to rule out next, in a search whose cost grows geometrically with the level.

Ruling out a level rules out all below it, so most can be skipped. But a pass that does not end
proves nothing. So each is meant to cost a fixed multiple of the last, and is given up if it costs
far more.
"""

import math

_LEAP = 24  # the multiple; all earlier passes then add a twentieth to a fifth to the last one
_OVERRUN = 8  # times that
_FEW_STEPS = 300  # a pass costs this much just to set up, so fewer say nothing of the growth


class Ladder:
    def __init__(self) -> None:
        self._level: int | None = None
        self._steps, self._stride, self._growth = _FEW_STEPS, 2, 1.0
        self._given_up = 0

    def next_level(self, lowest: int, top: int) -> int:
        """The strides are counted down from the top, which is likely to be the last pass."""
        return top - (top - lowest) // self._stride * self._stride

    def budget(self, level: int, lowest: int) -> float:
        """In steps. The lowest open level cannot be skipped, so it has no limit."""
        most = max(_OVERRUN * _LEAP * self._steps, 2 * self._given_up)
        return most if level > lowest else math.inf

    def expected(self, level: int) -> float:
        """The steps of a pass, roughly."""
        levels = 0 if self._level is None else min(level - self._level, self._stride)
        return float(self._steps * self._growth ** max(levels, 0))

    def ruled_out(self, level: int, steps: int) -> None:
        steps = max(steps, _FEW_STEPS)
        if self._level is not None and level > self._level:
            levels = level - self._level
            self._growth = max(steps / self._steps, 1) ** (1 / levels)
            fitting = math.log(_LEAP) / math.log(self._growth) if self._growth > 1 else math.inf
            self._stride = int(max(1, min(fitting, 2 * max(self._stride, levels))))
        self._level, self._steps, self._given_up = level, steps, 0

    def given_up(self, level: int, lowest: int, steps: int) -> None:
        self._stride, self._given_up = max(1, (level - lowest + 1) // 2), steps
