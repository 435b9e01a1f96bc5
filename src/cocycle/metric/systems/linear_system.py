"""The complete linear system |D| of a metric graph, as a cell complex.

The cells are those of Haase, Musiker and Yu (arXiv:0909.3685), and are counted through Lin's anchor
cells (arXiv:1603.00547).

Inside an edge, each chip raises by one the slope of a function that leads from a fixed divisor to
the member. So a cell is known by the slopes that occur on each edge, and its faces are the cells
with fewer of them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise
from math import comb
from typing import Any

from cocycle.core.arguments.checks import require
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import EdgePoint, Point, require_same_curve
from cocycle.core.metric.model import Model
from cocycle.core.value import PlainValue
from cocycle.metric.reduction import reduced_on_curve
from cocycle.metric.systems.anchors import Anchor, Anchors
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.clock import Clock, ProgressOption, tick

Slopes = tuple[tuple[int, ...], ...]


class LinearSystem(PlainValue):
    """|D|: the effective divisors equivalent to `divisor`. `linear_system` makes one.

    Two lie in one cell if one can be slid to the other with no chip reaching or leaving a vertex or
    another chip. So the cells depend on the vertices of the graph. `E in system` tests a divisor.

    >>> K4 = cc.MetricGraph.from_graph(cc.families.complete(4))
    >>> system = cc.linear_system(cc.canonical_divisor(K4))
    >>> system.f_vector, system.euler_characteristic, len(system.extremals)
    ((14, 28, 15), 1, 7)
    """

    divisor: MetricDivisor
    vertices: tuple[MetricDivisor, ...]
    """The cells of dimension 0."""
    extremals: tuple[MetricDivisor, ...]
    """The members whose functions generate all others by maxima, and are no maximum of others."""
    f_vector: tuple[int, ...]
    """The number of cells of each dimension."""
    _anchors: Anchors

    def __init__(
        self,
        divisor: MetricDivisor,
        *,
        time_limit: float | None = None,
        progress: ProgressOption = None,
    ) -> None:
        require(divisor, MetricDivisor)
        with Clock("the linear system", time_limit, progress):
            anchors, counts = Anchors(reduced_on_curve(divisor)), Counter[int]()
            for anchor, dimension in anchors.dimensions.items():
                tick()
                spare = sum(max(high - low - 1, 0) for low, high in anchor)
                counts.update({dimension + k: comb(spare, k) for k in range(spare + 1)})
            vars(self).update(divisor=divisor, _anchors=anchors)
            vertices = tuple(self._member(lengths) for lengths in self._corners.values())
            extremals = tuple(filter(_is_extremal, vertices))
        f_vector = tuple(counts[dimension] for dimension in range(len(counts)))
        vars(self).update(f_vector=f_vector, vertices=vertices, extremals=extremals)

    def _arguments(self) -> tuple[Any, ...]:
        return (self.divisor,)

    @property
    def dimension(self) -> int:
        """That of the largest cell, which may exceed the rank; −1 if there is none."""
        return len(self.f_vector) - 1

    @property
    def euler_characteristic(self) -> int:
        """The cells of even dimension, less those of odd dimension."""
        return sum(self.f_vector[::2]) - sum(self.f_vector[1::2])

    def cells(self, dimension: int | None = None) -> Iterator["SystemCell"]:
        """All of them, or those of one dimension, lazily.

        A cell has a `dimension`, a `sample`, and `vertices`; `a <= b` says that a is a face of b.
        """
        wanted = None if dimension is None else as_integer(dimension, "the dimension")
        for anchor, least in self._anchors.dimensions.items():
            between = [(e, s) for e, (low, high) in enumerate(anchor) for s in range(low + 1, high)]
            sizes = range(len(between) + 1) if wanted is None else [wanted - least]
            for extra in (x for size in sizes if size >= 0 for x in combinations(between, size)):
                slopes = (
                    tuple(sorted({*ends, *(s for e, s in extra if e == edge)}))
                    for edge, ends in enumerate(anchor)
                )
                yield SystemCell(self, tuple(slopes), least + len(extra))

    @cached_property
    def _corners(self) -> dict[Anchor, list[dict[int, Fraction]]]:
        """For each vertex of the complex and each edge, how long each slope lasts."""
        dimensions = self._anchors.dimensions
        return {a: self._anchors.pieces(a) for a in dimensions if not dimensions[a]}

    def _member(self, pieces: list[dict[int, Fraction]]) -> MetricDivisor:
        curve = self.divisor.graph
        on_vertices = self._anchors.chips(tuple((min(x), max(x)) for x in pieces))
        chips: dict[Point, int] = dict(zip(curve.vertices, on_vertices, strict=True))
        for edge, lengths in enumerate(pieces):
            offset = Fraction(0)
            for slope, steeper in pairwise(sorted(lengths)):
                chips[EdgePoint(edge, offset := offset + lengths[slope])] = steeper - slope
        return MetricDivisor(curve, chips)

    def __contains__(self, divisor: MetricDivisor) -> bool:
        require(divisor, MetricDivisor)
        require_same_curve(divisor.graph, self.divisor.graph)
        return divisor.is_effective and not reduced_on_curve(divisor - self.divisor).support

    def __repr__(self) -> str:
        return f"<LinearSystem with the f-vector {self.f_vector}>"


@dataclass(frozen=True)
class SystemCell:
    """An open cell of a `LinearSystem`."""

    _system: LinearSystem
    _slopes: Slopes
    dimension: int

    def _has(self, slopes: Sequence[Sequence[int]]) -> bool:
        return all(set(x) <= set(own) for x, own in zip(slopes, self._slopes, strict=True))

    def __le__(self, other: "SystemCell") -> bool:
        if not isinstance(other, SystemCell):
            return NotImplemented
        return self._system == other._system and other._has(self._slopes)

    def __lt__(self, other: "SystemCell") -> bool:
        return self != other and self <= other

    @property
    def vertices(self) -> tuple[MetricDivisor, ...]:
        pairs = zip(self._system._corners, self._system.vertices, strict=True)
        return tuple(vertex for anchor, vertex in pairs if self._has(anchor))

    @property
    def sample(self) -> MetricDivisor:
        """The average of the vertices."""
        corners = [pieces for anchor, pieces in self._system._corners.items() if self._has(anchor)]
        average = [
            {s: Fraction(sum(x[edge].get(s, 0) for x in corners), len(corners)) for s in own}
            for edge, own in enumerate(self._slopes)
        ]
        return self._system._member(average)

    def __repr__(self) -> str:
        return f"<cell of dimension {self.dimension} around {self.sample}>"


def _is_extremal(member: MetricDivisor) -> bool:
    """Unless two proper closed sets that can fire cover the graph. Then two fires do not meet."""
    model = Model(member.graph, member.support)
    fires = set()
    for first in range(len(model.ends)):
        tick()
        guards, burning, seen = [member[point] for point in model.points], [first], {first}
        for edge in burning:
            for v in model.ends[edge]:
                guards[v] -= 1
                if guards[v] == -1:
                    burning += (fresh := [j for j, _ in model.around[v] if j not in seen])
                    seen.update(fresh)
        fires.add(frozenset(seen))
    return not any(a.isdisjoint(b) for a, b in combinations(fires, 2))
