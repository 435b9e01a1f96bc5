"""The rank on a metric graph.

If all lengths and positions are small multiples of one unit, it is the rank on a finite graph.
Otherwise the overdraw search runs on the branch points, with lengths on the edges.
"""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from cocycle.chips.long_edges import LongEdgeGame
from cocycle.chips.reducer import Reducer
from cocycle.core.divisor import Divisor
from cocycle.core.metric.divisor import MetricDivisor, metric_canonical_divisor
from cocycle.core.metric.graph import Point
from cocycle.metric.confirming import Burning, reduce_confirmed
from cocycle.metric.determining import as_metric_divisor, find_special_open_set
from cocycle.metric.essence import Essence
from cocycle.metric.game import Game
from cocycle.metric.options import refuse_on_curve
from cocycle.metric.overdraw import LongRankSearch
from cocycle.metric.reduction import burning_orientation, q_reduce
from cocycle.ranks.bounds import RankBounds
from cocycle.ranks.confirming import TooLong, has_rank
from cocycle.ranks.determining import SiteChooser
from cocycle.ranks.report import RiemannRoch
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.checkpoint import resumption
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.errors import InputError
from cocycle.runtime.files import PathLike
from cocycle.runtime.threads import thread_count

UNITS_A_BRANCH_POINT = 3  # with a finer subdivision, the finite search is the slower one
FEW_BRANCH_POINTS = 6  # on so few, the search is over before the finite one is prepared


def lower_side(divisor: MetricDivisor) -> tuple[MetricDivisor, int]:
    """D or K − D, whichever has degree below g, and what Riemann–Roch adds to its rank."""
    excess = divisor.degree - divisor.graph.genus + 1
    return (
        (metric_canonical_divisor(divisor.graph) - divisor, excess) if excess > 0 else (divisor, 0)
    )


def _is_made_effective(game: LongEdgeGame, q: int) -> bool:
    if min(game.chips) < 0:
        reduce_confirmed(game, q)
    return min(game.chips) >= 0


Bounds = RankBounds | LongRankSearch


def _shown(bounds: Bounds, clock: Clock, shift: int) -> Bounds:
    def publish() -> None:
        clock.lower, clock.upper = shift + bounds.lower, shift + bounds.upper

    bounds.on_change = publish
    publish()
    return bounds


def _pose(
    side: MetricDivisor,
    shift: int,
    clock: Clock,
    threads: int | None,
    duality: bool = True,
    on_lists: bool = False,
) -> tuple[Bounds, Essence] | None:
    """None if it is plain that it is unwinnable. The clock shows the bounds plus `shift`."""
    clock.lower, clock.upper = shift - 1, shift + max(-1, side.degree)
    count = thread_count(threads)
    if side.degree < 0:
        return None
    essence = Essence(side.graph, side.support)
    n = essence.skeleton.n
    if n > FEW_BRANCH_POINTS and essence.unit_order <= UNITS_A_BRANCH_POINT * n:
        reducer = Reducer(essence.unit_graph._skeleton, clock)
        bounds = RankBounds(reducer, essence.push(side), count, duality, on_lists)
        return _shown(bounds, clock, shift), essence
    if not _is_made_effective(game := essence.game(side), 0):
        return None
    search = LongRankSearch(game, SiteChooser(essence.skeleton), count, clock)
    search.guess()
    return _shown(search, clock, shift), essence


def _rank_of(
    divisor: MetricDivisor, clock: Clock, threads: int | None, duality: bool = True
) -> int:
    side, shift = lower_side(divisor) if duality else (divisor, 0)
    if (posed := _pose(side, shift, clock, threads, duality)) is None:
        return shift - 1
    posed[0].narrow()
    return shift + posed[0].lower


def ruin_on(divisor: MetricDivisor, clock: Clock, threads: int | None = None) -> MetricDivisor:
    side, shift = lower_side(divisor)
    ruin = MetricDivisor(divisor.graph)
    if posed := _pose(side, shift, clock, threads):
        bounds, essence = posed
        bounds.narrow()
        ruin = essence.lift(bounds.ruin())
    clock.lower = clock.upper = shift + ruin.degree - 1
    if not shift:
        return ruin
    reduced = q_reduce(side - ruin)  # as in `RankBounds.ruin`
    return burning_orientation(reduced).divisor - reduced


