"""Luo's burning algorithm, reduced divisors, winnability and equivalence on a metric graph."""

import numpy as np

from cocycle.chips.dhar import Burning
from cocycle.core.checks import require
from cocycle.core.divisor import require_degree
from cocycle.core.metric.divisor import MetricDivisor, PiecewiseLinear
from cocycle.core.metric.graph import Point
from cocycle.core.metric.orientation import MetricOrientation
from cocycle.metric.confirming import reduce_confirmed
from cocycle.metric.game import Game
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.errors import InputError


def reduced_game(divisor: MetricDivisor, q: Point | None = None) -> Game:
    root = divisor.graph._root(q)
    game = Game(divisor, [root])
    reduce_confirmed(game, game.model.index[root])
    return game


def _debtors(divisor: MetricDivisor, q: Point) -> list[Point]:
    return [point for point, chips in divisor.items() if chips < 0 and point != q]


def dhar(divisor: MetricDivisor, q: Point | None = None) -> Burning[PiecewiseLinear]:
    """On a metric graph, q may be any point. The result lists vertices and points with chips, and
    its script fires until a chip reaches a burnt one.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.dhar(D).unburnt
    (e0@1/2, e0@1)
    """
    root = divisor.graph._root(q)
    if debtors := _debtors(divisor, root):
        raise InputError(
            f"Dhar's algorithm allows debt only at q, but {brief(debtors[0])} is in debt"
        )
    game = Game(divisor, [root])
    order, points = game.burn(game.model.index[root]), game.model.points
    if len(order) < len(points):
        game.advance(order)
        game.heights = [height - game.heights[order[0]] for height in game.heights]
    unburnt = sorted(set(range(len(points))) - set(order))
    return Burning(
        tuple(points[v] for v in order), tuple(points[v] for v in unburnt), game.function()
    )


def is_q_reduced(divisor: MetricDivisor, q: Point | None = None) -> bool:
    """On a metric graph, q may be any point, and the sets are closed ones.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.is_q_reduced(D), cc.is_q_reduced(D, circle.point(0, 1))
    (False, True)
    """
    return not _debtors(divisor, divisor.graph._root(q)) and not dhar(divisor, q).unburnt


def q_reduce(
    divisor: MetricDivisor,
    q: Point | None = None,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> MetricDivisor:
    """On a metric graph, q may be any point, and each edge ends with at most one chip inside,
    besides q's.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.q_reduce(D)
    MetricDivisor((0) + (e0@3/2))
    """
    with Clock(time_limit=time_limit, progress=progress):
        return reduced_game(divisor, q).divisor()


def reduction_script(
    divisor: MetricDivisor,
    q: Point | None = None,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> PiecewiseLinear:
    """On a metric graph, it is a `PiecewiseLinear` function that is 0 at q.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.reduction_script(D)
    PiecewiseLinear({0: 0, e0@1/2: 1/2, e0@1: 1/2, e0@3/2: 0})
    """
    with Clock(time_limit=time_limit, progress=progress):
        return reduced_game(divisor, q).function()


def winning_script(
    divisor: MetricDivisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> PiecewiseLinear | None:
    """On a metric graph, it is a `PiecewiseLinear` function.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> debt = D - cc.MetricDivisor(circle, [1])
    >>> debt.fire_script(cc.winning_script(debt))
    MetricDivisor((e0@3/2))
    """
    with Clock(time_limit=time_limit, progress=progress):
        if divisor.is_effective:
            return PiecewiseLinear(divisor.graph)
        game = reduced_game(divisor)
        return game.function() if game.chips[0] >= 0 else None


def is_winnable(
    divisor: MetricDivisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> bool:
    """On a metric graph, equivalence is by piecewise linear functions.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.is_winnable(D - cc.MetricDivisor(circle, [2]))
    False
    """
    with Clock(time_limit=time_limit, progress=progress):
        return divisor.degree >= 0 and (divisor.is_effective or reduced_game(divisor).chips[0] >= 0)


def equivalence_script(
    first: MetricDivisor,
    second: MetricDivisor,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> PiecewiseLinear | None:
    """On a metric graph, it is a `PiecewiseLinear` function.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.equivalence_script(D, cc.q_reduce(D))
    PiecewiseLinear({0: 0, e0@1/2: 1/2, e0@1: 1/2, e0@3/2: 0})
    """
    with Clock(time_limit=time_limit, progress=progress):
        require(second, MetricDivisor)
        difference = first - second
        return None if difference.degree else winning_script(difference)


def is_equivalent(
    first: MetricDivisor,
    second: MetricDivisor,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> bool:
    """On a metric graph, f is piecewise linear with integer slopes.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.is_equivalent(D, cc.parse_divisor(circle, "(0) + (e0@3/2)"))
    True
    """
    with Clock(time_limit=time_limit, progress=progress):
        return equivalence_script(first, second) is not None


def burning_orientation(reduced: MetricDivisor, q: Point | None = None) -> MetricOrientation:
    """The way that the fire takes through a q-reduced divisor."""
    root = reduced.graph._root(q)
    game = Game(reduced, [root])
    order = np.array(game.burn(game.model.index[root]))
    return MetricOrientation._of_heads(game.model, game.model.skeleton.forward_heads(order))


def nonspecial_orientation(
    divisor: MetricDivisor,
    q: Point | None = None,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> MetricOrientation:
    """The q-connected acyclic orientation whose divisor is equivalent to a nonspecial one.

    Args:
        divisor: An unwinnable `MetricDivisor` of degree g − 1.
        q: The base point; by default the first vertex.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: That of `q_reduce`.
    Source: Backman, arXiv:1401.3309, 6.2.

    >>> C = cc.MetricGraph([(0, 0, 1)])
    >>> cc.nonspecial_orientation(cc.parse_divisor(C, "(e0@1/2) - (e0@1/4)"))
    MetricOrientation(forward=[True], turns=[e0@1/4])
    """
    with Clock(time_limit=time_limit, progress=progress):
        require(divisor, MetricDivisor)
        require_degree(divisor, divisor.graph.genus - 1, "g - 1")
        reduced = q_reduce(divisor, q)
        if reduced.is_effective:
            raise InputError("the divisor is winnable, so it belongs to no acyclic orientation")
        return burning_orientation(reduced, q)
