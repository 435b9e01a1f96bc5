"""Orientations of a metric graph, whose direction may change inside an edge."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from cocycle.core.arguments.checks import edge_index, require
from cocycle.core.arguments.given import listed
from cocycle.core.arguments.rationals import as_fraction
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.traversal import reachable, topological_order
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point
from cocycle.core.metric.model import Model, Segment
from cocycle.core.value import PlainValue
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import IllegalMoveError, InputError


class MetricOrientation(PlainValue):
    """`forward[e]` says whether edge e leaves its first end; it flips at each of `turns`.

    >>> C = cc.MetricGraph([(0, 0, 2)])
    >>> O = cc.MetricOrientation(C, [True])
    >>> turned = O.reverse_path(O.path(0, C.point(0, 1)))
    >>> O.is_acyclic, turned.is_acyclic, turned.divisor
    (False, True, MetricDivisor((0) - (e0@1)))
    """

    graph: MetricGraph
    forward: tuple[bool, ...]
    turns: tuple[EdgePoint, ...]

    def __init__(
        self, graph: MetricGraph, forward: Iterable[bool], turns: Iterable[Point] = ()
    ) -> None:
        require(graph, MetricGraph)
        edges, points = range(len(graph.edges)), graph._some(turns, may_be_one=False)
        directions = listed(forward, edges, "edges", partial(edge_index, count=len(edges)), None)
        if any(direction not in (True, False) for direction in directions):
            raise InputError("each direction must be True or False")
        if points and not isinstance(points[0], EdgePoint):
            raise InputError(f"a turn must lie inside an edge, but {brief(points[0])} is a vertex")
        vars(self).update(graph=graph, forward=tuple(map(bool, directions)), turns=points)

    def _arguments(self) -> tuple[Any, ...]:
        return self.graph, self.forward, self.turns

    @staticmethod
    def _of_heads(model: Model, heads: Ints) -> "MetricOrientation":
        onward = (heads == model.skeleton.ends[:, 1]).tolist()
        forward, turns = [], []
        for j, (edge, start, _) in enumerate(model.segments):
            if not start:
                forward.append(onward[j])
            elif onward[j] != onward[j - 1]:
                turns.append(EdgePoint(edge, start))
        return MetricOrientation(model.curve, forward, turns)

    def _on_model(self, points: Iterable[Point] = ()) -> tuple[Model, Ints]:
        model = Model(self.graph, [*self.turns, *points])
        turns, heads, way = set(self.turns), [], True
        for (u, v), (edge, start, _) in zip(model.ends, model.segments, strict=True):
            way = way ^ (model.points[u] in turns) if start else self.forward[edge]
            heads.append(v if way else u)
        return model, np.array(heads, dtype=np.int32)

    @property
    def segments(self) -> tuple[Segment, ...]:
        """The stretches of one direction, each as (edge, tail's offset, head's offset)."""
        model, heads = self._on_model()
        pieces = zip(model.segments, model.ends, heads.tolist(), strict=True)
        return tuple((e, a, b) if head == v else (e, b, a) for (e, a, b), (_, v), head in pieces)

    @cached_property
    def divisor(self) -> MetricDivisor:
        """indeg(p) − 1 at each point p."""
        model, heads = self._on_model()
        chips = model.skeleton.divisor_of(heads)
        return MetricDivisor(self.graph, dict(zip(model.points, chips, strict=True)))

    @property
    def is_acyclic(self) -> bool:
        """Whether there is no directed cycle."""
        model, heads = self._on_model()
        return topological_order(model.skeleton, heads) is not None

    def is_q_connected(self, q: Point | None = None) -> bool:
        """Whether directed paths from q reach every point."""
        root = self.graph._root(q)
        model, heads = self._on_model([root])
        starts = np.arange(len(model.points)) == model.index[root]
        return bool(reachable(model.skeleton, heads, starts).all())

    def reverse(self) -> "MetricOrientation":
        """Every direction turned round. Its divisor is K − D_O."""
        return MetricOrientation(self.graph, [not way for way in self.forward], self.turns)

    def path(self, start: Point, end: Point) -> tuple[Segment, ...] | None:
        """A directed path between two points, in the form of `segments`, or None."""
        model, heads = self._on_model([start, end])
        source, target = (model.index[self.graph._checked(point)] for point in (start, end))
        routes: dict[int, tuple[Segment, ...]] = {source: ()}
        for v in (queue := [source]):
            for j, w in model.around[v]:
                if heads[j] == w and w not in routes:
                    edge, a, b = model.segments[j]
                    step = (edge, a, b) if w == model.ends[j][1] else (edge, b, a)
                    routes[w] = (*routes[v], step)
                    queue.append(w)
        return routes.get(target)

    def reverse_path(self, path: Iterable[tuple[int, Any, Any]]) -> "MetricOrientation":
        """Reverse a directed path or cycle. From q to p, this adds (q) − (p) to the divisor."""
        if not isinstance(path, Iterable):
            raise IllegalMoveError(f"expected a path, as a list of segments, not {brief(path)}")
        steps = [(e, as_fraction(a, "an offset"), as_fraction(b, "an offset")) for e, a, b in path]
        stops = [self.graph.point(edge, x) for edge, *ends in steps for x in ends]
        if stops[1:-1:2] != stops[2::2]:
            raise IllegalMoveError("a segment of the path does not begin where the last one ends")
        model, heads = self._on_model(stops)
        for edge, tail, tip in steps:
            for j in _within(model, edge, min(tail, tip), max(tail, tip)):
                if heads[j] != model.ends[j][tail < tip]:
                    raise IllegalMoveError(f"the path goes against the orientation on edge {edge}")
                heads[j] = model.ends[j][tail > tip]
        return self._of_heads(model, heads)

    def __repr__(self) -> str:
        return f"MetricOrientation(forward={list(self.forward)}, turns={list(self.turns)})"


def _within(model: Model, edge: int, low: Fraction, high: Fraction) -> list[int]:
    return [j for j, (e, a, b) in enumerate(model.segments) if e == edge and low <= a and b <= high]
