"""Which search finds a rank on a metric graph.

If all lengths and positions are small multiples of one unit, it is the rank on a finite graph.
Otherwise the overdraw search runs on the branch points, with lengths on the edges.
"""

from contextlib import suppress

from cocycle.chips.reducer import Reducer
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.metric.bridgeless import BridgelessModel
from cocycle.metric.confirming import PlainFiring, reduce_confirmed
from cocycle.metric.ranks.gap import LongRankGap
from cocycle.ranks.confirming import TooLong, has_rank
from cocycle.ranks.finite import FiniteRankGap
from cocycle.ranks.gap import RankGap, riemann_roch_shift
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning


def curve_side(divisor: MetricDivisor) -> tuple[MetricDivisor, int]:
    """D or K − D, whichever has degree below g, and by how much r(D) exceeds its rank."""
    shift = riemann_roch_shift(divisor.degree, divisor.graph.genus)
    return MetricDivisor._canonical(divisor.graph) - divisor if shift else divisor, shift


def curve_gap(
    model: BridgelessModel,
    divisor: MetricDivisor,
    resources: Resources,
    duality: bool = True,
    on_lists: bool = False,
) -> RankGap:
    """The model has the divisor's points, and lifts the ruins."""
    if model.skeleton.n > tuning().few_branch_points and model.is_nearly_unit:
        reducer = Reducer(model.unit_graph._skeleton)
        return FiniteRankGap(reducer, model.push(divisor), resources, duality, on_lists)
    side, shift = curve_side(divisor) if duality else (divisor, None)
    return LongRankGap(model.game(side), shift, resources)


def is_confirmed_on_curve(divisor: MetricDivisor, rank: int, resources: Resources) -> bool:
    """Whether it has the rank: in Python while that is quick, and then with no `lanes`."""
    if rank > 1 and not any(count % rank for _, count in divisor.items()):
        part = MetricDivisor(divisor.graph, {p: count // rank for p, count in divisor.items()})
        if is_confirmed_on_curve(part, 1, resources):  # ranks add up
            return True
    side, shift = curve_side(divisor)
    if rank < shift:
        return True
    game = (model := BridgelessModel(side.graph, side.support)).game(side)
    if min(game.chips) < 0:
        reduce_confirmed(game, 0)
    if min(game.chips) < 0 or rank == shift:
        return min(game.chips) >= 0
    with suppress(TooLong):
        return has_rank(PlainFiring(game), rank - shift, range(len(game.chips)))
    return curve_gap(model, side, resources, on_lists=True).is_at_least(rank - shift)
