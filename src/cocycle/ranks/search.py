"""Closing the gap between proven bounds on the rank of an effective divisor."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from cocycle.chips.reducer import Reducer
from cocycle.core.integers import Ints
from cocycle.ranks.confirming import confirm_ruin, require_ordered
from cocycle.ranks.passes import Pass, Passes, Tree
from cocycle.ranks.ruins import Wanderer, greedy_ruins
from cocycle.runtime.ladder import Ladder

QUICK_STEPS = 10_000  # a search this short is not worth preparing for
STEPS_BEFORE_SYMMETRY = 500_000  # a shorter search would not repay loading igraph
_STEPS_A_SPLIT = 15_000  # about twice what finding one stabiliser costs
_FIRST_SPLITS, _MOST_SPLITS = 50, 100_000
_RESTART = 8  # a pass that is so many times longer than was prepared for starts again
_FIRST_ORDERS, _MORE_ORDERS = 2, 8  # greedy orders before a quick search, and before a long one
_FEWEST_STEPS_A_RUN, _MOST_STEPS_A_RUN = 200_000, 5_000_000  # between turns of the walk, and saves
_VERTICES_A_VISIT = 16  # for each step of the search; this gives the walk about a fifth of the time
_PATIENCE = 100  # the walk is stale once it has gone so many times as long as its last success took
_SLOWDOWN = 16  # of a stale walk


class RankSearch:
    """Keeps `lower` ≤ rank ≤ `upper`, and in `ruin` the smallest ruin found. Uses no duality."""

    def __init__(
        self, reducer: Reducer, chips: Ints, threads: int, ceiling: int, on_lists: bool = False
    ) -> None:
        self.reducer = reducer
        self.passes = Passes(reducer, chips.astype(np.int64), threads, on_lists)
        degree = int(chips.sum())
        self.lower = degree if reducer.skeleton.n == 1 else 0
        self.upper = min(degree, ceiling)
        self.ruin = np.zeros(len(chips), dtype=np.int64)
        self.ruin[0] = degree + 1
        self.unconfirmed: Ints | None = None
        """A smaller ruin, if the time limit struck while that was being confirmed."""
        self.on_change: Callable[[], None] = lambda: None
        self.on_pause: Callable[[], None] = lambda: None
        self.exhausted = Tree(0, self.chips, True, [])
        self.running: tuple[int, Pass] | None = None
        self._ladder, self._steps = Ladder(), 0
        self._put_off: dict[int, Pass] = {}
        self._wanderer: Wanderer | None = None
        self._walked = self._lucky_at = 0

    @property
    def chips(self) -> Ints:
        return self.passes.chips

    def guess(self) -> None:
        if self.chips.any() and self.reducer.skeleton.n > 1:
            self._consider(greedy_ruins(self.reducer, self.chips, _FIRST_ORDERS))

    def raise_lower(self, bound: int) -> None:
        self.lower = max(self.lower, bound)
        self._show()

    def record(self, ruin: Ints, order: Ints | None = None) -> None:
        """It counts only once it is confirmed."""
        if ruin.sum() < self.ruin.sum():
            self.unconfirmed = ruin
            confirm_ruin(self.reducer, self.chips, ruin, order)
            self.ruin, self.unconfirmed = ruin, None
            self.upper = min(self.upper, int(ruin.sum()) - 1)
            self._show()

    def _show(self) -> None:
        require_ordered(self.lower, self.upper)
        self.on_change()

    def _consider(self, guesses: Iterable[tuple[Ints, Ints | None]]) -> None:
        for ruin, order in guesses:
            self.record(ruin, order)

    def narrow(self, enough: float = math.inf, quick: bool = False) -> bool:
        """Search until the rank is known or is at least `enough`; if `quick`, perhaps give up."""
        return self._climb(lambda: int(min(self.upper, enough)), quick)

    def decide(self, k: int, quick: bool = False) -> bool:
        """Search until the rank is known to be at least `k`, or below it."""
        return self._climb(lambda: k if k <= self.upper else self.lower, quick)

    def _climb(self, top: Callable[[], int], quick: bool) -> bool:
        while self.lower < top():
            if not quick and not self.passes.is_prepared:
                self._prepare()
                continue
            limit = self._ladder.next_level(self.lower + 1, top())
            budget = QUICK_STEPS if quick else self._ladder.budget(limit, self.lower + 1)
            if not self.attempt(limit, budget):
                if quick:
                    return False
                self._ladder.put_off(limit, self.lower + 1, int(budget))
        return True

    def _prepare(self) -> None:
        self.passes.prepare(0)
        self._consider(greedy_ruins(self.reducer, self.chips, _MORE_ORDERS))
        self._wander(QUICK_STEPS)

    def attempt(self, limit: int, budget: float = math.inf) -> bool:
        """Find a ruin of at most `limit` chips, or prove that the rank is at least `limit`.

        False if that takes more than `budget` steps.
        """
        expected, end = min(self._ladder.expected(limit), budget), self._steps + budget
        while self._steps < end:
            if attempt := self._put_off.pop(limit, None):
                return self._run(limit, attempt, attempt.frontier.steps + budget)
            splits = 0
            if self.passes.is_prepared or expected > QUICK_STEPS:
                self.passes.prepare(expected)
                if self._steps + expected > STEPS_BEFORE_SYMMETRY:
                    splits = int(np.clip(expected / _STEPS_A_SPLIT, _FIRST_SPLITS, _MOST_SPLITS))
            attempt, steps = self.passes.begin(limit, splits), end - self._steps
            if attempt.has_symmetry_left and splits < _MOST_SPLITS:
                steps = min(steps, max(_RESTART * splits * _STEPS_A_SPLIT, STEPS_BEFORE_SYMMETRY))
            if self._run(limit, attempt, steps):
                return True
            expected = max(expected, attempt.frontier.steps) * (_RESTART if splits else 2)
        return False

    def resume(self, limit: int, frames: Ints) -> None:
        """Finish a pass of which these frames were left."""
        attempt = self.passes.resume(limit, frames)
        self.running = limit, attempt
        self._prepare()
        self._run(limit, attempt)

    def _run(self, limit: int, attempt: Pass, steps: float = math.inf) -> bool:
        """As `attempt`, with a pass that has been begun. The walk among ruins runs beside it."""
        frontier, self.running = attempt.frontier, (limit, attempt)
        while not frontier.exhausted and self.ruin.sum() > limit and frontier.steps <= steps:
            self.on_pause()
            before, own = frontier.steps, frontier.own_steps
            turn = min(max(_FEWEST_STEPS_A_RUN, self._steps), _MOST_STEPS_A_RUN, steps + 1 - before)
            if (ruin := frontier.run(turn)) is not None:
                self.record(ruin)
                self._wanderer = None
            self._steps += frontier.steps - before
            if self.passes.is_prepared and not (frontier.exhausted and limit >= self.upper):
                self._wander(int(frontier.own_steps - own))
        self.running = None
        if self.ruin.sum() <= limit:
            return True
        if frontier.exhausted:
            if attempt.tree and limit > self.exhausted.limit:
                self.exhausted = attempt.tree
            self._ladder.ruled_out(limit, frontier.steps)
            self.raise_lower(limit)
        elif not attempt.has_symmetry_left:  # or else it is better begun again
            self._put_off[limit] = attempt
        return frontier.exhausted

    def _wander(self, steps: int) -> None:
        """For a share of the time that so many steps of the search take."""
        skeleton = self.reducer.skeleton
        visits = steps * max(1, skeleton.n // _VERTICES_A_VISIT)
        if self._walked > _PATIENCE * max(self._lucky_at, skeleton.m * int(self.ruin.sum())):
            visits //= _SLOWDOWN
        self._wanderer = self._wanderer or Wanderer(self.reducer, self.chips, self.ruin)
        size, self._walked = self.ruin.sum(), self._walked + visits
        self._consider((ruin, None) for ruin in self._wanderer.ruins(visits))
        if self.ruin.sum() < size:
            self._lucky_at = self._walked
