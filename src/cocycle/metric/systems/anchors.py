"""The anchor cells of a linear system: those with at most one point of chips inside each edge.

An anchor is the first and the last slope on each edge. Where they are equal the edge is *bare*, and
its ends keep their difference in height. The dimension is the number of components of the bare
edges, less one.

First come the vertices with at most one chip inside each edge, by walking from one to the next.
Every other anchor is opened up from one of those: a component splits and a part fires a little, or
a chip leaves a vertex for an edge.
"""

from collections.abc import Iterator
from fractions import Fraction

from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import EdgePoint
from cocycle.core.metric.model import Model
from cocycle.runtime.clock import tick
from cocycle.runtime.memory import memory_budget, require_memory

Anchor = tuple[tuple[int, int], ...]

_BYTES_AN_ANCHOR, _BYTES_AN_EDGE = 200, 60


class Anchors:
    """`dimensions` has them all. Slopes are those of a function that leads to the member."""

    def __init__(self, reduced: MetricDivisor) -> None:
        curve = reduced.graph
        self._model = model = Model(curve, (), loops=True)
        self._base = [reduced[v] for v in curve.vertices]
        self._tilts = [Fraction(0)] * len(model.ends)  # the rise of the slopes when all is level
        for point in reduced.support:
            if isinstance(point, EdgePoint):
                self._base[model.ends[point.edge][1]] += 1
                self._tilts[point.edge] = model.lengths[point.edge] - point.offset
        self._budget = memory_budget(None, 2)
        self.dimensions: dict[Anchor, int] = {}
        if reduced.is_effective:
            self._open_up(self._walk())

    def chips(self, anchor: Anchor) -> list[int]:
        """On the vertices."""
        chips = list(self._base)
        for (u, v), (first, last) in zip(self._model.ends, anchor, strict=True):
            chips[u] += first
            chips[v] -= last
        return chips

    def pieces(self, anchor: Anchor) -> list[dict[int, Fraction]]:
        """Of a vertex of the complex: for each edge, how long each slope lasts."""
        pieces, rises = [], self._rises(anchor)
        for (low, high), rise, length in zip(anchor, rises, self._model.lengths, strict=True):
            steep = (rise - low * length) / (high - low) if high > low else length
            pieces.append({low: length - steep, high: steep})
        return pieces

    def _rises(self, anchor: Anchor) -> list[Fraction]:
        """The integral of the slope along each edge, if the bare ones connect the graph."""
        model, heights, order = self._model, {0: Fraction(0)}, [0]
        for v in order:
            for edge, w in model.around[v]:
                if w not in heights and anchor[edge][0] == anchor[edge][1]:
                    rise = anchor[edge][0] * model.lengths[edge] - self._tilts[edge]
                    heights[w] = heights[v] + (rise if model.ends[edge][0] == v else -rise)
                    order.append(w)
        edges = zip(model.ends, self._tilts, strict=True)
        return [heights[v] - heights[u] + tilt for (u, v), tilt in edges]

    def _level(self, rises: list[Fraction]) -> Anchor:
        """The one with these rises and at most one chip inside each edge."""
        return tuple((x // y, -(-x // y)) for x, y in zip(rises, self._model.lengths, strict=True))

    def _keep(self, anchor: Anchor, dimension: int, waiting: list[Anchor]) -> None:
        if anchor not in self.dimensions:
            self.dimensions[anchor] = dimension
            waiting.append(anchor)
            needed = len(self.dimensions) * (_BYTES_AN_ANCHOR + _BYTES_AN_EDGE * len(anchor))
            if needed > self._budget:
                require_memory(needed, "the list of anchor cells", self._budget)

    def _walk(self) -> list[Anchor]:
        model, found = self._model, list[Anchor]()
        self._keep(self._level(self._tilts), 0, found)
        for anchor in found:
            rises = self._rises(anchor)
            for part in self._firing_parts(anchor, self.chips(anchor), self._components(anchor)[0]):
                signs = [(v in part) - (u in part) for u, v in model.ends]
                edges = list(zip(signs, rises, model.lengths, strict=True))
                step = min(-sign * rise % length or length for sign, rise, length in edges if sign)
                risen = [rise + sign * step if sign else rise for sign, rise, _ in edges]
                self._keep(self._level(risen), 0, found)
        return found

    def _open_up(self, waiting: list[Anchor]) -> None:
        while waiting:
            anchor = waiting.pop()
            for wider in self._wider(anchor):
                if wider not in self.dimensions:
                    self._keep(wider, len(self._components(wider)) - 1, waiting)

    def _wider(self, anchor: Anchor) -> Iterator[Anchor]:
        ends, chips = self._model.ends, self.chips(anchor)
        for component in self._components(anchor):
            for part in self._firing_parts(anchor, chips, component):
                yield tuple(
                    (low - (u in part), high + (v in part))
                    if low == high and (u in part) != (v in part)
                    else (low, high)
                    for (u, v), (low, high) in zip(ends, anchor, strict=True)
                )
        for edge, ((u, v), (low, high)) in enumerate(zip(ends, anchor, strict=True)):
            for a, b in ((1, 1),) if low == high else ((1, 0), (0, 1)):
                if min(chips[u] - a, chips[v] - b) >= (a * b if u == v else 0):
                    yield (*anchor[:edge], (low - a, high + b), *anchor[edge + 1 :])

    def _bare(self, anchor: Anchor, v: int) -> list[int]:
        return [w for e, w in self._model.around[v] if anchor[e][0] == anchor[e][1] and w != v]

    def _components(self, anchor: Anchor, within: set[int] | None = None) -> list[set[int]]:
        rest, components = set(range(len(self._base)) if within is None else within), []
        while rest:
            order = [rest.pop()]
            for v in order:
                order += (fresh := rest.intersection(self._bare(anchor, v)))
                rest -= fresh
            components.append(set(order))
        return components

    def _firing_parts(
        self, anchor: Anchor, chips: list[int], component: set[int]
    ) -> Iterator[set[int]]:
        """The connected parts of a component that can fire and leave the rest of it connected.

        Each is grown from its first vertex, with every neighbour either taken or left to burn.
        """
        bare = {v: self._bare(anchor, v) for v in component}

        def burnt(outside: set[int], fresh: int) -> set[int]:
            outside, order = outside | {fresh}, [fresh]
            for v in order:
                for w in bare[v]:
                    if w not in outside and sum(x in outside for x in bare[w]) > chips[w]:
                        outside.add(w)
                        order.append(w)
            return outside

        earlier: set[int] = set()
        for seed in sorted(component):
            stack = [] if seed in earlier else [({seed}, earlier)]
            while stack:
                tick(1)
                part, outside = stack.pop()
                fringe = (w for v in part for w in bare[v] if w not in part and w not in outside)
                if (pivot := next(fringe, None)) is not None:
                    stack.append((part | {pivot}, outside))
                    if part.isdisjoint(wider := burnt(outside, pivot)):
                        stack.append((part, wider))
                elif len(self._components(anchor, component - part)) == 1:
                    yield part
            earlier = burnt(earlier, seed)
