"""The bounds on a gonality, on any kind of graph. A witness is an effective divisor of the rank."""

from collections.abc import Iterable, Iterator
from typing import Any

from cocycle.core.arrays.integers import Ints
from cocycle.core.codec import Json
from cocycle.gonalities.confirming import false_witness
from cocycle.gonalities.finder import D, Finder
from cocycle.runtime.arguments import brief
from cocycle.search.bounds import USUAL_SHARE, Bounds, SideSearch
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.closing import close_gap
from cocycle.search.gap import Gap
from cocycle.search.passes import Pass
from cocycle.search.problem import Problem
from cocycle.search.tuning import tuning

_LATE_START = 40.0  # milliseconds of passes, before a small graph gets the side searches
_LONGEST_HEAD_START = 20_000.0
_PATIENCE = 800  # milliseconds, after which the search for witnesses is stale
_STAMINA = 4  # but it gets so many times as long again as its last success took


class GonalityGap(Gap[D]):
    """A caller who vouches for a lower bound puts it in `start`."""

    def __init__(self, finder: Finder[D], rank: int) -> None:
        self.finder: Finder[D] = finder
        self.rank, self.skips_levels = rank, finder.skips_degrees
        clifford = min(2 * rank, finder.genus + rank)
        first: Any = finder.first_witness(rank)
        super().__init__(finder.resources, clifford, first)
        if finder.order >= tuning().head_start_from:
            self.head_start = min(tuning().head_start * finder.order**2, _LONGEST_HEAD_START)

    def value(self, witness: D) -> int:
        return witness.degree

    def confirm(self, witness: D, hint: Ints | None) -> None:
        if not self.finder.is_witness(witness, self.rank, hint):
            raise false_witness(self.rank)

    def problem(self, level: int, expected: float) -> Problem | Bounds:
        if (exists := self.finder.settled(level, self.rank)) is None:
            return self.finder.problem(*self.finder.dual(level, self.rank))
        witness = self.finder.solution(None, level, self.rank) if exists else None
        return Bounds(witness=witness) if exists else Bounds(level + 1)

    def witness_of(self, level: int, problem: Problem, find: Json) -> D:
        return self.finder.solution(self.finder.divisor_of(problem, find), level, self.rank)

    def conclude(self, level: int, exhausted: Pass) -> None:
        self.finder.exhausted = {self.finder.dual(level, self.rank): exhausted}
        super().conclude(level, exhausted)

    def first_bounds(self) -> Iterable[Bounds]:
        return self._lifted(self.finder.guesses(self.rank)) if tuning().guesses else ()

    def side_searches(self) -> list[SideSearch]:
        finder, rank = self.finder, self.rank
        credit = 0 if finder.order >= tuning().head_start_from else -_LATE_START * USUAL_SHARE
        witnesses = self._lifted(finder.witnesses(rank))
        return [
            SideSearch(witnesses, credit, patience=_PATIENCE, stamina=_STAMINA),
            SideSearch(self._lifted(finder.lower_bounds(rank, self)), credit),
        ]

    def _lifted(self, results: Iterable[Bounds]) -> Iterator[Bounds]:
        for bounds in results:
            is_better = bounds.witness is not None and bounds.witness.sum() < self.upper
            yield bounds._replace(witness=self.finder.lift(bounds.witness) if is_better else None)

    def shown(self) -> tuple[int, int, D]:
        return self.lowest, self.upper, self.witness

    def write_witness(self) -> Json:
        return self.witness._stored()

    def read_witness(self, data: Json) -> D:
        return self.witness._from_stored(self.finder.graph, data)


def smallest_found(finder: Finder[D], degree: int, rank: int, file: Checkpoint) -> D | None:
    """A divisor of at least this rank and at most this degree, if there is one."""
    if (exists := finder.settled(degree, rank)) is not None:
        return finder.solution(None, degree, rank) if exists else None
    low, needed = finder.dual(degree, rank)
    gap = GonalityGap(finder, needed)
    gap.start = low if gap.skips_levels else gap.start
    with file.keeping(gap, f"degree {brief(degree)}, rank {brief(rank)}"):
        close_gap(gap, low, low + 1)
    return finder.solution(gap.witness, degree, rank) if gap.upper <= low else None
