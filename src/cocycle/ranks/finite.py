"""The rank on a finite graph: the methods that narrow its bounds."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from cocycle.chips.confirming import confirmed_reduction
from cocycle.chips.dhar import burning_order
from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import Contraction
from cocycle.ranks import representative
from cocycle.ranks.confirming import confirm_ruin
from cocycle.ranks.determining import SiteChooser
from cocycle.ranks.gap import RankGap, riemann_roch_shift
from cocycle.ranks.overdraw.finite import FiniteOverdraw, OverdrawTables
from cocycle.ranks.ruins import RandomWalk, greedy_ruins
from cocycle.ranks.shortcuts import NoShortcut, ruin_by_shortcut
from cocycle.runtime.errors import SizeLimitError, fault
from cocycle.search.bounds import USUAL_SHARE, Bounds, SideSearch
from cocycle.search.passes import Pass
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning

_MOST_CHIPS = 2**30  # the widest entries of a vector hold them, with room for a firing
_FIRST_ORDERS, _MORE_ORDERS = 2, 8  # greedy orders before a quick search, and before a long one
_VISITS_A_MILLISECOND = 75_000  # of edges, by the walk among ruins
_FIRST_VISITS, _MOST_VISITS = 10_000, 2_000_000  # of one stretch of the walk
_PATIENCE = 100  # the walk is stale once it has gone so many times as long as its last success took


class FiniteRankGap(RankGap):
    """The search runs with the bridges contracted. `on_lists` it uses no `lanes`, so it can confirm
    a search that does.
    """

    def __init__(
        self,
        reducer: Reducer,
        chips: Ints,
        resources: Resources,
        duality: bool = True,
        on_lists: bool = False,
    ) -> None:
        self.whole, self._on_lists = reducer, on_lists
        self.side, shift = lower_side(reducer.skeleton, chips) if duality else (chips, None)
        if self.side.sum() >= _MOST_CHIPS:
            raise SizeLimitError("a search without Riemann–Roch is limited to degrees below 2^30")
        super().__init__(resources, len(chips), int(chips.sum()), shift)
        self._sites: Ints | bool = True
        self.exhausted: FiniteOverdraw | None = None
        """The deepest pass that found no ruin, and began in this process."""

    @cached_property
    def contraction(self) -> Contraction:
        return representative.without_bridges(self.whole.skeleton, self.side)

    @cached_property
    def reducer(self) -> Reducer:
        skeleton = self.contraction.skeleton
        return self.whole if skeleton is self.whole.skeleton else Reducer(skeleton)

    @cached_property
    def _effective(self) -> Ints | None:
        return representative.effective_form(self.reducer, self.contraction.push(self.side))

    @cached_property
    def chips(self) -> Ints:
        """The member of the class that passes start from."""
        assert self._effective is not None
        return self._effective.astype(np.int64)

    @cached_property
    def _tables(self) -> OverdrawTables:
        return OverdrawTables(self.reducer.skeleton, int(self.side.sum()), on_lists=self._on_lists)

    @cached_property
    def _choose_sites(self) -> SiteChooser:
        skeleton = self.reducer.skeleton
        branching = skeleton.degrees > min(2, skeleton.degrees.max() - 1)
        self.chips = representative.spread_out(self.reducer, self.chips, branching)
        return SiteChooser(skeleton)

    def prepare(self, steps: float) -> None:
        choose = self._choose_sites
        self._sites = choose(self.chips, steps)

    def overdraw(self, limit: int) -> FiniteOverdraw:
        return FiniteOverdraw(self._tables, self.chips, limit, self._sites, self.contraction)

    def symmetries(self) -> Callable[[Ints], Ints]:
        return representative.class_symmetries(self.reducer, self.chips)

    def dual_ruin(self, ruin: Ints) -> Ints:
        skeleton = self.whole.skeleton
        reduced, _ = confirmed_reduction(self.whole, exact_array(self.side - ruin), 0)
        heads = skeleton.forward_heads(burning_order(skeleton, reduced, 0))
        return exact_array(skeleton.divisor_of(heads) - reduced)

    def confirm(self, witness: Ints, hint: Ints | None) -> None:
        if self._effective is not None:
            confirm_ruin(self.reducer, self.chips, self.contraction.push(witness), hint)

    def conclude(self, level: int, exhausted: Pass) -> None:
        super().conclude(level, exhausted)
        if exhausted.is_whole and isinstance(exhausted.problem, FiniteOverdraw):
            self.exhausted = exhausted.problem

    def exhaust(self, rank: int) -> FiniteOverdraw:
        """A whole pass that shows the rank to be at least this, which it is known to be.

        After a shortcut there is none, so it is made now: no certificate should ask of the checker
        what the kernel cannot finish.
        """
        if rank == self.shift or self.reducer.skeleton.n == 1:
            return FiniteOverdraw(self._tables, self.chips, 0, True, self.contraction)
        if self.exhausted is None or self.exhausted.limit < rank - self.shift:
            self.lower, self.sides, self.is_shown = rank - 1, [], False
            if not self.is_at_least(rank):
                raise fault("the search for a proof found a ruin that had been ruled out")
        assert self.exhausted is not None
        return self.exhausted

    def first_bounds(self) -> Iterator[Bounds]:
        if self._effective is None:
            yield Bounds(witness=np.zeros_like(self.witness))
            return
        yield Bounds(self.upper if self.reducer.skeleton.n == 1 else self.shift)
        yield from self._greedy_ruins(_FIRST_ORDERS if tuning().guesses else 0)

    def side_searches(self) -> list[SideSearch]:
        delay = tuning().quick_steps / self._tables.steps_a_millisecond
        visits = _PATIENCE * self.reducer.skeleton.m * int(self.witness.sum())
        patience, credit = visits / _VISITS_A_MILLISECOND, -delay * USUAL_SHARE
        return [SideSearch(self._beside(), credit, patience=patience, stamina=_PATIENCE)]

    def _greedy_ruins(self, count: int) -> Iterator[Bounds]:
        for ruin, order in greedy_ruins(self.reducer, self.chips, count):
            yield Bounds(witness=self.contraction.lift(ruin), hint=order)

    def _beside(self) -> Iterator[Bounds]:
        """Once the search is not quick: a shortcut, more greedy ruins, and a walk among ruins."""
        bound = int(min(self.upper, self.enough)) - self.shift + 1
        if self.has_duality:
            with suppress(NoShortcut):
                ruin = ruin_by_shortcut(self.reducer, self.chips, bound, self._smallest_ruin)
                size: float = bound if ruin is None else int(ruin.sum())
                lifted = None if ruin is None else self.contraction.lift(ruin)
                yield Bounds(self.shift + size - 1, witness=lifted)
        self.prepare(0)
        yield from self._greedy_ruins(_MORE_ORDERS)
        visits, size = _FIRST_VISITS, math.inf
        while True:
            if self.witness.sum() < size:
                walk = RandomWalk(self.reducer, self.chips, self.contraction.push(self.witness))
            size = (best := walk.go_on(visits)).sum()
            work, visits = visits / _VISITS_A_MILLISECOND, min(visits * 3 // 2, _MOST_VISITS)
            yield Bounds(witness=self.contraction.lift(best), milliseconds=work)

    def _smallest_ruin(self, reducer: Reducer, chips: Ints, bound: int) -> Ints | None:
        part = FiniteRankGap(reducer, chips, self.resources, on_lists=self._on_lists)
        return part.ruin() if part.rank(bound - 1) < bound - 1 else None


def lower_side(skeleton: Skeleton, chips: Ints) -> tuple[Ints, int]:
    """D or K − D, whichever has degree below g, and by how much r(D) exceeds its rank."""
    shift = riemann_roch_shift(int(chips.sum()), skeleton.genus)
    return exact_array(skeleton.degrees - 2 - chips) if shift else chips, shift
