"""A divisor on a metric graph as a game on a model, scaled to integer lengths."""

import math
from collections.abc import Iterable
from fractions import Fraction

from cocycle.core.metric.divisor import MetricDivisor, PiecewiseLinear
from cocycle.core.metric.graph import Point
from cocycle.core.metric.model import Model
from cocycle.metric_firing.game import LongEdgeGame


class Game(LongEdgeGame):
    def __init__(self, divisor: MetricDivisor, points: Iterable[Point]) -> None:
        self.model = model = Model(divisor.graph, [*divisor.support, *points])
        self.scale = math.lcm(*(length.denominator for length in model.lengths))
        lengths = [int(length * self.scale) for length in model.lengths]
        super().__init__(model.ends, lengths, [divisor[point] for point in model.points])

    def _inner_chips(self) -> Iterable[tuple[int, Point]]:
        for edge, gap in enumerate(self.gaps):
            if gap:
                yield edge, self.model.point(edge, Fraction(self.lengths[edge] - gap, self.scale))

    def divisor(self) -> MetricDivisor:
        chips = dict(zip(self.model.points, self.chips, strict=True))
        chips |= {point: 1 for _, point in self._inner_chips()}
        return MetricDivisor(self.model.curve, chips)

    def function(self) -> PiecewiseLinear:
        """All that has been fired."""
        heights = dict(zip(self.model.points, self.heights, strict=True))
        for edge, point in self._inner_chips():
            (u, v), length = self.model.ends[edge], self.lengths[edge]
            slope = (self.heights[v] - self.heights[u]) // length
            heights[point] = self.heights[u] + slope * (length - self.gaps[edge])
        values = {point: Fraction(height, self.scale) for point, height in heights.items()}
        return PiecewiseLinear(self.model.curve, values)
