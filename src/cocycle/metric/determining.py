"""Rank-determining sets, by Luo's theorem (Backman 6.3)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.bits import members
from cocycle.core.foreign.notices import warn
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph, Point
from cocycle.core.metric.model import Model
from cocycle.core.metric.open_set import OpenSet
from cocycle.core.metric.orientation import MetricOrientation
from cocycle.metric.special import SpecialSearch
from cocycle.runtime.clock import Clock, ticking
from cocycle.runtime.options import Limits, limited, with_options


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


def breadth_first_tree(model: Model) -> Iterator[tuple[int, int, int]]:
    """Each vertex but the first, nearest first, with the edge to its parent and that parent."""
    place = {v: number for number, v in enumerate(model.spread(0))}
    return ((v, *min(model.around[v], key=lambda step: place[step[1]])) for v in place if v)


def _mask(model: Model, points: Iterable[Point]) -> int:
    return sum(1 << model.index[point] for point in ticking(points))


@limited()
def special_open_set(
    graph: MetricGraph | Graph, avoiding: Iterable[Point], **options: Unpack[Limits]
) -> OpenSet | None:
    """A special open set that contains none of these points, or None.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.
        avoiding: Vertices, or points from `MetricGraph.point`.

    Cost: Polynomial in the size of the graph and the number of points.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> C = cc.MetricGraph([(0, 0, 1)])
    >>> cc.special_open_set(C, [0]) is None, cc.special_open_set(C, [0, C.point(0, "1/2")]) is None
    (False, True)
    """
    curve = as_curve(graph)
    return find_special_open_set(curve, curve._some(avoiding))


def find_special_open_set(curve: MetricGraph, points: Sequence[Point]) -> OpenSet | None:
    model = Model(curve, points)
    inside = SpecialSearch(model).find(_mask(model, points))
    if inside is None:
        return None
    outside = [point for v, point in enumerate(model.points) if not inside >> v & 1]
    return OpenSet(curve, outside, model.points[members(inside)[0]])


@with_options
def is_rank_determining(
    graph: MetricGraph | Graph, points: Iterable[Point], **options: Unpack[Limits]
) -> bool:
    """Whether taking chips only from these points gives every divisor its true rank.

    That is so when they meet every special open set.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.
        points: Vertices, or points from `MetricGraph.point`.

    Cost: Polynomial in the size of the graph and the number of points.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> C = cc.MetricGraph([(0, 0, 1)])
    >>> cc.is_rank_determining(C, [0]), cc.is_rank_determining(C, [0, C.point(0, "1/3")])
    (False, True)
    """
    return special_open_set(graph, points, **options) is None


@limited("the answer")
def rank_obstruction(
    graph: MetricGraph | Graph, points: Iterable[Point], **options: Unpack[Limits]
) -> RankObstruction | None:
    """A divisor whose rank these points get wrong, as in the proof of 6.3, or None.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.
        points: Vertices, or points from `MetricGraph.point`.

    Cost: Polynomial in the size of the graph and the number of points.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> D = cc.rank_obstruction(cc.MetricGraph([(0, 0, 1)]), [0]).divisor
    >>> cc.restricted_rank(D, [0]), cc.rank(D)
    (1, 0)
    """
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
    tree = {edge for _, edge, _ in breadth_first_tree(Model(curve, (), loops=True))}
    middles = (curve.point(e, x / 2) for e, (_, _, x) in enumerate(curve.edges) if e not in tree)
    return (curve.vertices[0], *middles)


@with_options
def minimal_rank_determining_sets(
    graph: MetricGraph | Graph, among: Iterable[Point] | None = None, **options: Unpack[Limits]
) -> Iterator[tuple[Point, ...]]:
    """The subsets of `among` that determine ranks and have no point to spare, lazily.

    By default `among` is the vertices, and the middle of each loop. The time limit runs from this
    call, and covers all the sets that are asked for.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.
        among: The points to choose from.

    Cost: Exponential in the number of points.
    Source: Backman, arXiv:1401.3309, 6.3.

    >>> next(cc.minimal_rank_determining_sets(cc.families.cycle(4)))
    (2, 3)
    """
    with Clock("the answer", **options) as clock:
        curve = as_curve(graph)
        points = curve._some(list(Model(curve, ()).points) if among is None else among)
        model = Model(curve, points)
        masks = clock.watching(_minimal(SpecialSearch(model), _mask(model, points)))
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
