"""Confirming what a search on a metric graph has found. A game fires in Python's integers."""

from collections.abc import Iterable
from typing import Self

from cocycle.chips.long_edges import LongEdgeGame
from cocycle.core.integers import Ints
from cocycle.ranks.confirming import PLAIN_VISITS, TooLong
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import fault


def reduce_confirmed(game: LongEdgeGame, q: int) -> None:
    """As `LongEdgeGame.reduce`, where a kernel may have proposed the heights."""
    game.reduce(q)
    is_in_debt = any(count < 0 for v, count in enumerate(game.chips) if v != q)
    if is_in_debt or len(game.burn(q)) < len(game.chips):
        raise fault("a divisor that was found to be reduced is not")


def confirm_ruin(game: LongEdgeGame, ruin: Ints) -> None:
    rest = game.copy()
    rest.chips = [count - taken for count, taken in zip(game.chips, ruin.tolist(), strict=True)]
    rest.heights = [0] * len(rest.chips)
    reduce_confirmed(rest, q := int(ruin.argmax()))
    if rest.chips[q] >= 0 or ruin.min() < 0:
        raise fault("the chips that were found to ruin a divisor leave it winnable")


class Burning:
    """A `PlainGame` on a graph with long edges. All its copies share `PLAIN_VISITS`."""

    def __init__(self, game: LongEdgeGame, visits: list[int] | None = None) -> None:
        self._game, self.chips, self._visits = game, game.chips, visits or [PLAIN_VISITS]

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
