"""Time limits and progress reports.

A public function opens a `Clock` in a `with` block. Whatever runs inside, however deep, calls
`tick` between bounded pieces of work, and so meets the earliest deadline of all open clocks.
"""

import math
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from typing import Any, Self, TypeVar

from cocycle.runtime import stopwatch
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError, TimeLimitError

Item = TypeVar("Item")

_SECONDS_BETWEEN_REPORTS = 0.25
_ITEMS_BETWEEN_TICKS = 1024  # some milliseconds of Python


@dataclass(frozen=True)
class Progress:
    """What a search has proved so far: `lower` ≤ `quantity` ≤ `upper`, after `steps` steps."""

    quantity: str
    lower: int | None
    upper: int | None
    steps: int
    seconds: float

    def __str__(self) -> str:
        steps = f"{self.steps:,} steps, " if self.steps else ""
        return f"{_bounds(self.quantity, self.lower, self.upper)} ({steps}{self.seconds:.0f} s)"


ProgressOption = bool | Callable[[Progress], object] | None
"""True shows a line on standard error if that is a terminal; a function gets each report."""


class Clock:
    """A search keeps its proven bounds here. Inside another clock, it shares that one's limit."""

    def __init__(
        self,
        quantity: str = "the answer",
        time_limit: float | None = None,
        progress: ProgressOption = None,
    ) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress must be True, False or a function, not {brief(progress)}")
        self.quantity = quantity
        self.lower: int | None = None
        self.upper: int | None = None
        self.witness: Any = None
        self.steps = 0
        self.inner: Clock | None = None
        self._outer = outer = _innermost.get()
        self._start, self._limit = stopwatch.now(), _seconds(time_limit)
        self.deadline: float = self._start + self._limit
        if outer and outer.deadline < self.deadline:
            self.deadline, self._limit = outer.deadline, outer._limit
        self._display: _Display | None = outer._display if outer else None
        self._has_own_display = bool(progress)
        if progress:
            self._display = _Display(progress, self._start)

    def tick(self) -> None:
        """Report if it is time to, and raise `TimeLimitError` past the limit."""
        if self._display is None and self.deadline == math.inf:
            return
        now = stopwatch.now()
        if self._display and self._display.is_due(now):
            clock = self._best_informed()
            seconds = now - self._display.start
            report = Progress(clock.quantity, clock.lower, clock.upper, clock.steps, seconds)
            self._display.show(report)
        if now >= self.deadline:
            raise self.expired()

    def expired(self) -> TimeLimitError:
        clock = self._best_informed()
        known = _bounds(clock.quantity, clock.lower, clock.upper)
        message = f"the time limit of {self._limit:g} s was reached; {known}"
        return TimeLimitError(message, clock.lower, clock.upper, clock.witness, clock.quantity)

    def _best_informed(self) -> "Clock":
        """A step that has no bounds of its own is reported by the call that it serves."""
        clock = self
        while clock.lower is None and clock.upper is None and not clock.steps and clock._outer:
            clock = clock._outer
        is_blank = clock.lower is None and clock.upper is None and not clock.steps
        return self if is_blank and clock.quantity == "the answer" else clock

    def __enter__(self) -> Self:
        self._token = _innermost.set(self)
        if self._outer:
            self._outer.inner = self
        return self

    def __exit__(self, *_: object) -> None:
        _innermost.reset(self._token)
        if self._outer:
            self._outer.inner = None
        if self._display and self._has_own_display:
            self._display.wipe()

    def watching(self, items: Iterable[Item]) -> Iterator[Item]:
        """For a lazy result: the clock is open while an item is made, and not in between."""
        remaining = iter(items)
        while True:
            with self:
                self.tick()
                try:
                    item = next(remaining)
                except StopIteration:
                    return
            yield item


_innermost: ContextVar[Clock | None] = ContextVar("clock", default=None)


def current_clock() -> Clock:
    return _innermost.get() or Clock()


@contextmanager
def unlimited() -> Iterator[None]:
    """For putting away what was found in time. No open clock is looked at."""
    token = _innermost.set(None)
    try:
        yield
    finally:
        _innermost.reset(token)


def tick(steps: int = 0) -> None:
    if clock := _innermost.get():
        clock.steps += steps
        clock.tick()


def ticking(items: Iterable[Item]) -> Iterator[Item]:
    """For a long loop of cheap steps."""
    for count, item in enumerate(items, 1):
        if not count % _ITEMS_BETWEEN_TICKS:
            tick()
        yield item


class _Display:
    def __init__(self, progress: ProgressOption, start: float) -> None:
        self._progress, self.start = progress, start
        self._shown_at, self._has_line = start, False

    def is_due(self, now: float) -> bool:
        return now - self._shown_at >= _SECONDS_BETWEEN_REPORTS

    def show(self, report: Progress) -> None:
        self._shown_at = self.start + report.seconds
        if callable(self._progress):
            # The caller's function may call cocycle, and is no part of this job.
            apart = copy_context()
            apart.run(_innermost.set, None)
            apart.run(self._progress, report)
        elif sys.stderr is not None and sys.stderr.isatty():
            self._has_line = True
            print(f"\r{report}\x1b[K", end="", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self._has_line:
            self._has_line = False
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def _seconds(time_limit: Any) -> float:
    if time_limit is None:
        return math.inf
    try:
        if time_limit >= 0:
            return float(min(time_limit, 1e300))
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise InputError(f"the time limit must be zero or more seconds, not {brief(time_limit)}")


def _bounds(quantity: str, lower: int | None, upper: int | None) -> str:
    if lower is None and upper is None:
        return f"{quantity} is not yet known"
    if lower == upper:
        return f"{quantity} = {brief(lower)}"
    left = "" if lower is None else f"{brief(lower)} <= "
    right = "" if upper is None else f" <= {brief(upper)}"
    return f"{left}{quantity}{right}"
