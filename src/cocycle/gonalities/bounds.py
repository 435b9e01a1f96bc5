"""Closing the gap between proven bounds on a gonality."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from cocycle.core.integers import Ints
from cocycle.gonalities.confirming import confirm_witness
from cocycle.gonalities.finder import DivisorFinder
from cocycle.gonalities.leads import Gap, Lead, head_start, side_searches
from cocycle.gonalities.passes import DegreePass
from cocycle.gonalities.structure import structural_bounds
from cocycle.gonalities.witnesses.portfolio import witnesses
from cocycle.gonalities.witnesses.thinning import Walk
from cocycle.ranks.confirming import require_ordered
from cocycle.runtime.ladder import Ladder

_FIRST_ROUNDS = 6  # of the walk from a chip on every vertex, which is all that a small graph needs


class GonalityBounds(Gap):
    """Keeps `lower` ≤ gonality ≤ the degree of `witness`. If `is_proving`, each pass has a log."""

    def __init__(
        self,
        finder: DivisorFinder,
        rank: int,
        lower: int = 0,
        is_proving: bool = False,
        goal: int | None = None,
    ) -> None:
        super().__init__(finder.genus, rank, lower, goal)
        self.finder, self._is_proving = finder, is_proving
        self.witness = finder.pile(finder.genus + rank if rank else 0)
        if finder.is_multiplicity_free:
            self.witness = np.full(finder.skeleton.n, int(rank > 0))
        self.running: tuple[int, DegreePass] | None = None
        self._put_off: dict[int, DegreePass] = {}
        self.on_pause: Callable[[], None] = lambda: None
        self._ladder = Ladder()
        leads = witnesses(finder, rank, self), structural_bounds(finder, rank, self)
        self._sides = side_searches(leads, finder.skeleton.n)
        self._show(has_new_witness=True)

    @property
    def upper(self) -> int:
        return int(self.witness.sum())

    def learn(
        self, lower: int = 0, witness: Ints | None = None, script: Ints | None = None
    ) -> None:
        """A proven lower bound, or an effective divisor of the rank."""
        self.lower = max(self.lower, lower)
        if witness is not None and self.finder.is_multiplicity_free and witness.max() > 1:
            witness = None
        if witness is not None and witness.sum() < self.upper:
            confirm_witness(self.finder.reducer, witness, self.rank, self.finder.threads, script)
            self.witness = witness
        require_ordered(self.lower, self.upper)
        self._show(has_new_witness=self.witness is witness)

    def _show(self, has_new_witness: bool) -> None:
        if self._goal is None:
            clock = self.finder.clock
            clock.lower, clock.upper = max(self.lower, self.assumed), self.upper
            clock.witness = self.finder.divisor(self.witness) if has_new_witness else clock.witness

    def _follow(self, leads: Iterable[Lead]) -> None:
        for lead in leads if self.is_open else ():
            self.learn(lead.lower, lead.witness, lead.script)
            self.finder.clock.tick()
            self.on_pause()
            if not self.is_open:
                return

    def solve(self) -> None:
        gifts = head_start(n := self.finder.skeleton.n)
        if self.is_open and not gifts:
            leads = Walk(self.finder.search(n), np.ones(n, dtype=np.int64)).leads(_FIRST_ROUNDS)
            self._follow(Lead(0, 0, self.rank * x.witness) for x in leads if x.witness is not None)
        for gift in gifts:
            self._run_sides(gift)
        while self.is_open:
            lowest = max(self.lower, self.assumed) if self._goal is None else self._goal
            degree = self._ladder.next_level(lowest, self.top - 1)
            if not self.settle(degree, budget := self._ladder.budget(degree, lowest)):
                self._ladder.put_off(degree, lowest, int(budget))

    def _run_sides(self, gift: float = 0) -> None:
        for side in self._sides:
            side.credit += gift
            self._follow(side.turn())

    def settle(self, degree: int, budget: float = math.inf, frames: Ints | None = None) -> bool:
        """Move a bound past `degree`; False if that takes more than `budget` steps."""
        finder, rank, found = self.finder, self.rank, None
        if (exists := finder.settled(degree, rank)) is None:
            attempt = self._put_off.pop(degree, None)
            attempt = attempt or finder.begin(degree, rank, frames, self._is_proving)
            found, exists = self._search(degree, attempt, attempt.steps + budget), False
            if found is None and not attempt.exhausted:
                self._put_off[degree] = attempt
                return not self._is_needed(degree)
            if found is None:
                self._ladder.ruled_out(degree, attempt.steps)
                finder.failures = {finder.dual(degree, rank): attempt}
        if exists or found is not None:
            self.learn(witness=finder.solution(found, degree, rank))
        else:
            self.learn(degree + 1)
        return True

    def _search(self, degree: int, attempt: DegreePass, budget: float) -> Ints | None:
        """Until the pass ends, or the searches beside it make it needless."""
        found, self.running = None, (degree, attempt)
        try:
            while found is None and not attempt.exhausted and attempt.steps <= budget:
                self.on_pause()
                before = attempt.milliseconds
                found = attempt.proceed()
                for side in self._sides:
                    side.earn(attempt.milliseconds - before)
                if found is None and not attempt.exhausted:
                    self._run_sides()
                if not self._is_needed(degree):
                    break
        finally:
            self.finder.release()
        self.running = None
        return found

    def _is_needed(self, degree: int) -> bool:
        return self.is_open and self.lower <= degree < self.upper


def find_divisor_chips(
    finder: DivisorFinder, degree: int, rank: int, is_proving: bool = False
) -> Ints | None:
    """A divisor of at least this rank and at most this degree, if there is one."""
    if (exists := finder.settled(degree, rank)) is not None:
        return finder.solution(None, degree, rank) if exists else None
    low, needed = finder.dual(degree, rank)
    bounds = GonalityBounds(finder, needed, is_proving=is_proving, goal=low)
    bounds.solve()
    return finder.solution(bounds.witness, degree, rank) if bounds.upper <= low else None
