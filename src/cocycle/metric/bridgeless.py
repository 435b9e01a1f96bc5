"""The least that a search must know of a metric graph: its branch points and the paths between."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import contract_bridges
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph, Point
from cocycle.core.metric.model import Model
from cocycle.metric_firing.game import LongEdgeGame
from cocycle.runtime.clock import ticking
from cocycle.search.tuning import tuning


class Stretch(NamedTuple):
    """A part of a path. It begins `passed` units along, at `joint`, and runs along an `edge`."""

    passed: int
    joint: Point
    edge: int
    offset: Fraction  # at which it begins
    direction: int  # 1 if the offsets grow along the path, or else −1


class BridgelessModel:
    """Bridges are contracted, paths are single edges, and there are no loops.

    Vertex 0 is a busiest one. Each vertex stands for the point of its bridges that is nearest to
    that, which is where a reduced divisor has its chips. Lengths are whole multiples of `unit`,
    and so are the positions of the given points.
    """

    def __init__(self, curve: MetricGraph, points: Iterable[Point] = ()) -> None:
        self.curve = curve
        self._model = model = Model(curve, points)
        self._image: list[int] = contract_bridges(model.skeleton).image.tolist()
        around: list[list[tuple[int, int]]] = [[] for _ in range(max(self._image) + 1)]
        spans = []
        for j, (u, v) in ticking(enumerate(model.ends)):
            if (a := self._image[u]) != (b := self._image[v]):
                around[a].append((j, b))
                around[b].append((j, a))
                spans.append(model.lengths[j])
        scale = math.lcm(*(span.denominator for span in spans))
        self.unit = Fraction(math.gcd(*(int(span * scale) for span in ticking(spans))) or 1, scale)
        root = max(range(len(curve.vertices)), key=lambda v: len(around[self._image[v]]))
        self._nearest = {self._image[v]: model.points[v] for v in reversed(model.spread(root))}
        branching = (a for a, edges in enumerate(around) if len(edges) > 2)
        self._numbers = {a: v for v, a in enumerate(dict.fromkeys([self._image[root], *branching]))}
        self._inside: dict[int, tuple[int, int]] = {}
        self.paths: list[list[Stretch]] = []
        self.lengths: list[int] = []
        ends = self._follow_paths(around)
        self.points = [self._nearest[a] for a in self._numbers]
        self.skeleton = Skeleton(len(self.points), np.array(ends))

    def _follow_paths(self, around: list[list[tuple[int, int]]]) -> list[list[int]]:
        ends, is_used = [], [False] * len(self._model.ends)
        for start in list(self._numbers):
            for j, head in around[start]:
                walk, tail = [], start
                while not is_used[j]:
                    is_used[j] = True
                    walk.append((tail, j))
                    if head not in self._numbers:
                        tail, (j, head) = head, next(x for x in around[head] if x[0] != j)
                if walk and head == start:
                    middle = walk[len(walk) // 2][0]
                    self._numbers[middle] = len(self._numbers)
                    ends.append(self._add_path(walk[: len(walk) // 2], middle))
                    walk = walk[len(walk) // 2 :]
                if walk:
                    ends.append(self._add_path(walk, head))
        return ends

    def _add_path(self, walk: list[tuple[int, int]], last: int) -> list[int]:
        model, path, passed = self._model, [], 0
        for tail, j in ticking(walk):
            edge, start, end = model.segments[j]
            course = (start, 1) if self._image[model.ends[j][0]] == tail else (end, -1)
            path.append(Stretch(passed, self._nearest[tail], edge, *course))
            if passed:
                self._inside[tail] = len(self.paths), passed
            passed += int(model.lengths[j] / self.unit)
        self.paths.append(path)
        self.lengths.append(passed)
        return [self._numbers[walk[0][0]], self._numbers[last]]

    def point(self, path: int, units: Fraction | int) -> Point:
        stretches = self.paths[path]
        stretch = stretches[bisect_right(stretches, units, key=lambda s: s.passed) - 1]
        if units == stretch.passed:
            return stretch.joint
        distance = stretch.direction * (units - stretch.passed) * self.unit
        return self.curve.point(stretch.edge, stretch.offset + distance)

    def _places(self, divisor: MetricDivisor) -> Iterable[tuple[int, int, int]]:
        """Chips with a vertex and 0, or with a path and the units along it."""
        for point, count in ticking(divisor.items()):
            blob = self._image[self._model.index[point]]
            yield count, *(self._inside.get(blob) or (self._numbers[blob], 0))

    def game(self, divisor: MetricDivisor) -> LongEdgeGame:
        """An equivalent divisor, which is effective if this one is. Its points must be given."""
        game = LongEdgeGame(self.skeleton.ends.tolist(), self.lengths, [0] * self.skeleton.n)
        for count, place, units in self._places(divisor):
            game.chips[game.ends[place][1] if units else place] += count
            if units:
                game.tilt(place, count * (self.lengths[place] - units))
        return game

    @property
    def unit_order(self) -> int:
        """The vertices of `unit_graph`."""
        return self.skeleton.n + sum(self.lengths) - self.skeleton.m

    @property
    def is_nearly_unit(self) -> bool:
        """Whether a search on `unit_graph` is quicker than one with lengths."""
        return self.unit_order <= tuning().units_a_branch_point * self.skeleton.n

    @cached_property
    def _firsts(self) -> list[int]:
        """For each path, the first of its inner vertices in `unit_graph`."""
        return [*accumulate((length - 1 for length in self.lengths), initial=self.skeleton.n)]

    @cached_property
    def unit_graph(self) -> Graph:
        """With a vertex at every unit. Its divisors have the ranks that they have on the curve."""
        ends: list[tuple[int, int]] = []
        for (u, v), inner in zip(self.skeleton.ends.tolist(), pairwise(self._firsts), strict=True):
            ends += pairwise([u, *range(*inner), v])
        return Graph._trusted(Skeleton(self.unit_order, np.array(ends)))

    def push(self, divisor: MetricDivisor) -> Ints:
        """To `unit_graph`."""
        chips = [0] * self.unit_order
        for count, place, units in self._places(divisor):
            chips[self._firsts[place] + units - 1 if units else place] += count
        return exact_array(chips)

    def lift(self, chips: Ints) -> MetricDivisor:
        """From the vertices of `skeleton`, or of `unit_graph`."""
        entries = {}
        for v in np.flatnonzero(chips).tolist():
            path = -1 if v < self.skeleton.n else bisect_right(self._firsts, v) - 1
            point = self.points[v] if path < 0 else self.point(path, v - self._firsts[path] + 1)
            entries[point] = int(chips[v])
        return MetricDivisor(self.curve, entries)
