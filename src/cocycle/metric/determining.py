"""Rank-determining sets, by Luo's theorem (Backman 6.3)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cocycle.core.checks import require
from cocycle.core.divisor import Divisor
from cocycle.core.foreign.notices import warn
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph, Point
from cocycle.core.metric.model import Model
from cocycle.core.metric.open_set import OpenSet
from cocycle.core.metric.orientation import MetricOrientation
from cocycle.metric.special import SpecialSearch, members
from cocycle.runtime.clock import Clock, ProgressOption, ticking


@dataclass(frozen=True)
class RankObstruction:
    """Why a set is not rank-determining: it misses the special `open_set`.

    `orientation` is acyclic, and reaches every point outside the open set by two paths from a
    point q inside. `divisor` is its divisor plus (q). It has rank 0, yet stays winnable when a chip
    is taken anywhere outside the open set.
    """

    open_set: OpenSet
    orientation: MetricOrientation
    divisor: MetricDivisor


def as_curve(graph: MetricGraph | Graph) -> MetricGraph:
    if isinstance(graph, Graph):
        warn(
            "the finite graph is taken as a metric graph with lengths 1, where chips may lie "
            "inside edges and answers can differ; MetricGraph.from_graph gives no such notice"
        )
        return MetricGraph.from_graph(graph)
    require(graph, MetricGraph)
    return graph


def as_metric_divisor(divisor: MetricDivisor | Divisor) -> MetricDivisor:
    if isinstance(divisor, Divisor):
        return MetricDivisor(MetricGraph.from_graph(divisor.graph), divisor.values)
    require(divisor, MetricDivisor)
    return divisor


def _mask(model: Model, points: Iterable[Point]) -> int:
    return sum(1 << model.index[point] for point in ticking(points))


def special_open_set(
    graph: MetricGraph | Graph,
    avoiding: Iterable[Point],
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> OpenSet | None:
    """A special open set that contains none of these points, or None.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.
        avoiding: Vertices, or points from `MetricGraph.point`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: Polynomial in the size of the graph and the number of points.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> C = cc.MetricGraph([(0, 0, 1)])
    >>> cc.special_open_set(C, [0]) is None, cc.special_open_set(C, [0, C.point(0, "1/2")]) is None
    (False, True)
    """
    with Clock("the answer", time_limit, progress) as clock:
        curve = as_curve(graph)
        return find_special_open_set(curve, curve._some(avoiding), clock)


def find_special_open_set(
    curve: MetricGraph, points: Sequence[Point], clock: Clock
) -> OpenSet | None:
    model = Model(curve, points)
    inside = SpecialSearch(model, clock).find(_mask(model, points))
    if inside is None:
        return None
    outside = [point for v, point in enumerate(model.points) if not inside >> v & 1]
    return OpenSet(curve, outside, model.points[next(members(inside))])


def is_rank_determining(
    graph: MetricGraph | Graph,
    points: Iterable[Point],
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> bool:
    """Whether taking chips only from these points gives every divisor its true rank.

    That is so when they meet every special open set.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.
        points: Vertices, or points from `MetricGraph.point`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: Polynomial in the size of the graph and the number of points.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> C = cc.MetricGraph([(0, 0, 1)])
    >>> cc.is_rank_determining(C, [0]), cc.is_rank_determining(C, [0, C.point(0, "1/3")])
    (False, True)
    """
    return special_open_set(graph, points, time_limit=time_limit, progress=progress) is None


def rank_obstruction(
    graph: MetricGraph | Graph,
    points: Iterable[Point],
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> RankObstruction | None:
    """A divisor whose rank these points get wrong, as in the proof of 6.3, or None.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.
        points: Vertices, or points from `MetricGraph.point`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: Polynomial in the size of the graph and the number of points.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> D = cc.rank_obstruction(cc.MetricGraph([(0, 0, 1)]), [0]).divisor
    >>> cc.restricted_rank(D, [0]), cc.rank(D)
    (1, 0)
    """
    with Clock("the answer", time_limit, progress):
        if (found := special_open_set(graph, points)) is None:
            return None
        model, order = found._burning_order()
        heads = model.skeleton.forward_heads(np.array(order))
        orientation = MetricOrientation._of_heads(model, heads)
        divisor = orientation.divisor + MetricDivisor(found.graph, {found.inside: 1})
        return RankObstruction(found, orientation, divisor)


def rank_determining_set(graph: MetricGraph | Graph) -> tuple[Point, ...]:
    """g + 1 points that determine ranks: a vertex, and the middle of each edge outside a tree.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.

    Cost: Linear in the size of the graph.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> cc.rank_determining_set(cc.MetricGraph([(0, 0, 1)]))
    (0, e0@1/2)
    """
    curve = as_curve(graph)
    model = Model(curve, (), loops=True)
    place = {v: number for number, v in enumerate(model.spread(0))}
    tree = {min(model.around[v], key=lambda step: place[step[1]])[0] for v in place if v}
    middles = (
        curve.point(e, length / 2) for e, length in enumerate(model.lengths) if e not in tree
    )
    return (curve.vertices[0], *middles)


def minimal_rank_determining_sets(
    graph: MetricGraph | Graph,
    among: Iterable[Point] | None = None,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> Iterator[tuple[Point, ...]]:
    """The subsets of `among` that determine ranks and have no point to spare, lazily.

    By default `among` is the vertices, and the middle of each loop. The time limit runs from this
    call, and covers all the sets that are asked for.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.
        among: The points to choose from.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: Exponential in the number of points.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> next(cc.minimal_rank_determining_sets(cc.families.cycle(4)))
    (2, 3)
    """
    with Clock("the answer", time_limit, progress) as clock:
        curve = as_curve(graph)
        points = curve._some(list(Model(curve, ()).points) if among is None else among)
        model = Model(curve, points)
        masks = clock.watching(_minimal(SpecialSearch(model, clock), _mask(model, points)))
    return (tuple(model.points[v] for v in members(mask)) for mask in masks)


def _minimal(search: SpecialSearch, candidates: int) -> Iterator[int]:
    """Decide the points in turn, trying to do without each first."""
    stack = [(candidates, 0)] if search.find(candidates) is None else []
    while stack:
        chosen, settled = stack.pop()
        if undecided := chosen & ~settled:
            point = undecided & -undecided
            stack.append((chosen, settled | point))
            if search.find(chosen ^ point) is None:
                stack.append((chosen ^ point, settled))
        elif all(search.find(chosen ^ 1 << v) is not None for v in members(chosen)):
            yield chosen
