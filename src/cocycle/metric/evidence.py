"""Points, divisors and proofs on a metric graph, as a certificate has them."""

from collections.abc import Iterable
from typing import Any

from cocycle.certificates.certificate import Certificate, curve_field, issue
from cocycle.core.arguments.checks import require
from cocycle.core.codec import Json, encode_fraction
from cocycle.core.metric.divisor import MetricDivisor, PiecewiseLinear
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point
from cocycle.core.metric.model import Model
from cocycle.core.metric.open_set import OpenSet
from cocycle.metric.game import Game
from cocycle.metric.ranks.choice import curve_side
from cocycle.metric_firing.reduction import reduce_game
from cocycle.runtime.errors import InputError
from cocycle.runtime.memory import require_memory

_BYTES_A_POINT = 300  # of a payment, as lists and then as text
_PAYMENTS_A_LOOK = 1000  # at the memory


def points_field(curve: MetricGraph, points: Iterable[Point]) -> list[Json]:
    return [
        [point.edge, encode_fraction(point.offset)]
        if isinstance(point, EdgePoint)
        else curve._numbers[point]
        for point in points
    ]


def pairs_field(value: MetricDivisor | PiecewiseLinear) -> list[Json]:
    points = points_field(value.graph, value._entries)
    return [[p, encode_fraction(x)] for p, x in zip(points, value._entries.values(), strict=True)]


def curve_rank_evidence(divisor: MetricDivisor, rank: int, size: float) -> Json:
    """The checker takes chips from the vertices and the middles of loops, and so must the tree."""
    side, shift = curve_side(divisor)
    if rank < shift:
        return {"dual": bool(shift), "tree": None}
    sites = Model(side.graph, ()).points
    game = Game(side, sites)
    reduce_game(game, 0)
    assert game.chips[0] >= 0
    start = {"script": pairs_field(game.function()), "result": pairs_field(game.divisor())}
    payments: list[Any] = []
    stack = [(game, rank - shift, {game.model.index[point]: rank for point in sites})]
    while stack:
        game, budget, cap = stack.pop()
        before = game.function()
        for v in [v for v in cap if game.chips[v] < min(cap[v], budget)]:
            if (size := size - 10 * len(game.chips)) < 0:
                return "search"
            if not len(payments) % _PAYMENTS_A_LOOK:
                require_memory(_BYTES_A_POINT * len(game.chips) * len(payments), "the full proof")
            cost, paid = game.chips[v] + 1, game.copy()
            paid.chips[v] = -1
            paid.drain(v, 0)
            payments.append(pairs_field(paid.function() - before))
            if budget > cost:
                stack.append((paid, budget - cost, cap | {v: cap[v] - cost}))
            cap[v] = cost - 1
    return {"dual": bool(shift), "tree": {"start": start, "payments": payments}}


def certify_special_open_set(open_set: OpenSet, avoided: Iterable[Point]) -> Certificate:
    """A certificate that points are not rank-determining, since they miss this special open set.

    Args:
        open_set: What `special_open_set` returned.
        avoided: The points that it misses.

    Cost: Linear in the size of the graph.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> open_set = cc.special_open_set(cc.MetricGraph([(0, 0, 1)]), [0])
    >>> cc.verify(cc.certify_special_open_set(open_set, [0])).is_complete
    True
    """
    require(open_set, OpenSet)
    curve, points = open_set.graph, open_set.graph._some(avoided)
    if not open_set.is_special or any(point in open_set for point in points):
        raise InputError("the open set must be special, and contain none of the points")
    return issue(
        "special-open-set",
        curve_field(curve),
        points=points_field(curve, points),
        boundary=points_field(curve, open_set.boundary),
        inside=points_field(curve, [open_set.inside])[0],
    )
