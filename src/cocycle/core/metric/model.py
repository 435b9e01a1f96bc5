"""A finite graph that models a metric graph, with chosen points among its vertices."""

import itertools
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

import numpy as np

from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import edges_around
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point
from cocycle.runtime.clock import ticking

Segment = tuple[int, Fraction, Fraction]
"""An edge, and two distances from its first end."""


class Model:
    """Vertex i is `points[i]`; edge j joins `ends[j]` and is `segments[j]` of the metric graph.

    Unless `loops` are kept, a loop with no chosen point is cut at its middle.
    """

    def __init__(self, curve: MetricGraph, points: Iterable[Point], loops: bool = False) -> None:
        self.curve = curve
        inner: dict[int, list[EdgePoint]] = {}
        for point in curve._sorted(points):
            if isinstance(point, EdgePoint):
                inner.setdefault(point.edge, []).append(point)
        self.points: list[Point] = list(curve.vertices)
        self.ends: list[tuple[int, int]] = []
        self.segments: list[Segment] = []
        for edge, (u, v) in ticking(enumerate(curve._skeleton.ends.tolist())):
            length = curve.edges[edge][2]
            cuts = inner.get(edge, [EdgePoint(edge, length / 2)] if u == v and not loops else [])
            stops = [u, *range(len(self.points), len(self.points) + len(cuts)), v]
            offsets = [Fraction(0), *(point.offset for point in cuts), length]
            self.points += cuts
            self.ends += itertools.pairwise(stops)
            self.segments += ((edge, a, b) for a, b in itertools.pairwise(offsets))
        self.index = {point: number for number, point in enumerate(self.points)}
        self.lengths = [end - start for _, start, end in ticking(self.segments)]

    @cached_property
    def skeleton(self) -> Skeleton:
        return Skeleton(len(self.points), np.array(self.ends))

    @cached_property
    def around(self) -> list[list[tuple[int, int]]]:
        return edges_around(len(self.points), self.ends)

    def point(self, edge: int, offset: Fraction) -> Point:
        original, start, _ = self.segments[edge]
        return self.curve.point(original, start + offset)

    def spread(self, start: int, barred: Iterable[int] = ()) -> list[int]:
        """The vertices that can be walked to without entering a barred one, nearest first."""
        order, seen = [start], {start, *barred}
        for v in order:
            for _, w in self.around[v]:
                if w not in seen:
                    seen.add(w)
                    order.append(w)
        return order
