"""Confirming what a search has found, in plain integers: a ruin, or that a divisor has a rank."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from copy import copy
from typing import Protocol, Self

import numpy as np

from cocycle.chips.confirming import confirm_script, confirmed_reduction, excess_over_order
from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import FaultError, fault
from cocycle.search.tuning import tuning

# Times `plain_visits`, for one payment; then a script is checked sooner.
_VISITS_AN_EDGE = 1 / 50_000


def confirm_ruin(reducer: Reducer, chips: Ints, ruin: Ints, order: Ints | None = None) -> None:
    """With an `order` that burns what is left as it stands, nothing needs to be reduced."""
    rest = exact_array(chips - ruin)
    if order is not None:
        is_lost = not len(excess_over_order(reducer.skeleton, rest, order))
    else:
        q = int(rest.argmin())
        is_lost = rest.sum() < 0 or confirmed_reduction(reducer, rest, q)[0][q] < 0
    if not is_lost or ruin.min() < 0:
        raise false_ruin()


def false_ruin() -> FaultError:
    return fault("the chips that were found to ruin a divisor leave it winnable")


class TooLong(Exception):
    """A search in Python has used up its visits."""


class PlainGame(Protocol):
    """An effective divisor in Python's integers, on a finite or a metric graph."""

    chips: list[int]

    def copy(self) -> Self: ...

    def pay(self, v: int) -> Iterable[int] | None:
        """Clear the one debt, at v. Returns vertices that held a chip on the way, or else None."""


def has_rank(game: PlainGame, rank: int, sites: Sequence[int]) -> bool:
    """The overdraw search at its plainest, for a positive rank. Chips are taken from `sites`."""
    stack = [(game, rank, dict.fromkeys(sites, rank))]
    while stack:
        game, budget, caps = stack.pop()
        poor = [v for v, cap in caps.items() if game.chips[v] < min(cap, budget)]
        if budget == 1:
            if not _reaches(game, poor):
                return False
            continue
        for v in poor:
            child, cost = game.copy(), game.chips[v] + 1
            child.chips[v] = -1
            if child.pay(v) is None:
                return False
            if cost < budget:
                stack.append((child, budget - cost, caps | {v: caps[v] - cost}))
            caps[v] = cost - 1
    return True


def _reaches(game: PlainGame, targets: list[int]) -> bool:
    """Whether some member of the class has a chip on each target."""
    reached = set[int]()
    for v in targets:
        if v not in reached and not game.chips[v]:
            game.chips[v] = -1
            if (holders := game.pay(v)) is None:
                return False
            game.chips[v] += 1
            reached.update(holders)
    return True


class Borrowing:
    """A `PlainGame` on a finite graph. All its copies share one count of visits."""

    def __init__(self, reducer: Reducer, chips: Ints) -> None:
        self.chips: list[int] = chips.tolist()
        self._reducer, self._around = reducer, reducer.skeleton.adjacency.around()
        self._visits = [tuning().plain_visits]

    def copy(self) -> Self:
        twin = copy(self)
        twin.chips = self.chips.copy()
        self._visits[0] -= len(self.chips)
        return twin

    def pay(self, v: int) -> Iterable[int] | None:
        """A debt that can be paid is paid before every vertex has borrowed."""
        chips, debtors, borrowers = self.chips, [v], set[int]()
        tick()
        for u in debtors:  # the list grows on the way
            borrowers.add(u)
            if len(borrowers) == len(chips):
                return None
            self._visits[0] -= len(self._around[u])
            if self._visits[0] < 0:
                raise TooLong
            for w, count in self._around[u].items():
                if 0 <= chips[w] < count:
                    debtors.append(w)
                chips[w] -= count
                chips[u] += count
            if chips[u] < 0:
                debtors.append(u)
        return [u for u in borrowers if chips[u]]


class Leaping(Borrowing):
    """For rank 1, on a graph of any size. A long payment is a kernel's script, confirmed."""

    def __init__(self, reducer: Reducer, chips: Ints) -> None:
        super().__init__(reducer, chips)
        self._start = chips

    def pay(self, v: int) -> Iterable[int] | None:
        skeleton = self._reducer.skeleton
        share = max(1 / skeleton.n, _VISITS_AN_EDGE * skeleton.m)
        self._visits[0] = int(tuning().plain_visits * share)
        with suppress(TooLong):
            return super().pay(v)
        script = self._reducer.drain(reduced := self._start.astype(np.int64), v)
        confirm_script(skeleton, self._start, script, reduced)
        self.chips = reduced.tolist()
        self.chips[v] -= 1
        return None if min(self.chips) < 0 else passed_vertices(skeleton, script).tolist()


def passed_vertices(skeleton: Skeleton, script: Ints) -> Ints:
    """Those that hold a chip on the way, if the script leads from no debt to no debt.

    As it fires from its top level down, no debt arises, and a chip crosses each edge whose ends
    are on different levels.
    """
    return np.unique(skeleton.ends[script[skeleton.ends[:, 0]] != script[skeleton.ends[:, 1]]])
