"""The one loop that closes a gap: passes at rising levels, with side searches between turns."""

import math
from collections.abc import Iterable
from typing import Any

from cocycle.search.bounds import Bounds
from cocycle.search.gap import Gap
from cocycle.search.passes import Pass
from cocycle.search.spreading import begin_pass

_HEAD_TURNS = 6  # each twice as long as the last, since any side search may close the gap
_REGROWTH = 4  # a pass that is prepared anew is expected to take so many times the steps so far


def close_gap(gap: Gap[Any], low: float = -math.inf, high: float = math.inf) -> None:
    """Until the answer is known, or is known to be at most `low` or at least `high`."""
    gap.low, gap.high = low, high
    if gap.level is not None:  # from a checkpoint
        _run_level(gap, gap.level, math.inf)
    if gap.is_open and not gap.is_begun:
        gap.is_begun, whole = True, gap.head_start
        follow(gap, gap.first_bounds())
        for halvings in range(_HEAD_TURNS if whole else 0, 0, -1):
            gap.head_start -= (gift := whole / 2**halvings)
            for side in gap.sides:
                side.credit += gift
            _run_sides(gap, 0)
    while gap.is_open:
        level = lowest = gap.lowest
        if gap.skips_levels:
            level = gap.ladder.next_level(lowest, gap.top - 1)
        if not _run_level(gap, level, budget := gap.ladder.budget(level, lowest)):
            gap.ladder.put_off(level, lowest, int(budget))


def follow(gap: Gap[Any], results: Iterable[Bounds]) -> None:
    """Learn them for as long as the gap is open."""
    remaining = iter(results)
    while gap.is_open and (bounds := next(remaining, None)):
        gap.learn(bounds)
        _pause(gap)


def _run_level(gap: Gap[Any], level: int, budget: float) -> bool:
    """Until the level no longer matters (True), or has taken `budget` more steps."""

    def matters() -> bool:
        return gap.is_open and gap.lower <= level < gap.upper

    expected, end = min(gap.ladder.expected(level), budget), gap.steps + budget
    running: Pass | None = None
    try:
        while matters() and gap.steps < end:
            if level not in gap.passes:
                _run_sides(gap, 0)
                if not matters():
                    break
                gap.resources.clock.tick()
                if isinstance(problem := gap.problem(level, expected), Bounds):
                    gap.learn(problem)
                    continue
                gap.passes[level] = begin_pass(problem, gap.resources)
                gap.passes[level].earlier_work = gap.steps / problem.steps_a_millisecond
            gap.level, running = level, gap.passes[level]
            patience = running.problem.patience if running.is_whole else math.inf
            earned = _take_turn(gap, level, running, min(end - gap.steps, patience - running.steps))
            if matters() and (running.is_exhausted or running.steps >= patience):
                gap.level = None
                del gap.passes[level]
                if running.is_exhausted:
                    gap.ladder.ruled_out(level, running.steps)
                    gap.conclude(level, running)
                else:
                    expected = _REGROWTH * max(expected, running.steps)
            _run_sides(gap, earned)
    finally:
        if running:
            running.problem.release()
    gap.level = None
    gap.passes = {k: kept for k, kept in gap.passes.items() if gap.lower <= k < gap.upper}
    return not matters()


def _take_turn(gap: Gap[Any], level: int, running: Pass, most: float) -> float:
    """Returns the milliseconds of work."""
    gap.on_pause()
    steps, milliseconds = running.steps, running.milliseconds
    try:
        running.take_turn(most)
    finally:
        gap.steps += running.steps - steps
    gap.take_in(level, running)
    return running.milliseconds - milliseconds


def _run_sides(gap: Gap[Any], earned: float) -> None:
    """The one scheduler: each side search runs until its share of the time is used up."""
    for side in gap.sides if gap.is_open else ():
        side.credit += side.share * earned
        while gap.is_open and side.credit >= 0 and (bounds := next(side.results, None)):
            side.pay(bounds.milliseconds, gap.learn(bounds))
            _pause(gap)


def _pause(gap: Gap[Any]) -> None:
    if gap.is_open:
        gap.resources.clock.tick()
        gap.on_pause()
