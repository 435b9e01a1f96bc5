"""Certificates on metric graphs. They have the same kinds and fields as on finite graphs."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from cocycle.certificates.certificate import Certificate, Finding, curve_field, issue
from cocycle.core.checks import require
from cocycle.core.codec import Json, encode_fraction, encode_integer
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor, PiecewiseLinear
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point
from cocycle.core.metric.model import Model
from cocycle.core.metric.open_set import OpenSet
from cocycle.flows.breaks import break_ends, find_break_divisor
from cocycle.metric import reduction
from cocycle.metric.breaks import broken_game
from cocycle.metric.game import Game
from cocycle.metric.options import refuse_on_curve
from cocycle.metric.rank import lower_side, ruin_on
from cocycle.ranks.evidence import Proof, tree_size
from cocycle.runtime.checkpoint import Resumption, resumption
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.errors import InputError
from cocycle.runtime.files import PathLike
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


def _fired(game: Game) -> dict[str, Json]:
    return {"script": pairs_field(game.function()), "result": pairs_field(game.divisor())}


def _unwinnable(reduced: Game) -> Json:
    burnt = reduction.dhar(reduced.divisor()).burnt
    return _fired(reduced) | {"order": points_field(reduced.model.curve, burnt)}


def find_winnability(divisor: MetricDivisor) -> Finding[PiecewiseLinear | None]:
    game = Game(divisor, ()) if divisor.is_effective else reduction.reduced_game(divisor)
    winnable = game.chips[0] >= 0

    def certify() -> Certificate:
        evidence = _fired(game) if winnable else _unwinnable(game)
        graph, chips = curve_field(divisor.graph), pairs_field(divisor)
        return issue("winnability", graph, divisor=chips, winnable=winnable, evidence=evidence)

    return Finding(game.function() if winnable else None, certify)


def certify_winnability(
    divisor: MetricDivisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> Certificate:
    """On a metric graph, the script is piecewise linear.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.verify(cc.certify_winnability(D - cc.MetricDivisor(circle, [2]))).is_complete
    True
    """
    with Clock(time_limit=time_limit, progress=progress):
        return find_winnability(divisor).certify()


def find_equivalence(
    first: MetricDivisor, second: MetricDivisor, known: PiecewiseLinear | None = None
) -> Finding[PiecewiseLinear | None]:
    require(second, MetricDivisor)
    difference = first - second
    game = reduction.reduced_game(difference) if known is None and not difference.degree else None
    script = game.function() if game and game.chips[0] >= 0 else known

    def certify() -> Certificate:
        if script is not None:
            evidence = {"script": pairs_field(script)}
        else:
            evidence = _unwinnable(game) if game else {"difference": pairs_field(difference)}
        return issue(
            "equivalence",
            curve_field(first.graph),
            divisor=pairs_field(first),
            other=pairs_field(second),
            equivalent=script is not None,
            evidence=evidence,
        )

    return Finding(script, certify)


def certify_equivalence(
    first: MetricDivisor,
    second: MetricDivisor,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> Certificate:
    """On a metric graph, the script is piecewise linear.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.verify(cc.certify_equivalence(D, cc.q_reduce(D))).is_complete
    True
    """
    with Clock(time_limit=time_limit, progress=progress):
        return find_equivalence(first, second).certify()


def certify_rank(
    divisor: MetricDivisor,
    *,
    proof: Proof = "auto",
    time_limit: float | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    scheduler: str | None = None,
) -> Certificate:
    """On a metric graph, there is no `checkpoint` or `scheduler`.

    >>> circle = cc.MetricGraph([(0, 0, 3)])
    >>> D = cc.parse_divisor(circle, "(e0@1) + (e0@1/2)")
    >>> cc.verify(cc.certify_rank(D)).proved[-1]
    'r(D) = 1'
    """
    refuse_on_curve(scheduler=scheduler)
    with Clock("rank", time_limit, progress) as clock:
        return find_rank(divisor, proof, clock, threads, resumption(checkpoint, recheck)).certify()


def find_rank(
    divisor: MetricDivisor,
    proof: Proof,
    clock: Clock,
    threads: int | None,
    checkpoint: Resumption | None = None,
) -> Finding[int]:
    refuse_on_curve(checkpoint=checkpoint)
    size, ruin = tree_size(proof), ruin_on(divisor, clock, threads)

    def certify() -> Certificate:
        unwinnable = _unwinnable(reduction.reduced_game(divisor - ruin))
        return issue(
            "rank",
            curve_field(divisor.graph),
            divisor=pairs_field(divisor),
            rank=encode_integer(ruin.degree - 1),
            upper={"taken": pairs_field(ruin), "unwinnable": unwinnable},
            lower=rank_at_least_field(divisor, ruin.degree - 1, size),
        )

    return Finding(ruin.degree - 1, certify)


def rank_at_least_field(divisor: MetricDivisor, rank: int, size: float) -> Json:
    """The checker takes chips from the vertices and the middles of loops, and so must the tree."""
    side, shift = lower_side(divisor)
    if rank < shift:
        return {"dual": bool(shift), "tree": None}
    sites = Model(side.graph, ()).points
    game = Game(side, sites)
    game.reduce(0)
    assert game.chips[0] >= 0
    start = _fired(game)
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


def find_break(divisor: MetricDivisor) -> Finding[dict[str, Any]]:
    game = broken_game(divisor)
    broken = game.divisor()

    def certify() -> Certificate:
        model = Model(divisor.graph, broken.support)
        finite = Divisor(
            Graph._trusted(model.skeleton), np.array([broken[p] for p in model.points])
        )
        graph, ends = curve_field(divisor.graph), break_ends(find_break_divisor(finite))
        return issue("break", graph, divisor=pairs_field(divisor), **_fired(game), ends=ends)

    game.heights = [height - game.heights[0] for height in game.heights]
    return Finding({"break_divisor": broken, "script": game.function()}, certify)


def certify_break_divisor(
    divisor: MetricDivisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> Certificate:
    """On a metric graph, the script is piecewise linear.

    >>> theta = cc.MetricGraph([(0, 1, 1), (0, 1, 2), (0, 1, 3)])
    >>> cc.verify(cc.certify_break_divisor(cc.MetricDivisor(theta, [2, 0]))).is_complete
    True
    """
    with Clock(time_limit=time_limit, progress=progress):
        return find_break(divisor).certify()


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
