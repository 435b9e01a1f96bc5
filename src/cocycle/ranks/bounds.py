"""Proven bounds on the rank of any divisor, and which method narrows them."""

import math
from collections.abc import Callable

import numpy as np

from cocycle.chips.reducer import Reducer
from cocycle.core.integers import Ints
from cocycle.core.traversal import Contraction
from cocycle.ranks.duality import dual_ruin, lower_side
from cocycle.ranks.representative import effective_form, without_bridges
from cocycle.ranks.search import RankSearch
from cocycle.ranks.shortcuts import take_shortcut
from cocycle.runtime.errors import SizeLimitError

_MOST_CHIPS = 2**30  # the widest entries of a vector hold them, with room for a firing


class RankBounds:
    """With `duality` off, nothing that follows from the Riemann–Roch theorem is used.

    A search `on_lists` uses no `lanes`, and so can confirm one that does.
    """

    def __init__(
        self,
        reducer: Reducer,
        chips: Ints,
        threads: int,
        duality: bool = True,
        on_lists: bool = False,
    ) -> None:
        self.reducer, self.threads, self.duality = reducer, threads, duality
        self._on_lists = on_lists
        self.chips = chips
        self.side, self.shift = lower_side(reducer.skeleton, chips) if duality else (chips, 0)
        degree = int(self.side.sum())
        if degree >= _MOST_CHIPS:
            raise SizeLimitError("a search without Riemann–Roch is limited to degrees below 2^30")
        self.on_change: Callable[[], None] = lambda: None
        self.contraction: Contraction | None = None
        self._search: RankSearch | None = None
        self._unwinnable = degree < 0
        self._ceiling = degree // 2 if duality else degree  # Clifford's theorem

    @property
    def lower(self) -> int:
        return self.shift + (self._search.lower if self._search else -1)

    @property
    def upper(self) -> int:
        if self._unwinnable:
            return self.shift - 1
        return self.shift + (self._search.upper if self._search else self._ceiling)

    def narrow(self, enough: float = math.inf) -> None:
        """Search until the rank is known or is at least `enough`."""
        if self.lower >= min(self.upper, enough) or not (search := self.search()):
            return
        wanted = enough if enough == math.inf else enough - self.shift
        if not search.narrow(wanted, quick=True) and not self._shortcut(search, wanted):
            search.narrow(wanted)

    def is_at_least(self, k: int) -> bool:
        search = self.search() if self.lower < k <= self.upper else None
        if search and self.lower < k <= self.upper:
            wanted = k - self.shift
            if not search.decide(wanted, quick=True) and not self._shortcut(search, wanted):
                search.decide(wanted)
        return self.lower >= k

    def ruin_of_side(self) -> Ints:
        """Of D or K − D, whichever was searched."""
        if self._search is None:
            return np.zeros(self.reducer.skeleton.n, dtype=np.int64)
        if self._search.ruin.sum() > self._search.upper + 1:  # the bound was Clifford's
            self._search.attempt(self._search.upper + 1)
        return self.contraction.lift(self._search.ruin) if self.contraction else self._search.ruin

    def ruin(self) -> Ints:
        """A ruin of `upper` + 1 chips."""
        ruin = self.ruin_of_side()
        return dual_ruin(self.reducer, self.side, ruin) if self.shift else ruin

    def search(self) -> RankSearch | None:
        """On an effective form of the side, if it has one."""
        if self._search or self._unwinnable:
            return self._search
        self.on_change()
        reducer, chips, self.contraction = without_bridges(self.reducer, self.side)
        effective = effective_form(reducer, chips)
        self._unwinnable = effective is None
        if effective is not None:
            self._search = RankSearch(
                reducer, effective, self.threads, self._ceiling, self._on_lists
            )
            self._search.on_change = self.on_change
            self._search.guess()
        self.on_change()
        return self._search

    def _shortcut(self, search: RankSearch, enough: float) -> bool:
        return self.duality and take_shortcut(search, enough, self._smallest_ruin)

    def _smallest_ruin(self, reducer: Reducer, chips: Ints, bound: int) -> Ints | None:
        part = RankBounds(reducer, chips, self.threads, on_lists=self._on_lists)
        part.narrow(bound - 1)
        return part.ruin() if part.lower < bound - 1 else None
