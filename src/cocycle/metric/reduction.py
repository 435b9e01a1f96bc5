"""Luo's burning algorithm and reduced divisors on a metric graph."""

from typing import Unpack

import numpy as np

from cocycle.chips.dhar import Burning
from cocycle.core.arguments.checks import require
from cocycle.core.divisor import require_degree
from cocycle.core.metric.divisor import MetricDivisor, PiecewiseLinear
from cocycle.core.metric.graph import Point
from cocycle.core.metric.orientation import MetricOrientation
from cocycle.metric.confirming import reduce_confirmed
from cocycle.metric.game import Game
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits, limited


def reduced_game(divisor: MetricDivisor, q: Point | None = None) -> Game:
    root = divisor.graph._root(q)
    game = Game(divisor, [root])
    reduce_confirmed(game, game.model.index[root])
    return game


def reduced_on_curve(divisor: MetricDivisor, q: Point | None = None) -> MetricDivisor:
    return reduced_game(divisor, q).divisor()


def burn_on_curve(divisor: MetricDivisor, q: Point) -> Burning[PiecewiseLinear]:
    game = Game(divisor, [q])
    order, points = game.burn(game.model.index[q]), game.model.points
    if len(order) < len(points):
        game.advance(order)
        game.heights = [height - game.heights[order[0]] for height in game.heights]
    unburnt = tuple(points[v] for v in sorted(set(range(len(points))) - set(order)))
    return Burning(tuple(points[v] for v in order), unburnt, game.function())


@limited()
def nonspecial_orientation(
    divisor: MetricDivisor, q: Point | None = None, **options: Unpack[Limits]
) -> MetricOrientation:
    """The q-connected acyclic orientation whose divisor is equivalent to a nonspecial one.

    Args:
        divisor: An unwinnable `MetricDivisor` of degree g − 1.
        q: The base point; by default the first vertex.

    Cost: That of `q_reduce`.
    Source: Backman, arXiv:1401.3309, 6.2.

    >>> C = cc.MetricGraph([(0, 0, 1)])
    >>> cc.nonspecial_orientation(cc.parse_divisor(C, "(e0@1/2) - (e0@1/4)"))
    MetricOrientation(forward=[True], turns=[e0@1/4])
    """
    require(divisor, MetricDivisor)
    require_degree(divisor, divisor.graph.genus - 1, "g - 1")
    reduced, root = reduced_on_curve(divisor, q), divisor.graph._root(q)
    if reduced.is_effective:
        raise InputError("the divisor is winnable, so it belongs to no acyclic orientation")
    game = Game(reduced, [root])
    order = np.array(game.burn(game.model.index[root]))
    return MetricOrientation._of_heads(game.model, game.model.skeleton.forward_heads(order))
