"""A number between proven bounds. `closing.close_gap` brings them together.

The pass at a *level* decides whether the answer is at most that. For a minimum it looks for a
witness of at most that value; for a maximum, for one of a higher value.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Generic, TypeVar

from cocycle.core.codec import Json
from cocycle.runtime.errors import fault
from cocycle.search.bounds import Bounds, SideSearch
from cocycle.search.ladder import Ladder
from cocycle.search.passes import Pass
from cocycle.search.problem import Problem
from cocycle.search.resources import Resources
from cocycle.search.spreading import begin_pass
from cocycle.search.tuning import tuning

Witness = TypeVar("Witness")


class Gap(ABC, Generic[Witness]):
    """It begins with a `witness`, and a `bound` on the other side."""

    is_maximum = False
    skips_levels = True  # or else the lowest open level is always next
    head_start = 0.0  # milliseconds, for which the side searches go first

    def __init__(self, resources: Resources, bound: int, witness: Witness) -> None:
        self.resources, self.witness = resources, witness
        value = self.value(witness)
        self.lower, self.upper = (value, bound) if self.is_maximum else (bound, value)
        self.start = self.lower  # no lower level is searched
        self.low, self.high = -math.inf, math.inf  # outside these, the exact answer is not needed
        self.ladder, self.passes = Ladder(), dict[int, Pass]()
        self.level: int | None = None  # of the pass that is running
        self.steps = 0  # of all passes
        self.is_begun = self.is_shown = False
        self.on_pause: Callable[[], None] = lambda: None

    # What a search defines

    @abstractmethod
    def value(self, witness: Witness) -> int: ...

    @abstractmethod
    def problem(self, level: int, expected: float) -> Problem | Bounds:
        """For a pass of about so many steps; or bounds, if the level needs none."""

    def confirm(self, witness: Witness, hint: Any) -> None:
        """Raise a `FaultError` if it is false. Whatever a kernel finds must be checked here."""

    def first_bounds(self) -> Iterable[Bounds]:
        """Those that are worth having before any pass."""
        return ()

    def side_searches(self) -> list[SideSearch]:
        return []

    def witness_of(self, level: int, problem: Any, find: Json) -> Witness:
        return self.read_witness(find)

    def take_in(self, level: int, running: Pass) -> None:
        """After each turn. A find is dropped only once it is confirmed, so that none is lost."""
        while running.found:
            self.learn(Bounds(witness=self.witness_of(level, running.problem, running.found[-1])))
            if self.lower <= level < self.upper:
                raise fault("a search found something other than what it looked for")
            running.found.pop()

    def conclude(self, level: int, exhausted: Pass) -> None:
        """A level may need several passes. The next follows if no bound is moved here."""
        self.learn(Bounds(upper=level) if self.is_maximum else Bounds(lower=level + 1))

    def write_witness(self) -> Json:
        return self.witness

    def read_witness(self, data: Json) -> Witness:
        witness: Witness = data
        return witness

    def shown(self) -> tuple[int, int, Any]:
        """The bounds and the witness, for a progress report or a `TimeLimitError`."""
        return self.lower, self.upper, self.witness

    # What the engine uses

    @cached_property
    def sides(self) -> list[SideSearch]:
        return self.side_searches() if tuning().guesses else []

    @property
    def lowest(self) -> int:
        return max(self.lower, self.start)

    @property
    def top(self) -> int:
        """The levels from `lowest` on are open up to this one, which is not."""
        return int(min(self.upper, self.high))

    @property
    def is_open(self) -> bool:
        return self.lowest < self.top and self.upper > self.low

    def show(self) -> None:
        """From now on, the clock reports this gap."""
        clock, self.is_shown = self.resources.clock, True
        clock.lower, clock.upper, clock.witness = self.shown()

    def learn(self, bounds: Bounds) -> bool:
        """Whether that narrows the gap. Every bound and every witness comes in here."""
        lower, upper = int(max(self.lower, bounds.lower)), int(min(self.upper, bounds.upper))
        witness, sign = self.witness, -1 if self.is_maximum else 1
        if bounds.witness is not None:
            value = self.value(bounds.witness)
            if sign * value < sign * self.value(witness):
                self.confirm(witness := bounds.witness, bounds.hint)
                lower, upper = (
                    (max(lower, value), upper) if sign < 0 else (lower, min(upper, value))
                )
        if lower > upper:
            raise fault("a search ruled out something that has been found and confirmed")
        is_narrower = (lower, upper) != (self.lower, self.upper)
        self.lower, self.upper, self.witness = lower, upper, witness
        if self.is_shown and is_narrower:
            self.show()
        return is_narrower

    def write(self) -> dict[str, Json]:
        """Of the passes, only the running one is kept."""
        names = "lower", "upper", "level", "steps", "head_start"
        state = {name: getattr(self, name) for name in names} | {"witness": self.write_witness()}
        running = None if self.level is None else self.passes[self.level]
        return state | (running.write() if running else {"frames": [], "found": []})

    def read(self, state: dict[str, Json]) -> None:
        """The witness goes through `confirm` again. The rest is trusted."""
        self.learn(Bounds(state["lower"], state["upper"], self.read_witness(state["witness"])))
        self.steps, self.head_start = state["steps"], min(self.head_start, state["head_start"])
        if (level := state["level"]) is not None and self.lower <= level < self.upper:
            problem = self.problem(level, 0)
            assert isinstance(problem, Problem)
            self.passes[level] = begin_pass(problem, self.resources, state)
            self.level, self.is_begun = level, True
