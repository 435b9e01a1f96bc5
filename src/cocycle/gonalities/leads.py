"""Searches that run beside the cut search, each for a share of its time.

Time is counted in work, as milliseconds of a typical machine, so that every run does the same.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from cocycle.core.integers import Ints


class Gap(Protocol):
    """What is still open: the degrees from `lower` up to `top`, which is not."""

    lower: int

    @property
    def top(self) -> int: ...


class Lead(NamedTuple):
    """The outcome of a piece of work: perhaps a lower bound, and perhaps a witness."""

    milliseconds: float
    lower: int = 0
    witness: Ints | None = None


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
