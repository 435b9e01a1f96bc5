"""Connected open subsets of a metric graph."""

from collections.abc import Iterable
from typing import Any

from cocycle.core.arguments.checks import require
from cocycle.core.metric.graph import MetricGraph, Point
from cocycle.core.metric.model import Model, Segment
from cocycle.core.value import PlainValue
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError


class OpenSet(PlainValue):
    """The points that can be walked to from `inside` without touching one of `boundary`.

    `p in U` tests a point, and `segments` lists (edge, from, to) for the stretches that it covers.

    >>> C = cc.MetricGraph([(0, 0, 1), (0, 1, 1)])
    >>> U = cc.OpenSet(C, boundary=[0], inside=C.point(0, "1/3"))
    >>> U.is_special, 1 in U
    (True, False)
    """

    graph: MetricGraph
    boundary: tuple[Point, ...]
    inside: Point
    segments: tuple[Segment, ...]

    def __init__(self, graph: MetricGraph, boundary: Iterable[Point], inside: Point) -> None:
        require(graph, MetricGraph)
        walls, inside = graph._some(boundary, may_be_one=False), graph._checked(inside)
        if inside in walls:
            shown = brief(inside)
            raise InputError(f"{shown} cannot be both inside an open set and on its boundary")
        model, members = _flood(graph, walls, inside)
        covered = [j for j, ends in enumerate(model.ends) if members.intersection(ends)]
        touched = (v for j in covered for v in model.ends[j])
        walls = graph._sorted(model.points[v] for v in touched if v not in members)
        # Whichever point was given, equal sets must end up with the same one.
        vertices = [v for v in graph.vertices if model.index[v] in members]
        if vertices:
            inside = vertices[0]
            model, members = _flood(graph, walls, inside)
            pieces = zip(model.segments, model.ends, strict=True)
            segments = [segment for segment, ends in pieces if members.intersection(ends)]
        else:
            (edge, start, _), (_, _, end) = model.segments[covered[0]], model.segments[covered[-1]]
            inside, segments = graph.point(edge, (start + end) / 2), [(edge, start, end)]
        vars(self).update(graph=graph, boundary=walls, inside=inside, segments=tuple(segments))

    def _arguments(self) -> tuple[Any, ...]:
        return self.graph, self.boundary, self.inside

    def __contains__(self, point: Point) -> bool:
        point = self.graph._checked(point)
        model = Model(self.graph, [*self.boundary, self.inside, point])
        walls = map(model.index.__getitem__, self.boundary)
        return model.index[point] in model.spread(model.index[self.inside], walls)

    def _burning_order(self) -> tuple[Model, list[int]]:
        """The set, then each outside component from a point with two directions into the set."""
        model = Model(self.graph, [*self.boundary, self.inside])
        walls = [model.index[point] for point in self.boundary]
        order = model.spread(model.index[self.inside], walls)
        members = set(order)
        for wall in walls:
            if wall not in order and sum(w in members for _, w in model.around[wall]) >= 2:
                order += model.spread(wall, members)
        return model, order

    @property
    def is_special(self) -> bool:
        """Whether each component of the complement has a point with two directions into the set."""
        model, order = self._burning_order()
        return len(order) == len(model.points)

    def __repr__(self) -> str:
        return f"OpenSet(boundary={list(self.boundary)}, inside={self.inside!r})"


def _flood(graph: MetricGraph, walls: tuple[Point, ...], inside: Point) -> tuple[Model, set[int]]:
    model = Model(graph, [*walls, inside], loops=True)
    return model, set(model.spread(model.index[inside], map(model.index.__getitem__, walls)))
