"""Confirming what a search on a metric graph has found. A game fires in Python's integers."""

from collections.abc import Iterable
from typing import Self

from cocycle.core.arrays.integers import Ints
from cocycle.metric_firing.game import LongEdgeGame
from cocycle.metric_firing.reduction import reduce_game
from cocycle.ranks.confirming import TooLong
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import fault
from cocycle.search.tuning import tuning


def reduce_confirmed(game: LongEdgeGame, q: int) -> None:
    """A kernel may have proposed the heights."""
    reduce_game(game, q)
    is_in_debt = any(count < 0 for v, count in enumerate(game.chips) if v != q)
    if is_in_debt or len(game.burn(q)) < len(game.chips):
        raise fault("a divisor that was found to be reduced is not")


def reduced_without(game: LongEdgeGame, taken: Ints, q: int) -> LongEdgeGame:
    rest = game.copy()
    rest.chips = [count - lost for count, lost in zip(game.chips, taken.tolist(), strict=True)]
    rest.heights = [0] * len(rest.chips)
    reduce_confirmed(rest, q)
    return rest


class PlainFiring:
    """A `PlainGame` on a graph with long edges. All its copies share one count of visits."""

    def __init__(self, game: LongEdgeGame, visits: list[int] | None = None) -> None:
        self._game, self.chips, self._visits = game, game.chips, visits or [tuning().plain_visits]

    def copy(self) -> Self:
        return type(self)(self._game.copy(), self._visits)

    def pay(self, v: int) -> Iterable[int] | None:
        game, holders = self._game, set[int]()
        while game.chips[v] < 0:
            tick()
            self._visits[0] -= len(game.chips) + 2 * len(game.ends)
            if self._visits[0] < 0:
                raise TooLong
            if len(burnt := game.burn(v)) == len(game.chips):
                return None
            game.advance(burnt)
            holders.update(w for w in burnt if game.chips[w] > 0)
        return holders
