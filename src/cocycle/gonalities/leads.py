"""Searches that run beside the cut search, each for a share of its time.

Time is counted in work, as milliseconds of a typical machine, so that every run does the same.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cocycle.core.integers import Ints
from cocycle.kernels.vector_tables import NARROWEST

_LATE_START = 40.0  # milliseconds of the cut search, before a small graph gets the side searches
_HEAD_START = 1 / 200  # on a larger graph they go first, for this many milliseconds times n²
_LONGEST_HEAD_START = 20_000.0
_HEAD_TURNS = 6  # each twice as long as the last, since either side search may close the gap
_SHARE = 1 / 3  # of the cut search's time, for each of them


class Gap(ABC):
    """What is still open: the degrees from `lower` up to `top`, which is not.

    With a `goal`, it is enough to know whether the gonality is at most that.
    """

    def __init__(self, genus: int, rank: int, lower: int, goal: int | None) -> None:
        self.rank, self._goal = rank, goal
        self.lower = max(lower, min(2 * rank, genus + rank))  # Clifford's theorem
        self.assumed = 0
        """A lower bound that the caller vouches for."""

    @property
    @abstractmethod
    def upper(self) -> int:
        """The degree of the best witness."""

    @property
    def top(self) -> int:
        return self.upper if self._goal is None else min(self.upper, self._goal + 1)

    @property
    def is_open(self) -> bool:
        is_reached = self._goal is not None and self.upper <= self._goal
        return max(self.lower, self.assumed) < self.top and not is_reached


class Lead(NamedTuple):
    """The outcome of a piece of work: perhaps a lower bound, and perhaps a witness."""

    milliseconds: float
    lower: int = 0
    witness: Ints | None = None
    script: Ints | None = None  # that moves the witness over most vertices, and so confirms it soon


@dataclass
class SideSearch:
    leads: Iterator[Lead]
    share: float
    credit: float

    def earn(self, milliseconds: float) -> None:
        """After the cut search has run for so long."""
        self.credit += self.share * milliseconds

    def turn(self) -> Iterator[Lead]:
        while self.credit > 0 and (lead := next(self.leads, None)):
            self.credit -= lead.milliseconds
            yield lead


def side_searches(searches: Iterable[Iterator[Lead]], n: int) -> list[SideSearch]:
    credit = 0 if n > NARROWEST else -_LATE_START * _SHARE
    return [SideSearch(leads, _SHARE, credit) for leads in searches]


def head_start(n: int) -> list[float]:
    """The credit for each turn that the side searches get first, on a graph with n vertices."""
    whole = min(_HEAD_START * n**2, _LONGEST_HEAD_START)
    return [whole / 2**halvings for halvings in range(_HEAD_TURNS * (n > NARROWEST), 0, -1)]
