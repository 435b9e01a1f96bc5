"""Metric graphs and their points."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from cocycle.core.arguments.checks import edge_index, require
from cocycle.core.arguments.given import some
from cocycle.core.arguments.rationals import as_fraction, fraction_text
from cocycle.core.arguments.weighted import read_triples
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.foreign.graphs import require_undirected
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex, position_of, require_connected
from cocycle.core.value import PlainValue
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.clock import ticking
from cocycle.runtime.errors import GraphMismatchError, InputError

Point = Any
"""A vertex, by its label, or an `EdgePoint`."""


@dataclass(frozen=True, order=True)
class EdgePoint:
    """The point inside an `edge` at `offset` from its first end; see `MetricGraph.point`."""

    edge: int
    offset: Fraction

    def __post_init__(self) -> None:
        object.__setattr__(self, "edge", as_integer(self.edge, "an edge index"))
        object.__setattr__(self, "offset", as_fraction(self.offset, "the offset of a point"))

    def __repr__(self) -> str:
        return f"e{self.edge}@{fraction_text(self.offset)}"


class MetricGraph(PlainValue):
    """A connected graph whose `edges` (u, v, length) are intervals. Loops are allowed.

    A length is a positive int, Fraction or Decimal, or text such as "3/2" or "0.1". A float stands
    for its shortest decimal form. A NetworkX graph gives its edge attribute "length".

    >>> C = cc.MetricGraph([(0, 1, "3/2"), (0, 0, 0.1)])
    >>> C.edges[1], C.genus, C.point(0, "1/2"), C.point(0, "3/2")
    ((0, 0, Fraction(1, 10)), 1, e0@1/2, 1)
    """

    vertices: tuple[Vertex, ...]
    edges: tuple[tuple[Vertex, Vertex, Fraction], ...]
    _skeleton: Skeleton
    _drawn_like: Graph | None = None

    def __init__(self, edges: Iterable[Any], vertices: Iterable[Vertex] | None = None) -> None:
        require_undirected(edges)
        labels, skeleton, lengths = read_triples(edges, vertices, "length")
        for index, length in ticking(enumerate(lengths)):
            if length <= 0:
                sign = "negative" if length else "zero"
                raise InputError(f"the length of edge {index} is {sign}")
        if any(isinstance(label, EdgePoint) for label in labels):
            raise InputError("a point inside an edge cannot be a vertex label; use refine")
        require_connected(skeleton, labels)
        pairs = zip(skeleton.ends.tolist(), lengths, strict=True)
        edges = tuple((labels[u], labels[v], length) for (u, v), length in pairs)
        vars(self).update(vertices=tuple(labels), edges=edges, _skeleton=skeleton)

    @staticmethod
    def from_graph(graph: Graph) -> "MetricGraph":
        """The graph with every length 1. Divisors keep their ranks."""
        require(graph, Graph)
        unit = Fraction(1)
        return MetricGraph([(u, v, unit) for u, v in graph.edges], graph.vertices)._like(graph)

    def _like(self, graph: "Graph | MetricGraph") -> "MetricGraph":
        """For a new one with the same vertices and edges, which then shares their positions."""
        vars(self).update(_drawn_like=graph if isinstance(graph, Graph) else graph._drawn_like)
        return self

    def _arguments(self) -> tuple[Any, ...]:
        return self.edges, self.vertices

    @property
    def genus(self) -> int:
        """The number of independent cycles."""
        return self._skeleton.genus

    def point(self, edge: int, offset: Any) -> Point:
        """The point on an edge at this distance from its first end. An end is that vertex."""
        u, v, length = self.edges[edge_index(edge, len(self.edges))]
        point = EdgePoint(edge, offset)
        if not 0 <= point.offset <= length:
            shown = fraction_text(length)[:60]
            raise InputError(f"the point {brief(point)} is off its edge, whose length is {shown}")
        return u if point.offset == 0 else v if point.offset == length else point

    @cached_property
    def _numbers(self) -> dict[Vertex, int]:
        return {label: number for number, label in enumerate(self.vertices)}

    def _checked(self, point: Point) -> Point:
        if isinstance(point, EdgePoint):
            return self.point(point.edge, point.offset)
        return self.vertices[position_of(point, self._numbers, self.vertices)]

    def _has(self, point: Point) -> bool:
        with suppress(InputError):
            self._checked(point)
            return True
        return False

    def _root(self, q: Point | None) -> Point:
        return self.vertices[0] if q is None else self._checked(q)

    def _place(self, point: Point) -> tuple[int, Fraction | int]:
        """Sorts the vertices first, in order, and then the other points edge by edge."""
        if isinstance(point, EdgePoint):
            return point.edge, point.offset
        return -1, self._numbers[point]

    def _some(self, points: Iterable[Point], may_be_one: bool = True) -> tuple[Point, ...]:
        """As `_sorted`, from whatever form a caller gives them in."""
        is_one = self._has if may_be_one or isinstance(points, str) else None
        return self._sorted(some(points, self.vertices, "vertices", self._has, is_one))

    def _sorted(self, points: Iterable[Point]) -> tuple[Point, ...]:
        distinct = set(map(self._checked, points))
        return tuple(sorted(distinct, key=self._place))

    def __repr__(self) -> str:
        if len(self.edges) > 12:
            size = f"{len(self.vertices):,} vertices, {len(self.edges):,} edges"
            return f"<MetricGraph with {size}, genus {self.genus:,}>"
        edges = [(u, v, fraction_text(length)) for u, v, length in self.edges]
        return f"MetricGraph({edges}, vertices={list(self.vertices)})"


def require_same_curve(first: MetricGraph, second: MetricGraph) -> None:
    if first != second:
        raise GraphMismatchError("the two values live on different metric graphs")
