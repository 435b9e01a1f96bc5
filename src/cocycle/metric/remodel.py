"""Other models of the same metric space: finer ones and the coarsest."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from cocycle.core.arguments.checks import require
from cocycle.core.labels import extended
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point, require_same_curve
from cocycle.core.metric.model import Model, Segment


@dataclass(frozen=True)
class ModelChange:
    """The new `graph`. `push` carries points and divisors to it from `source`, `pull` back."""

    source: MetricGraph
    graph: MetricGraph
    _is_finer: bool = field(repr=False)
    _segments: tuple[Segment, ...] = field(repr=False)  # the fine edges, in the coarse model

    def push(self, value: Point | MetricDivisor) -> Any:
        """The same point or divisor on the new model."""
        return self._carry(value, self.source, self.graph, self._is_finer)

    def pull(self, value: Point | MetricDivisor) -> Any:
        """The same point or divisor on the old model."""
        return self._carry(value, self.graph, self.source, not self._is_finer)

    def _carry(self, value: Any, old: MetricGraph, new: MetricGraph, finer: bool) -> Any:
        if isinstance(value, MetricDivisor):
            require_same_curve(value.graph, old)
            chips = {self._carry(point, old, new, finer): count for point, count in value.items()}
            return MetricDivisor(new, chips)
        point = old._checked(value)
        if not isinstance(point, EdgePoint):
            if point in new._numbers:
                return point
            j = next(j for j, edge in enumerate(old.edges) if point in edge[:2])
            return new.point(self._segments[j][0], self._segments[j][1 + old.edges[j].index(point)])
        if not finer:
            edge, start, end = self._segments[point.edge]
            return new.point(edge, start + (point.offset if start < end else -point.offset))
        return next(
            new.point(j, abs(point.offset - start))
            for j, (edge, start, end) in enumerate(self._segments)
            if edge == point.edge and min(start, end) <= point.offset <= max(start, end)
        )


def refine(graph: MetricGraph, points: Iterable[Point]) -> ModelChange:
    """Make these points vertices, labelled by the next free integers.

    Args:
        graph: A `MetricGraph`.
        points: Vertices, or points from `MetricGraph.point`.

    Cost: Linear in the size of the graph.
    Source: The manual, under "Metric graphs".

    >>> C = cc.MetricGraph([(0, 1, 3)])
    >>> change = cc.refine(C, [C.point(0, 1)])
    >>> change.graph, change.push(C.point(0, 2))
    (MetricGraph([(0, 2, '1'), (2, 1, '2')], vertices=[0, 1, 2]), e1@1)
    """
    require(graph, MetricGraph)
    model = Model(graph, graph._some(points), loops=True)
    labels = extended(graph.vertices, len(model.points) - len(graph.vertices))
    edges = [(labels[u], labels[v], x) for (u, v), x in zip(model.ends, model.lengths, strict=True)]
    return ModelChange(graph, MetricGraph(edges, labels), True, tuple(model.segments))


def simplify(graph: MetricGraph, keep: Iterable[Point] = ()) -> ModelChange:
    """Merge the edges at every vertex of valence two that is not to be kept. A circle keeps one.

    Args:
        graph: A `MetricGraph`.
        keep: Vertices that must stay.

    Cost: Linear in the size of the graph.
    Source: The manual, under "Metric graphs".

    >>> C = cc.MetricGraph([(0, 1, 2), (1, 2, 3)])
    >>> cc.simplify(C).graph
    MetricGraph([(0, 2, '5')], vertices=[0, 2])
    """
    require(graph, MetricGraph)
    model, wanted = Model(graph, (), loops=True), graph._some(keep)
    kept = [v for v, x in enumerate(graph.vertices) if len(model.around[v]) != 2 or x in wanted]
    stops = set(kept := kept or [0])
    edges: list[tuple[Point, Point, Fraction]] = []
    segments: dict[int, Segment] = {}
    for start in kept:
        for j, v in model.around[start]:
            u, length = start, Fraction(0)
            while j not in segments:
                span = (length, length := length + model.lengths[j])
                segments[j] = (len(edges), *(span if model.ends[j][0] == u else span[::-1]))
                if v in stops:
                    edges.append((graph.vertices[start], graph.vertices[v], length))
                else:
                    u, (j, v) = v, next(step for step in model.around[v] if step[0] != j)
    coarse = MetricGraph(edges, [graph.vertices[v] for v in kept])
    return ModelChange(graph, coarse, False, tuple(segments[j] for j in sorted(segments)))