def is_confirmed_witness(divisor: MetricDivisor, rank: int, threads: int) -> bool:
    """Whether it has the rank: in Python while that is quick, and then with no `lanes`."""
    if rank > 1 and not any(count % rank for _, count in divisor.items()):
        part = MetricDivisor(divisor.graph, {p: count // rank for p, count in divisor.items()})
        if is_confirmed_witness(part, 1, threads):  # ranks add up
            return True
    side, shift = lower_side(divisor)
    if rank < shift:
        return True
    game = Essence(side.graph, side.support).game(side)
    if not _is_made_effective(game, 0) or rank == shift:
        return min(game.chips) >= 0
    with suppress(TooLong):
        return has_rank(Burning(game), rank - shift, range(len(game.chips)))
    posed = _pose(side, shift, Clock(), threads, on_lists=True)
    return posed is not None and posed[0].is_at_least(rank - shift)


def smallest_ruin(
    divisor: MetricDivisor,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
) -> MetricDivisor:
    """On a metric graph, it is a `MetricDivisor`.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.smallest_ruin(D).degree
    2
    """
    with Clock("rank", time_limit, progress) as clock:
        return ruin_on(divisor, clock, threads)


def rank(
    divisor: MetricDivisor,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    scheduler: str | None = None,
) -> int:
    """On a metric graph, the chips may be taken from any points. There is no `checkpoint` or
    `scheduler`.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.rank(D)
    1
    """
    refuse_on_curve(checkpoint=resumption(checkpoint, recheck), scheduler=scheduler)
    with Clock("rank", time_limit, progress) as clock:
        return _rank_of(divisor, clock, threads)


def rank_at_least(
    divisor: MetricDivisor,
    k: int,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    scheduler: str | None = None,
) -> bool:
    """On a metric graph, there is no `checkpoint` or `scheduler`.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.rank_at_least(D, 2)
    False
    """
    refuse_on_curve(checkpoint=resumption(checkpoint, recheck), scheduler=scheduler)
    k, (side, shift) = as_integer(k, "k"), lower_side(divisor)
    with Clock("rank", time_limit, progress) as clock:
        if k < shift:
            return True
        posed = _pose(side, shift, clock, threads)
        return posed is not None and posed[0].is_at_least(k - shift)


def riemann_roch(
    divisor: MetricDivisor,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
) -> RiemannRoch:
    """On a metric graph, the formula is the same.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.riemann_roch(D).holds
    True
    """
    with Clock("r(D)", time_limit, progress) as clock:
        first = _rank_of(divisor, clock, threads, duality=False)
        clock.quantity = "r(K - D)"
        dual = metric_canonical_divisor(divisor.graph) - divisor
        second = _rank_of(dual, clock, threads, duality=False)
    return RiemannRoch(first, second, divisor.degree, divisor.graph.genus)


def restricted_rank(
    divisor: MetricDivisor | Divisor,
    points: Iterable[Point],
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> int:
    """The rank when chips may be taken only from these points. It is never below the true rank.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        points: Vertices, or points from `MetricGraph.point`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: Exponential in the answer.
    Source: Backman, arXiv:1401.3309, 6.1.

    >>> D = cc.MetricDivisor(cc.MetricGraph([(0, 0, 1)]), {0: 1})
    >>> cc.restricted_rank(D, [0]), cc.rank(D)
    (1, 0)
    """
    with Clock("restricted rank", time_limit, progress) as clock:
        divisor = as_metric_divisor(divisor)
        if not (sites := divisor.graph._some(points)):
            raise InputError("a restricted rank needs at least one point to take chips from")
        curve, clock.lower, clock.upper = divisor.graph, -1, max(-1, divisor.degree)
        if divisor.degree >= curve.genus and find_special_open_set(curve, sites, clock) is None:
            return _rank_of(divisor, clock, None)
        game = Game(divisor, sites)
        mask = np.isin(np.arange(len(game.chips)), [game.model.index[p] for p in sites])
        if divisor.degree < 0 or not _is_made_effective(game, int(mask.argmax())):
            return -1
        search = LongRankSearch(game, lambda *_: mask, thread_count(None), clock)
        _shown(search, clock, 0).narrow()
        return search.lower
