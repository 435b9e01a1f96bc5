"""Divisors on a metric graph, and the piecewise linear functions that move them."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar

from cocycle.core.arguments.checks import edge_index, require
from cocycle.core.arguments.given import per_item
from cocycle.core.arguments.rationals import as_fraction, fraction_text
from cocycle.core.codec import decode_fraction, encode_fraction
from cocycle.core.divisor import formal_sum
from cocycle.core.labels import label_text
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point, require_same_curve
from cocycle.core.metric.model import Model
from cocycle.core.value import PlainValue
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import InputError

Entries = Mapping[Point, Any] | Iterable[Any]


class _PointFunction(PlainValue):
    graph: MetricGraph
    _entries: dict[Point, Any]

    __iter__: ClassVar[None] = None
    __array_ufunc__: ClassVar[None] = None

    @staticmethod
    def _read(graph: MetricGraph, given: Entries) -> list[tuple[Point, Any]]:
        require(graph, MetricGraph)
        if isinstance(found := per_item(given, graph.vertices, "vertices"), dict):
            return [(graph._checked(point), value) for point, value in found.items()]
        return list(zip(graph.vertices, found, strict=True))

    def _keep(self, graph: MetricGraph, entries: Mapping[Point, Any]) -> None:
        ordered = {point: entries[point] for point in sorted(entries, key=graph._place)}
        vars(self).update(graph=graph, _entries=ordered)

    def _arguments(self) -> tuple[Any, ...]:
        return self.graph, tuple(self._entries.items())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.graph, self._entries)


class MetricDivisor(_PointFunction):
    """Chips on finitely many points: a mapping from points, or a vector over the vertices.

    It has the arithmetic and the order of a `Divisor`.

    >>> C = cc.MetricGraph([("a", "b", "3/2")])
    >>> cc.MetricDivisor(C, {C.point(0, "1/2"): 2, "b": -1})
    MetricDivisor(-(b) + 2(e0@1/2))
    """

    def __init__(self, graph: MetricGraph, chips: Entries | None = None) -> None:
        total: Counter[Point] = Counter()
        for point, count in self._read(graph, {} if chips is None else chips):
            total[point] += as_integer(count, f"the number of chips at {brief(point)}")
        self._keep(graph, {point: count for point, count in total.items() if count})

    @staticmethod
    def _canonical(graph: MetricGraph) -> "MetricDivisor":
        return MetricDivisor(graph, (graph._skeleton.degrees - 2).tolist())

    @property
    def _script_type(self) -> type["PiecewiseLinear"]:
        return PiecewiseLinear

    def _stored(self) -> list[Any]:
        """As a checkpoint has it: an edge and an offset, or −1 and a vertex, and then the chips."""
        places = ((*self.graph._place(point), count) for point, count in self.items())
        return [[edge, encode_fraction(offset), count] for edge, offset, count in places]

    @staticmethod
    def _from_stored(graph: MetricGraph, data: list[Any]) -> "MetricDivisor":
        chips = {}
        for edge, x, count in data:
            chips[graph.vertices[x] if edge < 0 else EdgePoint(edge, decode_fraction(x))] = count
        return MetricDivisor(graph, chips)

    def __getitem__(self, point: Point) -> int:
        return int(self._entries.get(self.graph._checked(point), 0))

    def items(self) -> Iterator[tuple[Point, int]]:
        """Each point of the support with its chips."""
        return iter(self._entries.items())

    @property
    def support(self) -> tuple[Point, ...]:
        """The points with chips or debt: vertices first, then edge by edge."""
        return tuple(self._entries)

    @property
    def degree(self) -> int:
        """The total number of chips."""
        return sum(self._entries.values())

    @property
    def degree_plus(self) -> int:
        """deg⁺: the chips on the points that are not in debt."""
        return sum(max(count, 0) for count in self._entries.values())

    @property
    def degree_minus(self) -> int:
        """deg⁻: the total debt, as a nonnegative number."""
        return self.degree_plus - self.degree

    @property
    def is_effective(self) -> bool:
        """Whether no point is in debt."""
        return not self.degree_minus

    def fire_script(self, function: "PiecewiseLinear") -> "MetricDivisor":
        """D − Δf: chips move downhill."""
        require(function, PiecewiseLinear)
        return self - function.divisor

    def __add__(self, other: "MetricDivisor") -> "MetricDivisor":
        if not isinstance(other, MetricDivisor):
            return NotImplemented
        require_same_curve(self.graph, other.graph)
        total = Counter(self._entries)
        total.update(other._entries)
        return MetricDivisor(self.graph, total)

    def __radd__(self, other: int) -> "MetricDivisor":
        return self if isinstance(other, int) and other == 0 else NotImplemented  # for sum()

    def __sub__(self, other: "MetricDivisor") -> "MetricDivisor":
        return self + -other if isinstance(other, MetricDivisor) else NotImplemented

    def __mul__(self, factor: int) -> "MetricDivisor":
        times = as_integer(factor, "a factor")
        return MetricDivisor(self.graph, {point: times * count for point, count in self.items()})

    __rmul__ = __mul__

    def __neg__(self) -> "MetricDivisor":
        return self * -1

    def __le__(self, other: "MetricDivisor") -> bool:
        return (other - self).is_effective

    def __lt__(self, other: "MetricDivisor") -> bool:
        return self <= other and self != other

    def _sum(self, most: int | None = None) -> str:
        terms = ((f"({label_text(point)})", count) for point, count in self.items())
        return formal_sum(terms, most)

    def __str__(self) -> str:
        return self._sum()

    def __repr__(self) -> str:
        return f"MetricDivisor({self._sum(30)})"


class PiecewiseLinear(_PointFunction):
    """The function with these `values`, linear in between. Every slope must be an integer.

    Vertices that are left out have the value 0. Functions add and subtract, and `f(p)` evaluates.

    >>> C = cc.MetricGraph([(0, 0, 2)])
    >>> f = cc.PiecewiseLinear(C, {C.point(0, 1): 1})
    >>> f.divisor, f.breakpoints, [slope for _, _, slope in f.slopes(0)]
    (MetricDivisor(-2(0) + 2(e0@1)), (e0@1,), [1, -1])
    """

    divisor: MetricDivisor
    """Δf: at each point, the sum of the slopes towards it."""

    def __init__(self, graph: MetricGraph, values: Entries | None = None) -> None:
        heights: dict[Point, Fraction] = {}
        for point, value in self._read(graph, {} if values is None else values):
            height = as_fraction(value, f"the value at {brief(point)}")
            if heights.setdefault(point, height) != height:
                raise InputError(f"the point {brief(point)} is given two different values")
        heights = dict.fromkeys(graph.vertices, Fraction(0)) | heights
        model = Model(graph, heights, loops=True)
        order: Counter[Point] = Counter()
        pieces = zip(model.ends, model.lengths, model.segments, strict=True)
        for (u, v), length, (edge, _, _) in pieces:
            first, second = model.points[u], model.points[v]
            slope = (heights[second] - heights[first]) / length
            if slope.denominator != 1:
                raise InputError(
                    f"the slope on edge {edge} from {brief(first)} to {brief(second)} is "
                    f"{fraction_text(slope)[:60]}, which is not an integer"
                )
            order[second] += slope.numerator
            order[first] -= slope.numerator
        corners = {p: h for p, h in heights.items() if order[p] or not isinstance(p, EdgePoint)}
        self._keep(graph, corners)
        vars(self).update(divisor=MetricDivisor(graph, order))

    def items(self) -> Iterator[tuple[Point, Fraction]]:
        """The value at each vertex, and at each point where the slope changes."""
        return iter(self._entries.items())

    @cached_property
    def _profiles(self) -> list[list[tuple[Fraction, Fraction]]]:
        heights = self._entries
        profiles = [
            [(Fraction(0), heights[u]), (length, heights[v])] for u, v, length in self.graph.edges
        ]
        for point, height in heights.items():
            if isinstance(point, EdgePoint):
                profiles[point.edge].insert(-1, (point.offset, height))
        return profiles

    @property
    def breakpoints(self) -> tuple[EdgePoint, ...]:
        """The points inside edges at which the slope changes."""
        return tuple(point for point in self._entries if isinstance(point, EdgePoint))

    def slopes(self, edge: int) -> tuple[tuple[Fraction, Fraction, int], ...]:
        """(from, to, slope) for each linear piece of an edge, going from its first end."""
        pieces = pairwise(self._profiles[edge_index(edge, len(self.graph.edges))])
        return tuple((x0, x1, int((y1 - y0) / (x1 - x0))) for (x0, y0), (x1, y1) in pieces)

    def __call__(self, point: Point) -> Fraction:
        point = self.graph._checked(point)
        if point in self._entries:
            return Fraction(self._entries[point])
        profile = self._profiles[point.edge]
        place = bisect_left(profile, (point.offset,))
        (x0, y0), (x1, y1) = profile[place - 1 : place + 1]
        return Fraction(y0 + (y1 - y0) / (x1 - x0) * (point.offset - x0))

    def __add__(self, other: "PiecewiseLinear") -> "PiecewiseLinear":
        if not isinstance(other, PiecewiseLinear):
            return NotImplemented
        require_same_curve(self.graph, other.graph)
        points = self._entries | other._entries
        return PiecewiseLinear(self.graph, {point: self(point) + other(point) for point in points})

    def __neg__(self) -> "PiecewiseLinear":
        return PiecewiseLinear(self.graph, {point: -height for point, height in self.items()})

    def __sub__(self, other: "PiecewiseLinear") -> "PiecewiseLinear":
        return self + -other if isinstance(other, PiecewiseLinear) else NotImplemented

    def __str__(self) -> str:
        return ", ".join(f"{label_text(p)}: {fraction_text(height)}" for p, height in self.items())

    def __repr__(self) -> str:
        return f"PiecewiseLinear({{{self}}})"
